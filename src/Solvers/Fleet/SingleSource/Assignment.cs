using System.Runtime.Intrinsics;
using Lineup.Tree;
using Lineup.Work;
using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>A plan by the indexes of a <see cref="SingleSourceModel"/>, which need not keep to its limits.</summary>
internal sealed class Assignment(SingleSourceModel model)
{
    /// <summary>Where a saved plan starts with this, an assignment follows.</summary>
    private const int Tag = -2;

    private readonly double[] loads = new double[model.Products + 1];

    /// <summary>By job.</summary>
    public int[] Pairs { get; } = new int[model.Jobs];

    /// <summary>By product: the kind of its state.</summary>
    public int[] Kinds { get; } = new int[model.Products];

    /// <summary>What it took of the side rows when it was last costed.</summary>
    public Vector256<double> Usage { get; private set; }

    /// <summary>A plan that this class offered, or <see langword="null"/> for any other.</summary>
    public static Assignment? Read(SingleSourceModel model, byte[] plan)
    {
        using BinaryReader reader = Bytes.Read(plan);
        if (reader.ReadInt32() != Tag)
        {
            return null;
        }

        var assignment = new Assignment(model);
        reader.ReadArray<int>().CopyTo(assignment.Pairs, 0);
        reader.ReadArray<int>().CopyTo(assignment.Kinds, 0);
        return assignment;
    }

    /// <summary>Offers it if it keeps to every limit.</summary>
    /// <returns>Its cost, or infinity if it does not.</returns>
    public double Offer(Incumbent best)
    {
        double cost = Cost();
        if (cost * model.Unit < best.Cost)
        {
            best.Offer(cost * model.Unit, Save);
        }

        return cost;
    }

    private byte[] Save() => Bytes.Write(writer =>
    {
        writer.Write(Tag);
        writer.WriteArray<int>(Pairs);
        writer.WriteArray<int>(Kinds);
    });

    /// <summary>A developed product that does as well without counts as undeveloped.</summary>
    private int KindOf(int product)
    {
        if (Kinds[product] == Undeveloped || !model.HasState(product, Undeveloped))
        {
            return Kinds[product];
        }

        UnitCurve stock = model.StateOf(product, Undeveloped).Curve;
        ProductState developed = model.StateOf(product, Developed);
        double load = loads[product];
        return load <= stock.Capacity && stock.Cost(load, 0) <= developed.Cost + developed.Curve.Cost(load, 0) ? Undeveloped : Developed;
    }

    private double Cost()
    {
        Array.Clear(loads);
        double cost = model.Constant;
        double emissions = 0;
        foreach (int pair in Pairs)
        {
            loads[model.Product[pair]] += model.Units[pair];
            cost += model.Cost[pair];
            emissions += model.Emissions[pair];
        }

        Usage = Vector256<double>.Zero.WithElement(EmissionLane, emissions);
        for (int product = 0; product < model.Products; product++)
        {
            int kind = KindOf(product);
            ProductState state = model.StateOf(product, kind);
            cost += loads[product] <= state.Curve.Capacity ? state.Cost + state.Curve.Cost(loads[product], 0) : double.PositiveInfinity;
            Usage += model.Usage(product, kind, loads[product], 0);
        }

        return Vector256.LessThanOrEqualAll(Usage, model.Limits) ? cost : double.PositiveInfinity;
    }

    public FleetPlan ToPlan()
    {
        var builder = new FleetPlanBuilder(model.Instance);
        foreach (int pair in Pairs)
        {
            loads[model.Product[pair]] += model.Units[pair];
            if (model.Product[pair] == model.Unmet)
            {
                builder.LeaveUnmet(model.Job[pair], 1);
            }
            else
            {
                builder.Assign(pair, 1);
            }
        }

        for (int product = 0; product < model.Products; product++)
        {
            AddUnits(builder, product);
        }

        return builder.ToPlan();
    }

    private void AddUnits(FleetPlanBuilder builder, int product)
    {
        int kind = KindOf(product);
        if (kind == Developed && (model.Instance.Index.Required[product] || Builds(product)))
        {
            builder.Develop(product, 0);
        }

        UnitCurve curve = model.StateOf(product, kind).Curve;
        double rest = loads[product];
        foreach (UnitPiece piece in curve.Pieces)
        {
            double taken = curve.Take(piece, rest, loads[product]);
            rest -= taken;
            if (piece.StockAge is not { } age)
            {
                builder.Hold(product, 0, 1, taken);
            }
            else if (piece.Rate > 0)
            {
                builder.HoldStock(product, age, 0, piece.Amount - taken);
            }
        }
    }

    private bool Builds(int product)
    {
        UnitCurve curve = model.StateOf(product, Developed).Curve;
        double rest = loads[product];
        foreach (UnitPiece piece in curve.Pieces)
        {
            double taken = curve.Take(piece, rest, loads[product]);
            rest -= taken;
            if (piece.StockAge is null)
            {
                return taken > 0;
            }
        }

        return false;
    }
}
