using System.Text;
using System.Text.Json.Nodes;
using Lineup.Formats.Documents;
using Lineup.Formats.Sweeps;

namespace Lineup.Formats.Tests.Sweeps;

public class ComparisonTests
{
    private const string Scenarios = """
        "scenarios": [
          { "name": "=one <size>", "changes": [{ "setting": "maxSizes", "set": 1 }] },
          { "name": "dear S", "changes": [{ "table": "sizes", "column": "fixedCost", "where": { "id": "S" }, "scale": 10 }] },
          { "name": "negative", "changes": [{ "table": "sizes", "column": "unitCost", "where": { "id": "M" }, "set": -1 }] },
          { "name": "impossible", "changes": [{ "setting": "maxSizes", "set": 1 }, { "table": "sizes", "column": "required", "where": { "id": "S" }, "set": true }] }]
        """;

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(16)]
    public void Each_scenario_is_a_row_whatever_becomes_of_it(int threads)
    {
        Comparison comparison = SweepSamples.Solve(Scenarios, threads);

        Assert.Equal(
            [("optimal", 75, 0), ("optimal", 105, 30), ("optimal", 100, 25), ("invalid", null, null), ("infeasible", null, null)],
            comparison.Rows.Select(row => (row.Outcome.Status, row.Outcome.Objective, row.Difference)));
        Assert.Equal(["", "drops S", "adds M, drops S"], comparison.Rows.Take(3).Select(row => row.InWords));
        Assert.StartsWith("sizes, row 2, column unitCost: -1 is negative", comparison.Rows[3].InWords, StringComparison.Ordinal);
        Assert.Equal("Chosen in every scenario that has a plan: L.", comparison.Finding);
    }

    [Fact]
    public void A_stopped_sweep_says_which_scenarios_never_began()
    {
        using var stop = new CancellationTokenSource();

        Comparison comparison = SweepThreads.Run(
            SweepSamples.Read(Scenarios), options => options with { Threads = 1 }, _ => stop.Cancel(), stop.Token);

        Assert.Equal(["optimal", "unknown", "unknown", "unknown", "unknown"], comparison.Rows.Select(row => row.Outcome.Status));
    }

    [Fact]
    public void The_CSV_is_one_table_with_a_column_for_each_axis()
    {
        string csv = Written(SweepSamples.Solve(""" "axes": [{ "setting": "maxSizes", "set": [1] }] """), FileKind.Csv);

        Assert.Equal(
            [
                "scenario,maxSizes,status,objective,difference,relativeDifference,bound,gap,choices,added,dropped,inEveryScenario,messages",
                "base,,optimal,75,0,0,75,0,\"S; L\",,,L,",
                "maxSizes = 1,1,optimal,105,30,0.4,105,0,L,,S,L,",
            ],
            csv.TrimStart('\uFEFF').Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
    }

    [Fact]
    public void Names_stay_text_in_every_form()
    {
        Comparison comparison = SweepSamples.Solve(Scenarios);

        JsonNode json = JsonNode.Parse(Written(comparison, FileKind.Json))!;

        Assert.Equal("=one <size>", (string?)json["scenarios"]![1]!["scenario"]);
        Assert.Equal("""["L"]""", json["inEveryScenario"]!.ToJsonString());
        Assert.Equal("""{"choice":"L","scenarios":3,"share":1,"inEveryScenario":true}""", json["choices"]![0]!.ToJsonString());
        Assert.Contains("\n'=one <size>,", Written(comparison, FileKind.Csv), StringComparison.Ordinal);
        Assert.Contains(">=one &lt;size&gt;</td>", Written(comparison, FileKind.Html), StringComparison.Ordinal);
        Assert.DoesNotContain("<size>", Written(comparison, FileKind.Html), StringComparison.Ordinal);
    }

    [Fact]
    public void A_report_is_made_with_no_plan_at_all_and_with_more_scenarios_than_a_chart_holds()
    {
        Sweep sweep = SweepSamples.Read(Scenarios);
        Comparison many = SweepSamples.Solve(""" "axes": [{ "table": "sizes", "column": "demand", "scale": { "from": 1, "to": 40 } }] """);

        Assert.Contains("No scenario has a plan.", Written(new Comparison(sweep, []), FileKind.Html), StringComparison.Ordinal);
        Assert.Contains("The 15 lowest and highest of 40.", Written(many, FileKind.Html), StringComparison.Ordinal);
    }

    private static string Written(Comparison comparison, FileKind kind)
    {
        using var stream = new MemoryStream();
        ComparisonFiles.Write(stream, comparison, kind);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
