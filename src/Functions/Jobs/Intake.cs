using DurableTask.Core.Exceptions;
using Grpc.Core;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Jobs;

/// <summary>
/// Takes jobs in. Each step may be repeated, so a trigger that fires twice, or dies halfway and fires again, gives one job.
/// </summary>
internal sealed class Intake(JobStore jobs, Endings endings, ILogger<Intake> logger)
{
    /// <summary>An orchestration with the same id is never replaced, whatever state it is in.</summary>
    private static readonly string[] EveryStatus = ["Pending", "Running", "Suspended", "Completed", "Failed", "Terminated"];

    /// <summary>Longer than it takes to start an orchestration once its job is stored.</summary>
    private static readonly TimeSpan StartGrace = TimeSpan.FromMinutes(1);

    /// <summary>Records a job whose input is stored, and starts it unless it has been.</summary>
    public async Task<Job> SubmitAsync(Job job, DurableTaskClient client)
    {
        Job stored = await jobs.CreateAsync(job);
        if (ReferenceEquals(stored, job) || (stored.State == JobState.Queued && await client.GetInstanceAsync(job.Id) is null))
        {
            await StartAsync(stored, client);
        }
        else
        {
            logger.Repeated(job.Id);
        }

        return stored;
    }

    /// <summary>Records a job that cannot start, with its report.</summary>
    public async Task RefuseAsync(Job job, InvalidInputException bad) => await endings.FailAsync(await jobs.CreateAsync(job), bad);

    /// <summary>
    /// Squares an unfinished job with its orchestration, which an operator may have terminated or a crash may have kept from starting.
    /// </summary>
    public async Task<Job> ReconcileAsync(Job job, DurableTaskClient client)
    {
        if (job.IsFinished)
        {
            return job;
        }

        OrchestrationMetadata? orchestration = await client.GetInstanceAsync(job.Id);
        if (orchestration?.RuntimeStatus is OrchestrationRuntimeStatus.Failed or OrchestrationRuntimeStatus.Terminated)
        {
            return await endings.FailAsync(
                job, new InvalidOperationException($"Its orchestration is {orchestration.RuntimeStatus}. Submit it again."));
        }

        if (orchestration is null && job is { State: JobState.Queued, PartOf: null } && DateTimeOffset.UtcNow - job.Created > StartGrace)
        {
            await StartAsync(job, client);
        }

        return job;
    }

    private async Task StartAsync(Job job, DurableTaskClient client)
    {
        string name = job.Kind == JobKind.Solve ? nameof(SolveOrchestration.Solve) : nameof(SweepOrchestration.Sweep);
        try
        {
            await client.ScheduleNewOrchestrationInstanceAsync(
                name, new StartOrchestrationOptions(job.Id) { DedupeStatuses = EveryStatus });
            logger.Queued(job.Id);
        }
        catch (Exception taken) when (taken is OrchestrationAlreadyExistsException or RpcException { StatusCode: StatusCode.AlreadyExists })
        {
            if (await client.GetInstanceAsync(job.Id) is { IsCompleted: true } earlier && earlier.LastUpdatedAt < job.Created)
            {
                // Someone deleted the folder of an earlier job with this id, so it is solved anew.
                await client.PurgeInstanceAsync(job.Id);
                await StartAsync(job, client);
            }
            else
            {
                // Another delivery of the same request won the race.
                logger.Repeated(job.Id);
            }
        }
    }
}
