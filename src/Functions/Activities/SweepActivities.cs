using Lineup.Formats.Sweeps;
using Lineup.Functions.Jobs;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Activities;

/// <summary>The steps of a sweep. Each may run twice.</summary>
internal sealed class SweepActivities(
    Settings settings, JobStore jobs, RoundStore rounds, OutcomeStore outcomes, Inputs inputs, Endings endings)
{
    [Function(nameof(PlanSweep))]
    public Task<Lane[]?> PlanSweep([ActivityTrigger] string id) => endings.StepAsync<Lane[]>(id, async job =>
    {
        Sweep sweep = await inputs.SweepAsync(job);
        job.Options.Over(sweep.Base);
        await jobs.UpdateAsync(
            id, current => current.Begun(sweep.Base.Format.Name) with { Scenarios = sweep.Scenarios.Count, Solved = current.Solved ?? 0 });
        int lanes = Math.Min(WidthOf(job), sweep.Scenarios.Count);
        return [.. Enumerable.Range(0, lanes).Select(first => new Lane(id, first, lanes))];
    });

    /// <summary>Solves the next scenarios of a lane, until its time is up or one of them proves large.</summary>
    [Function(nameof(SolveBatch))]
    public Task<BatchEnd?> SolveBatch([ActivityTrigger] Lane lane) => endings.StepAsync<BatchEnd>(lane.Sweep, async job =>
    {
        Sweep sweep = await inputs.SweepAsync(job);
        var batch = new Batch(sweep, job.Options, failure => endings.LogFailure(job.Id, failure));
        BatchEnd? own = null;
        if (await outcomes.FindBatchAsync(lane) is not { } end)
        {
            own = await jobs.ComputeAsync(job, PipelineLimits.LongestActivity, stop => batch.Run(lane, stop));
            own = await jobs.IsCalledOffAsync(await jobs.GetAsync(job.Id)) ? own with { Next = null } : own;
            end = await outcomes.SaveBatchAsync(lane, batch.Outcomes, own);
        }

        if (end.HandedOver is { } scenario)
        {
            await HandOverAsync(job, new ScenarioOf(job.Id, scenario), lane, ReferenceEquals(end, own) ? batch.Unfinished : null);
        }

        int solved = await outcomes.CountAsync(job.Id);
        await jobs.UpdateAsync(
            job.Id, current => current with { Solved = Math.Max(solved, current.Solved ?? 0), Seconds = current.SecondsSoFar() });
        return end;
    });

    [Function(nameof(Compare))]
    public Task Compare([ActivityTrigger] string id) => endings.StepAsync<object>(id, async job =>
    {
        List<ScenarioOutcome> found = await outcomes.ReadAllAsync(id);
        await endings.CompleteAsync(job, new Comparison(await inputs.SweepAsync(job), found), found.Count);
        return null;
    });

    private int WidthOf(Job sweep) => sweep.Options.Partitions ?? settings.Partitions;

    /// <summary>Makes a scenario a solve of its own, which goes on from the batch's work where that is at hand.</summary>
    private async Task HandOverAsync(Job sweep, ScenarioOf scenario, Lane lane, (byte[] State, TimeSpan Spent)? work)
    {
        string id = JobIds.ForScenario(scenario);
        await jobs.CreateAsync(new Job(id, JobKind.Solve)
        {
            PartOf = scenario,
            Options = sweep.Options with { Partitions = Math.Max(1, WidthOf(sweep) / lane.Lanes) },
            Started = DateTimeOffset.UtcNow - work?.Spent,
        });
        if (work is { State: var state })
        {
            await rounds.DealAsync(new Round(id, 1) { Activities = 1 }, state, []);
        }
    }
}
