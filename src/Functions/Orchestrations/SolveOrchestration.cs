using Lineup.Functions.Activities;
using Microsoft.DurableTask;

namespace Lineup.Functions.Orchestrations;

/// <summary>One solve of any problem, as rounds of split, parallel parts and merge. The orchestration's id is the solve's.</summary>
internal static class SolveOrchestration
{
    [Function(nameof(Solve))]
    public static Task Solve([OrchestrationTrigger] TaskOrchestrationContext context) => context.RunJobAsync(async () =>
    {
        RoundEnd last = context.GetInput<RoundEnd>() ?? new RoundEnd(new Round(context.InstanceId, 0), []);
        for (int calls = 0; calls < Calls.PerHistory; calls += 1 + last.Round.PartBytes.Count)
        {
            if (await context.CallAsync<Round?>(nameof(SolveActivities.Advance), last) is not { } round)
            {
                return;
            }

            PartTime?[] times = await Task.WhenAll(
                round.Parts().Select(part => context.CallAsync<PartTime?>(nameof(SolveActivities.RunPart), part)));
            last = new RoundEnd(round, [.. times.OfType<PartTime>()]);
        }

        context.ContinueAsNew(last);
    });
}
