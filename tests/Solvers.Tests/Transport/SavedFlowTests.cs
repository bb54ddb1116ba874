using Lineup.Campaign;
using Lineup.Transport;
using Lineup.Work;

namespace Lineup.Tests.Transport;

public class SavedFlowTests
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

    [Fact]
    public void A_plan_saved_in_the_first_form_is_read()
    {
        var instance = new TransportInstance([new("A", 9)], [new("B", 6)], [new("A", "B", 2)]);
        byte[] outcome = Bytes.Write(writer =>
        {
            writer.Write("network simplex");
            writer.Write(12.0);
            writer.Write(12.0);
            writer.Write(false);
            writer.WriteList(["A message."], writer.Write);
            writer.WriteStatistics(new Dictionary<string, double> { ["pivots"] = 1 });
            writer.Write(true);
            writer.Write(1);
            writer.Write("A");
            writer.Write("B");
            Array.ForEach([6.0, 12.0, 0.0], writer.Write);
            foreach ((string id, double price) in ((string, double)[])[("A", 0), ("B", 2)])
            {
                writer.Write(1);
                writer.Write(id);
                writer.WriteArray<double>([price, 0, price]);
            }
        });
        var run = new SolveRun(instance, new SolveOptions());

        run.Restore(Bytes.Write(writer =>
        {
            Array.ForEach([1, 0], writer.Write);
            writer.WriteArray<byte>(outcome);
        }));

        Assert.Equal(12, run.Finish(() => 0).Objective);
    }

    private static void AssertSurvives(Instance instance)
    {
        var run = new SolveRun(instance, new SolveOptions());
        run.Merge([run.Work.Run(run.Work.Split(new Schedule(1, 0))[0], new Slice(0, TestContext.Current.CancellationToken))], 0);
        var restored = new SolveRun(instance, run.Options);

        restored.Restore(run.Save());

        Assert.Equal(SolveStatus.Optimal, restored.Finish(() => 0).Status);
        Assert.Equal(Text(run), Text(restored));

        static string Text(SolveRun solved) => System.Text.Json.JsonSerializer.Serialize(solved.Work.Finish().Plan);
    }
}
