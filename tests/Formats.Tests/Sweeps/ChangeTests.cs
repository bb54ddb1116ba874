using System.Globalization;
using System.Text.RegularExpressions;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Sweeps;
using Lineup.Formats.Tables;
using Lineup.Tests;

namespace Lineup.Formats.Tests.Sweeps;

public partial class ChangeTests
{
    [Theory]
    [InlineData("""{ "table": "sizes", "column": "fixedCost", "scale": 1.1 }""", "fixedCost", "11 16.5 33")]
    [InlineData("""{ "table": "Sizes", "column": "Fixed cost", "where": { "id": ["S", "L"] }, "set": 0 }""", "fixedCost", "0 15 0")]
    [InlineData("""{ "table": "sizes", "column": "unitCost", "where": { "length": "2.0", "id": ["S", "M"] }, "scale": 2 }""", "unitCost", "1 4 3")]
    [InlineData("""{ "table": "sizes", "column": "length", "scale": 10 }""", "length", "10 20 30")]
    [InlineData("""{ "table": "sizes", "column": "required", "where": { "id": "M" }, "set": true }""", "required", " true ")]
    [InlineData("""{ "table": "sizes", "column": "demand", "where": { "required": false }, "set": null }""", "demand", "  ")]
    [InlineData("""{ "table": "sizes", "column": "exponent", "where": { "id": "L" }, "scale": 0.5 }""", "exponent", "  0.5")]
    public void A_change_touches_the_matching_cells_of_a_copy(string change, string column, string expected)
    {
        Document original = InstanceFiles.Read(System.Text.Encoding.UTF8.GetBytes(SweepSamples.Boxes));
        string before = Cells(original.Tables[0].Lines().SelectMany(line => line));

        Table sizes = Apply(original, change).FindTable("sizes")!;

        Assert.Equal(expected, Cells(Enumerable.Range(0, 3).Select(row => sizes[row, sizes.IndexOf(column)])));
        Assert.Equal(before, Cells(original.Tables[0].Lines().SelectMany(line => line)));
    }

    [Fact]
    public void Changes_of_settings_apply_in_order()
    {
        Document changed = Apply(
            InstanceFiles.Read(System.Text.Encoding.UTF8.GetBytes(SweepSamples.Boxes)),
            """{ "setting": "maxSizes", "set": 10 }, { "setting": "max sizes", "scale": 1.1 }, { "setting": "parameters", "set": null }""");

        Assert.Equal(["problem unification", "maxSizes 11"], changed.Settings.Select(setting => $"{setting.Name} {Cells(setting.Values)}"));
    }

    [Fact]
    public void Scaling_the_formulas_of_every_cost_scales_the_optimum()
    {
        Sweep sweep = SweepSamples.Read(
            """
            "scenarios": [{ "name": "double", "changes": [{ "table": "routes", "column": "costCurve", "scale": 2 }] }]
            """,
            """
            { "problem": "transport", "sources": [{ "id": "A", "supply": 4 }], "destinations": [{ "id": "B", "demand": 4 }],
              "routes": [{ "from": "A", "to": "B", "costCurve": "x^2 + x" }] }
            """);

        Comparison comparison = SweepThreads.Run(sweep, options => options, null, TestContext.Current.CancellationToken);

        Near.Equal(20, comparison.Rows[0].Outcome.Objective);
        Near.Equal(40, comparison.Rows[1].Outcome.Objective);
    }

    [Theory]
    [InlineData("""{ "table": "size", "column": "demand", "scale": 2 }""", "Did you mean 'sizes'?")]
    [InlineData("""{ "table": "sizes", "column": "demnad", "scale": 2 }""", "Did you mean 'demand'?")]
    [InlineData("""{ "table": "discounts", "column": "from", "scale": 2 }""", "The base has no such table")]
    [InlineData("""{ "table": "sizes", "column": "demand", "where": { "id": ["S", "XL"] }, "scale": 2 }""", "No row has 'XL' in id")]
    [InlineData("""{ "table": "sizes", "column": "demand", "where": { "id": "S", "length": 3 }, "scale": 2 }""", "No row matches all")]
    [InlineData("""{ "table": "sizes", "column": "id", "scale": 2 }""", "cannot be scaled")]
    [InlineData("""{ "setting": "maxSizes", "scale": 2 }""", "no value to scale")]
    [InlineData("""{ "setting": "problem", "set": "fleet" }""", "There is no setting 'problem' to change")]
    public void A_change_that_would_do_nothing_is_refused(string change, string message)
    {
        var refusal = Assert.Throws<InvalidInputException>(
            () => Apply(InstanceFiles.Read(System.Text.Encoding.UTF8.GetBytes(SweepSamples.Boxes)), change));

        Assert.Contains(message, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_default_that_a_blank_scales_from_is_the_one_described()
    {
        IEnumerable<Field> fields = ProblemFormats.All.Select(LoadedInstance.SchemaOf)
            .SelectMany(schema => schema.Settings.Concat(schema.Tables.SelectMany(table => table.Columns)));

        Assert.All(fields, field => Assert.Equal(
            DescribedDefault().Match(field.Description) is { Success: true } match
                ? double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
                : 0,
            field.Default ?? 0));
    }

    private static Document Apply(Document original, string changes) => Changes.Apply(
        original,
        ProblemFormats.Find("unification").InstanceSchema,
        SweepSamples.Define($$""" "scenarios": [{ "name": "changed", "changes": [{{changes}}] }] """).Scenarios[0].Changes);

    private static string Cells(IEnumerable<Cell> cells) => string.Join(" ", cells);

    [GeneratedRegex(@"Default (\d[\d.e-]*)\.")]
    private static partial Regex DescribedDefault();
}
