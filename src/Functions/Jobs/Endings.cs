using Lineup.Formats.Files;
using Lineup.Formats.Results;
using Lineup.Formats.Sweeps;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Jobs;

/// <summary>
/// Ends jobs: first the files, then the status that announces them, then the scratch blobs. A repeat does the same again.
/// </summary>
internal sealed class Endings(JobStore jobs, JobFiles files, RoundStore rounds, OutcomeStore outcomes, ILogger<Endings> logger)
{
    private const int MostMessages = 20;

    public static FileKind[] KindsOf(JobKind kind) =>
        kind == JobKind.Solve ? [FileKind.Html, FileKind.Workbook, FileKind.Json] : ComparisonFiles.Kinds;

    public async Task CompleteAsync(Job job, Solved solved)
    {
        List<string> gaps = await SaveResultsAsync(job, (stream, kind) => ResultFiles.Write(stream, solved, kind));
        if (job.PartOf is { } scenario)
        {
            await outcomes.SaveAsync(scenario.Sweep, ScenarioOutcome.Of(scenario.Scenario, solved));
        }

        Result result = solved.Result;
        await EndAsync(job.Id, current => current.At(new SolveProgress(result.Statistics["seconds"], result.Objective, result.Bound)) with
        {
            State = JobState.Completed,
            Status = solved.Status,
            Decision = solved.Decision,
            Messages = [.. solved.Messages.Take(MostMessages), .. gaps],
            Rounds = (int)solved.SchedulerStatistics["rounds"],
            Activities = (int)solved.SchedulerStatistics["activities"],
        });
        logger.Completed(job.Id);
    }

    public async Task CompleteAsync(Job job, Comparison comparison, int solved)
    {
        List<string> gaps = await SaveResultsAsync(job, (stream, kind) => ComparisonFiles.Write(stream, comparison, kind));
        await EndAsync(job.Id, current => current with
        {
            State = JobState.Completed,
            Seconds = current.SecondsSoFar(),
            Solved = solved,
            Decision = comparison.Finding,
            Messages = [comparison.Spread, .. gaps],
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
            if (job.PartOf is { } scenario)
            {
                await outcomes.SaveAsync(scenario.Sweep, ScenarioOutcome.Of(scenario.Scenario, failure));
            }

            LogFailure(job.Id, failure);
        }

        return await EndAsync(job.Id, current => current with { State = JobState.Failed, Error = problem });
    }

    /// <summary>
    /// Runs a step of a job that has not ended, and gives what it returns; otherwise <see langword="null"/>. Bad input and
    /// defects would fail again, so they end the job here. Only storage faults escape, to be retried.
    /// </summary>
    public async Task<T?> StepAsync<T>(string id, Func<Job, Task<T?>> step)
        where T : class
    {
        Job job = await jobs.GetAsync(id);
        if (job.IsFinished)
        {
            await rounds.DeleteAllAsync(id);
            return null;
        }

        try
        {
            return await step(job);
        }
        catch (Exception failure) when (!StorageFaults.Include(failure))
        {
            await FailAsync(job, failure);
            return null;
        }
    }

    public void LogFailure(string id, Exception failure)
    {
        if (failure is InvalidInputException bad)
        {
            logger.Refused(id, bad.Faults.Count);
        }
        else
        {
            logger.Failed(id, failure.GetType().Name, failure.StackTrace);
        }
    }

    /// <summary>
    /// Writes each kind of result, the JSON last, so that whoever sees it finds the others. Hours of solving are not lost
    /// to a plan that is too long for a workbook: another kind that cannot be made is left out, and named in what this gives.
    /// </summary>
    private async Task<List<string>> SaveResultsAsync(Job job, Action<Stream, FileKind> write)
    {
        var gaps = new List<string>();
        foreach (FileKind kind in KindsOf(job.Kind).OrderBy(kind => kind == FileKind.Json))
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
        }

        return gaps;
    }

    private async Task<Job> EndAsync(string id, Func<Job, Job> end)
    {
        Job ended = await jobs.UpdateAsync(id, end);
        await rounds.DeleteAllAsync(id);
        return ended;
    }
}
