using Lineup.Linear.Cuts;
using Lineup.Tree;

namespace Lineup.Lagrangian;

/// <summary>What Lagrangian branch and bound needs of a problem. It is immutable, and every thread shares it.</summary>
internal abstract class LagrangianProblem
{
    /// <summary>The money that one unit of the relaxation stands for: a power of two.</summary>
    public abstract double Unit { get; }

    /// <summary>More than any plan costs.</summary>
    public abstract double Ceiling { get; }

    /// <summary>Whether some best plan of every node costs a whole amount.</summary>
    public virtual bool HasWholeCosts => false;

    /// <summary>Whether a leaf takes so long to solve that one should be bounded first.</summary>
    public virtual bool HasSlowLeaves => false;

    /// <summary>
    /// The ascents that a root has at the least while its weights are unsettled, and before it goes to branch and cut. Each is twice as
    /// long as the one before, and any further ones are as long as the last.
    /// </summary>
    public virtual int RootAscents => 5;

    /// <summary>
    /// Whether its nodes' bounds lie so far below their plans, and its ascents cost so much, that each branch should be chosen with care
    /// and the best node should come soon again. Its items must have one option each.
    /// </summary>
    public virtual bool HasWideGaps => false;

    /// <summary>
    /// With wide gaps: the sets of items whose counts may be branched on. Its relaxation must price a node's limits on them.
    /// </summary>
    public virtual int[][] Families => [];

    /// <summary>About how long one step of an ascent takes for each item that is left, to choose the grain of the work.</summary>
    public abstract double StepSecondsPerItem { get; }

    /// <summary>The effort of a root's next ascent. Where the root is all that is asked for, it goes on to the longest.</summary>
    public Effort RootEffort(OptionNode root, bool rootOnly) => Effort.Root(Math.Min(root.Ascents, rootOnly ? 4 : RootAscents - 1));

    /// <summary>Presolves, and offers a first plan if one is easy to find.</summary>
    /// <returns>The node that holds an optimal plan, or <see langword="null"/> if there is no plan or the presolve was stopped.</returns>
    public abstract OptionNode? Presolve(SearchContext context);

    /// <summary>A relaxation for one thread.</summary>
    public abstract Relaxation CreateRelaxation();

    /// <summary>The search of its nodes.</summary>
    public abstract SearchMethod CreateSearch(bool rootOnly, IFanOut fanOut);

    public virtual OptionNode ReadNode(BinaryReader state) => OptionNode.Read(state);

    /// <summary>Whether branch and cut is likely to settle a root sooner than Lagrangian branch and bound.</summary>
    public virtual bool PrefersCuts(OptionNode root) => false;

    /// <summary>The linear form of a root that goes to branch and cut, or <see langword="null"/> if it has none or is too large.</summary>
    /// <param name="root">The root, with its fixings.</param>
    /// <param name="slack">How far the cutoff lies above L(λ) at the root's multipliers.</param>
    /// <param name="stop">Abandons the building.</param>
    public abstract Formulation? Formulate(OptionNode root, double slack, CancellationToken stop);

    /// <summary>The public form of a plan that was offered to an <see cref="Incumbent"/>.</summary>
    public abstract object ReadPlan(byte[] plan);

    /// <summary>Why there is no plan, when the search has ended without one.</summary>
    public abstract IReadOnlyList<string> WhyNoPlan(CancellationToken stop);
}
