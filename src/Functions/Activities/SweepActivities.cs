using Lineup.Formats.Sweeps;
using Lineup.Functions.Jobs;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;
using Lineup.Scenarios;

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
            Currency = sweep.Study?.Criterion == Criterion.RelativeRegret ? null : sweep.Base.Labels.Currency,
        });
        if (job.State == JobState.Queued)
        {
            logger.Started(job.Id);
        }

        return LanesOf(job, sweep, 0);
    });

    /// <summary>Solves the next scenarios of a lane, until its time is up or one of them proves large.</summary>
    [Function(nameof(SolveBatch))]
    public Task<BatchEnd?> SolveBatch([ActivityTrigger] Lane lane) =>
        steps.RunAsync(new Execution(lane.Sweep, lane.Restart), $"batch-{lane.Next}", (job, _) => SolveBatchAsync(job, lane));

    /// <summary>
    /// Deals the lanes of the first stage that lacks an outcome, or with none publishes the comparison. If that is the stage just run,
    /// storage has lost outcomes: the orchestration then ends, and a restart finds them anew.
    /// </summary>
    [Function(nameof(Compare))]
    public Task<Lane[]?> Compare([ActivityTrigger] string name) => steps.RunAsync(Execution.Named(name), "compare", async (job, _) =>
    {
        Sweep sweep = await inputs.SweepAsync(job);
        List<ScenarioOutcome> found = await outcomes.ReadAllAsync(job.Id, sweep);
        if (SweepStage.NextNumber(sweep, found) is { } next && !await jobs.IsCalledOffAsync(job))
        {
            return LanesOf(job, sweep, next);
        }

        found = await watch.ComputeAsync(job, PipelineLimits.LongestActivity / 2, stop => BasePlan.Carry(sweep, found, stop));
        await endings.CompleteAsync(job, new Comparison(sweep, found, job.Options.Over(sweep.Base).Gap, job.SecondsSoFar()));
        return null;
    });

    private Lane[] LanesOf(Job job, Sweep sweep, int number)
    {
        (int first, int end) = SweepStage.NumbersOf(sweep, number);
        int lanes = Math.Min(WidthOf(job), end - first);
        return [.. Enumerable.Range(first, lanes).Select(next => new Lane(job.Id, next, lanes) { Restart = job.Restarts })];
    }

    private async Task<BatchEnd?> SolveBatchAsync(Job job, Lane lane)
    {
        SweepStage stage = await inputs.StageAsync(job, lane.Next);
        Sweep sweep = stage.Sweep;
        var batch = new Batch(
            stage,
            number => inputs.Prepare(stage, number, job),
            () => jobs.IsOutOfTime(job),
            failure => endings.LogFailure(job.Id, failure));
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
            var part = new ScenarioOf(job.Id, scenario) { IsJoint = sweep.IsJoint(scenario) };
            await HandOverAsync(job, part, lane, ReferenceEquals(end, own) ? batch.Unfinished : null);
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
            Options = scenario.IsJoint ? sweep.Options : sweep.Options with { Partitions = Math.Max(1, WidthOf(sweep) / lane.Lanes) },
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
