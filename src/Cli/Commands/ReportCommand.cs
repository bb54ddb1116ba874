using System.CommandLine;
using System.Text.Json;
using Lineup.Cli.Flags;
using Lineup.Cli.Terminals;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Streams;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup report</c>.</summary>
internal sealed class ReportCommand : Subcommand
{
    private readonly InputFlags input;
    private readonly OutputFlags output;
    private readonly Argument<string[]> path = new("RESULT")
    {
        Description = "The JSON result of solve or submit.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public ReportCommand()
        : base("report", "Write an earlier result as a report or in another form, without solving again.")
    {
        input = new InputFlags(this);
        Add(path);
        output = new OutputFlags(this, [.. FileKinds.All, FileKind.GeoJson]);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        (string? source, string[] words) = input.Split(parsed, parsed.GetValue(path) ?? [], 1);
        string file = words is [var only] ? only : throw new InvalidInputException("Name the instance and then its RESULT.");
        Outputs outputs = output.Read(parsed, [file, .. input.Paths(parsed)]);
        var loaded = LoadedInstance.From(input.Read(parsed, source));
        var saved = SavedResult.From(InstanceFiles.ReadPath(file, new ReadOptions { IsResult = true }));
        if (saved.Format != loaded.Format || (saved.Plan is not null && !saved.Verify(loaded.Instance).IsValid))
        {
            throw new InvalidInputException($"'{file}' is not a result of this instance. lineup verify says why.");
        }

        var solved = new Solved(loaded, loaded.Instance.CreateResult(VerdictIn(file, saved, loaded), saved.Plan));
        outputs.Deliver(terminal, (stream, kind) => ResultFiles.Write(stream, solved, kind), () => Summary.Print(terminal, solved));
        return ExitCode.Of(saved.Status);
    }

    private static Verdict VerdictIn(string file, SavedResult saved, LoadedInstance loaded)
    {
        using Stream stream = Archives.Open(file);
        byte[] bytes = Archives.ReadAll(stream);
        try
        {
            using var json = JsonDocument.Parse(new MemoryStream(Archives.IsGzip(bytes) ? Archives.Gunzip(bytes) : bytes));
            JsonElement result = json.RootElement;
            var statistics = result.GetProperty("statistics").EnumerateObject().ToDictionary(row => row.Name, row => row.Value.GetDouble());
            string method = result.GetProperty("method").ToString();

            // The result of evaluate or explain is about two plans, and holds only one.
            if (statistics.ContainsKey("seconds") && !statistics.ContainsKey("bestObjective") && method != "evaluation")
            {
                string[] messages = [.. result.GetProperty("messages").EnumerateArray().Select(message => message.ToString())
                    .Where(message => !loaded.Warnings.Contains(message) && !loaded.Notes.Contains(message))];
                return new Verdict(saved.Status, saved.Objective, saved.Bound, method, statistics, messages, [])
                {
                    RequestedGap = result.TryGetProperty("requestedGap", out JsonElement gap) ? gap.GetDouble() : loaded.Options.Gap,
                    Interruption = result.TryGetProperty("stoppedBy", out JsonElement reason)
                        && Enum.TryParse(reason.ToString(), ignoreCase: true, out StopReason known) ? known : null,
                    BoundSource = result.TryGetProperty("boundBy", out JsonElement source) ? source.GetString() : "not recorded",
                    Phases = result.TryGetProperty("phases", out JsonElement phases) ? [.. phases.EnumerateArray().Select(PhaseIn)] : [],
                };
            }
        }
        catch (Exception broken) when (broken is JsonException or KeyNotFoundException or InvalidOperationException or ArgumentException)
        {
            // It is another form of result, or has been edited.
        }

        throw new InvalidInputException(
            $"'{file}' is not the JSON that solve or submit wrote. For a plan of your own, use lineup evaluate.");
    }

    private static SolvePhase PhaseIn(JsonElement row) => new(row.GetProperty("phase").ToString(), row.GetProperty("reason").ToString());
}
