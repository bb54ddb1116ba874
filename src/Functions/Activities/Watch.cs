using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Activities;

/// <summary>Keeps an eye on a job while an activity computes. Durable Functions cannot stop an activity, so this does.</summary>
internal static class Watch
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    /// <summary>Whether a job, or the sweep that it is part of, was cancelled or has ended.</summary>
    public static async Task<bool> IsCalledOffAsync(this JobStore jobs, Job job) =>
        job.CancelRequested || job.IsFinished
            || (job.PartOf is { } scenario && await jobs.IsCalledOffAsync(await jobs.GetAsync(scenario.Sweep)));

    /// <summary>Computes on a thread of its own, so that the pool stays free for requests and for the watch.</summary>
    /// <param name="jobs">Where to look for a cancellation.</param>
    /// <param name="job">The job, as the activity found it.</param>
    /// <param name="timeLeft">When to stop, at the latest.</param>
    /// <param name="compute">The work. It must return soon after its token is cancelled.</param>
    /// <param name="meanwhile">Called at each look.</param>
    public static async Task<T> ComputeAsync<T>(
        this JobStore jobs, Job job, TimeSpan timeLeft, Func<CancellationToken, T> compute, Func<Task>? meanwhile = null)
    {
        using var stop = new CancellationTokenSource();
        if (timeLeft <= TimeSpan.Zero || await jobs.IsCalledOffAsync(job))
        {
            await stop.CancelAsync();
        }
        else
        {
            stop.CancelAfter(timeLeft < PipelineLimits.LongestActivity ? timeLeft : PipelineLimits.LongestActivity);
        }

        Task<T> work = Task.Factory.StartNew(
            () => compute(stop.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (await Task.WhenAny(work, Task.Delay(Interval)) != work)
        {
            try
            {
                await (await jobs.IsCalledOffAsync(await jobs.GetAsync(job.Id)) ? stop.CancelAsync() : meanwhile?.Invoke() ?? Task.CompletedTask);
            }
            catch (Exception failure) when (StorageFaults.Include(failure))
            {
                // The work needs no storage, so it goes on until storage is back.
            }
        }

        return await work;
    }
}
