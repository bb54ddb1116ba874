using Lineup.Cli.Terminals;
using Lineup.Formats.Csv;
using Lineup.Formats.Documents;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Cli.Flags;

/// <summary>Where an instance is written: a file, or a folder of CSV files.</summary>
internal sealed class InstanceOutput
{
    public const string Forms =
        ".xlsx, .json, .json.gz, .zip (of CSV files), .csv (all tables in one), or a new folder of CSV files, named with a / at its end";
    private readonly string path;
    private readonly OutputFile? file;

    /// <exception cref="InvalidInputException">The path cannot be written, or is one of the inputs.</exception>
    public InstanceOutput(string path, params string[] inputs)
    {
        this.path = path;
        if (!Path.EndsInDirectorySeparator(path) && !Directory.Exists(path))
        {
            file = OutputFile.Check(path, DocumentFiles.Kinds, inputs);
        }
        else if (Directory.Exists(path) && Directory.EnumerateFiles(path).Any(CsvFolder.IsTable))
        {
            // A table that was left there would become part of the instance.
            throw new InvalidInputException($"The folder '{path}' already has CSV files. Choose a new or an empty one.");
        }
    }

    /// <summary>The file, unless it is a folder.</summary>
    public OutputFile? File => file;

    public void Save(Terminal terminal, Document document, ProblemFormat format)
    {
        if (file is not null)
        {
            file.Save((stream, kind) => DocumentFiles.Write(stream, document, kind, LoadedInstance.SchemaOf(format)));
        }
        else
        {
            Directory.CreateDirectory(path);
            foreach ((string name, IEnumerable<Cell[]> rows) in CsvFolder.Files(document))
            {
                new OutputFile(Path.Combine(path, name), FileKind.Csv).Save((stream, _) => CsvRows.Write(stream, rows));
            }
        }

        terminal.Warn($"Saved {path}");
    }
}
