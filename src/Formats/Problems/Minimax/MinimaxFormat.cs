using Lineup.Formats.Reports;
using Lineup.Formats.Tables;
using Lineup.Minimax;
using static Lineup.Formats.Tables.FieldKind;

namespace Lineup.Formats.Problems.Minimax;

/// <summary>The tables of the minimax problem.</summary>
internal sealed class MinimaxFormat : ProblemFormat<MinimaxInstance, MinimaxPlan>
{
    private static readonly Field SizeId = new("size", Text, "The size's id.", Required: true);
    private static readonly Field DemandLow = new("demandLow", Number, "The least demand.", Required: true);
    private static readonly Field DemandHigh = new("demandHigh", Number, "The greatest demand.", Required: true);

    public override string Name => "minimax";

    public override string Question => "Which sizes to stock, and how many, when demand is uncertain";

    public override string Example => "spare-transformers.json";

    public override Schema InstanceSchema { get; } = new(
        [new("maxSizes", WholeNumber, "The most sizes that the series may hold. Default: no limit.")],
        [
            new("sizes", "The candidate sizes, smallest first. The largest is in every series.", Required: true, Columns:
            [
                new("id", Text, "The size's name.", Required: true),
                DemandLow,
                DemandHigh,
                new("fixedCost", Number, "Paid once, if the size is in the series.", Required: true),
                new("unitCost", Number, "The cost of each unit made.", Required: true),
                new("surplusPenalty", Number, "The cost of each unit too many.", Required: true),
                new("shortagePenalty", Number, "The cost of each unit too few.", Required: true),
                new("capacity", Number, "A unit replaces smaller units in the ratio of their capacities. Default 1.") { Default = 1 },
            ]),
            new("intervals", "The demand of a run of sizes, in units of its last, where that is not the sum of theirs.",
            [
                new("first", Text, "The smallest size of the run.", Required: true),
                new("last", Text, "The largest size of the run.", Required: true),
                DemandLow,
                DemandHigh,
            ]) { Pair = ("first", "last") },
            new("replacements", "Rates of replacement that are not the ratio of the capacities.",
            [
                new("size", Text, "The smaller size.", Required: true),
                new("by", Text, "The larger size.", Required: true),
                new("ratio", Number, "The smaller units that one larger unit replaces.", Required: true),
            ]) { Pair = ("size", "by") },
            new("penalties", "Steeper penalties for large surpluses and shortages.",
            [
                SizeId,
                new("side", Text, "Either surplus or shortage.", Required: true),
                new("from", Number, "The units after which the rate applies.", Required: true),
                new("penalty", Number, "The cost of each unit past that.", Required: true),
            ]),
        ]);

    public override Schema PlanSchema { get; } = new(
        [],
        [
            new(
                "sizes",
                "The series, smallest first.",
                [
                    SizeId with { Name = "id" },
                    new("quantity", Number, "The units to make.", Required: true),
                    new("cost", Number, "Its fixed cost and the cost of those units."),
                ]),
            new("scenarios", "Demand is low up to one size and high after it. No other demand costs more than the worst of these.",
            [
                new("lowThrough", Text, "The last size with low demand. Blank if all demand is high."),
                new("cost", Number, "The total cost, with the stock reassigned in the best way.", Required: true),
                new("worst", Flag, "Whether this is the worst scenario. Others may tie with it."),
            ]),
            new("redistribution", "Where the units go in the worst scenario.",
            [
                SizeId,
                new("to", Text, "The size whose demand gets the units.", Required: true),
                new("quantity", Number, "How many, in units of the size made.", Required: true),
            ]),
            new("balances", "Demand against supply in the worst scenario.",
            [
                SizeId,
                new("demand", Number, "The demand for this size and the smaller ones that it stands in for.", Required: true),
                new("supplied", Number, "What that demand gets.", Required: true),
                new("penalty", Number, "The cost of the difference.", Required: true),
            ]),
        ]);

    public override IReadOnlyList<(string Name, int Default)> Dimensions => [("sizes", 40), ("regime", 2)];

    public override string ObjectiveName(Instance instance) => "worst-case cost";

    public override MinimaxInstance ReadInstance(DocumentReader reader) => new(
        reader.Rows("sizes", row => new StockSize(
            row.Text("id"),
            row.Number("demandLow"),
            row.Number("demandHigh"),
            row.Number("fixedCost"),
            row.Number("unitCost"),
            row.Number("surplusPenalty"),
            row.Number("shortagePenalty"),
            row.OptionalNumber("capacity") ?? 1)),
        reader.Rows("intervals", row => new IntervalDemand(
            row.Text("first"), row.Text("last"), row.Number("demandLow"), row.Number("demandHigh"))),
        reader.Rows("replacements", row => new Replacement(row.Text("size"), row.Text("by"), row.Number("ratio"))),
        reader.Rows("penalties", row => new PenaltyStep(row.Text("size"), ReadSide(row), row.Number("from"), row.Number("penalty"))),
        reader.Settings.OptionalWholeNumber("maxSizes"));

    public override Decisions Decisions(LoadedInstance input, Document source) => new MinimaxDecisions(input, source);

