using Lineup.Linear.Simplex;
using Lineup.Search;
using Lineup.Work;

namespace Lineup.Linear.Cuts;

/// <summary>Branch and cut on one thread: rounds of cuts at the root, and then a <see cref="CutTree"/>.</summary>
internal sealed class CutSearcher
{
    private const int MostRounds = 60;
    private const int ZeroHalfCutsInARound = 300;
    private const int GomoryCutsInARound = 50;

    /// <summary>Gomory's cuts are denser, so they are taken only in a round with fewer {0, ½}-cuts than this.</summary>
    private const int FewCuts = 10;

    /// <summary>Cutting ends when three rounds gain less than this share both of what all have gained and of what is left.</summary>
    private const double LeastProgress = 0.05;

    /// <summary>Within this gap, the first rounds of cuts come before any heuristic, since they often leave a whole solution.</summary>
    private const double SmallGap = 0.01;

    private readonly NodeLp lp;
    private readonly PlanFinder plans;
    private readonly CutTree tree;

    public CutSearcher(Formulation formulation, double unit)
    {
        lp = new NodeLp(formulation, unit);
        var branching = new ReliabilityBranching(lp);
        plans = new PlanFinder(lp, branching);
        tree = new CutTree(lp, branching, plans.Offer) { Interlude = plans.LookIfDue };
    }

    public long Pivots => lp.Simplex.Pivots;

    /// <summary>Bounds the root, looks for plans, and adds cuts for as long as they gain.</summary>
    /// <returns>A bound for the root's plans that beat the cutoff.</returns>
    public double CutRoot(Incumbent best, CancellationToken stop)
    {
        int[] whole = [.. Enumerable.Range(0, lp.Program.Columns).Where(column => lp.Program.IsWhole[column])];
        var bounds = new List<double>();
        double bound = double.NegativeInfinity;
        while (Solve() && bounds.Count < MostRounds)
        {
            bool mayLook = bounds.Count > 2 || best.Cutoff - lp.Bound > SmallGap * lp.Bound;
            if (mayLook && plans.LookIfDue([], best, stop) && !Solve())
            {
                break;
            }

            lp.NarrowRoot(lp.FixByReducedCost(best.Cutoff, whole));
            bounds.Add(lp.Bound);
            bool tailsOff = bounds is [var first, .., var earlier, _, _, var last]
                && last - earlier <= LeastProgress * Math.Min(best.Cutoff - last, last - first);
            if (tailsOff || Separate(stop) is not [_, ..] cuts)
            {
                break;
            }

            lp.DropIdleCuts();
            cuts.ForEach(lp.Add);
        }

        lp.DropIdleCuts(mostLooks: 1);
        return bound;

        bool Solve()
        {
            LpEnd end = lp.Narrow([]) ? lp.Solve(best.Cutoff, rounds: 100, stop) : LpEnd.Cutoff;
            bound = Math.Max(bound, end == LpEnd.Cutoff ? best.Cutoff : lp.Bound);
            return end == LpEnd.Optimal;
        }
    }

    /// <inheritdoc cref="Searcher.Search"/>
    public Tally Search(OpenNodes open, Incumbent best, Orders orders, Slice slice)
    {
        var tally = new Tally();
        (long pivots, double start) = (Pivots, slice.Seconds);
        tree.Search(open, best, tally, () => slice.IsOver || orders.WantsBack(open.Count, best.Plan is not null, slice), slice.Stop);
        tally.Pivots = Pivots - pivots;
        tally.Seconds = slice.Seconds - start;
        return tally;
    }

    /// <summary>Saves what the root has found, so that another thread or activity need not find it again.</summary>
    public void Write(BinaryWriter writer)
    {
        lp.Write(writer);
        plans.Write(writer);
        writer.Write(tree.ZeroHalf is not null);
    }

    /// <summary>Takes up what was saved, for the same root.</summary>
    public void Read(BinaryReader reader)
    {
        lp.Read(reader);
        plans.Read(reader);
        tree.ZeroHalf = reader.ReadBoolean() ? new ZeroHalfCuts(lp) : null;
    }

    /// <summary>A round of the root's cuts. Once it has had {0, ½}-cuts, the nodes look for those too.</summary>
    private List<Cut> Separate(CancellationToken stop)
    {
        ZeroHalfCuts zeroHalf = tree.ZeroHalf ?? new ZeroHalfCuts(lp);
        List<Cut> cuts = zeroHalf.Separate(ZeroHalfCutsInARound);
        tree.ZeroHalf ??= cuts.Count > 0 ? zeroHalf : null;
        return cuts.Count < FewCuts ? [.. cuts, .. new GomoryCuts(lp).Separate(GomoryCutsInARound, stop)] : cuts;
    }
}
