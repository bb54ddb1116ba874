using Lineup.Lagrangian;
using Lineup.Linear.Cuts;
using Lineup.Tree;
using Lineup.Unification.Presolve;
using Lineup.Work;

namespace Lineup.Unification.Pairs;

/// <summary>
/// Unification for Lagrangian branch and bound: the demands are its rows, and a size's options are the pieces of its cost.
/// </summary>
internal sealed class UnificationSearch : LagrangianProblem
{
    private readonly UnificationModel model;
    private readonly CostScale scale;
    private readonly Lazy<CostBlocks> blocks;

    /// <param name="model">An instance in which every demand has a cover.</param>
    public UnificationSearch(UnificationModel model)
    {
        this.model = model;
        scale = new CostScale(model);
        blocks = new Lazy<CostBlocks>(() => new CostBlocks(model, scale));
    }

    public override double Unit => scale.Unit;

    public override double Ceiling => scale.Ceiling;

    public override bool HasWholeCosts => scale.IsWhole;

    public override double StepSecondsPerItem => 0.5e-9 * model.Coverage.BlockDemand.Length / model.Sizes;

    private bool IsCurved => Array.Exists(model.Costs, cost => cost.IsCurved);

    public override OptionNode? Presolve(SearchContext context)
    {
        (Incumbent best, CancellationToken stop) = (context.Best, context.Stop);
        FixingStatus[] statuses = RejectionRules.Apply(model, stop);
        Option[] options = OptionsOf(statuses);
        SeriesCompletion completion = Completion();
        completion.Offer(Series.Of(model, ClosestSizes.Find(model)), best);
        Series? first = completion.Search([], options, 2 * best.Cutoff, stop);
        completion.Offer(first, best);
        (int fixedIn, int fixedOut) = (0, 0);
        for (int size = 0; size < statuses.Length; size++)
        {
            fixedIn += statuses[size] == FixingStatus.In && !model.Required[size] ? 1 : 0;
            fixedOut += statuses[size] == FixingStatus.Out ? 1 : 0;
        }

        context.Findings.Count("sizesFixedIn", fixedIn);
        context.Findings.Count("sizesFixedOut", fixedOut);
        context.Findings.Count("mergedDemands", model.Demands);
        return new() { Options = options, Multipliers = FirstMultipliers(first), Most = model.MostChosen, Bound = model.Constant / Unit };
    }

    public override Relaxation CreateRelaxation() => new SizeRelaxation(blocks.Value);

    public override SearchMethod CreateSearch(bool rootOnly, IFanOut fanOut) =>
        new SearchMethod<OptionNode>(_ => new LagrangianNodes(this, Completion(), rootOnly)) { FanOut = fanOut };

    public override object ReadPlan(byte[] plan)
    {
        using BinaryReader reader = Bytes.Read(plan);
        return Series.Of(model, reader.ReadArray<int>()).ToPlan(model);
    }

    public override bool PrefersCuts(OptionNode root) => !IsCurved && SeriesFormulation.Suits(blocks.Value, root);

    public override Formulation? Formulate(OptionNode root, double slack, CancellationToken stop) =>
        IsCurved ? null : SeriesFormulation.Of(blocks.Value, root, slack, Completion());

    public override IReadOnlyList<string> WhyNoPlan(CancellationToken stop) => [Obstacles.LimitTooLow(model)];

    /// <summary>The options of the sizes that are not out.</summary>
    private Option[] OptionsOf(FixingStatus[] statuses)
    {
        var options = new List<Option>();
        for (int size = 0; size < model.Sizes; size++)
        {
            SizeCost cost = model.Costs[size];

            // A required size may make nothing, which only a straight cost's one piece allows for.
            bool freeToHave = cost.IsStraight && (model.Required[size] || (cost.Piece(0).Intercept == 0 && !model.IsLimited));
            bool forced = freeToHave || (statuses[size] == FixingStatus.In && !model.Required[size]);
            for (int piece = 0; statuses[size] != FixingStatus.Out && piece < cost.Pieces.Count; piece++)
            {
                options.Add(
                    new Option(size, cost.Pieces.First + piece, forced ? 1f / cost.Pieces.Count : 0, forced,
                        Counted: !freeToHave && !model.Required[size]));
            }
        }

        return [.. options];
    }

    /// <summary>The best series that local search reaches from some sizes.</summary>
    public Series? Improve(IReadOnlyCollection<int> sizes, CancellationToken stop)
    {
        Option[] options = OptionsOf(new FixingStatus[model.Sizes]);
        return Completion().Search(
            [.. options.Where(option => sizes.Contains(option.Item))], options, Ceiling / Unit, stop);
    }

    private SeriesCompletion Completion() => new(model, blocks.Value);

    /// <summary>Halfway from each demand's floor to its share of a plan's cost.</summary>
    private float[] FirstMultipliers(Series? series)
    {
        float[] multipliers = blocks.Value.Floor.Values.ToArray();
        double[] volumes = series?.Volumes(model) ?? [];
        for (int size = 0; series is not null && size < volumes.Length; size++)
        {
            double average = volumes[size] > 0 ? model.Costs[size].At(volumes[size]) / volumes[size] : 0;
            for (Coverage.Enumerator covers = model.Coverage.Of(size); volumes[size] > 0 && covers.MoveNext();)
            {
                if (covers.Current is var cover && series.SizeOf[cover.Demand] == size)
                {
                    multipliers[cover.Demand] =
                        (float)Math.Min(1e25, (multipliers[cover.Demand] + ((cover.Cost + (average * cover.Volume)) / Unit)) / 2);
                }
            }
        }

        return multipliers;
    }
}
