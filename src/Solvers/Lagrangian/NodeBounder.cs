namespace Lineup.Lagrangian;

/// <summary>Gives nodes their Lagrangian bounds, on one thread: an ascent finds the multipliers, and a pricing certifies them.</summary>
internal sealed class NodeBounder(Relaxation relaxation)
{
    /// <summary>Below this share of the cutoff, single precision cannot tell whether a bound reaches it.</summary>
    public const double FloatNoise = 1e-6;

    /// <summary>A leaf is bounded again while that gains this share of its distance to the cutoff.</summary>
    private const double LeafGain = 0.1;

    public Ascent Ascent { get; } = new(relaxation);

    public Selection Selection { get; } = new();

    /// <summary>Raises a node's bound by an ascent, and leaves the selection ready for fixing.</summary>
    public void Bound(OptionNode node, double cutoff, Effort effort, CancellationToken stop)
    {
        node.IsFresh = false;
        if (!Ascent.Begin(node, cutoff, effort))
        {
            node.Bound = double.PositiveInfinity;
            return;
        }

        Ascent.Run(stop);
        Ascent.End(node);
        double bound = Certify(node, closely: false);
        if (bound < cutoff && bound > cutoff * (1 - FloatNoise))
        {
            bound = Math.Max(bound, Certify(node, closely: true));
        }

        node.Bound = Math.Max(node.Bound, bound);
    }

    /// <summary>As <see cref="Bound"/>, by an ascent on the node's core. Says whether that could be done.</summary>
    public bool Sift(OptionNode node, double cutoff, CancellationToken stop)
    {
        node.IsFresh = false;
        if (!Sifting.Ascend(Ascent, node, cutoff, node.Depth == 0 ? Effort.Root(Math.Min(2 + (node.Ascents / 2), 3)) : Effort.Node, stop))
        {
            return false;
        }

        // A pricing of every option takes long, and is worth overrunning the limit for only while there is no bound at all.
        if (!stop.IsCancellationRequested || node.Ascents == 0)
        {
            relaxation.Load(node.Options, Ascent.Best);
            node.Bound = Math.Max(node.Bound, Certify(node, closely: false));
            Sifting.Renew(node, Selection.Values(node.Options.Length));
        }

        return true;
    }

    /// <summary>Whether a leaf is worth solving, once it has been bounded for as long as that gains.</summary>
    public bool MayBeat(OptionNode leaf, double cutoff, CancellationToken stop)
    {
        for (double before = double.NegativeInfinity; leaf.Bound < cutoff && !stop.IsCancellationRequested; before = leaf.Bound)
        {
            Bound(leaf, cutoff, Effort.Patient, stop);
            if (!(leaf.Bound - before > LeafGain * (cutoff - leaf.Bound)))
            {
                break;
            }
        }

        return leaf.Bound < cutoff;
    }

    /// <summary>Fixes what a cutoff allows in a root, at its own multipliers.</summary>
    /// <returns>How far the cutoff lies above L(λ).</returns>
    public double Fix(OptionNode root, double cutoff, CancellationToken stop)
    {
        double known = root.Bound;
        root.Bound = double.NegativeInfinity;
        Bound(root, cutoff, Effort.None, stop);
        double slack = cutoff - root.Bound;
        if (slack > 0)
        {
            Selection.FixByReducedCost(root, cutoff, new float[root.Options.Length]);
        }

        root.Bound = Math.Max(root.Bound, known);
        return root.Bound < cutoff ? slack : 0;
    }

    private double Certify(OptionNode node, bool closely) =>
        Selection.Bound(node, relaxation.Constant + relaxation.Certify(Ascent.Best, Selection.Values(node.Options.Length), closely));
}
