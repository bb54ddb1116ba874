using Lineup.Functions.Jobs;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Activities;

/// <summary>What surrounds every step of a job: its heartbeat, the count of its attempts, and the end of the job if it fails.</summary>
internal sealed class Steps(Settings settings, JobStore jobs, OpenJobs open, AttemptStore attempts, Endings endings, ILogger<Steps> logger)
    : IDisposable
{
    /// <summary>
    /// A worker's death counts against every step that it was running. So steps that have died twice run one at a time, and
    /// an innocent one is not failed along with the cause.
    /// </summary>
    private const int DeathsOfSuspect = 2;
    private readonly SemaphoreSlim suspects = new(1);

    /// <summary>
    /// Runs a step and gives what it returns, or gives <see langword="null"/> if the job has ended or was restarted since. Bad
    /// input and defects would fail again, so they end the job here. Only storage faults escape, to be retried.
    /// </summary>
    /// <param name="execution">The orchestration that asks.</param>
    /// <param name="name">Tells the step from those that may run beside it.</param>
    /// <param name="step">Takes the job, and whether an earlier attempt died.</param>
    public async Task<T?> RunAsync<T>(Execution execution, string name, Func<Job, bool, Task<T?>> step)
        where T : class
    {
        if (await jobs.FindAsync(execution.Id) is not { } job || execution.Restart < (await jobs.FindWholeAsync(job))?.Restarts)
        {
            return null;
        }

        if (job.IsFinished)
        {
            await endings.TidyAsync(job);
            return null;
        }

        using var over = new CancellationTokenSource();
        Task beating = BeatAsync(job, over.Token);
        try
        {
            return await AttemptAsync(job, name, step);
        }
        finally
        {
            await over.CancelAsync();
            await beating;
        }
    }

    public void Dispose() => suspects.Dispose();

    private async Task<T?> AttemptAsync<T>(Job job, string name, Func<Job, bool, Task<T?>> step)
        where T : class
    {
        int deaths = await attempts.BeginAsync(job.Id, name);
        if (deaths >= DeathsOfSuspect)
        {
            await suspects.WaitAsync();
        }

        try
        {
            if (deaths >= PipelineLimits.Attempts)
            {
                throw new GivenUpException(
                    $"The worker died {deaths} times in a row while it worked on this job, most likely for lack of memory. "
                    + "Solve it with the lineup command, or on instances with more memory.");
            }

            if (deaths > 0)
            {
                await attempts.SetAsync(job.Id, name, deaths + 1);
                logger.Retried(job.Id, name, deaths + 1);
            }

            return await step(job, deaths > 0);
        }
        catch (Exception failure) when (!StorageFaults.Include(failure))
        {
            await endings.FailAsync(job, failure);
            return null;
        }
        finally
        {
            if (deaths >= DeathsOfSuspect)
            {
                suspects.Release();
            }

            await attempts.ClearAsync(job.Id, name);
        }
    }

    private async Task BeatAsync(Job job, CancellationToken over)
    {
        do
        {
            await StorageFaults.IgnoreAsync(() => open.BeatAsync(job));
            await Task.Delay(settings.Heartbeat, over).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        while (!over.IsCancellationRequested);
    }
}
