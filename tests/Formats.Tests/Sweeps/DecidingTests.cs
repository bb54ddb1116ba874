using System.Text;
using ClosedXML.Excel;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Sweeps;
using Lineup.Formats.Tables;
using Lineup.Unification;

namespace Lineup.Formats.Tests.Sweeps;

/// <summary>The forms that a sweep that decides is written in, and what any sweep may claim.</summary>
public class DecidingTests
{
    private const string DearS =
        """{ "name": "dear S", "changes": [{ "table": "sizes", "column": "fixedCost", "where": "length < 2", "scale": 10 }] }""";

    [Theory]
    [InlineData("expected", 97.5, "Make 2 sizes: S, L.")]
    [InlineData("worst", 100, "Make 2 sizes: M, L.")]
    [InlineData("regret", 25, "Make 2 sizes: M, L.")]
    public void A_criterion_and_the_weights_choose_the_series(string criterion, double objective, string decision)
    {
        // S and L cost 75 and 165, and M and L cost 100 in both.
        SweepAdvice advice = SweepSamples.Solve($$""" "decide": "{{criterion}}", "baseWeight": 3, "scenarios": [{{DearS}}] """).Advice!;

        Assert.Equal(("optimal", decision), (advice.Status, advice.Decision));
        Assert.Equal(objective, advice.Verdict.Objective!.Value, 1e-6);
    }

