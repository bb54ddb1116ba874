using System.CommandLine;
using Lineup.Cli.Flags;
using Lineup.Cli.Pipeline;
using Lineup.Cli.Terminals;
using Lineup.Formats.Files;
using Lineup.Formats.Sweeps;
using Lineup.Formats.Tables;
using Lineup.Scenarios;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup sweep</c>.</summary>
internal sealed class SweepCommand : Subcommand
{
    private const int MostRows = 40;
    private readonly Argument<string> path =
        new("SWEEP") { Description = "The sweep: a JSON file with a base and its variants, or an instance that has a scenarios table." };
    private readonly Option<string> basePath =
        new("--base") { HelpName = "INPUT", Description = "An instance to use in place of the sweep's own base." };
    private readonly Option<string> decide = new("--decide")
    {
        HelpName = "CRITERION",
        Description = "Find one plan for all scenarios, by expected, worst, regret or relativeRegret.",
    };

    private readonly Option<string> today =
        new("--plan") { HelpName = "FILE", Description = "Today's plan, as evaluate reads it, to cost in every scenario beside that one." };
    private readonly OverrideFlags overrides;
    private readonly PipelineFlags remote;
    private readonly OutputFlags output;
    private readonly SolveFlags limits;

    public SweepCommand()
        : base("sweep", "Solve variants of an instance, and compare their costs and choices. The time limit and the gap apply to each.")
    {
        Add(path);
        Add(basePath);
        Add(decide);
        Add(today);
        overrides = new OverrideFlags(this);
        remote = new PipelineFlags(this, "A pipeline to solve on, in place of this machine.");
        output = new OutputFlags(this, ComparisonFiles.Kinds);
        limits = new SolveFlags(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string file = parsed.GetRequiredValue(path);
        byte[] text = UploadBody.Read(file);
        SweepDefinition definition = SweepReader.Read(text);
        Criterion? criterion = Deciding.Read(parsed.GetValue(decide), fault => throw new InvalidInputException($"--decide: {fault}"));
        string? baseFile = parsed.GetValue(basePath)
            ?? (definition.BasePath is { } named ? Path.Combine(Path.GetDirectoryName(file) ?? "", named) : null)
            ?? (definition.IsInstance && file != "-" ? file : null);
        ReadOptions reading = definition.BaseFormat with { Overrides = overrides.Read(parsed) };
        Outputs outputs = output.Read(
            parsed, [file, baseFile ?? "", parsed.GetValue(today) ?? "", .. reading.Overrides.Tables.Select(table => table.Path)]);
        if (definition.IsInstance && parsed.GetValue(basePath) is not null)
        {
            throw new InvalidInputException($"'{file}' is an instance, and so is its own base. Leave out --base.");
        }

        Document tables = baseFile is not null ? InstanceFiles.ReadPath(baseFile, reading)
            : definition.InlineBase is null && reading.Overrides.Tables.Count > 0 ? InstanceFiles.ReadOverrides(reading)
            : Sweep.BaseOf(definition with { BaseFormat = reading }, null);

        // What --set has put in the base holds over the definition, as every flag does.
        Deciding stated = definition.Deciding;
        bool IsSet(string name) => reading.Overrides.Settings.Any(setting => Names.Same(setting.Name, name));
        var deciding = new Deciding(
            criterion ?? (IsSet("decide") ? null : stated.Criterion),
            IsSet("baseWeight") ? null : stated.BaseWeight,
            IsSet("commitThrough") ? null : stated.CommitThrough);
        var sweep = new Sweep(definition with { Deciding = deciding }, tables);
        if (remote.IsGiven(parsed))
        {
            if (parsed.GetValue(today) is not null || (deciding with { Criterion = null }) != (stated with { Criterion = null }))
            {
                throw new InvalidInputException(
                    "A pipeline takes neither --plan, nor a --set of what the definition states. Leave that out, or sweep here.");
            }

            byte[]? instance = !reading.Overrides.ChangeContent
                ? baseFile is null || definition.IsInstance ? null : UploadBody.Read(baseFile)
                : reading.Format is null ? UploadBody.Restated(sweep.Tables, terminal)
                : throw new InvalidInputException("A pipeline cannot change a benchmark file by flags. Save it with lineup convert first.");
            using var pipeline = new PipelineClient(remote.Address(parsed), "sweeps");
            string? asked = sweep.Study is { } study ? Deciding.NameOf(study.Criterion) : null;
            string id = pipeline.Start(
                UploadBody.Of(text, instance), [.. remote.Query(parsed, reading), .. limits.Query(parsed), ("decide", asked)]);
            Following.Deliver(pipeline, id, outputs, terminal);
            return ExitCode.Of(pipeline.Statuses(id));
        }

        Comparison comparison;
        using (var interrupt = new Interrupt())
        using (var progress = new ProgressLine(terminal))
        {
            if (parsed.GetValue(today) is { } plan)
            {
                TodaysPlan.Give(sweep, plan, limits.Over(sweep.Base.Options, parsed), interrupt.Token);
            }

            Show(0);
            comparison = SweepThreads.Run(sweep, options => limits.Over(options, parsed), Show, interrupt.Token, progress);

            void Show(int solved) => progress.Show(
                solved < sweep.Scenarios.Count || sweep.Study is null ? $"{solved} of {sweep.Scenarios.Count} scenarios"
                : sweep.IsJoint(solved) ? null
                : "costing plans in every scenario");
        }

        outputs.Deliver(terminal, (stream, kind) => ComparisonFiles.Write(stream, comparison, kind), () => Print(terminal, comparison));
        return comparison.Advice is { } advice
            ? ExitCode.Of(advice.Verdict.Status)
            : ExitCode.Of([.. comparison.Rows.Select(row => row.Outcome.Status)]);
    }

    private static void Print(Terminal terminal, Comparison comparison)
    {
        terminal.Print(comparison.Sweep.Title);
        terminal.Print();
        if (comparison.Advice is { } advice)
        {
            terminal.Print(advice.Headline);
            advice.Sentences.ToList().ForEach(terminal.Print);
            terminal.PrintList(advice.Verdict.Messages);
            terminal.Print();
            TextTable.Print(terminal, advice.ShortTable(), MostRows);
            terminal.Print();
        }

        terminal.Print(comparison.Advice is null ? comparison.Finding : "Each scenario alone:");
        terminal.Print(comparison.Spread);
        terminal.PrintList(comparison.Notes);
        terminal.Print();
        TextTable.Print(terminal, comparison.ShortTable(), MostRows);
        terminal.Print();
        IEnumerable<ComparedScenario> bad = comparison.Rows.Where(row => row.Outcome.Status is "invalid" or "failed");
        foreach (ComparedScenario row in bad.DistinctBy(row => row.InWords).Take(MostRows))
        {
            terminal.Print($"- {row.Scenario.Name}: {row.InWords}");
        }

        terminal.Print("Every column and every plan is in --json, --out comparison.xlsx or --out report.html.");
    }
}
