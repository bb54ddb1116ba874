using System.CommandLine;
using Lineup.Cli.Flags;
using Lineup.Cli.Terminals;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Problems.Location;
using Lineup.Formats.Tables;
using Lineup.Work;

namespace Lineup.Cli.Commands;

/// <summary>A command that reads an instance, solves it or its like, and delivers one result.</summary>
internal abstract class SolvingCommand : Subcommand
{
    private readonly OutputFlags output;
    private readonly SolveFlags limits;

    protected SolvingCommand(string name, string description, Argument<string[]>? words = null)
        : base(name, description)
    {
        Input = new InputFlags(this);
        if ((Words = words) is not null)
        {
            Add(words!);
        }

        output = new OutputFlags(this, [.. FileKinds.All, FileKind.GeoJson]);
        limits = new SolveFlags(this);
    }

    /// <summary>What follows INPUT, if the command takes any.</summary>
    private Argument<string[]>? Words { get; }

    private InputFlags Input { get; }

    public sealed override int Run(ParseResult parsed, Terminal terminal)
    {
        (string? path, string[] words) = Words is null ? (Input.Path(parsed), []) : Input.Split(parsed, parsed.GetValue(Words) ?? [], 0);
        Outputs outputs = output.Read(parsed, Input.Paths(parsed));
        Document source = Input.Read(parsed, path);
        var loaded = LoadedInstance.From(source);
        loaded = loaded with { Options = limits.Over(loaded.Options, parsed).CheckedFor(loaded.Instance) };
        if (outputs.Files.Any(file => file.Kind == FileKind.GeoJson))
        {
            GeoJson.Check(loaded.Instance);
        }

        Solved solved;
        using (var interrupt = new Interrupt())
        using (var progress = new ProgressLine(terminal))
        {
            solved = Answer(parsed, new Question(loaded, source, words, progress, interrupt.Token));
        }

        outputs.Deliver(terminal, (stream, kind) => ResultFiles.Write(stream, solved, kind), () => Summary.Print(terminal, solved));
        return ExitCodeOf(solved.Result.Status);
    }

    protected virtual int ExitCodeOf(SolveStatus status) => ExitCode.Of(status);

    protected abstract Solved Answer(ParseResult parsed, Question question);

    /// <summary>An instance, and the means to solve it and its like. Each solve has the time limit to itself.</summary>
    protected sealed record Question(
        LoadedInstance Loaded, Document Source, string[] Words, IProgress<SolveProgress> Progress, CancellationToken Stop)
    {
        public Decisions Decisions => Loaded.Format.Decisions(Loaded, Source);

        public Solved SolveWhole(object? start = null) =>
            new(Loaded, ThreadScheduler.Solve(Loaded.Instance, Loaded.Options, Progress, Stop, start));

        public Result SolvePart(Instance instance) => ThreadScheduler.Solve(instance, Loaded.Options with { Method = null }, null, Stop);
    }
}
