using System.CommandLine;
using Lineup.Cli.Terminals;
using Lineup.Formats.Documents;

namespace Lineup.Cli.Flags;

/// <summary>Where an answer goes: <c>[--json] [--out FILE]...</c>.</summary>
internal sealed class OutputFlags
{
    private readonly Option<bool> json = new("--json") { Description = "Print only the result, as JSON." };
    private readonly Option<string[]> files = new("--out", "-o") { HelpName = "FILE" };
    private readonly Option<bool> force = new("--force") { Description = "Save the result even over an instance." };
    private readonly FileKind[] kinds;

    /// <summary>Adds the flags for a command that writes these kinds of file; with none named, every kind.</summary>
    public OutputFlags(Command command, params FileKind[] kinds)
    {
        this.kinds = kinds.Length == 0 ? FileKinds.All : kinds;
        files.Description = $"Save the result, in the form that the extension names: {FileKinds.Extensions(this.kinds)}. May be repeated.";
        command.Add(json);
        command.Add(files);
        command.Add(force);
    }

    /// <summary>Checks the files before any work is done, so that a long solve does not end with nowhere to go.</summary>
    /// <exception cref="InvalidInputException">A file cannot be written, or is one of the inputs.</exception>
    public Outputs Read(ParseResult parsed, params string[] inputs)
    {
        OutputFile[] checkedFiles =
            [.. (parsed.GetValue(files) ?? []).Select(path => OutputFile.Check(path, kinds, parsed.GetValue(force) ? [] : inputs))];
        return !parsed.GetValue(force) && Array.Find(checkedFiles, file => file.HoldsInstance()) is { } instance
            ? throw new InvalidInputException(
                $"Cannot write '{instance.Path}': it holds an instance. Choose another name, or add --force to replace it.")
            : new(parsed.GetValue(json), checkedFiles);
    }
}

/// <summary>The places that an answer was asked to go.</summary>
internal sealed record Outputs(bool Json, IReadOnlyList<OutputFile> Files)
{
    /// <summary>Prints the answer, then saves it to each file.</summary>
    /// <param name="terminal">Where to print.</param>
    /// <param name="write">Writes the answer as a kind of file.</param>
    /// <param name="summarize">Prints the answer for a person.</param>
    /// <exception cref="InvalidInputException">A file could not be written. The others were.</exception>
    public void Deliver(Terminal terminal, Action<Stream, FileKind> write, Action summarize)
    {
        if (Json)
        {
            terminal.WriteData(stream => write(stream, FileKind.Json));
        }
        else
        {
            summarize();
        }

        var faults = new List<InputFault>();
        foreach (OutputFile file in Files)
        {
            try
            {
                file.Save(write);
                terminal.Warn($"Saved {file.Path}");
            }
            catch (InvalidInputException unsaved)
            {
                faults.AddRange(unsaved.Faults);
            }
        }

        if (faults.Count > 0)
        {
            throw new InvalidInputException(faults);
        }
    }
}
