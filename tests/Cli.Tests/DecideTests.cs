using System.Globalization;
using System.Text.Json;
using Lineup.Tests;

namespace Lineup.Cli.Tests;

/// <summary><c>lineup sweep</c> with one plan for all scenarios.</summary>
public class DecideTests : CommandTest
{
    private static readonly string Workbook = Repository.PathTo("examples/sweeps/depot-futures.xlsx");

    public static TheoryData<string, double> Cases => new(
        from line in File.ReadLines(Repository.PathTo("tests/decide-cases/expected.tsv")).Skip(1)
        let cells = line.Split('\t')
        select (cells[0], double.Parse(cells[2], CultureInfo.InvariantCulture)));

    [Theory]
    [MemberData(nameof(Cases))]
    public void Each_case_has_its_recommendation(string file, double objective)
    {
        JsonElement found =
            Run("sweep", Repository.PathTo($"tests/decide-cases/{file}"), "--json").Expect(0).Json.GetProperty("recommendation");

        Assert.Equal("optimal", found.GetProperty("status").GetString());
        Near.Equal(objective, found.GetProperty("objective").GetDouble());
    }

    [Fact]
    public void A_workbook_gives_a_recommendation_that_evaluate_costs_the_same_and_solve_takes_its_base()
    {
        File.WriteAllText(At("today.json"), """{ "plan": { "sites": ["Daventry", "Perth"] } }""");

        Ran ran = Run(
            "sweep", Workbook, "--decide", "regret", "--plan", At("today.json"), "--strict", "--json",
            "-o", At("r.html"), "-o", At("r.xlsx"));

        JsonElement found = ran.Expect(0).Json.GetProperty("recommendation");
        JsonElement inBase = found.GetProperty("scenarios")[0];
        File.WriteAllText(At("chosen.json"), $$"""{ "plan": {{found.GetProperty("plan")}} }""");
        Near.Equal(Objective("evaluate", Workbook, "--plan", At("chosen.json")), inBase.GetProperty("objective").GetDouble());
        Near.Equal(Objective("evaluate", Workbook, "--plan", At("today.json")), inBase.GetProperty("todayObjective").GetDouble());
        Near.Equal(Objective("solve", Workbook), inBase.GetProperty("best").GetDouble());
        Near.Equal(
            found.GetProperty("scenarios").EnumerateArray().Max(row => row.GetProperty("regret").GetDouble()),
            found.GetProperty("objective").GetDouble());
        Assert.Matches("(?s)One plan for all scenarios. Open .*Gain over today.*<details>", File.ReadAllText(At("r.html")));

        static double Objective(params string[] words) => Run([.. words, "--json"]).Expect(0).Json.GetProperty("objective").GetDouble();
    }

    [Theory]
    [InlineData("--decide", "median", "expected, worst, regret, relativeRegret")]
    [InlineData("--set", "commitThrough=2030", "only a fleet has periods")]
    [InlineData("--set", "baseWeight=-1", "0 or more")]
    [InlineData("--set", "goal=worstDistance", "worstDistance")]
    public void A_question_that_cannot_be_decided_is_refused(string flag, string value, string words) =>
        Assert.Contains(words, Run("sweep", Workbook, flag, value).Expect(2).Error, StringComparison.Ordinal);
}
