using Lineup.Unification.Presolve;
using Lineup.Work;

namespace Lineup.Unification.Chains;

/// <summary>Solves an instance of one parameter from its sorted sizes, with no pair listed.</summary>
internal sealed class SizeLine
{
    private const string Method = "chain-dp";

    private readonly UnificationInstance instance;
    private readonly Size[] sizes;

    /// <summary>By row of the demands: the first size that covers it, which is its closest.</summary>
    private readonly int[] placeOf;

    public SizeLine(UnificationInstance instance)
    {
        this.instance = instance;
        sizes = [.. instance.Index.Sizes.Where(size => !size.Excluded).OrderBy(
            size => (size.Parameters[0], size.FixedCost + size.UnitCost))];
        double[] values = Array.ConvertAll(sizes, size => size.Parameters[0]);
        placeOf =
            [.. instance.Demands.Select(
                demand => FirstAtLeast(values, instance.Index.Fitting.PointOfDemand(demand.Parameters.AsSpan())[0]))];
    }

    public Outcome Solve(CancellationToken stop)
    {
        string[] uncovered =
            [.. instance.Demands.Where((demand, row) => demand.Quantity > 0 && placeOf[row] == sizes.Length).Select(demand => demand.Id)];
        int room = (instance.MaxSizes ?? sizes.Length) - sizes.Count(size => size.Required);
        if (uncovered.Length > 0 || room < 0)
        {
            return Outcome.Infeasible("presolve", [room < 0 ? Obstacles.TooManyRequired(instance) : Obstacles.Uncovered(uncovered)]);
        }

        var volumeAt = new double[sizes.Length + 1];
        foreach ((int row, Demand demand) in instance.Demands.Index())
        {
            volumeAt[placeOf[row]] += demand.Quantity;
        }

        double total = volumeAt.Sum(), constant = sizes.Where(size => size.Required).Sum(size => size.FixedCost);
        SizeCost[] costs = Array.ConvertAll(sizes, size => new SizeCost(size, instance.Index.DiscountsOf(size.Id), total, total));
        (int[] Meets, double Cost)? best = new ChainDp(costs, Array.ConvertAll(sizes, size => size.Required), volumeAt[..^1]).Solve(
            room, stop);
        if (best?.Cost == double.PositiveInfinity)
        {
            return Outcome.Infeasible(
                Method, [$"maxSizes is {instance.MaxSizes}, and no required size covers the largest demand. Raise it by 1."]);
        }

        UnificationPlan plan = SeriesPlan.Of(instance, sizes, row => best?.Meets[placeOf[row]] ?? sizes.Length - 1);
        double cost = plan.Sizes.Sum(size => size.Cost), closest = constant + costs.Select((size, place) => size.At(volumeAt[place])).Sum();
        bool allowed = !(plan.Sizes.Count > instance.MaxSizes);
        return new Outcome(Method)
        {
            Plan = allowed ? plan with { ClosestSizeCost = closest, Saving = closest - cost } : null,
            Objective = allowed ? cost : null,
            Bound = constant + (best?.Cost ?? 0),
        };
    }

    private static int FirstAtLeast(double[] values, double least)
    {
        (int low, int high) = (0, values.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = values[middle] < least ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
