using BitFaster.Caching;
using BitFaster.Caching.Lru;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Sweeps;
using Lineup.Formats.Tables;
using Lineup.Functions.Drafts;
using Lineup.Functions.Storage;
using Lineup.Work;

namespace Lineup.Functions.Jobs;

/// <summary>Loads what jobs work on. A job's input never changes, so the last few are kept from one activity to the next.</summary>
internal sealed class Inputs(Settings settings, JobStore jobs, JobFiles files, OutcomeStore outcomes)
{
    private readonly IAsyncCache<(string, DateTimeOffset), SolveInput> solves = Cache<SolveInput>();
    private readonly IAsyncCache<(string, DateTimeOffset), Sweep> sweeps = Cache<Sweep>();
    private readonly IAsyncCache<(string, DateTimeOffset), SweepStage> stages = Cache<SweepStage>();

    /// <exception cref="InvalidInputException">The instance has faults.</exception>
    public static LoadedInstance Read(Draft draft, JobOptions options) => Load(draft.Read(options.ForReading()));

    /// <exception cref="InvalidInputException">The instance has faults.</exception>
    public static LoadedInstance Load(Document document)
    {
        var loaded = LoadedInstance.From(document);
        return loaded with { Warnings = [.. loaded.Warnings.Select(Wording.WithoutFlags)] };
    }

    /// <exception cref="InvalidInputException">The base has faults.</exception>
    public static Sweep Read(SweepDefinition definition, byte[]? baseFile, JobOptions options)
    {
        definition = definition with
        {
            BaseFormat = definition.BaseFormat with { Overrides = options.ForReading().Overrides },
            Deciding = new Deciding(options.Decide).Or(definition.Deciding),
        };
        return baseFile is null
            ? Sweep.Read(definition, null)
            : new Sweep(definition, Draft.Of([new SentFile(null, baseFile)]).Read(definition.BaseFormat));
    }

    /// <exception cref="InvalidInputException">The instance or the options have faults.</exception>
    public async Task<SolveInput> SolveAsync(Job job) => await solves.GetOrAddAsync(KeyOf(job), async _ => job.PartOf is { } part
        ? Prepare(await StageAsync(await jobs.GetAsync(part.Sweep), part.Scenario), part.Scenario, job)
            ?? throw new InvalidOperationException("The sweep has lost the outcomes that this solve follows from.")
        : Prepare(Read(Draft.Of([new SentFile(null, await files.ReadInputAsync(job.Id))]), job.Options), job));

    /// <summary>The stage of a sweep that has a number. The stages before it must have ended.</summary>
    /// <exception cref="InvalidInputException">The sweep has faults, or its criterion does not suit the scenarios' optima.</exception>
    public async Task<SweepStage> StageAsync(Job job, int number)
    {
        Sweep sweep = await SweepAsync(job);
        int first = SweepStage.NumbersOf(sweep, number).First;
        return await stages.GetOrAddAsync(
            ($"{job.Id}/{first}", job.Created),
            async _ => new SweepStage(sweep, first, first == 0 ? [] : await outcomes.ReadAllAsync(job.Id, sweep)));
    }

    /// <summary>A solve of a sweep under the options of a job, if that number needs one.</summary>
    /// <exception cref="InvalidInputException">The scenario is invalid, or an option is out of range.</exception>
    public SolveInput? Prepare(SweepStage stage, int number, Job job) => stage.StepAt(number) is not var (loaded, start) ? null
        : new(loaded, job.Options.Over(loaded), settings.LongestSolve) { Stage = stage, Start = start };

    /// <summary>An instance under the options of a job, and the service's cap on time.</summary>
    /// <exception cref="InvalidInputException">An option is out of range.</exception>
    public SolveInput Prepare(LoadedInstance loaded, Job job) => new(loaded, job.Options.Over(loaded), settings.LongestSolve);

    /// <exception cref="InvalidInputException">The definition or its base has faults.</exception>
    public async Task<Sweep> SweepAsync(Job job) =>
        await sweeps.GetOrAddAsync(
            KeyOf(job),
            async _ => Read(SweepReader.Read(await files.ReadInputAsync(job.Id)), await files.ReadBaseAsync(job.Id), job.Options));

    /// <summary>An id can be used again once its folder is deleted.</summary>
    private static (string, DateTimeOffset) KeyOf(Job job) => (job.Id, job.Created);

    private static IAsyncCache<(string, DateTimeOffset), T> Cache<T>() =>
        new ConcurrentLruBuilder<(string, DateTimeOffset), T>()
            .WithCapacity(6).WithExpireAfterAccess(TimeSpan.FromMinutes(5)).WithAtomicGetOrAdd().AsAsyncCache().Build();
}

/// <summary>A checked instance with its checked options.</summary>
internal sealed class SolveInput
{
    private readonly Lazy<SolveRun> shared;

    public SolveInput(LoadedInstance loaded, SolveOptions asked, TimeSpan longest)
    {
        Loaded = loaded;
        IsCapped = asked.TimeLimit > longest;
        Options = IsCapped ? asked with { TimeLimit = longest } : asked;
        shared = new Lazy<SolveRun>(NewRun);
    }

    public LoadedInstance Loaded { get; }

    public SolveOptions Options { get; }

    /// <summary>Whether the time limit is the service's, and not the one that the job would have had.</summary>
    public bool IsCapped { get; }

    /// <summary>The stage of the sweep that it is a part of.</summary>
    public SweepStage? Stage { get; init; }

    /// <summary>A plan to beat.</summary>
    public object? Start { get; init; }

    /// <summary>A run that only runs parts. That leaves it unchanged, so all the activities of this process share it.</summary>
    public SolveRun PartRunner => shared.Value;

    public SolveRun NewRun() => new(Loaded.Instance, Options);

    /// <summary>A run that begins the solve, and does not go on from a saved one.</summary>
    public SolveRun FirstRun()
    {
        SolveRun run = NewRun();
        if (Start is not null)
        {
            run.StartFrom(Start);
        }

        return run;
    }

    /// <summary>What is left of the time limit, or less than nothing.</summary>
    public TimeSpan TimeLeft(Job job) => Options.TimeLimit.GetValueOrDefault() - TimeSpan.FromSeconds(job.SecondsSoFar());
}
