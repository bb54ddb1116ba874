using System.Text.Json;
using System.Text.Json.Nodes;
using Lineup.Tests;

namespace Lineup.Cli.Tests;

public class RuleTests : CommandTest
{
    private static readonly string Network = Repository.PathTo("examples/supply-network.json");

    [Fact]
    public void Every_rule_on_the_rules_page_reads_against_an_example()
    {
        string[][] rows = [.. File.ReadAllText(Repository.PathTo("docs/rules.md")).Split("## ")[1].Split('\n')
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries)).Where(cells => cells is [_, _, ['`', ..], ..])];

        Assert.True(rows.Length > 10);
        foreach (IGrouping<string, string[]> problem in rows.GroupBy(cells => cells[1]))
        {
            string example = problem.Key switch { "location" => "supply-network", "fleet" => "bus-fleet", _ => "cartons-unification" };
            JsonNode instance = JsonNode.Parse(File.ReadAllText(Repository.PathTo($"examples/{example}.json")))!;
            instance["rules"] =
                new JsonArray([.. problem.Select(cells => new JsonObject { ["rule"] = cells[2].Trim('`'), ["per"] = cells[3].Trim('`') })]);
            File.WriteAllText(At("rules.json"), instance.ToJsonString());
            Run("validate", At("rules.json")).Expect(0);
        }
    }

    [Fact]
    public void A_network_with_rules_is_the_same_as_a_workbook_and_its_plan_is_its_own_evaluation()
    {
        Run("new", "location", At("network.xlsx"), "--network").Expect(0);

        JsonElement result =
            Run("solve", At("network.xlsx"), "--json", "--out", At("plan.xlsx"), "--out", At("plan.geojson")).Expect(0).Json;

        Assert.Empty(result.GetProperty("warnings").EnumerateArray());
        Assert.Equal(5, result.GetProperty("plan").GetProperty("rules").GetArrayLength());
        Assert.Contains("\"kind\":\"inbound\"", File.ReadAllText(At("plan.geojson")), StringComparison.Ordinal);
        Run("verify", Network, At("plan.xlsx")).Expect(0);
        Near.Equal(result.GetProperty("objective").GetDouble(),
            Objective(Run("evaluate", Network, "--plan", At("plan.xlsx"), "--json").Expect(0)));
    }

    [Fact]
    public void A_rule_is_explained_and_its_limit_swept()
    {
        File.WriteAllText(At("sweep.json"), $$"""
            { "base": {{JsonValue.Create(Network).ToJsonString()}},
              "axes": [{ "table": "rules", "column": "limit", "where": { "id": "Same day" }, "set": [0] }] }
            """);

        Ran explained = Run("explain", Network, "Same day", "--json").Expect(0);

        Assert.True(explained.Json.GetProperty("statistics").GetProperty("excess").GetDouble() < -1);
        Assert.Contains("less than the optimum", explained.Out, StringComparison.Ordinal);
        Near.Equal(Objective(explained),
            Run("sweep", At("sweep.json"), "--json").Expect(0).Json.GetProperty("scenarios")[1].GetProperty("objective").GetDouble());
    }

    [Theory]
    [InlineData(
        """
        { "problem": "fleet", "periods": ["2030", "2031"], "wholeUnits": true, "products": [{ "id": "Van" }], "limits": [{ "budget": 150 }],
          "stock": [{ "product": "Van", "age": 3, "quantity": 2 }], "production": [{ "product": "Van", "unitCost": 100 }],
          "jobs": [{ "id": "Rounds" }], "capabilities": [{ "product": "Van", "job": "Rounds", "units": 3, "cost": 10 }] }
        """,
        """{ "production": [{ "product": "Van", "period": "2030", "quantity": 2 }] }""", 220, "50 over the budget")]
    [InlineData(
        """
        { "problem": "location", "customers": [{ "id": "A", "x": 0, "y": 0 }, { "id": "B", "x": 10, "y": 0 }], "fixedCost": 1,
          "rules": [{ "id": "Near", "rule": "mean(distance of assignments) <= 2" }] }
        """,
        """{ "assignments": [{ "customer": "B", "site": "A" }] }""", 11, "'Near' is broken: its value is 5")]
    [InlineData(
        """
        { "problem": "unification", "parameters": ["l"], "rules": [{ "id": "Two", "rule": "count(sizes where id in ('S', 'L')) >= 2" }],
          "sizes": [{ "id": "S", "l": 1, "unitCost": 1, "demand": 3 }, { "id": "L", "l": 2, "unitCost": 2, "demand": 1 }] }
        """,
        """{ "sizes": ["L"], "assignments": [{ "demand": "S", "size": "L" }] }""", 8, "'Two' is broken: its value is 1")]
    public void A_plan_that_breaks_a_limit_or_a_rule_is_still_costed(string instance, string plan, double cost, string cause)
    {
        File.WriteAllText(At("instance.json"), instance);
        File.WriteAllText(At("plan.json"), $$"""{ "plan": {{plan}} }""");

        Ran ran = Run("evaluate", At("instance.json"), "--plan", At("plan.json"), "--json", "--out", At("report.html")).Expect(3);

        Near.Equal(cost, Objective(ran));
        Assert.Contains(cause, string.Join(' ', ran.Json.GetProperty("messages").EnumerateArray()), StringComparison.Ordinal);
    }

    [Fact]
    public void A_sheet_that_only_has_the_name_of_a_table_is_passed_over_with_a_warning()
    {
        Directory.CreateDirectory(At("towns"));
        File.WriteAllText(At("towns/settings.csv"), "problem,location\nmaxSites,1\n");
        File.WriteAllText(At("towns/customers.csv"), "id,x,y\nA,0,0\nB,3,4\n");
        File.WriteAllText(At("towns/Rules.csv"), "House rules\nNo smoking\n");
        File.WriteAllText(At("towns/Plants.csv"), "Species,Height\nFern,3\n");

        Ran ran = Run("solve", At("towns"), "--json").Expect(0);

        Assert.Equal((5, 2), (Objective(ran), ran.Json.GetProperty("warnings").GetArrayLength()));
    }

    [Fact]
    public void A_generated_network_has_a_plan()
    {
        Run("generate", "location", "20", "2", "3", "2", "--out", At("network.json")).Expect(0);

        Assert.NotEmpty(
            Run("solve", At("network.json"), "--json").Expect(0).Json.GetProperty("plan").GetProperty("inbound").EnumerateArray());
    }

    private static double Objective(Ran ran) => ran.Json.GetProperty("objective").GetDouble();
}
