using DurableTask.Core.Exceptions;
using Grpc.Core;
using Lineup.Functions.Access;
using Lineup.Functions.Activities;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;
using Lineup.Functions.Supervision;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Jobs;

/// <summary>
/// Takes jobs in. Each step may be repeated, so a trigger that fires twice, or dies halfway and fires again, gives one job.
/// </summary>
internal sealed class Intake(JobStore jobs, OpenJobs open, Endings endings, Metrics metrics, ILogger<Intake> logger)
{
    /// <summary>An orchestration with the same id is never replaced, whatever state it is in.</summary>
    private static readonly string[] EveryStatus = ["Pending", "Running", "Suspended", "Completed", "Failed", "Terminated"];

    /// <summary>What Durable Functions says of the job's present orchestration, if it knows of it.</summary>
    public static async Task<OrchestrationRuntimeStatus?> StatusOfAsync(Job job, DurableTaskClient client) =>
        (await client.GetInstanceAsync(new Execution(job.Id, job.Restarts).Name))?.RuntimeStatus;

    /// <summary>Records a job whose input, of this many bytes, is stored; and starts it unless it has been.</summary>
    public async Task<Job> SubmitAsync(Job job, long inputBytes, DurableTaskClient client)
    {
        Job stored = await OpenAsync(job, ExpressLane.Admits(job, inputBytes));
        bool isUnstarted = ReferenceEquals(stored, job) || (stored.State == JobState.Queued && await StatusOfAsync(stored, client) is null);
        if (isUnstarted && await StartAsync(stored, client))
        {
            logger.Audit(job.Id, "queued", stored.Owner?.Actor ?? TriggerOf(stored));
            metrics.Accepted(stored);
        }
        else
        {
            logger.Repeated(job.Id);
        }

        return stored;
    }

    /// <summary>Records a job that cannot start, with its report.</summary>
    public async Task RefuseAsync(Job job, Exception reason) => await endings.FailAsync(await OpenAsync(job, isExpress: false), reason);

    /// <summary>Fails an unfinished job whose orchestration an operator has terminated, and gives the job as it then is.</summary>
    public async Task<Job> ReconcileAsync(Job job, DurableTaskClient client) =>
        !job.IsFinished && await StatusOfAsync(job, client) == OrchestrationRuntimeStatus.Terminated
            ? await endings.FailAsync(job, new InvalidOperationException("Its orchestration is Terminated. Submit it again."))
            : job;

    /// <summary>Starts the job's present orchestration. False if another delivery of the same request won the race.</summary>
    public static async Task<bool> StartAsync(Job job, DurableTaskClient client)
    {
        string function = job.Kind == JobKind.Solve ? nameof(SolveOrchestration.Solve) : nameof(SweepOrchestration.Sweep);
        string name = new Execution(job.Id, job.Restarts).Name;
        try
        {
            await client.ScheduleNewOrchestrationInstanceAsync(
                function, new StartOrchestrationOptions(name) { DedupeStatuses = EveryStatus });
            return true;
        }
        catch (Exception taken) when (taken is OrchestrationAlreadyExistsException or RpcException { StatusCode: StatusCode.AlreadyExists })
        {
            if (await client.GetInstanceAsync(name) is not { IsCompleted: true } earlier || earlier.CreatedAt >= job.Created)
            {
                return false;
            }

            // An earlier job with this id was deleted, so it is solved anew.
            await client.PurgeInstanceAsync(name);
            return await StartAsync(job, client);
        }
    }

    private static string TriggerOf(Job job) =>
        job.Due is not null ? "its schedule" : job.Upload is not null ? "an upload" : Caller.KeyHolder.Actor;

    /// <summary>Stores a job as open, and gives the stored one. One that had ended and was tidied is not announced again.</summary>
    private async Task<Job> OpenAsync(Job job, bool isExpress)
    {
        bool wasClosed = await open.AddAsync(job, isExpress);
        Job stored = await jobs.CreateAsync(job);
        if (stored.IsFinished)
        {
            await (wasClosed && !(stored.Ended >= job.Created) ? open.RemoveAsync(stored) : endings.TidyAsync(stored));
        }

        return stored;
    }
}
