using System.Text.Json;
using Lineup.Cli.Pipeline;
using Lineup.Cli.Terminals;
using Lineup.Formats.Json;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Cli;

/// <summary>Turns what goes wrong into an exit code, lines on standard error, and with <c>--json</c> an object to print.</summary>
internal sealed class Failures(Terminal terminal, bool isJson)
{
    private const int MostFaultsShown = 100;

    public int Guard(Func<int> command)
    {
        try
        {
            return command();
        }
        catch (InvalidInputException bad)
        {
            return Report(ExitCode.BadInput, bad.Faults);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return Report(ExitCode.BadInput, failure.Message);
        }
        catch (PipelineException failure)
        {
            return Report(ExitCode.Failure, failure.Message);
        }
        catch (OutOfMemoryException)
        {
            return Report(ExitCode.Failure, "There is not enough memory for this instance. Split it, or use a larger machine.");
        }
        catch (Exception defect) when (Environment.GetEnvironmentVariable("LINEUP_DEBUG") is null)
        {
            return Report(
                ExitCode.Failure,
                $"Lineup failed, through no fault of the input: {defect.Message} Set LINEUP_DEBUG=1 to see where, and please report it.");
        }
    }

    public int Report(int code, params string[] messages) =>
        Report(code, messages.Select(message => new InputFault(null, null, null, message)).ToList());

    private static void Write(Stream stream, int code, IReadOnlyList<InputFault> faults)
    {
        using var json = new Utf8JsonWriter(stream, JsonDocumentWriter.Options);
        json.WriteStartObject();
        Member("formatVersion", LoadedInstance.FormatVersion);
        Member("status", code == ExitCode.BadInput ? "invalid" : "failed");
        json.WriteStartArray("faults");
        foreach (InputFault fault in faults)
        {
            json.WriteStartObject();
            Member("table", fault.Table);
            Member("row", fault.Row);
            Member("column", fault.Column);
            Member("place", fault.Place);
            Member("message", fault.Message);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();

        void Member(string name, Cell value)
        {
            json.WritePropertyName(name);
            JsonDocumentWriter.WriteCell(json, value);
        }
    }

    private int Report(int code, IReadOnlyList<InputFault> faults)
    {
        foreach (InputFault fault in faults.Take(MostFaultsShown))
        {
            terminal.Warn(fault.ToString());
        }

        if (faults.Count > MostFaultsShown)
        {
            terminal.Warn($"These are the first {MostFaultsShown} faults. Correct them, and run it again to see the rest.");
        }

        // Standard output holds one object. A result that was printed before a file could not be saved stays that one.
        if (isJson && !terminal.HasData)
        {
            try
            {
                terminal.WriteData(stream => Write(stream, code, faults));
            }
            catch (IOException)
            {
                // Standard output itself is what failed, as standard error has said.
            }
        }

        return code;
    }
}
