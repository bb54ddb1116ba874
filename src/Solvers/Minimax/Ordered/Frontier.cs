using Lineup.Work;

namespace Lineup.Minimax.Ordered;

/// <summary>A set of series that is still to be searched.</summary>
/// <param name="Choices">The decisions that its series share, as their search encodes them.</param>
/// <param name="Bound">A cost that none of them is below.</param>
/// <param name="IsNew">Whether it has had no pass of its own yet.</param>
internal sealed record Branch(int[] Choices, double Bound, bool IsNew = false);

/// <summary>A search, or one part of it: the best series so far, and the branches that may hold a better one.</summary>
internal sealed class Frontier(double gap)
{
    /// <summary>The least bound of all that was set aside.</summary>
    private double closed = double.PositiveInfinity;

    public List<Branch> Open { get; } = [];

    public int[] Series { get; private set; } = [];

    /// <summary>In units of capacity.</summary>
    public double[] Quantities { get; private set; } = [];

    public double Cost { get; private set; } = double.PositiveInfinity;

    /// <summary>Passes for a first size.</summary>
    public long Passes { get; set; }

    /// <summary>Labels extended, or LPs solved.</summary>
    public long Nodes { get; set; }

    /// <summary>A bound at or above this is within the gap.</summary>
    public double Cutoff => Cost * (1 - (0.9 * gap));

    /// <summary>Only bounds enter it, never the best cost, so one that is wrong shows against the plan.</summary>
    public double Bound
    {
        get
        {
            double bound = closed;
            foreach (Branch branch in Open)
            {
                bound = Math.Min(bound, branch.Bound);
            }

            return Math.Max(bound, 0);
        }
    }

    public void Offer(int[] series, double[] quantities, double cost)
    {
        if (cost < Cost)
        {
            (Series, Quantities, Cost) = (series, quantities, cost);
        }
    }

    /// <summary>Sets aside series that cost this much or more.</summary>
    public void Close(double bound) => closed = Math.Min(closed, bound);

    /// <summary>Sets aside series that cost this much or more, if that is within the gap.</summary>
    public bool Prunes(double bound)
    {
        bool prunes = bound >= Cutoff;
        closed = prunes && bound < closed ? bound : closed;
        return prunes;
    }

    public void Prune() => Open.RemoveAll(branch => Prunes(branch.Bound));

    /// <summary>A part with the best series and every <paramref name="parts"/>th branch.</summary>
    public Frontier Deal(int part, int parts)
    {
        var dealt = new Frontier(gap);
        dealt.Offer(Series, Quantities, Cost);
        for (int index = part; index < Open.Count; index += parts)
        {
            dealt.Open.Add(Open[index]);
        }

        return dealt;
    }

    /// <summary>Takes in what <see cref="Write"/> wrote of another frontier.</summary>
    public void Absorb(BinaryReader reader)
    {
        Offer(reader.ReadArray<int>(), reader.ReadArray<double>(), reader.ReadDouble());
        Close(reader.ReadDouble());
        Passes += reader.ReadInt64();
        Nodes += reader.ReadInt64();
        Open.AddRange(reader.ReadList(() => new Branch(reader.ReadArray<int>(), reader.ReadDouble(), reader.ReadBoolean())));
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<int>(Series);
        writer.WriteArray<double>(Quantities);
        writer.Write(Cost);
        writer.Write(closed);
        writer.Write(Passes);
        writer.Write(Nodes);
        writer.WriteList(Open, branch =>
        {
            writer.WriteArray<int>(branch.Choices);
            writer.Write(branch.Bound);
            writer.Write(branch.IsNew);
        });
    }
}
