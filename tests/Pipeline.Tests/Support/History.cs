using Lineup.Pipeline.Rig;

namespace Lineup.Pipeline.Tests;

/// <summary>The activities and sub-orchestrations in an orchestration's history, as Durable Functions recorded them.</summary>
internal sealed record History(IReadOnlyList<History.Call> Calls)
{
    /// <summary>For each round that fanned out, how many parts were scheduled before the first of them ended.</summary>
    public IEnumerable<int> ParallelParts =>
        from part in Named("RunPart")
        group part by Named("Advance").Count(advance => advance.Ended < part.Ended) into round
        select round.Count(part => part.Scheduled < round.Min(other => other.Ended));

    public static async Task<History> OfAsync(PipelineClient client, string job) => new(
    [
        .. from entry in (await client.OrchestrationAsync(job))["historyEvents"]!.AsArray()
           where (string?)entry["EventType"] is "TaskCompleted" or "SubOrchestrationInstanceCompleted"
           select new Call((string)entry["FunctionName"]!, (DateTimeOffset)entry["ScheduledTime"]!, (DateTimeOffset)entry["Timestamp"]!),
    ]);

    public IEnumerable<Call> Named(string function) => Calls.Where(call => call.Function == function);

    internal sealed record Call(string Function, DateTimeOffset Scheduled, DateTimeOffset Ended);
}
