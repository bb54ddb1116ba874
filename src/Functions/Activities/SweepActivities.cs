using Lineup.Formats.Sweeps;
using Lineup.Functions.Jobs;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Activities;

/// <summary>The steps of a sweep. Each may run twice.</summary>
internal sealed class SweepActivities(
    Settings settings, Steps steps, Watch watch, JobStore jobs, OpenJobs open, RoundStore rounds, OutcomeStore outcomes, Inputs inputs,
    Endings endings, ILogger<SweepActivities> logger)
{
    /// <summary>Deals the lanes, for the orchestration of this <see cref="Execution.Name"/>.</summary>
    [Function(nameof(PlanSweep))]
    public Task<Lane[]?> PlanSweep([ActivityTrigger] string name) => steps.RunAsync<Lane[]>(Execution.Named(name), "plan", async (job, _) =>
    {
        Sweep sweep = await inputs.SweepAsync(job);
        job.Options.Over(sweep.Base);
        await jobs.UpdateAsync(job.Id, current => current.Begun(sweep.Base) with
        {
            Name = sweep.Title,
            Scenarios = sweep.Scenarios.Count,
            Solved = current.Solved ?? 0,
        });
        if (job.State == JobState.Queued)
        {
            logger.Started(job.Id);
        }

        int lanes = Math.Min(WidthOf(job), sweep.Scenarios.Count);
        return [.. Enumerable.Range(0, lanes).Select(first => new Lane(job.Id, first, lanes) { Restart = job.Restarts })];
    });

    /// <summary>Solves the next scenarios of a lane, until its time is up or one of them proves large.</summary>
    [Function(nameof(SolveBatch))]
    public Task<BatchEnd?> SolveBatch([ActivityTrigger] Lane lane) =>
        steps.RunAsync(new Execution(lane.Sweep, lane.Restart), $"batch-{lane.Next}", (job, _) => SolveBatchAsync(job, lane));

    /// <summary>Publishes the comparison. If storage has lost outcomes it does nothing, and a restart finds them anew.</summary>
    [Function(nameof(Compare))]
    public Task Compare([ActivityTrigger] string name) => steps.RunAsync<object>(Execution.Named(name), "compare", async (job, _) =>
    {
        Sweep sweep = await inputs.SweepAsync(job);
        List<ScenarioOutcome> found = await outcomes.ReadAllAsync(job.Id);
        if (found.Count == sweep.Scenarios.Count || await jobs.IsCalledOffAsync(job))
        {
            await endings.CompleteAsync(job, new Comparison(sweep, found), found.Count);
        }

        return null;
    });

    private async Task<BatchEnd?> SolveBatchAsync(Job job, Lane lane)
    {
        Sweep sweep = await inputs.SweepAsync(job);
        var batch = new Batch(
            sweep, loaded => inputs.Prepare(loaded, job), () => jobs.IsOutOfTime(job), failure => endings.LogFailure(job.Id, failure));
        BatchEnd? own = null;
        if (await outcomes.FindBatchAsync(lane) is not { } end)
        {
            own = await watch.ComputeAsync(job, PipelineLimits.LongestActivity, stop => batch.Run(lane, stop));
            Job? now = await jobs.FindAsync(job.Id);
            if (now is not { IsFinished: false })
            {
                return null;
            }

            own = await jobs.IsCalledOffAsync(now) ? own with { Next = null } : own;
            end = await outcomes.SaveBatchAsync(lane, batch.Outcomes, own);
        }

        if (end.HandedOver is { } scenario)
        {
            await HandOverAsync(job, new ScenarioOf(job.Id, scenario), lane, ReferenceEquals(end, own) ? batch.Unfinished : null);
        }

        int solved = Math.Min(await outcomes.CountAsync(job.Id), sweep.Scenarios.Count);
        await jobs.UpdateAsync(
            job.Id, current => current with { Solved = Math.Max(solved, current.Solved ?? 0), Seconds = current.SecondsSoFar() });
        return end;
    }

    private int WidthOf(Job sweep) => sweep.Options.Partitions ?? settings.Partitions;

    /// <summary>Makes a scenario a solve of its own, which goes on from the batch's work where that is at hand.</summary>
    private async Task HandOverAsync(Job sweep, ScenarioOf scenario, Lane lane, (byte[] State, TimeSpan Spent)? work)
    {
        string id = JobIds.ForScenario(scenario);
        var solve = new Job(id, JobKind.Solve)
        {
            PartOf = scenario,
            Owner = sweep.Owner,
            Team = sweep.Team,
            Options = sweep.Options with { Partitions = Math.Max(1, WidthOf(sweep) / lane.Lanes) },
            Started = DateTimeOffset.UtcNow - work?.Spent,
        };
        await open.AddAsync(solve);
        await jobs.CreateAsync(solve);
        if (work is { State: var state })
        {
            await rounds.DealAsync(new Round(id, 1) { Activities = 1 }, state, []);
        }
    }
}
