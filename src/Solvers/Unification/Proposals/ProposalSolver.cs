using System.Globalization;
using Lineup.Unification.Pairs;
using Lineup.Unification.Presolve;
using Lineup.Unification.Unlisted;
using Lineup.Work;

namespace Lineup.Unification.Proposals;

/// <summary>
/// Chooses among the listed sizes and the <see cref="Candidates"/>, with equal demands merged. While their pairs are few they make an
/// ordinary instance. Past that, every candidate is still priced in every bound, but no pair is listed.
/// </summary>
internal sealed class ProposalSolver
{
    private readonly UnificationInstance instance;
    private readonly Candidates candidates;
    private readonly Size[] listed;
    private readonly double[][] points;
    private readonly List<(double[] Point, double Quantity, double? UnmetCost)> groups = [];
    private readonly int[] groupOfRow;

    public ProposalSolver(UnificationInstance instance, Candidates candidates)
    {
        (this.instance, this.candidates) = (instance, candidates);
        Fitting fitting = instance.Index.Fitting;
        listed = [.. instance.Index.Sizes.Where(size => !size.Excluded)];
        points = [.. listed.Select(size => fitting.PointOfSize(size.Parameters.AsSpan())), .. candidates.Values.Select(
            size => fitting.PointOfSize(size))];
        var known = new Dictionary<double[], int>(PointComparer.Instance);
        groupOfRow = [.. instance.Demands.Select(demand => demand.Quantity > 0 ? Merge(demand) : -1)];

        int Merge(Demand demand)
        {
            double[] point = fitting.PointOfDemand(demand.Parameters.AsSpan(), onGrid: listed.Length == 0);
            double[] key = [.. point, instance.UnmetCostOf(demand) ?? -1];
            if (known.TryAdd(key, groups.Count))
            {
                groups.Add((point, 0, instance.UnmetCostOf(demand)));
            }

            int group = known[key];
            groups[group] = groups[group] with { Quantity = groups[group].Quantity + demand.Quantity };
            return group;
        }
    }

    /// <summary>The most pairs that are listed.</summary>
    public long FewPairs { get; init; } = 20_000_000;

    public SplitWork Start(SolveOptions options, CancellationToken stop = default)
    {
        if (listed.Count(size => size.Required) > instance.MaxSizes)
        {
            return new SettledWork(Outcome.Infeasible("presolve", [Obstacles.TooManyRequired(instance)]));
        }

        if (groups.Count == 0 || points.Length == 0)
        {
            UnificationPlan nothing = ToPlan([.. groups.Select(_ => points.Length)]);
            double cost = nothing.Sizes.Sum(size => size.Cost) + groups.Sum(group => group.Quantity * group.UnmetCost.GetValueOrDefault());
            return Uncovered(_ => true) ?? new SettledWork(new Outcome("presolve") { Plan = nothing, Objective = cost, Bound = cost });
        }

        var rates = new CoverRates(
            points, [.. listed.Select(size => size.UnitCost), .. candidates.UnitCosts], [.. groups.Select(group => group.Point)]);
        var costs = new UnlistedCosts(new UnlistedModel(
            rates,
            rates.Tree.InLanes(group => groups[group].Quantity, 1),
            rates.Tree.InLanes(group => groups[group].UnmetCost ?? double.PositiveInfinity, double.PositiveInfinity),
            [.. listed.Select(size => size.FixedCost), .. candidates.FixedCosts],
            [.. listed.Select(size => size.Required), .. new bool[candidates.Count]],
            instance.MaxSizes));
        int[] cheapest = ByGroup(costs.CheapestSizes);
        bool needsList = options.Method != "exact" || !instance.Discounts.IsEmpty || listed.Any(size => size.Exponent < 1);
        bool isChain = instance.Index.Fitting.Dimensions == 1 && groups.TrueForAll(group => group.UnmetCost is null);
        return Uncovered(group => cheapest[group] < 0) ?? (SplitWork)(needsList || isChain || (long)points.Length * groups.Count <= FewPairs
            ? new MappedWork<UnificationPlan>(Listed().Start(options, stop), plan => ToPlan(SizesOf(plan)), WhyNoPlan)
            { Remarks = Remarks }
            : new MappedWork<int[]>(SeriesStrategy.Start(new UnlistedSearch(costs, ByGroup, WhyNoPlan), options.Gap), ToPlan, WhyNoPlan)
            { Remarks = Remarks });

        int[] ByGroup(int[] byLane)
        {
            var byGroup = new int[byLane.Length];
            for (int lane = 0; lane < byLane.Length; lane++)
            {
                byGroup[rates.Tree.Order[lane]] = byLane[lane];
            }

            return byGroup;
        }

        IEnumerable<string> Remarks(Outcome outcome)
        {
            if (!outcome.IsInfeasible)
            {
                yield return candidates.CoverAllSizes
                    ? "Cost does not fall with size, so the bound holds for all conceivable sizes that keep to the steps, not only those "
                        + "tried."
                    : "Cost is not shown to rise with size, so the bound covers only the listed sizes and the combinations of the values "
                        + "that the demands ask for.";
            }

            if (outcome.Objective is { } cost && Audit.StatusOf(cost, outcome.Bound, options.Gap) != SolveStatus.Optimal)
            {
                yield return $"There are {candidates.Count} candidate sizes. A coarser step in fit leaves fewer, and can be proven sooner.";
            }
        }
    }

