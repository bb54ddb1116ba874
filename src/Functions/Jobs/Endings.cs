using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Problems.Location;
using Lineup.Formats.Sweeps;
using Lineup.Functions.Notices;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;
using Lineup.Functions.Supervision;
using Lineup.Work;

namespace Lineup.Functions.Jobs;

/// <summary>
/// Ends jobs: first the files, then the status that announces them, then the notices and the scratch blobs. A repeat does
/// the same again.
/// </summary>
internal sealed class Endings(
    JobStore jobs, JobFiles files, RoundStore rounds, OutcomeStore outcomes, OpenJobs open, Outbox outbox, Metrics metrics,
    ILogger<Endings> logger)
{
    private const int MostMessages = 20;

    /// <summary>A solve as its last round left it.</summary>
    public static Solved SolvedBy(Job job, SolveInput input, SolveRun run, Round last) =>
        new(input.Loaded, run.Finish(job.SecondsSoFar, last.Interruption));

    public async Task CompleteAsync(Job job, SolveInput input, Solved solved, Round last)
    {
        solved = solved with { SchedulerStatistics = StatisticsOf(last) };
        Result result = solved.Result;
        bool isJoint = job.PartOf is { IsJoint: true };
        bool hasMap = result.UntypedPlan is not null && GeoJson.Suits(input.Loaded.Instance);
        (string[] forms, string[] gaps) = isJoint
            ? ([], ["This solved all scenarios as one. Its plan is the recommendation in the sweep's result."])
            : await SaveResultsAsync(
                job, hasMap ? Forms.Of(job.Kind) : FileKinds.All, (stream, kind) => ResultFiles.Write(stream, solved, kind));
        await SaveOutcomeAsync(job, scenario => ScenarioOutcome.Of(input.Stage!.Sweep, scenario, solved));
        string[] capped = input.IsCapped && result.StoppedBy == StopReason.TimeLimit
            ? [$"This service stops a solve after {input.Options.TimeLimit?.TotalSeconds} s."]
            : [];
        var end = new SolveProgress(result.Statistics["seconds"], result.Objective, result.Bound);
        await EndAsync(job, current => current.Of(input.Loaded).At(end, input.Stage?.Aggregate) with
        {
            Progress = current.Progress,
            State = JobState.Completed,
            Status = solved.Status,
            StoppedBy = result.StoppedBy,
            Decision = isJoint ? null : solved.Decision,
            Messages = [.. solved.Messages.Take(MostMessages), .. capped, .. gaps],
            Forms = forms,
            Rounds = last.Number,
            Activities = last.Activities,
        });
        logger.Completed(job.Id);
    }

    public async Task CompleteAsync(Job job, FrontierResult frontier)
    {
        (string[] forms, string[] gaps) = await SaveResultsAsync(job, FileKinds.All, frontier.Write);
        bool isProven = frontier.Points.All(point => point.Status is SolveStatus.Optimal or SolveStatus.Infeasible);
        SolveStatus status = frontier.Status == SolveStatus.Optimal && !isProven ? SolveStatus.Feasible : frontier.Status;
        await EndAsync(job, current => current with
        {
            State = JobState.Completed,
            Status = status.ToString().ToLowerInvariant(),
            Seconds = current.SecondsSoFar(),
            Decision = frontier.Decision,
            Messages = gaps,
            Forms = forms,
        });
        logger.Completed(job.Id);
    }

    public async Task CompleteAsync(Job job, Comparison comparison)
    {
        (string[] forms, string[] gaps) = await SaveResultsAsync(
            job, Forms.Of(job.Kind), (stream, kind) => ComparisonFiles.Write(stream, comparison, kind));
        bool isCapped = jobs.IsOutOfTime(job);
        string[] capped = isCapped ? ["The sweep has used the time that this service gives to one. It has what was found by then."] : [];
        await EndAsync(job, current => current with
        {
            State = JobState.Completed,
            Status = comparison.Advice?.Status,
            StoppedBy = isCapped ? StopReason.TimeLimit
                : comparison.Finished < comparison.Rows.Count ? StopReason.Cancelled
                : comparison.Advice?.Verdict.StoppedBy,
            Objective = comparison.Advice?.Verdict.Objective,
            Bound = comparison.Advice?.Verdict.Bound,
            Gap = comparison.Advice?.Verdict.Gap,
            Seconds = current.SecondsSoFar(),
            Solved = comparison.Finished,
            Compared = comparison.Plans,
            Decision = comparison.Headline,
            Messages = [.. comparison.Advice?.Messages ?? [], comparison.Spread, .. capped, .. gaps],
            Forms = forms,
        });
        logger.Completed(job.Id);
    }

    /// <summary>Fails a job with a report, unless it has ended meanwhile.</summary>
    public async Task<Job> FailAsync(Job job, Exception failure)
    {
        var problem = Problem.Of(failure);
        if (!(await jobs.GetAsync(job.Id)).IsFinished)
        {
            await files.SaveErrorAsync(job.Id, problem);
            await SaveOutcomeAsync(job, scenario => ScenarioOutcome.Of(scenario, failure));
            LogFailure(job.Id, failure);
        }

        string? status = failure is SkippedException ? Job.Skipped : null;
        return await EndAsync(job, current => current with { State = JobState.Failed, Status = status, Error = problem });
    }

    /// <summary>Posts the notices of a job that has ended and is still listed as open, and removes what only an open job needs.</summary>
    public async Task TidyAsync(Job job)
    {
        if (outbox.NoticesOf(job) is [_, ..] notices && await open.HasAsync(job))
        {
            await Task.WhenAll(notices.Select(outbox.PostAsync));
        }

        await rounds.DeleteAllAsync(job.Id);
        await open.RemoveAsync(job);
    }

    public void LogFailure(string id, Exception failure)
    {
        if (failure is InvalidInputException bad)
        {
            logger.Refused(id, bad.Faults.Count);
        }
        else if (failure is SkippedException)
        {
            logger.Skipped(id);
        }
        else
        {
            logger.Failed(id, failure.GetType().Name, failure.StackTrace);
        }
    }

    private static Dictionary<string, double> StatisticsOf(Round last)
    {
        var statistics = new Dictionary<string, double>
        {
            ["rounds"] = last.Number,
            ["activities"] = last.Activities,
            ["subproblemActivities"] = last.PartsByKind.GetValueOrDefault(PartKind.Subproblems),
            ["nodeActivities"] = last.PartsByKind.GetValueOrDefault(PartKind.Nodes),
            ["passActivities"] = last.PartsByKind.GetValueOrDefault(PartKind.Passes),
        };
        if (last.Grain.Rounds > 0)
        {
            statistics["roundSeconds"] = last.Grain.RoundSeconds();
        }

        if (last.Grain.BusySeconds > 0)
        {
            statistics["partsAtOnce"] = last.Grain.PartSeconds / last.Grain.BusySeconds;
        }

        return statistics;
    }

    /// <summary>Hands a scenario's outcome to its sweep, if that is still waiting for it.</summary>
    private async Task SaveOutcomeAsync(Job job, Func<int, ScenarioOutcome> outcome)
    {
        if (job.PartOf is { } scenario && await jobs.FindWholeAsync(job) is { IsFinished: false })
        {
            await outcomes.SaveAsync(scenario.Sweep, outcome(scenario.Scenario));
        }
    }

    /// <summary>
    /// Writes each form of the result, the JSON last, so that whoever sees it finds the others. Hours of solving are not lost
    /// to a plan that is too long for a workbook: another form that cannot be made is left out, with a message.
    /// </summary>
    private async Task<(string[] Made, string[] Gaps)> SaveResultsAsync(Job job, FileKind[] kinds, Action<Stream, FileKind> write)
    {
        var made = new List<string>();
        var gaps = new List<string>();
        foreach (FileKind kind in kinds.OrderBy(kind => kind == FileKind.Json))
        {
            using var content = new MemoryStream();
            try
            {
                write(content, kind);
            }
            catch (Exception failure) when (kind != FileKind.Json)
            {
                logger.LeftOut(job.Id, JobFiles.NameOf(kind), failure.GetType().Name);
                gaps.Add($"{JobFiles.NameOf(kind)} could not be made: {failure.Message}");
                continue;
            }

            await files.SaveResultAsync(job.Id, kind, new BinaryData(content.GetBuffer().AsMemory(0, (int)content.Length)));
            made.Add(kind.Route());
        }

        return ([.. made], [.. gaps]);
    }

    private async Task<Job> EndAsync(Job job, Func<Job, Job> end)
    {
        DateTimeOffset now = DateTimeOffset.UtcNow;
        Job ended = await jobs.UpdateAsync(job.Id, current => end(current) with { Ended = now, Progress = null });
        if (ended.Ended == now && ended.PartOf is null)
        {
            metrics.Ended(ended);
        }

        await TidyAsync(ended);
        return ended;
    }
}
