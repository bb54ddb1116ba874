using Lineup.Lagrangian;
using Lineup.Search;
using Lineup.Work;

namespace Lineup.Fleet.Linear;

/// <summary>
/// Makes plans from nodes by a <see cref="FleetMip"/> that is held to their dates. At a leaf that is an LP, unless units are whole.
/// </summary>
/// <param name="instance">The instance.</param>
/// <param name="unit">The money that one unit of a bound stands for.</param>
internal abstract class MipCompletion(FleetInstance instance, double unit) : Completion
{
    /// <summary>The most pairs that a linear form is made for.</summary>
    public const int MostPairs = 400_000;

    /// <summary>Where a saved plan starts with this, a public plan follows.</summary>
    private const int PublicPlan = -1;
    private const int FewPairs = 50_000;

    /// <summary>As a share of the bound.</summary>
    private const double CheapDevelopment = 0.04;

    protected double Unit => unit;

    /// <summary>
    /// Subgradient steps gain on an LP where the choice of dates is what is hard. They do not where units are whole, and they tail off
    /// where development is cheap.
    /// </summary>
    public static bool PrefersCuts(Node root, bool isCombinatorial, int pairs, Func<Option, double> developmentCost) =>
        pairs <= MostPairs
        && (isCombinatorial || root.Options.Sum(option => option.Weight * developmentCost(option)) < CheapDevelopment * root.Bound);

    public static MipProspect ProspectOf(int pairs) =>
        pairs <= FewPairs ? MipProspect.Fair : pairs <= MostPairs ? MipProspect.Poor : MipProspect.None;

    /// <summary>A plan that this class offered, or <see langword="null"/> for any other.</summary>
    public static FleetPlan? ReadPlan(byte[] plan)
    {
        using BinaryReader reader = Bytes.Read(plan);
        return reader.ReadInt32() == PublicPlan ? FleetPlanBytes.Read(reader) : null;
    }

    /// <summary>Offers a public plan, in the form that <see cref="ReadPlan"/> reads.</summary>
    public static void Offer(Outcome? outcome, Incumbent best)
    {
        if (outcome is { Plan: FleetPlan plan, Objective: { } cost })
        {
            best.Offer(cost, () => Bytes.Write(writer =>
            {
                writer.Write(PublicPlan);
                FleetPlanBytes.Write(writer, plan);
            }));
        }
    }

    public override double Close(Node leaf, Incumbent best, CancellationToken stop) => Solve(leaf, null, best, stop);

    public override double SolveByMip(Node root, Incumbent best, TimeSpan limit, CancellationToken stop) => Solve(root, limit, best, stop);

    public override double Settle(Incumbent best, CancellationToken stop) =>
        Take(new FleetMipMethod(instance, best.Gap, stop) { IsCrossCheck = true }.Solve(), best);

    private double Solve(Node node, TimeSpan? limit, Incumbent best, CancellationToken stop)
    {
        double cutoff = best.Cutoff;
        return Math.Min(cutoff, Take(MethodFor(node, best, stop).SolveBelow(cutoff * unit, limit), best));
    }

    private FleetMipMethod MethodFor(Node node, Incumbent best, CancellationToken stop)
    {
        HashSet<(int, int)> dates = [.. node.Options.Select(option => (option.Item, option.Kind))];
        var decisions = new FleetDecisions
        {
            AllowsDate = (product, period) => dates.Contains((product, period)),
            Developed =
                [.. node.Options.Where(option => option.Forced && !dates.Contains((option.Item, instance.Periods.Length))).Select(
                    option => option.Item)],
        };
        return new FleetMipMethod(instance, best.Gap, stop) { Decisions = decisions, IsLeaf = node.IsLeaf };
    }

    /// <summary>Offers a MIP's plan, and gives its bound.</summary>
    private double Take(Outcome outcome, Incumbent best)
    {
        Offer(outcome, best);
        return outcome.IsInfeasible ? double.PositiveInfinity : outcome.Bound / unit ?? double.NegativeInfinity;
    }
}