    public override Document Generate(int seed, IReadOnlyList<int> dimensions) =>
        MinimaxGenerator.Generate(seed, dimensions[0], dimensions[1]);

    public override MinimaxPlan ReadPlan(DocumentReader reader) => new(
        reader.Rows("sizes", row => new Stock(row.Text("id"), row.Number("quantity")) { Cost = row.OptionalNumber("cost") }),
        reader.Rows("scenarios", row => new Scenario(row.OptionalText("lowThrough"), row.Number("cost"), row.Flag("worst"))),
        reader.Rows("redistribution", row => new Handout(row.Text("size"), row.Text("to"), row.Number("quantity"))),
        reader.Rows("balances", row => new Balance(row.Text("size"), row.Number("demand"), row.Number("supplied"), row.Number("penalty"))));

    /// <summary>
    /// How to round a plan of fractions: to the nearest, and then each size the other way while that lowers the worst case.
    /// </summary>
    public override IEnumerable<string> Caveats(Solved solved)
    {
        const int MostTried = 60;
        if (solved.Result is not { UntypedPlan: MinimaxPlan own, Objective: { } cost }
            || own.Sizes.All(size => Math.Abs(size.Quantity - Math.Round(size.Quantity)) < 0.005))
        {
            yield break;
        }

        var instance = (MinimaxInstance)solved.Input.Display.Instance;
        IReadOnlyList<Stock> exact = ((MinimaxPlan)solved.Input.Display.Of(own)).Sizes;
        Stock[] whole = [.. exact.Select(size => size with { Quantity = Math.Round(size.Quantity) })];
        double worst = WorstOf(whole);
        foreach ((int index, Stock size) in exact.Index().Where(_ => exact.Count <= MostTried))
        {
            Stock[] other = [.. whole];
            other[index] = size with { Quantity = Math.Floor(size.Quantity) + Math.Ceiling(size.Quantity) - whole[index].Quantity };
            (whole, worst) = WorstOf(other) is var less && less < worst ? (other, less) : (whole, worst);
        }

        yield return $"In whole units, make {Words.List(whole.Select(size => $"{Figures.Amount(size.Quantity)} of {size.Id}"), 12)}. "
            + $"That costs {solved.Figure(worst)} at worst"
            + (cost > 0 && worst > cost ? $", or {Figures.Percent((worst - cost) / cost)} more." : ".");

        double WorstOf(Stock[] sizes) => instance.Evaluate(sizes).Scenarios.Max(scenario => scenario.Cost);
    }

    protected override IEnumerable<Chart> Draw(MinimaxInstance instance, MinimaxPlan plan, Solved solved) =>
        MinimaxPictures.Of(instance, plan);

    protected override Document Write(MinimaxPlan plan) => new()
    {
        Tables =
        [
            Table.From("sizes", plan.Sizes, ("id", row => row.Id), ("quantity", row => row.Quantity), ("cost", row => row.Cost)),
            Table.From(
                "scenarios",
                plan.Scenarios,
                ("lowThrough", row => row.LowThrough),
                ("cost", row => row.Cost),
                ("worst", row => row.IsWorst)),
            Table.From(
                "redistribution", plan.Redistribution, ("size", row => row.Size), ("to", row => row.To), ("quantity", row => row.Quantity)),
            Table.From(
                "balances",
                plan.Balances,
                ("size", row => row.Size),
                ("demand", row => row.Demand),
                ("supplied", row => row.Supplied),
                ("penalty", row => row.Penalty)),
        ],
    };

    protected override string Describe(MinimaxInstance instance, MinimaxPlan plan)
    {
        string? lowThrough = plan.Scenarios.FirstOrDefault(scenario => scenario.IsWorst).LowThrough;
        string worst = lowThrough is null
            ? "high for every size"
            : lowThrough == plan.Sizes[^1].Id ? "low for every size" : $"low up to {lowThrough} and high above it";
        Stock[] made = [.. plan.Sizes.Where(size => size.Quantity >= 0.005)];
        string[] unstocked = [.. plan.Sizes.Except(made).Select(size => size.Id)];
        return (made.Length == 0 ? "Make no stock. " : $"Make {made.Length} of the {Words.Count(instance.Sizes.Length, "size")}: "
            + $"{Words.List(made.Select(size => $"{Words.Number(Math.Round(size.Quantity, 2))} of {size.Id}"), 12)}. ")
            + (unstocked.Length > 0 ? $"Keep {Words.List(unstocked, 12)} in the series, with no stock. " : "")
            + $"Nothing costs more than demand that is {worst}.";
    }

    protected override IEnumerable<string> ListChoices(MinimaxPlan plan) => plan.Sizes.Select(size => size.Id);

    /// <summary>Any other word is a side that the instance refuses.</summary>
    private static PenaltySide ReadSide(RowReader row) => row.Text("side").Trim().ToLowerInvariant() switch
    {
        "surplus" => PenaltySide.Surplus,
        "shortage" => PenaltySide.Shortage,
        var other => row.Refuse("side", $"'{other}' is neither surplus nor shortage. Use one of them.", (PenaltySide)(-1)),
    };
}
