using Lineup.Formats.Results;
using Lineup.Functions.Jobs;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;
using Lineup.Work;

namespace Lineup.Functions.Activities;

/// <summary>The steps of <see cref="SplitWork"/> as activities. Either may run twice, or beside a repeat of itself.</summary>
internal sealed class SolveActivities(Settings settings, JobStore jobs, RoundStore rounds, Inputs inputs, Endings endings)
{
    /// <summary>
    /// Merges a round, works on alone while that is best, and deals the next round. Gives none once the result is published.
    /// </summary>
    [Function(nameof(Advance))]
    public Task<Round?> Advance([ActivityTrigger] RoundEnd last) => endings.StepAsync(last.Round.Id, async job =>
    {
        SolveInput input = await inputs.SolveAsync(job);
        if (job.State == JobState.Queued)
        {
            job = await jobs.UpdateAsync(job.Id, current => current.Begun(input.Loaded.Format.Name));
        }

        (Round next, SolveRun? run) = await rounds.FindAsync(job.Id, last.Round.Number + 1) is { } dealt
            ? (dealt, null)
            : await DealNextAsync(job, input, last);
        if (!next.IsLast)
        {
            await rounds.DeleteAsync(last.Round);
            return next;
        }

        run ??= await RestoreAsync(input, next);
        var statistics = new Dictionary<string, double> { ["rounds"] = next.Number, ["activities"] = next.Activities };
        if (next.Grain.Rounds > 0)
        {
            statistics["roundSeconds"] = next.Grain.RoundSeconds();
        }

        await endings.CompleteAsync(job, new Solved(input.Loaded, run.Finish(job.SecondsSoFar)) { SchedulerStatistics = statistics });
        return null;
    });

    /// <summary>Runs one part for its slice: a block of subproblems, some open nodes, or some passes.</summary>
    [Function(nameof(RunPart))]
    public Task<PartTime?> RunPart([ActivityTrigger] Part part) => endings.StepAsync<PartTime>(part.Id, async job =>
    {
        SolveInput input = await inputs.SolveAsync(job);
        byte[] bytes = await rounds.ReadPartAsync(part);
        DateTimeOffset began = DateTimeOffset.UtcNow;
        Slice? slice = null;
        (byte[] output, DateTimeOffset ended) = await jobs.ComputeAsync(
            job,
            input.TimeLeft(job),
            stop => (input.PartRunner.Run(bytes, slice = new Slice(TimeSpan.FromSeconds(part.SliceSeconds), stop)), DateTimeOffset.UtcNow),
            async () =>
            {
                // As among threads, a part that is finished ends the round, so that its core does not idle.
                if ((DateTimeOffset.UtcNow - began).TotalSeconds > part.LeastSeconds && await rounds.HasAnyOutputAsync(part))
                {
                    slice?.End();
                }
            });
        await rounds.SaveOutputAsync(part, output);
        return new PartTime(began, ended);
    });

    /// <summary>The next round, with the solve in that state unless another attempt dealt it first.</summary>
    private async Task<(Round, SolveRun?)> DealNextAsync(Job job, SolveInput input, RoundEnd last)
    {
        Task<byte[][]> outputs = rounds.ReadOutputsAsync(last.Round);
        SolveRun run = await RestoreAsync(input, last.Round);
        var solo = new SoloRounds(run, job.SecondsSoFar);
        if (await outputs is [_, ..] parted)
        {
            solo.Merge(parted);
        }

        Grain grain = last.Round.Grain.After(last, DateTimeOffset.UtcNow);
        IReadOnlyList<byte[]> parts = await jobs.ComputeAsync(
            job, input.TimeLeft(job), stop => solo.Run(ScheduleOf(job, grain), Grain.LongestSlice, stop), ReportAsync);
        var round = new Round(job.Id, last.Round.Number + 1)
        {
            IsLast = parts.Count == 0
                && (run.Work.IsDone || input.TimeLeft(job) <= TimeSpan.Zero || await jobs.IsCalledOffAsync(await jobs.GetAsync(job.Id))),
            Activities = last.Round.Activities + last.Round.PartBytes.Count + 1,
            Dealt = DateTimeOffset.UtcNow,
            Grain = grain,
            SliceSeconds = grain.Slice(job.SecondsSoFar()).TotalSeconds,
        };
        Task<(Round, bool)> dealing = rounds.DealAsync(round, run.Save(), parts);
        await Task.WhenAll(dealing, round.IsLast ? Task.CompletedTask : ReportAsync());
        (Round stored, bool isOwn) = await dealing;
        return (stored, isOwn ? run : null);

        Task ReportAsync() => jobs.UpdateAsync(job.Id, current => current.Rounds > last.Round.Number + 1
            ? current
            : (solo.Latest is { } point ? current.At(point) : current) with { Rounds = last.Round.Number + 1 });
    }

    /// <summary>The user's partitions force a fan-out. A sweep's scenario has its lane's share of the app, and is not forced.</summary>
    private Schedule ScheduleOf(Job job, Grain grain) =>
        new(job.Options.Partitions ?? settings.Partitions, grain.RoundSeconds(), Forced: job is { Options.Partitions: > 1, PartOf: null });

    private async Task<SolveRun> RestoreAsync(SolveInput input, Round round)
    {
        SolveRun run = input.NewRun();
        if (round.Number > 0)
        {
            run.Restore(await rounds.ReadStateAsync(round));
        }

        return run;
    }
}
