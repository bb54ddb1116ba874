using System.CommandLine;
using Lineup.Cli.Flags;
using Lineup.Cli.Pipeline;
using Lineup.Cli.Terminals;
using Lineup.Formats.Files;
using Lineup.Formats.Streams;
using Lineup.Formats.Sweeps;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup sweep</c>.</summary>
internal sealed class SweepCommand : Subcommand
{
    private const int MostRows = 40;
    private readonly Argument<string> path =
        new("SWEEP") { Description = "The sweep: a JSON file with a base, and scenarios, axes or both." };
    private readonly Option<string> basePath =
        new("--base") { HelpName = "INPUT", Description = "An instance to use in place of the sweep's own base." };
    private readonly OverrideFlags overrides;
    private readonly PipelineFlags remote;
    private readonly OutputFlags output;
    private readonly SolveFlags limits;

    public SweepCommand()
        : base("sweep", "Solve variants of an instance, and compare their costs and choices. The time limit and the gap apply to each.")
    {
        Add(path);
        Add(basePath);
        overrides = new OverrideFlags(this);
        remote = new PipelineFlags(this, "A pipeline to solve on, in place of this machine.");
        output = new OutputFlags(this, ComparisonFiles.Kinds);
        limits = new SolveFlags(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string file = parsed.GetRequiredValue(path);
        using Stream source = Archives.Open(file);
        byte[] text = Archives.ReadAll(source);
        SweepDefinition definition = SweepReader.Read(text);
        string? baseFile = parsed.GetValue(basePath)
            ?? (definition.BasePath is { } named ? Path.Combine(Path.GetDirectoryName(file) ?? "", named) : null);
        ReadOptions reading = definition.BaseFormat with { Overrides = overrides.Read(parsed) };
        Outputs outputs = output.Read(parsed, [file, baseFile ?? "", .. reading.Overrides.Tables.Select(table => table.Path)]);
        Sweep sweep = baseFile is not null ? new Sweep(definition, InstanceFiles.ReadPath(baseFile, reading))
            : definition.InlineBase is null && reading.Overrides.Tables.Count > 0
                ? new Sweep(definition, InstanceFiles.ReadOverrides(reading))
            : Sweep.Read(definition with { BaseFormat = reading }, null);
        if (remote.IsGiven(parsed))
        {
            byte[]? instance = !reading.Overrides.ChangeContent ? baseFile is null ? null : UploadBody.Read(baseFile)
                : reading.Format is null ? UploadBody.Restated(sweep.Tables, terminal)
                : throw new InvalidInputException("A pipeline cannot change a benchmark file by flags. Save it with lineup convert first.");
            using var pipeline = new PipelineClient(remote.Address(parsed), "sweeps");
            string id = pipeline.Start(UploadBody.Of(text, instance), [.. remote.Query(parsed, reading), .. limits.Query(parsed)]);
            Following.Deliver(pipeline, id, outputs, terminal);
            return ExitCode.Of(pipeline.Statuses(id));
        }

        Comparison comparison;
        using (var interrupt = new Interrupt())
        using (var progress = new ProgressLine(terminal))
        {
            Show(0);
            comparison = SweepThreads.Run(sweep, options => limits.Over(options, parsed), Show, interrupt.Token);

            void Show(int solved) => progress.Show($"{solved} of {sweep.Scenarios.Count} scenarios");
        }

        outputs.Deliver(terminal, (stream, kind) => ComparisonFiles.Write(stream, comparison, kind), () => Print(terminal, comparison));
        return ExitCode.Of([.. comparison.Rows.Select(row => row.Outcome.Status)]);
    }

    private static void Print(Terminal terminal, Comparison comparison)
    {
        terminal.Print(comparison.Sweep.Title);
        terminal.Print();
        terminal.Print(comparison.Finding);
        terminal.Print(comparison.Spread);
        terminal.PrintList(comparison.Sweep.Notes);
        terminal.Print();
        TextTable.Print(terminal, comparison.ShortTable(), MostRows);
        terminal.Print();
        IEnumerable<ComparedScenario> bad = comparison.Rows.Where(row => row.Outcome.Status is "invalid" or "failed");
        foreach (ComparedScenario row in bad.DistinctBy(row => row.InWords).Take(MostRows))
        {
            terminal.Print($"- {row.Scenario.Name}: {row.InWords}");
        }

        terminal.Print("Every column is in --json, --out comparison.xlsx or --out report.html.");
    }
}
