using Lineup.Functions.Jobs;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Supervision;

/// <summary>Gives each stalled job a new orchestration, which goes on from the job's saved rounds and batches.</summary>
internal sealed class Restarts(
    Settings settings, Containers containers, OpenJobs open, JobStore jobs, Intake intake, Endings endings, WatchdogLog log,
    Metrics metrics, ILogger<Restarts> logger)
{
    /// <summary>An activity that left the queue just before the probe has this long for its first heartbeat.</summary>
    private static readonly TimeSpan HeadStart = TimeSpan.FromSeconds(1);

    /// <summary>The activity of <see cref="ProbeOrchestration"/>.</summary>
    [Function(nameof(RestartStalled))]
    public async Task RestartStalled([ActivityTrigger] Silence silence, [DurableClient] DurableTaskClient client)
    {
        // A queue does not promise its order. While an activity from before the probe still waits, the next probe decides.
        if (await SilentAsync(silence) is [] || await containers.OldestActivityAsync() < silence.Since + settings.Stall - HeadStart)
        {
            return;
        }

        await Task.Delay(HeadStart);
        await Parallel.ForEachAsync(await SilentAsync(silence), Blobs.Several, async (entry, _) =>
        {
            if (await jobs.FindAsync(entry.Id) is { CancelRequested: false } job
                && !(await intake.ReconcileAsync(job, client)).IsFinished
                && await Intake.StatusOfAsync(job, client) != OrchestrationRuntimeStatus.Suspended
                && await open.ClaimAsync(entry))
            {
                await RestartAsync(job, client);
            }
        });
    }

    private async Task<List<OpenJob>> SilentAsync(Silence silence) =>
        (await open.ListAsync()).FindAll(entry => entry.Sweep is null && entry.Beat < silence.Since);

    private async Task RestartAsync(Job job, DurableTaskClient client)
    {
        if (job.Restarts >= PipelineLimits.Restarts)
        {
            await endings.FailAsync(job, new GivenUpException($"It stalled again after {job.Restarts} restarts. See the app's logs."));
            return;
        }

        job = await jobs.UpdateAsync(job.Id, current => current with { Restarts = job.Restarts + 1 });
        await Intake.StartAsync(job, client);
        logger.Restarted(job.Id, job.Restarts);
        metrics.Restarted(job);
        await log.UpdateAsync(state => state with { Restarts = WatchdogState.AndNow(state.Restarts) });
    }
}
