using Lineup.Lagrangian;
using Lineup.Linear.Cuts;
using Lineup.Tree;
using Lineup.Unification.Pairs;
using Lineup.Work;

namespace Lineup.Unification.Unlisted;

/// <summary>
/// The search of unification, on pairs that follow from a rule: sites and customers on a map, or sizes proposed on a grid.
/// </summary>
/// <param name="costs">A problem in which every demand can be met or left unmet, and the required sizes keep to the limit.</param>
/// <param name="toPlan">The public plan, from the size that meets each demand.</param>
/// <param name="whyNoPlan">The reason when no series within the limit covers every demand.</param>
internal sealed class UnlistedSearch(
    UnlistedCosts costs, Func<int[], object> toPlan, Func<CancellationToken, IReadOnlyList<string>> whyNoPlan) : LagrangianProblem
{
    /// <summary>The first plan is chosen from a sample of this many sizes, or of ten for each that may be chosen.</summary>
    private const int FirstCandidates = 2000;

    /// <summary>Past this many blocks of pairs within reach, ascents take a core of the sizes.</summary>
    private const int FewBlocks = 1_000_000;

    /// <summary>
    /// In an even spread of demand, a multiplier at the optimum is about this many times the mean cost of its size's demands.
    /// </summary>
    private const double Reach = 1.3;

    public override double Unit => costs.Unit;

    public override double Ceiling => costs.Ceiling;

    public override bool HasWholeCosts => costs.IsWhole;

    /// <summary>A share would work its pairs out anew, which takes longer than the step that it spreads.</summary>
    public override double StepSecondsPerItem => 0;

    public override OptionNode? Presolve(SearchContext context)
    {
        (Incumbent best, CancellationToken stop) = (context.Best, context.Stop);
        UnlistedModel model = costs.Model;
        bool isLimited = model.MostSizes < model.Unmet;
        var options = new List<Option>();
        foreach (int size in Enumerable.Range(0, model.Unmet + (model.UnmetRates.Any(double.IsFinite) ? 1 : 0)))
        {
            bool free = costs.IsRequired(size) || (!isLimited && model.FixedCosts[size] == 0);
            options.Add(new Option(size, 0, free ? 1 : 0, Forced: free, Counted: !free));
        }

        // The sample holds the cheapest size of each demand that it would otherwise leave uncovered, and the last, which
        // on a grid covers the most.
        int[] sample = [.. Scatter.Order(model.Unmet).Take(Math.Max(FirstCandidates, 10 * Math.Min(costs.MostChosen, model.Unmet / 10)))];
        int[] sizeOf = costs.CreateReader().Cheapest(sample).SizeOf;
        IEnumerable<int> rescuers = costs.CheapestSizes.Where((_, demand) => sizeOf[demand] < 0).Distinct();
        Option[] candidates =
            [.. options.Skip(model.Unmet), .. sample.Concat(rescuers).Select(size => options[size]), .. options[..model.Unmet].TakeLast(1)];
        Option[] first = new UnlistedCompletion(costs).Search([.. options.Where(option => option.Forced)], candidates, best, stop);
        float[] multipliers = FirstMultipliers(best.Plan is null ? costs.CheapestSizes : SizesIn(best.Plan));
        bool isSifted = BlocksWithin(multipliers, sample) > FewBlocks;
        foreach ((Option option, float weight) in isSifted
            ? [.. candidates.Select(option => (option, Sifting.InCore)), .. first.Select(option => (option, 0.5f))]
            : new List<(Option, float)>())
        {
            options[option.Item] = options[option.Item] with { Weight = Math.Max(options[option.Item].Weight, weight) };
        }

        return new OptionNode
        {
            Options = [.. options],
            Multipliers = multipliers,
            Most = costs.MostChosen,
            Bound = costs.Constant / Unit,
            IsSifted = isSifted,
        };
    }

    public override Relaxation CreateRelaxation() => new SizeRelaxation(costs);

    public override SearchMethod CreateSearch(bool rootOnly, IFanOut fanOut) =>
        new SearchMethod<OptionNode>(_ => new LagrangianNodes(this, new UnlistedCompletion(costs), rootOnly)) { FanOut = fanOut };

    public override bool PrefersCuts(OptionNode root) => !Sifting.Applies(root) && SeriesFormulation.Suits(costs, root);

    public override Formulation? Formulate(OptionNode root, double slack, CancellationToken stop) =>
        Sifting.Applies(root) ? null : SeriesFormulation.Of(costs, root, slack, new UnlistedCompletion(costs));

    public override object ReadPlan(byte[] plan) => toPlan(SizesIn(plan));

    public override IReadOnlyList<string> WhyNoPlan(CancellationToken stop) => whyNoPlan(stop);

    private static int[] SizesIn(byte[] plan)
    {
        using BinaryReader reader = Bytes.Read(plan);
        return reader.ReadArray<int>();
    }

    /// <summary>About how many blocks a pricing of all sizes reads, from a sample of them.</summary>
    private double BlocksWithin(float[] multipliers, int[] sample)
    {
        (PairReader reader, var limits) = (costs.CreateReader(), new Floats(costs.Demands));
        multipliers.CopyTo(limits.Values);
        reader.Within(limits);
        return sample.Take(100).Select(size => reader.RowOf(size, 0).Length).DefaultIfEmpty().Average() * costs.Sizes;
    }

    /// <summary>Each demand's cost in a plan, raised to its share of what its size costs above the floors.</summary>
    private float[] FirstMultipliers(int[] sizeOf)
    {
        double[] quantities = costs.Model.Quantities;
        double[] rates = costs.CreateReader().Cheapest([.. sizeOf.Distinct().Where(size => size != costs.Model.Unmet)]).Rates;
        float[] multipliers = costs.Floor.Values.ToArray();
        (double[] volume, double[] excess) = (new double[costs.Sizes], new double[costs.Sizes]);
        for (int demand = 0; demand < sizeOf.Length; demand++)
        {
            volume[sizeOf[demand]] += quantities[demand];
            excess[sizeOf[demand]] += (rates[demand] * quantities[demand] / Unit) - multipliers[demand];
        }

        double mean = excess.Sum() / volume.Sum();
        for (int demand = 0; demand < sizeOf.Length; demand++)
        {
            (int size, double quantity) = (sizeOf[demand], quantities[demand]);
            double share =
                ((Reach * (excess[size] > 0 ? excess[size] / volume[size] : mean))
                    + (costs.Intercept(size, 0) / Unit / volume[size])) * quantity;
            multipliers[demand] = (float)Math.Min(1e25, Math.Max(rates[demand] * quantity / Unit, multipliers[demand] + share));
        }

        return multipliers;
    }
}
