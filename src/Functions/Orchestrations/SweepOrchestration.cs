using Lineup.Functions.Activities;
using Lineup.Functions.Jobs;
using Microsoft.DurableTask;

namespace Lineup.Functions.Orchestrations;

/// <summary>A sweep as stages of a fixed number of lanes, which bounds how much of the app it takes at once.</summary>
internal static class SweepOrchestration
{
    [Function(nameof(Sweep))]
    public static Task Sweep([OrchestrationTrigger] TaskOrchestrationContext context) => context.RunJobAsync(async () =>
    {
        Lane[] lanes = await context.CallAsync<Lane[]?>(nameof(SweepActivities.PlanSweep), context.InstanceId) ?? [];
        for (int first = -1; lanes is [var lane, ..] && lane.Next > first; first = lane.Next)
        {
            await Task.WhenAll(lanes.Select(each =>
                context.CallSubOrchestratorAsync(nameof(SweepLane), each, Named($"{each.Sweep}-lane-{each.Next}", each.Restart))));
            lanes = await context.CallAsync<Lane[]?>(nameof(SweepActivities.Compare), context.InstanceId) ?? [];
        }
    });

    /// <summary>Solves small scenarios many to an activity, and each large one as a solve of its own.</summary>
    [Function(nameof(SweepLane))]
    public static async Task SweepLane([OrchestrationTrigger] TaskOrchestrationContext context)
    {
        Lane lane = context.GetInput<Lane>()!;
        for (int calls = 0; calls < Calls.PerHistory; calls += 2)
        {
            BatchEnd? end = await context.CallAsync<BatchEnd?>(nameof(SweepActivities.SolveBatch), lane);
            if (end?.HandedOver is { } scenario)
            {
                await context.CallSubOrchestratorAsync(
                    nameof(SolveOrchestration.Solve), Named(JobIds.ForScenario(new ScenarioOf(lane.Sweep, scenario)), lane.Restart));
            }

            if (end?.Next is not { } next)
            {
                return;
            }

            lane = lane with { Next = next };
        }

        context.ContinueAsNew(lane);
    }

    private static SubOrchestrationOptions Named(string id, int restart) => new(instanceId: new Execution(id, restart).Name);
}
