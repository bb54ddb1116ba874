using Lineup.Functions.Access;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Jobs;

/// <summary>Removes all that is kept of a finished job: its folder, those of its scenarios, and its history in Durable Functions.</summary>
internal sealed class Deletions(Containers containers, JobStore jobs, Endings endings, Allowances allowances, ILogger<Deletions> logger)
{
    /// <summary>An orchestration may end some time after its job. Until its history is purged, a blob here says that it must be.</summary>
    private const string Prefix = "purges/";

    public async Task DeleteAsync(Job job, string actor, DurableTaskClient client)
    {
        await containers.Index.GetBlobClient(Prefix + job.Id).WriteOnceAsync(BinaryData.Empty);
        foreach (Job each in (job.Kind == JobKind.Sweep ? await jobs.ScenariosOfAsync(job.Id) : []).Append(job))
        {
            await endings.TidyAsync(each);
            await jobs.DeleteAsync(each);
            logger.Audit(each.Id, "deleted", actor);
        }

        await allowances.ReleaseAsync(job);
        await StorageFaults.IgnoreAsync(() => PurgeAsync(job.Id, client));
    }

    /// <summary>Purges the histories that were still in use when their jobs were deleted.</summary>
    public async Task FinishAsync(DurableTaskClient client)
    {
        await foreach (string id in containers.Index.Under(Prefix).Select(entry => entry.Name[Prefix.Length..]))
        {
            await PurgeAsync(id, client);
        }
    }

    private async Task PurgeAsync(string id, DurableTaskClient client)
    {
        // The id is in use again, or the deletion is not over. Deleting that job purges all that has its id.
        if (await jobs.FindAsync(id) is not null)
        {
            return;
        }

        // A restart adds to the name after a tilde, and a sweep's lanes and scenarios after a hyphen.
        List<OrchestrationMetadata> found = await client.GetAllInstancesAsync(new OrchestrationQuery(InstanceIdPrefix: id))
            .Where(instance => $"{Execution.Named(instance.InstanceId).Id}-".StartsWith($"{id}-", StringComparison.Ordinal))
            .ToListAsync();
        foreach (OrchestrationMetadata instance in found.Where(instance => instance.IsCompleted))
        {
            await client.PurgeInstanceAsync(instance.InstanceId);
        }

        if (found.TrueForAll(instance => instance.IsCompleted))
        {
            await containers.Index.DeleteBlobIfExistsAsync(Prefix + id);
        }
    }
}
