using Lineup.Tree;

namespace Lineup.Lagrangian;

/// <summary>Makes plans from nodes, on one thread.</summary>
internal abstract class Completion
{
    /// <summary>A leaf that takes what has about so much weight in a node.</summary>
    public virtual OptionNode Round(OptionNode node, float threshold) => Branching.Round(node, threshold);

    /// <summary>Looks for a good plan near a leaf that was rounded from a node.</summary>
    public virtual void Improve(OptionNode leaf, OptionNode node, Incumbent best, CancellationToken stop)
    {
    }

    /// <summary>May go on improving the best plan, or looking for a first, after a node that has taken so much work.</summary>
    public virtual void Polish(OptionNode node, long work, Incumbent best, CancellationToken stop)
    {
    }

    /// <summary>Offers the best plan of a leaf, unless none can beat the cutoff.</summary>
    /// <returns>A bound for the leaf. Where it falls short of the cutoff and <see cref="Refine"/> cannot help, it is unresolved.</returns>
    public abstract double Close(OptionNode leaf, Incumbent best, CancellationToken stop);

    /// <summary>Splits options whose costs are understated by enough to matter.</summary>
    /// <param name="node">The node, which keeps all of its plans.</param>
    /// <param name="shortfall">How far its bound lies below the cost of the best plan.</param>
    /// <returns>Whether it split any.</returns>
    public virtual bool Refine(OptionNode node, double shortfall) => false;
}
