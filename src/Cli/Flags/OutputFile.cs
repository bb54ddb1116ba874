using System.IO.Compression;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Tables;
using static System.IO.Path;

namespace Lineup.Cli.Flags;

/// <summary>A file to write. It is replaced whole or not at all.</summary>
internal sealed record OutputFile(string Path, FileKind Kind)
{
    private bool IsPacked => Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    /// <exception cref="InvalidInputException">
    /// The path has no known extension, has no folder to be in, or is one of the inputs.
    /// </exception>
    public static OutputFile Check(string path, IReadOnlyList<FileKind> kinds, params string[] inputs)
    {
        if (FileKinds.Of(path) is not { } kind || !kinds.Contains(kind))
        {
            throw new InvalidInputException(
                $"Cannot tell what to write to '{path}'. End its name in one of: {FileKinds.Extensions(kinds)}.");
        }

        string full = GetFullPath(path);
        string? obstacle =
            Directory.Exists(full) ? "it is a folder"
            : !Directory.Exists(GetDirectoryName(full)) ? "its folder does not exist"
            : inputs.Any(input => input != "" && IsInput(Target(full), Target(GetFullPath(input)))) ? "that would overwrite the input"
            : null;
        return obstacle is null
            ? new OutputFile(path, kind)
            : throw new InvalidInputException($"Cannot write '{path}': {obstacle}. Choose another name.");
    }

    /// <summary>
    /// Whether the file is there already, and has a problem's own tables and no status. An instance with faults counts too.
    /// </summary>
    public bool HoldsInstance()
    {
        if (Kind is FileKind.Html or FileKind.GeoJson || !File.Exists(Path) || Read(isResult: true)?.FindSetting("status") is not null)
        {
            return false;
        }

        return Read(isResult: false) is { } document && document.FindSetting("problem") is not null
            && ProblemFormats.All.SelectMany(format => format.InstanceSchema.Tables).Any(
                table => document.FindTable(table.Name) is not null);

        Document? Read(bool isResult)
        {
            try
            {
                return InstanceFiles.ReadPath(Path, new ReadOptions { IsResult = isResult });
            }
            catch (InvalidInputException)
            {
                return null;
            }
        }
    }

    /// <exception cref="InvalidInputException">The file cannot be written.</exception>
    public void Save(Action<Stream, FileKind> write)
    {
        string draft = $"{Path}.{Environment.ProcessId}.tmp";
        try
        {
            using (Stream file = File.Create(draft, 1 << 16))
            using (Stream stream = IsPacked ? new GZipStream(file, CompressionLevel.Fastest) : file)
            {
                write(stream, Kind);
            }

            File.Move(draft, Path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"Cannot write '{Path}': {failure.Message} If another program has it open, close it there.");
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static string Target(string path) =>
        Exists(path) ? File.ResolveLinkTarget(TrimEndingDirectorySeparator(path), returnFinalTarget: true)?.FullName ?? path : path;

    /// <summary>Whether a path is an input file, or a table in an input folder.</summary>
    private static bool IsInput(string path, string input)
    {
        StringComparison names = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return File.Exists(path) && (path.Equals(input, names)
            || (FileKinds.Of(path) == FileKind.Csv && TrimEndingDirectorySeparator(input).Equals(GetDirectoryName(path), names)));
    }
}
