using System.Diagnostics;
using Lineup.Formats.Problems;
using Lineup.Functions.Jobs;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;
using Lineup.Work;

namespace Lineup.Functions.Activities;

/// <summary>The steps of <see cref="SplitWork"/> as activities. Either may run twice, or beside a repeat of itself.</summary>
internal sealed class SolveActivities(
    Settings settings, Steps steps, Watch watch, Traffic traffic, JobStore jobs, JobFiles files, RoundStore rounds, Inputs inputs,
    Endings endings, ILogger<SolveActivities> logger)
{
    /// <summary>
    /// Merges the latest stored round, works on alone while that is best, and deals the next round. A round whose parts have
    /// not all run is given again, and none once the result is published.
    /// </summary>
    [Function(nameof(Advance))]
    public Task<Round?> Advance([ActivityTrigger] RoundEnd last) =>
        steps.RunAsync(new Execution(last.Round.Id, last.Restart), "advance", (job, isRetry) => AdvanceAsync(job, last, isRetry));

    /// <summary>Runs one part for its slice: a block of subproblems, some open nodes, or some passes.</summary>
    [Function(nameof(RunPart))]
    public Task<PartTime?> RunPart([ActivityTrigger] Part part) =>
        steps.RunAsync(new Execution(part.Id, part.Restart), $"part-{part.Index}", (job, isRetry) => RunPartAsync(job, part, isRetry));

    private async Task<Round?> AdvanceAsync(Job job, RoundEnd last, bool isRetry)
    {
        SolveInput input = await inputs.SolveAsync(job);
        if (job.State == JobState.Queued)
        {
            job = await jobs.UpdateAsync(job.Id, current => current.Begun(input.Loaded));
            logger.Started(job.Id);
        }

        // A frontier is many solves that build on each other, and cannot pause.
        if (job.Options.Question is { Kind: QuestionKind.Frontier, Most: var most })
        {
            await endings.CompleteAsync(job, await watch.ComputeAsync(
                job, input.TimeLeft(job), stop => input.Loaded.Format.Frontier(input.Loaded, most, input.Options, stop)));
            return null;
        }

        SavedRounds saved = await rounds.ReadAsync(job.Id);
        Round round = saved.Latest;
        if (!saved.HasAllOutputs)
        {
            return round;
        }

        // Another release's last round comes back as its plan alone, and the proof is still to do.
        SolveRun run = await RestoreAsync(input, round);
        if (!round.IsLast || (run.HasRestarted && round.Interruption is null))
        {
            RoundEnd end = last.Round.Number == round.Number && last.Round.Stamp == round.Stamp ? last : new RoundEnd(round, []);
            (round, bool isOwn) = await DealNextAsync(job, input, run, end, isRetry);
            if (!round.IsLast)
            {
                await rounds.DeleteBeforeAsync(round, saved);
                return round;
            }

            run = isOwn ? run : await RestoreAsync(input, round);
        }

        Solved solved = Endings.SolvedBy(job, input, run, round);
        if (job.Options.Question is { } question)
        {
            (Solved best, byte[]? plan) = (solved, await files.ReadBaseAsync(job.Id));
            solved = await watch.ComputeAsync(
                job, PipelineLimits.LongestActivity, stop => question.Beside(best, plan, input.Options, stop));
        }

        await endings.CompleteAsync(job, input, solved, round);
        return null;
    }

    private async Task<PartTime?> RunPartAsync(Job job, Part part, bool isRetry)
    {
        SolveInput input = await inputs.SolveAsync(job);
        if (await rounds.ReadPartAsync(part) is not { } bytes)
        {
            return null;
        }

        DateTimeOffset began = DateTimeOffset.UtcNow;
        Slice? slice = null;
        (byte[] output, DateTimeOffset ended) = await watch.ComputeAsync(job, input.TimeLeft(job), Run, EndIfWantedAsync);
        await rounds.SaveOutputAsync(part, output);
        return new PartTime(began, ended);

        (byte[], DateTimeOffset) Run(CancellationToken stop)
        {
            slice = new Slice(TimeSpan.FromSeconds(part.SliceSeconds), stop);
            return (input.PartRunner.RunPart(bytes, slice), DateTimeOffset.UtcNow);
        }

        // As among threads, a part that is finished ends the round, so that its core does not idle.
        async Task EndIfWantedAsync()
        {
            double seconds = (DateTimeOffset.UtcNow - began).TotalSeconds;
            if ((seconds > part.TurnSeconds && TakesTurns(job, isRetry))
                || (seconds > part.LeastSeconds && await rounds.HasAnyOutputAsync(part)))
            {
                slice?.End();
            }
        }
    }

    /// <summary>The next round, and whether it is this attempt's and so in the state of <paramref name="run"/>.</summary>
    private async Task<(Round, bool)> DealNextAsync(Job job, SolveInput input, SolveRun run, RoundEnd last, bool isRetry)
    {
        Task looking = traffic.RefreshAsync();
        var solo = new SoloRounds(run, job.SecondsSoFar);
        if (await rounds.ReadOutputsAsync(last.Round) is [_, ..] outputs)
        {
            solo.Collect(outputs);
        }

        await looking;
        Grain grain = last.Round.Grain.After(last, DateTimeOffset.UtcNow, last.Round.HadCompany || traffic.HasCompany(job)) with
        {
            AssumedSeconds = settings.ConnectionString is null ? Grain.AssumedOnAzure : Grain.AssumedRoundSeconds,
        };
        var clock = Stopwatch.StartNew();
        ((IReadOnlyList<byte[]> parts, PartKind kind), bool wasStopped) = await watch.ComputeAsync(
            job,
            input.TimeLeft(job),
            stop => (solo.Run(() => ScheduleOf(job, grain), IsOver, stop), stop.IsCancellationRequested),
            ReportAsync);
        StopReason? calledOff = wasStopped ? await jobs.CalledOffAsync(await jobs.FindAsync(job.Id)) : null;
        bool isLast = parts.Count == 0
            && (run.Work.IsDone || calledOff is not null || (wasStopped && input.TimeLeft(job) <= TimeSpan.Zero));
        var round = new Round(job.Id, last.Round.Number + 1)
        {
            IsLast = isLast,
            Interruption = !isLast || !wasStopped ? null : calledOff ?? StopReason.TimeLimit,
            Activities = last.Round.Activities + last.Round.PartBytes.Count + 1,
            PartsByKind = new Dictionary<PartKind, int>(last.Round.PartsByKind)
            {
                [kind] = last.Round.PartsByKind.GetValueOrDefault(kind) + parts.Count,
            },
            Dealt = DateTimeOffset.UtcNow,
            HadCompany = traffic.HasCompany(job),
            Grain = grain,
            SliceSeconds = grain.Slice(job.SecondsSoFar()).TotalSeconds,
        };
        Task<(Round, bool)> dealing = rounds.DealAsync(round, run.Save(), parts);
        await Task.WhenAll(dealing, isLast ? Task.CompletedTask : ReportAsync());
        return await dealing;

        bool IsOver() => clock.Elapsed >= (TakesTurns(job, isRetry) ? grain.Turn() : Grain.LongestSlice);

        async Task ReportAsync()
        {
            Job now = await jobs.UpdateAsync(job.Id, current => current.Rounds > last.Round.Number + 1
                ? current
                : (solo.Latest is { } point ? current.At(point, input.Stage?.Aggregate) : current) with { Rounds = last.Round.Number + 1 });
            if (job.PartOf is { IsJoint: true } part && await jobs.FindAsync(part.Sweep) is not null)
            {
                await jobs.UpdateAsync(
                    part.Sweep,
                    sweep => sweep with { Objective = now.Objective, Bound = now.Bound, Gap = now.Gap, Seconds = sweep.SecondsSoFar() });
            }
        }
    }

    /// <summary>Slices are short while other jobs wait, and after a crash, so that the work is saved before the next.</summary>
    private bool TakesTurns(Job job, bool isRetry) => isRetry || traffic.RivalsOf(job) > 0;

    /// <summary>
    /// The user's partitions force a fan-out. Otherwise a solve has its share of the app, or its lane's. It is expected to run
    /// as long again as it has, so it works alone until spreading that much would repay.
    /// </summary>
    private Schedule ScheduleOf(Job job, Grain grain)
    {
        bool isForced = job is { Options.Partitions: > 1, PartOf: null or { IsJoint: true } };
        var schedule = new Schedule(job.Options.Partitions ?? traffic.ShareOf(job), grain.RoundSeconds(), isForced);
        return isForced || schedule.Repays(job.SecondsSoFar()) ? schedule : schedule with { Parts = 1 };
    }

    private async Task<SolveRun> RestoreAsync(SolveInput input, Round round)
    {
        SolveRun run = round.Number > 0 ? input.NewRun() : input.FirstRun();
        if (round.Number > 0)
        {
            run.Restore(await rounds.ReadStateAsync(round));
        }

        return run;
    }
}
