using System.Text.Json;
using System.Text.Json.Nodes;
using Lineup.Tests;

namespace Lineup.Cli.Tests;

/// <summary><c>evaluate --plan</c>, <c>explain</c>, <c>solve --start</c> and the breakdown, for every problem.</summary>
public class DecisionTests : CommandTest
{
    public static TheoryData<string> Cases =>
    [
        "unification-boxes", "unification-2d-discount", "unification-garments", "unification-propose-beside", "location-by-road",
        "location-capacities", "location-median", "fleet-small", "fleet-renewal", "fleet-one-van", "minimax-mixed", "transport-plain",
        "transport-bounded", "transport-hubs", "transport-short", "campaign-spoilage", "unification-substitution",
    ];

    [Fact]
    public void A_result_with_substitutions_starts_a_solve()
    {
        File.WriteAllText(At("one.json"), """
            { "problem": "unification", "sizes": [{ "id": "S", "fixedCost": 1 }], "demands": [{ "id": "D" }],
              "substitutions": [{ "size": "S", "demand": "D" }] }
            """);
        Run("solve", At("one.json"), "--out", At("best.json")).Expect(0);

        Near.Equal(1, Objective(Run("solve", At("one.json"), "--start", At("best.json"), "--json").Expect(0).Json));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_breakdown_adds_up_and_the_best_plan_has_no_excess(string name)
    {
        JsonElement best = Run("solve", Case(name), "--json", "--out", At("best.json"), "--out", At("best.xlsx")).Expect(0).Json;

        double total = best.GetProperty("plan").TryGetProperty("cost", out JsonElement cost) ? cost.GetDouble() : Objective(best);
        Near.Equal(total, best.GetProperty("breakdown").EnumerateArray().Sum(row => row.GetProperty("amount").GetDouble()));
        foreach (string plan in (string[])["best.json", "best.xlsx"])
        {
            JsonElement own = Run("evaluate", Case(name), "--plan", At(plan), "--json", "--out", At("own.json"), "--out", At("own.html"))
                .Expect(0).Json;
            Near.Equal(Objective(best), Objective(own));
            Assert.Equal(0, Statistic(own, "excess"), 2e-6 * Math.Abs(Objective(best)));
            Run("verify", Case(name), At("own.json")).Expect(0);
        }
    }

    [Theory]
    [InlineData("unification-2d", "sizes", "id")]
    [InlineData("unification-propose", "sizes", "id")]
    [InlineData("location-capacities", "sites", "id")]
    [InlineData("fleet-small", "development", "product")]
    [InlineData("minimax-mixed", "sizes", "id")]
    public void A_list_of_choices_is_enough(string name, string table, string column)
    {
        JsonElement best = Run("solve", Case(name), "--json").Json;
        File.WriteAllLines(At("list.csv"), [column, .. Ids(best, table, column)]);

        Near.Equal(Objective(best), Objective(Run("evaluate", Case(name), "--plan", At("list.csv"), "--json").Expect(0).Json));
        Near.Equal(Objective(best),
            Objective(Run("solve", Case(name), "--start", At("list.csv"), "--time-limit", "1e-6", "--json").Expect(0).Json));
    }

    [Theory]
    [InlineData("unification-2d", "sizes", "sizes", "id")]
    [InlineData("location-fixed-costs", "sites", "sites", "id")]
    [InlineData("fleet-small", "products", "development", "product")]
    public void Explain_agrees_with_solving_the_forced_instance(string name, string table, string planTable, string column)
    {
        JsonElement best = Run("solve", Case(name), "--json").Json;
        string[] chosen = Ids(best, planTable, column);
        foreach (bool isIn in (bool[])[true, false])
        {
            JsonNode instance = JsonNode.Parse(File.ReadAllText(Case(name)))!;
            JsonObject row = instance[table]!.AsArray().First(row => chosen.Contains((string)row!["id"]!) != isIn)!.AsObject();
            (row["required"], row["excluded"]) = (isIn, !isIn);

            AssertAgrees(name, (string)row["id"]!, instance, Objective(best));
        }
    }

    [Theory]
    [InlineData("transport-plain", true)]
    [InlineData("transport-plain", false)]
    [InlineData("campaign-no-spoilage", false)]
    public void Explain_forces_a_route(string name, bool isIn)
    {
        JsonElement best = Run("solve", Case(name), "--json").Json;
        string[] used = [.. Ids(best, "shipments", "from").Zip(Ids(best, "shipments", "to"), (from, to) => $"{from} to {to}")];
        JsonNode instance = JsonNode.Parse(File.ReadAllText(Case(name)))!;
        JsonNode route = instance["routes"]!.AsArray().First(row => used.Contains($"{row!["from"]} to {row["to"]}") != isIn)!;
        route["min"] = 1;
        if (!isIn)
        {
            instance["routes"]!.AsArray().Remove(route);
        }

        AssertAgrees(name, $"{route["from"]} to {route["to"]}", instance, Objective(best));
    }

    [Fact]
    public void Explain_in_minimax_agrees_with_trying_every_series()
    {
        File.WriteAllText(At("stock.json"), Run("generate", "minimax", "5", "3").Expect(0).Out);
        JsonElement best = Run("solve", At("stock.json"), "--json").Json;
        string[] ids = [.. JsonNode.Parse(File.ReadAllText(At("stock.json")))!["sizes"]!.AsArray().Select(row => (string)row!["id"]!)];
        double[] costs = [.. Enumerable.Range(16, 16).Select(set =>
            Objective(Run(["evaluate", At("stock.json"), .. ids.Where((_, size) => (set & (1 << size)) != 0), "--json"]).Json))];

        for (int size = 0; size < 4; size++)
        {
            bool isIn = !Ids(best, "sizes", "id").Contains(ids[size]);
            double expected = costs.Where((_, set) => (set & (1 << size)) != 0 == isIn).Min();
            Near.Equal(expected, Objective(Run("explain", At("stock.json"), ids[size], "--json").Expect(0).Json));
        }
    }

    [Fact]
    public void A_plan_that_breaks_a_requirement_is_told_which_and_by_how_much()
    {
        File.WriteAllText(At("ship.json"), """
            { "problem": "transport", "currency": "EUR", "sources": [{ "id": "Mine", "supply": 50 }, { "id": "Port", "supply": 70 }],
              "destinations": [{ "id": "North", "demand": 60 }],
              "routes": [{ "from": "Mine", "to": "North", "cost": 4 }, { "from": "Port", "to": "North", "cost": 5 }] }
            """);

        Assert.Contains("10 more than its supply of 50", Evaluate("Mine").Expect(3).Out, StringComparison.Ordinal);
        Assert.Contains("costs 50 EUR (20 %) more than the optimum, 250 EUR", Evaluate("Port").Expect(0).Out, StringComparison.Ordinal);
        Assert.Contains("no route Moon to North", Evaluate("Moon").Expect(2).Error, StringComparison.Ordinal);

        Ran Evaluate(string from)
        {
            File.WriteAllText(At("plan.json"), $$"""{ "plan": { "shipments": [{ "from": "{{from}}", "to": "North", "quantity": 60 }] } }""");
            return Run("evaluate", At("ship.json"), "--plan", At("plan.json"));
        }
    }

    [Theory]
    [InlineData("fleet-small", "bound")]
    [InlineData("fleet-small", "gap")]
    [InlineData("fleet-small", "breakdown 0 amount")]
    [InlineData("unification-boxes", "plan saving")]
    [InlineData("transport-plain", "plan cost")]
    [InlineData("campaign-no-spoilage", "plan cost")]
    [InlineData("location-median", "plan sites 0 cost")]
    public void Verify_fails_a_result_with_any_figure_changed(string name, string path)
    {
        JsonNode result = JsonNode.Parse(Run("solve", Case(name), "--json").Out)!;
        path.Split(' ').Aggregate(result, (node, step) => int.TryParse(step, out int index) ? node[index]! : node[step]!).ReplaceWith(100);
        File.WriteAllText(At("edited.json"), result.ToJsonString());

        Run("verify", Case(name), At("edited.json")).Expect(1);
    }

    [Fact]
    public void Verify_fails_a_plan_that_is_called_optimal_short_of_the_gap()
    {
        string result = Run("solve", Case("unification-2d"), "--method", "estimate", "--json").Out;
        File.WriteAllText(At("honest.json"), result);
        File.WriteAllText(At("edited.json"), result.Replace("\"feasible\"", "\"optimal\"", StringComparison.Ordinal));

        Assert.Contains(
            "not been repeated", Run("verify", Case("unification-2d"), At("honest.json")).Expect(0).Out, StringComparison.Ordinal);
        Run("verify", Case("unification-2d"), At("edited.json")).Expect(1);
    }

    [Theory]
    [InlineData("xlsx")]
    [InlineData("json")]
    [InlineData("zip")]
    [InlineData("csv")]
    public void A_result_replaces_a_result_but_no_instance_unless_forced(string extension)
    {
        string other = At("other." + extension);
        Run("new", "location", other).Expect(0);
        byte[] before = File.ReadAllBytes(other);

        Assert.Contains("--force", Run("solve", Case("fleet-small"), "--out", other).Expect(2).Error, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(other));
        Run("solve", Case("fleet-small"), "--out", other, "--force").Expect(0);
        Run("solve", Case("transport-plain"), "--out", other).Expect(0);
    }

    private static double Objective(JsonElement result) => result.GetProperty("objective").GetDouble();

    private static double Statistic(JsonElement result, string name) => result.GetProperty("statistics").GetProperty(name).GetDouble();

    private static string[] Ids(JsonElement result, string table, string column) =>
        [.. result.GetProperty("plan").GetProperty(table).EnumerateArray().Select(row => row.GetProperty(column).GetString()!)];

    private void AssertAgrees(string name, string id, JsonNode forced, double best)
    {
        File.WriteAllText(At("forced.json"), forced.ToJsonString());
        Ran direct = Run("solve", At("forced.json"), "--json");

        JsonElement explained = Run("explain", Case(name), id, "--json", "--out", At("why.html")).Expect(direct.Code).Json;

        Near.Equal(best, Statistic(explained, "bestObjective"));
        if (direct.Code == 0)
        {
            Near.Equal(Objective(direct.Json), Objective(explained));
        }
    }
}
