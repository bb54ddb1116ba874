using Lineup.Functions.Supervision;
using Microsoft.DurableTask;

namespace Lineup.Functions.Orchestrations;

/// <summary>
/// Tells a lost job from one that waits its turn. Both are silent, but this activity joins the same queue: when it runs
/// and finds that all that was queued before it has been taken, a job that is silent still is in no queue.
/// </summary>
internal static class ProbeOrchestration
{
    [Function(nameof(Probe))]
    public static Task Probe([OrchestrationTrigger] TaskOrchestrationContext context) =>
        context.CallActivityAsync(nameof(Restarts.RestartStalled), context.GetInput<Silence>());
}