    [Theory]
    [InlineData("""{ "table": "sizes", "column": "id", "where": { "id": "S" }, "set": "XS" }""", "ids of the sizes")]
    [InlineData("""{ "table": "sizes", "column": "unitCost", "set": -1 }""", "In scenario 'A': -1 is negative")]
    [InlineData("""{ "table": "sizes", "column": "demand", "copy": "High" }""", "no column 'High'")]
    [InlineData("""{ "table": "sizes", "column": "demand", "where": "id = 'XL'", "scale": 2 }""", "No row has 'XL'")]
    [InlineData("""{ "setting": "fixedCost", "set": 5 }""", "the setting changes nothing")]
    public void A_scenario_that_has_a_say_must_be_a_valid_variant(string change, string words) => Assert.Contains(
        words,
        Assert.Throws<InvalidInputException>(
            () => SweepSamples.Read($$""" "decide": "worst", "scenarios": [{ "name": "A", "changes": [{{change}}] }] """)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Samples_are_the_same_in_every_release_and_a_grid_has_the_weight_of_what_it_is_laid_over()
    {
        Sweep sweep = SweepSamples.Read("""
            "baseWeight": 0, "axes": [{ "setting": "maxSizes", "set": [3] }],
            "samples": { "count": 2, "changes": [
              { "table": "sizes", "column": "unitCost", "scale": { "from": 1, "to": 2 } },
              { "table": "sizes", "column": "fixedCost", "scale": { "from": 1, "to": 2 }, "together": true }] }
            """);

        Size[] sizes = [.. ((UnificationInstance)sweep.Load(3).Instance).Sizes];

        Assert.Equal([0, 0, 1, 1], sweep.Scenarios.Select(scenario => scenario.Weight));
        Assert.Equal("Sample 2, maxSizes = 3", sweep.Scenarios[3].Name);
        Assert.Equal([1.458636601, 3.56322214, 3.712701432], sizes.Select(size => Math.Round(size.UnitCost, 9)));
        Assert.Equal([12.756877084, 19.135315625, 38.270631251], sizes.Select(size => Math.Round(size.FixedCost, 9)));
    }

    [Theory]
    [InlineData("scenarios")]
    [InlineData("Scenario notes")]
    public void A_sheet_that_only_has_the_name_is_passed_over(string name)
    {
        Document boxes = InstanceFiles.Read(Encoding.UTF8.GetBytes(SweepSamples.Boxes));
        boxes.Tables.Add(Table.From(name, ["Ask finance"], ("to do", text => text)));

        var loaded = LoadedInstance.From(InstanceFiles.Read(Samples.Bytes(boxes, FileKind.Workbook)));

        Assert.Matches($"'{name}'.* was not read", Assert.Single(loaded.Notes.Concat(loaded.Warnings)));
    }

    [Fact]
    public void A_scenarios_row_in_the_workbook_leads_to_its_plan()
    {
        using var stream = new MemoryStream();
        ComparisonFiles.Write(stream, SweepSamples.Solve($""" "scenarios": [{DearS}] """), FileKind.Workbook);

        using var book = new XLWorkbook(stream);

        Assert.Contains(
            book.Worksheet("scenarios").Row(3).CellsUsed(),
            cell => cell.FormulaA1.Contains("#'plan sizes'!A4", StringComparison.Ordinal));
        Assert.Equal(["dear S", "M"], book.Worksheet("plan sizes").Row(4).Cells(1, 2).Select(cell => cell.GetString()));
    }

    [Fact]
    public void A_sweep_that_is_stopped_or_unproven_or_has_one_plan_claims_no_more()
    {
        Comparison whole = SweepSamples.Solve($""" "scenarios": [{DearS}] """);
        ScenarioOutcome other = whole.Rows[1].Outcome;

        Comparison stopped = With(other with { Status = "feasible", StoppedBy = StopReason.Cancelled });
        Comparison alone = With(ScenarioOutcome.Of(1, new InvalidInputException("Bad.")));
        Comparison rough = With(other with { Bound = 96 });

        Assert.Equal(["L"], whole.InEveryScenario);
        Assert.Empty(stopped.InEveryScenario.Concat(alone.InEveryScenario));
        Assert.Contains("stopped with 1 of 2 scenarios solved", stopped.Finding, StringComparison.Ordinal);
        Assert.Contains("nothing to compare", alone.Finding, StringComparison.Ordinal);
        using var report = new MemoryStream();
        ComparisonFiles.Write(report, rough, FileKind.Html);
        Assert.Matches("(?s)1 of 2 proven best.*within 4 %", Encoding.UTF8.GetString(report.ToArray()));

        Comparison With(ScenarioOutcome outcome) => new(whole.Sweep, [whole.Rows[0].Outcome, outcome]);
    }

    [Fact]
    public void A_scenario_that_ends_with_no_plan_takes_the_bases_at_its_own_costs()
    {
        Comparison whole = SweepSamples.Solve($""" "scenarios": [{DearS}] """);
        ScenarioOutcome late = new(1, "unknown", []) { StoppedBy = StopReason.TimeLimit, Bound = 90 };

        ScenarioOutcome carried = BasePlan.Carry(whole.Sweep, [whole.Rows[0].Outcome, late], TestContext.Current.CancellationToken)[1];

        Assert.Equal(("feasible", 165, 90), (carried.Status, carried.Objective, carried.Bound));
    }

    [Fact]
    public void Fleets_that_develop_the_same_and_buy_otherwise_do_not_make_the_same_choices()
    {
        Comparison comparison = SweepThreads.Run(
            SweepSamples.Read(
                """ "axes": [{ "table": "capabilities", "column": "units", "where": "period >= 'A'", "scale": [1, 2] }] """,
                """
                { "problem": "fleet", "currency": "EUR", "periods": ["A"], "products": [{ "id": "Van" }], "jobs": [{ "id": "J" }],
                  "production": [{ "product": "Van", "unitCost": 1 }],
                  "capabilities": [{ "product": "Van", "job": "J", "period": "A", "units": 3 }] }
                """),
            options => options,
            null,
            TestContext.Current.CancellationToken);

        Assert.Equal(["", "same choices", "builds 3 more Van"], comparison.Rows.Select(row => row.InWords));
        Assert.Contains("from 3 EUR to 6 EUR", comparison.Spread, StringComparison.Ordinal);
    }
}
