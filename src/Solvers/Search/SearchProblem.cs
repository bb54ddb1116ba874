using Lineup.Lagrangian;
using Lineup.Linear.Cuts;

namespace Lineup.Search;

/// <summary>What Lagrangian branch and bound needs of a problem. It is immutable, and every thread shares it.</summary>
internal abstract class SearchProblem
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

    /// <summary>About how long one step of an ascent takes for each item that is left, to choose the grain of the work.</summary>
    public abstract double StepSecondsPerItem { get; }

    /// <summary>The effort of a root's next ascent. Where the root is all that is asked for, it goes on to the longest.</summary>
    public Effort RootEffort(Node root, bool rootOnly) => Effort.Root(Math.Min(root.Ascents, rootOnly ? 4 : RootAscents - 1));

    /// <summary>Presolves, and offers a first plan if one is easy to find.</summary>
    public abstract PresolveResult Presolve(Incumbent best, CancellationToken stop);

    /// <summary>The working parts for one thread.</summary>
    public abstract (Relaxation Relaxation, Completion Completion) CreateWorker();

    /// <summary>How a general MIP is likely to fare on a root that is ready to branch.</summary>
    public virtual MipProspect ProspectOf(Node root) => MipProspect.None;

    /// <summary>Whether branch and cut is likely to settle a root sooner than Lagrangian branch and bound.</summary>
    public virtual bool PrefersCuts(Node root) => false;

    /// <summary>Whether it is likely to, once a short Lagrangian tree has failed.</summary>
    public virtual bool FallsBackOnCuts() => false;

    /// <summary>The linear form of a root that goes to branch and cut, or <see langword="null"/> if it is too large.</summary>
    /// <param name="root">The root, with its fixings.</param>
    /// <param name="slack">How far the cutoff lies above L(λ) at the root's multipliers.</param>
    public virtual Formulation? Formulate(Node root, double slack) => null;

    /// <summary>The public form of a plan that was offered to an <see cref="Incumbent"/>.</summary>
    public abstract object ReadPlan(byte[] plan);

    /// <summary>Why there is no plan, when the search has ended without one.</summary>
    public abstract string WhyNoPlan();
}

/// <summary>What a presolve found.</summary>
/// <param name="Root">
/// The node that holds an optimal plan, or <see langword="null"/> if there is no plan or the presolve was stopped.
/// </param>
internal sealed record PresolveResult(Node? Root)
{
    /// <summary>Why there is no plan; empty unless that is proven.</summary>
    public IReadOnlyList<string> Reasons { get; init; } = [];

    public Dictionary<string, double> Statistics { get; init; } = [];
}

/// <summary>Makes plans from nodes, on one thread.</summary>
internal abstract class Completion
{
    /// <summary>Looks for a good plan near a leaf that was rounded from a node. An <see cref="INodeSolver"/> is not asked.</summary>
    public virtual void Improve(Node leaf, Node node, Incumbent best, CancellationToken stop)
    {
    }

    /// <summary>Offers the best plan of a leaf, unless none can beat the cutoff.</summary>
    /// <returns>A bound for the leaf. It falls short of the cutoff only when stopped, or where <see cref="Refine"/> can help.</returns>
    public abstract double Close(Node leaf, Incumbent best, CancellationToken stop);

    /// <summary>Hands the root, with its fixings, to a general MIP, and offers the plans that it finds.</summary>
    /// <returns>A bound for the root, which need not pass the cutoff; minus infinity if the MIP is too large or got nowhere.</returns>
    public virtual double SolveByMip(Node root, Incumbent best, TimeSpan limit, CancellationToken stop) => double.NegativeInfinity;

    /// <summary>
    /// The last resort when the tree has ended short of a proof: the whole instance, in a MIP with its tightest tolerances.
    /// </summary>
    /// <inheritdoc cref="SolveByMip" path="/returns"/>
    public virtual double Settle(Incumbent best, CancellationToken stop) => double.NegativeInfinity;

    /// <summary>Splits options whose costs are understated by enough to matter.</summary>
    /// <param name="node">The node, which keeps all of its plans.</param>
    /// <param name="shortfall">How far its bound lies below the cost of the best plan.</param>
    /// <returns>Whether it split any.</returns>
    public virtual bool Refine(Node node, double shortfall) => false;
}
