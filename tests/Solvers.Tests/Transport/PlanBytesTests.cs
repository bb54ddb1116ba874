using Lineup.Campaign;
using Lineup.Transport;
using Lineup.Work;

namespace Lineup.Tests.Transport;

public class PlanBytesTests
{
    [Fact]
    public void A_transport_plan_survives_saving() => AssertSurvives(new TransportInstance(
        [new("A", 4), new("C", 9)], [new("B", 6)], [new("A", "B", 1, 2), new("C", "B", 5, 3)]));

    [Fact]
    public void A_campaign_plan_survives_saving() => AssertSurvives(new CampaignInstance(
        new Season(0, 10, 50, 3000, 0.001, "0.0001", 900, 90, 8),
        [new Plant("P", "100", 100, "9", "0.04", "0.8", "0.02")],
        [new Farm("F", 8000)],
        [new Haul("F", "P", 2)]));

    private static void AssertSurvives(Instance instance)
    {
        var run = new SolveRun(instance, new SolveOptions());
        run.Merge(ThreadScheduler.RunParts(run.Work, run.Work.Split(new Schedule(1, 0)), new Slice(TimeSpan.Zero, TestContext.Current.CancellationToken)), 0);
        var restored = new SolveRun(instance, run.Options);

        restored.Restore(run.Save());

        Assert.Equal(SolveStatus.Optimal, restored.Finish(() => 0).Status);
        Assert.Equal(Text(run), Text(restored));

        static string Text(SolveRun solved) => System.Text.Json.JsonSerializer.Serialize(solved.Work.Finish().Plan);
    }
}