    private static string Name(int number) => number.ToString(CultureInfo.InvariantCulture);

    private SettledWork? Uncovered(Func<int, bool> isUncovered)
    {
        string[] ids = [.. instance.Demands
            .Where((demand, row) => groupOfRow[row] >= 0 && isUncovered(groupOfRow[row]) && instance.UnmetCostOf(demand) is null)
            .Select(demand => demand.Id)];
        return ids.Length == 0 ? null : new SettledWork(Outcome.Infeasible(
            "presolve",
                [$"No multiple of the step fits these demands: {Words.Ids(ids)}. Use a finer step or a wider fit, or set unmetCost."]));
    }

    private string[] WhyNoPlan(CancellationToken stop) =>
        [$"maxSizes is {instance.MaxSizes}, and no series of that length fits every demand. Raise it or maxOversize, or set unmetCost."];

    /// <summary>The instance in points, with sizes and demands named by their numbers.</summary>
    private UnificationInstance Listed()
    {
        Dictionary<string, int> numbers = listed.Index().ToDictionary(size => size.Item.Id, size => size.Index);
        return new UnificationInstance(
            points[0].Select((_, coordinate) => Name(coordinate)),
            points.Select((point, size) => RowOf(size) with { Id = Name(size), Parameters = [.. point], Demand = null }),
            groups.Select((group, number) => new Demand(Name(number), [.. group.Point], group.Quantity) { UnmetCost = group.UnmetCost }),
            instance.Discounts.Where(row => numbers.ContainsKey(row.Size)).Select(row => row with { Size = Name(numbers[row.Size]) }),
            maxSizes: instance.MaxSizes);
    }

    private int[] SizesOf(UnificationPlan plan)
    {
        int[] sizeOf = [.. groups.Select(_ => points.Length)];
        foreach (Assignment row in plan.Assignments)
        {
            sizeOf[int.Parse(row.Demand, CultureInfo.InvariantCulture)] = int.Parse(row.Size, CultureInfo.InvariantCulture);
        }

        return sizeOf;
    }

    private Size RowOf(int size)
    {
        int number = size - listed.Length;
        return number < 0
            ? listed[size]
            : new Size("", [.. candidates.Values[number]], candidates.FixedCosts[number], candidates.UnitCosts[number]);
    }

    /// <summary>
    /// The plan in which each merged demand has this size, or is unmet if that is past the last. A proposed size is named by its values.
    /// </summary>
    private UnificationPlan ToPlan(int[] sizeOf)
    {
        HashSet<string> taken = [.. instance.Sizes.Select(size => size.Id)];
        int[] chosen =
            [.. sizeOf.Where(size => size < points.Length).Union(Enumerable.Range(0, listed.Length).Where(size => listed[size].Required))
                .Order()];
        Size[] rows = Array.ConvertAll(chosen, size => size < listed.Length ? listed[size] : Named(RowOf(size)));
        return SeriesPlan.Of(instance, rows, row => groupOfRow[row] < 0 ? -1 : Array.BinarySearch(chosen, sizeOf[groupOfRow[row]]));

        Size Named(Size size) => size with { Id = Candidates.NameOf(size.Parameters, taken) };
    }
}
