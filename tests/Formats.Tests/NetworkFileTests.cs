using System.Text;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Problems.Transport;
using Lineup.Formats.Sweeps;
using Lineup.Formats.Tables;
using Lineup.Formats.Tests.Sweeps;
using Lineup.Tests;
using Lineup.Transport;

namespace Lineup.Formats.Tests;

/// <summary>Hubs, modes, shortages and jumps, from files to plans, pictures and sweeps.</summary>
public class NetworkFileTests
{
    private const string Flour = "examples/flour-depots.json";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Flour)]
    [InlineData("tests/cases/transport-hubs-ratio.json")]
    [InlineData("tests/cases/transport-price-breaks.json")]
    [InlineData("tests/cases/transport-short.json")]
    public void A_network_and_its_plan_survive_every_file_form(string file)
    {
        Document document = InstanceFiles.ReadPath(Repository.PathTo(file));
        var input = LoadedInstance.From(document);
        Result<TransportPlan> result = ((TransportInstance)input.Instance).Solve(cancellation: Token);

        var plan = (TransportPlan)new DocumentReader(input.Format.WritePlan(result.Plan!), input.Format.PlanSchema)
            .Build(input.Format.ReadPlan);

        Assert.Equal(result.Plan!.Shipments, plan.Shipments);
        Assert.Equal(result.Plan.Hubs, plan.Hubs);
        Assert.Equal(result.Plan.Unmet, plan.Unmet);
        Assert.Empty(input.Warnings);
        foreach (FileKind kind in (FileKind[])[FileKind.Json, FileKind.Workbook, FileKind.Csv, FileKind.Zip])
        {
            var saved = (TransportInstance)LoadedInstance.From(InstanceFiles.Read(Samples.Bytes(document, kind))).Instance;
            Assert.True(saved.Check(plan).IsValid);
            Near.Equal(result.Objective!.Value, saved.Solve(cancellation: Token).Objective);
        }
    }

    [Theory]
    [InlineData("A,H,1")]
    [InlineData("H,X,1")]
    [InlineData("A,Y,1")]
    public void A_hub_that_nothing_can_pass_gets_a_warning(string route)
    {
        Document document = Samples.Transport(("hubs", "id,capacity\nH,5"), ("routes", $"from,to,cost\nB,X,3\nB,Y,4\n{route}"));

        Assert.StartsWith("Nothing can pass 'H'", Assert.Single(LoadedInstance.From(document).Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void The_picture_names_the_hubs_the_modes_and_the_shortage()
    {
        var instance = (TransportInstance)LoadedInstance.From(InstanceFiles.ReadPath(Repository.PathTo(Flour))).Instance;

        var chart = FlowPicture.Of(instance.Solve(cancellation: Token).Plan!);

        Assert.Equal(["rail", "road"], chart.Legend.Select(entry => entry.Name).Order());
        string?[] labels = [.. chart.Model.Annotations.OfType<OxyPlot.Annotations.TextAnnotation>().Select(label => label.Text)];
        Assert.Contains("North Depot: 300", labels);
        Assert.Contains("Left unmet: 50", labels);
    }

    [Fact]
    public void A_sweep_changes_the_routes_of_one_mode()
    {
        const string Scenarios = """
            "scenarios": [{ "name": "no rail", "changes": [{ "table": "routes", "column": "max", "where": { "mode": "rail" }, "set": 0 }] }]
            """;
        SweepDefinition definition = SweepSamples.Define(Scenarios, File.ReadAllText(Repository.PathTo(Flour), Encoding.UTF8));

        Comparison comparison = SweepThreads.Run(Sweep.Read(definition, null), options => options, null, Token);

        Assert.Equal(27_430, comparison.Rows[0].Outcome.Objective);
        Assert.Contains("River Mill to North Depot by rail", comparison.Rows[1].InWords, StringComparison.Ordinal);
    }
}
