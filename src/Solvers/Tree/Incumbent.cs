using Lineup.Work;

namespace Lineup.Tree;

/// <summary>What a search must know of a problem's costs. It always minimises.</summary>
/// <param name="Unit">The money that one unit of a node's bound stands for: a power of two.</param>
/// <param name="Ceiling">More than any plan costs, so that a bound which reaches it shows that there is none.</param>
/// <param name="AreWhole">Whether some best plan of every node costs a whole amount.</param>
internal sealed record Costing(double Unit = 1, double Ceiling = double.PositiveInfinity, bool AreWhole = false);

/// <summary>The best plan so far, and the bound from which a node can hold none that is better by more than the gap.</summary>
internal sealed class Incumbent
{
    /// <summary>The part of the gap that is kept back, for the rounding by which the checker's cost differs from the solver's.</summary>
    private const double Reserve = 1e-9;

    /// <param name="costing">The problem's costs.</param>
    /// <param name="gap">The relative gap that counts as optimal.</param>
    public Incumbent(Costing costing, double gap)
    {
        Costing = costing;
        Gap = gap;
        Beat(double.PositiveInfinity);
    }

    public Costing Costing { get; }

    public double Gap { get; }

    /// <summary>The cost to beat, in money: that of <see cref="Plan"/>, or of a better one that is known elsewhere.</summary>
    public double Cost { get; private set; } = double.PositiveInfinity;

    /// <summary>The best plan that was offered here, as its problem saves it.</summary>
    public byte[]? Plan { get; private set; }

    public double PlanCost { get; private set; } = double.PositiveInfinity;

    /// <summary>In <see cref="Costing.Unit"/>, as a node's bound is.</summary>
    public double Cutoff { get; private set; }

    /// <summary>How far the cutoff lies below the cost, in that unit.</summary>
    public double Tolerance => double.IsFinite(Cost) ? (Cost / Costing.Unit) - Cutoff : 0;

    public void Offer(double cost, Func<byte[]> plan)
    {
        if (cost < PlanCost)
        {
            PlanCost = cost;
            Plan = plan();
            Beat(cost);
        }
    }

    /// <summary>Tells of a plan's cost alone.</summary>
    public void Beat(double cost)
    {
        Cost = Math.Min(Cost, cost);
        double enough = double.IsFinite(Cost) ? Cost - (Math.Max(Gap / 2, Gap - Reserve) * Math.Abs(Cost)) : Costing.Ceiling;
        Cutoff = (Costing.AreWhole ? Math.Min(enough, Math.Ceiling(enough) - 0.99) : enough) / Costing.Unit;
    }

    /// <summary>A bound in money. Where every plan costs a whole amount, our own is rounded up: another solver's may be too high.</summary>
    public double InMoney(Bound bound) =>
        Costing.AreWhole && bound.Source is null ? Math.Ceiling(bound.Value * Costing.Unit) : bound.Value * Costing.Unit;

    /// <summary>Writes the cost, and the plan unless the reader has one that is as good.</summary>
    public void Write(BinaryWriter writer, double known = double.PositiveInfinity)
    {
        writer.Write(Cost);
        writer.Write(PlanCost < known ? PlanCost : double.PositiveInfinity);
        writer.WriteArray<byte>(PlanCost < known ? Plan : null);
    }

    /// <summary>Takes in what another wrote.</summary>
    public void Merge(BinaryReader reader)
    {
        Beat(reader.ReadDouble());
        double cost = reader.ReadDouble();
        byte[] plan = reader.ReadArray<byte>();
        Offer(cost, () => plan);
    }
}
