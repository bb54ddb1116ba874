using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Lineup.Formats.Sweeps;
using Lineup.Functions.Orchestrations;
using Lineup.Work;

namespace Lineup.Functions.Storage;

/// <summary>The scratch blobs of a sweep: the outcomes of each batch, and of each scenario that became a solve of its own.</summary>
internal sealed class OutcomeStore(Containers containers)
{
    public Task<BatchEnd?> FindBatchAsync(Lane lane) => BatchOf(lane).ReadNoteAsync<BatchEnd>();

    /// <summary>Stores a batch unless another attempt has, and gives how the stored one ended.</summary>
    public Task<BatchEnd> SaveBatchAsync(Lane lane, IReadOnlyList<ScenarioOutcome> outcomes, BatchEnd end) =>
        BatchOf(lane).WriteOnceAsync(Packed(outcomes), end);

    public Task SaveAsync(string sweep, ScenarioOutcome outcome) =>
        containers.Scratch.GetBlobClient($"{sweep}/solve-{outcome.Index}")
            .WriteOnceAsync(Packed([outcome]), new BatchEnd(1, 0, null));

    /// <summary>How many outcomes there are. A sweep that was restarted with another number of lanes has some twice.</summary>
    public async Task<int> CountAsync(string sweep) =>
        await BlobsOf(sweep).Select(blob => Blobs.NoteIn<BatchEnd>(blob.Metadata).Solved).SumAsync();

    /// <summary>One outcome for each solve that has any, with its plan.</summary>
    public async Task<List<ScenarioOutcome>> ReadAllAsync(string id, Sweep sweep)
    {
        var outcomes = new List<ScenarioOutcome>();
        await foreach (BlobItem[] blobs in BlobsOf(id).Chunk(16))
        {
            byte[][] contents = await Task.WhenAll(blobs.Select(blob => containers.Scratch.GetBlobClient(blob.Name).ReadAsync()));
            outcomes.AddRange(contents.SelectMany(content => new BinaryData(content).ToObjectFromJson<ScenarioOutcome[]>()!));
        }

        Type plan = sweep.Base.Instance.PlanType;
        return [.. outcomes.DistinctBy(outcome => outcome.Index).Select(outcome => outcome with
        {
            Plan = new Checkpoint(outcome.SavedPlan ?? [], null, null).Decode(sweep.IsJoint(outcome.Index) ? plan.MakeArrayType() : plan),
            SavedPlan = null,
        })];
    }

    private static BinaryData Packed(IEnumerable<ScenarioOutcome> outcomes) => BinaryData.FromObjectAsJson(
        outcomes.Select(outcome => outcome with { SavedPlan = outcome.Plan is { } plan ? Checkpoint.Encode(plan) : null }));

    private IAsyncEnumerable<BlobItem> BlobsOf(string sweep) => containers.Scratch.Under($"{sweep}/batch-", BlobTraits.Metadata)
        .Concat(containers.Scratch.Under($"{sweep}/solve-", BlobTraits.Metadata));

    private BlobClient BatchOf(Lane lane) => containers.Scratch.GetBlobClient($"{lane.Sweep}/batch-{lane.Next}-by-{lane.Lanes}");
}
