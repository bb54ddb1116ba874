using Lineup.Linear.Simplex;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Linear.Cuts;

/// <summary>
/// The primal heuristics of branch and cut: the problem's own, diving, and a small search of the plans that agree with a node's solution
/// wherever that and the best plan agree (Danna, Rothberg and Le Pape, <i>Exploring relaxation induced neighborhoods to improve MIP
/// solutions</i>) or that round it (Berthold, <i>RENS: the optimal rounding</i>). They get fewer of the pivots while they fail.
/// </summary>
internal sealed class PlanFinder(NodeLp lp)
{
    private const int NeighbourhoodNodes = 300;

    /// <summary>A neighbourhood may take this much work, or half of what the pivots have taken so far.</summary>
    private const long LeastTicks = 30 * WorkClock.Millisecond;

    private const double FarGap = 0.05;

    /// <summary>A value within this of the best plan's agrees with it.</summary>
    private const double Agreement = 0.05;

    /// <summary>The pivots until the next look, as a multiple of the last look's: after a better plan, and at the most.</summary>
    private const double ShortestWait = 0.5;
    private const double LongestWait = 20;

    private readonly int[] guided = [.. lp.Formulation.Choices, .. lp.Formulation.Assignments];

    /// <summary>Their values in the best plan that this thread has seen, if any.</summary>
    private double[] guide = [];
    private double guideCost = double.PositiveInfinity;
    private double wait = 2;
    private long duePivots;
    private int looks;

    private long Allowance => Math.Max(LeastTicks, lp.Simplex.Ticks / 2);

    /// <summary>Solves a formulation whose choices are all made, looks for a plan from there, and gives the LP's bound.</summary>
    public static double SolveLeaf(Formulation leaf, Incumbent best, CancellationToken stop)
    {
        var lp = new NodeLp(leaf, best.Costing.Unit);
        LpEnd end = lp.Solve(best.Cutoff, 0, stop);
        double bound = lp.Bound;
        if (end == LpEnd.Optimal)
        {
            new PlanFinder(lp).Round([], new SearchContext(best, new Slice(long.MaxValue, stop)));
        }

        return bound;
    }

    /// <summary>Looks for plans from a solved node, if that is due.</summary>
    /// <returns>Whether it has, in which case the LP's boxes and solution are lost.</returns>
    public bool LookIfDue(BoundChange[] changes, SearchContext context)
    {
        (Incumbent best, CancellationToken stop) = (context.Best, context.Stop);
        (long pivots, double before) = (lp.Simplex.Pivots, best.Cost);
        if (pivots < duePivots)
        {
            return false;
        }

        lp.Formulation.Improve(lp.Simplex.Values, best, stop);
        if (best.Plan is { } plan && best.Cost < guideCost && lp.Formulation.ValuesIn(plan) is { } values)
        {
            (guide, guideCost) =
                (Array.ConvertAll(guided, variable => variable < values.Length ? values[variable] : double.NaN), best.Cost);
        }

        if (guide is not [] && ++looks % 3 != (IsFar(best) ? 1 : 0))
        {
            SearchNeighbourhood(context);
        }
        else
        {
            Round(changes, context);
        }

        // The node is solved again next, and that must not make another look due.
        lp.Narrow(changes);
        lp.Solve(best.Cutoff, rounds: 1, stop);
        wait = best.Cost < before ? ShortestWait : Math.Min(best.Plan is null ? 1 : LongestWait, 2 * wait);
        duePivots = lp.Simplex.Pivots + 50 + (long)(wait * (lp.Simplex.Pivots - pivots));
        return true;
    }

    /// <summary>Makes a look due if the best plan is still far off, as when cuts have made the LP a better guide.</summary>
    public void Hasten(Incumbent best)
    {
        if (IsFar(best))
        {
            (duePivots, looks, wait) = (0, 0, 2);
        }
    }

    /// <summary>Offers the plan of the LP's whole solution.</summary>
    public void Offer(SearchContext context)
    {
        Incumbent best = context.Best;
        double before = best.Cost;
        double[] choices = Array.ConvertAll(guided, variable => Math.Round(lp.Values[variable]));
        lp.OfferPlan(best, context.Stop);
        if (best.Cost < before)
        {
            (guide, guideCost) = (choices, best.Cost);
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<double>(guide);
        writer.Write(duePivots - lp.Simplex.Pivots);
    }

    public void Read(BinaryReader reader)
    {
        guide = reader.ReadArray<double>();
        duePivots = reader.ReadInt64();
    }

    private bool IsFar(Incumbent best) => best.Plan is null || best.Cutoff - lp.Bound > FarGap * Math.Abs(lp.Bound);

    private void SearchNeighbourhood(SearchContext context)
    {
        var agreed = new List<BoundChange>();
        foreach ((int place, int variable) in guided.Index())
        {
            if (Math.Abs(lp.Values[variable] - guide[place]) < Agreement)
            {
                agreed.Add(new BoundChange(variable, guide[place], guide[place]));
            }
        }

        Search([.. agreed], context);
    }

    /// <summary>
    /// Dives from a solved node. While the best plan is far off, it first searches the roundings of that node's solution.
    /// </summary>
    private void Round(BoundChange[] changes, SearchContext context)
    {
        if (IsFar(context.Best) && lp.Fractional().Count > 0)
        {
            (double[] values, double before) = (lp.Values, context.Best.Cost);
            Search([.. changes,
                .. guided.Select(own => new BoundChange(own, Math.Floor(values[own] + 1e-6), Math.Ceiling(values[own] - 1e-6)))], context);
            if (context.Best.Cost < before || !lp.Narrow(changes) || lp.Solve(context.Best.Cutoff, 0, context.Stop) != LpEnd.Optimal)
            {
                return;
            }
        }

        if (Dive(changes, context.Best.Cutoff, context.Stop))
        {
            Offer(context);
        }
    }

    /// <summary>Rounds up the variable that is nearest to that, or down if that fails, until all are whole or its work is spent.</summary>
    /// <returns>Whether it got there below the cutoff.</returns>
    private bool Dive(BoundChange[] changes, double cutoff, CancellationToken stop)
    {
        List<BoundChange> path = [.. changes];
        (LpEnd end, long last) = (LpEnd.Optimal, WorkClock.Now + (4 * Allowance));
        while (end == LpEnd.Optimal && lp.Fractional() is [_, ..] fractional)
        {
            int variable = fractional.MaxBy(one => lp.Values[one] - Math.Floor(lp.Values[one]));
            BoundChange down = lp.Down(variable);
            path.Add(lp.Up(variable));
            lp.Apply(path[^1]);
            end = WorkClock.Now < last ? lp.Solve(cutoff, 0, stop) : LpEnd.Stopped;
            if (end == LpEnd.Cutoff)
            {
                path[^1] = down;
                lp.Narrow([.. path]);
                end = lp.Solve(cutoff, 0, stop);
            }
        }

        return end == LpEnd.Optimal;
    }

    private void Search(BoundChange[] changes, SearchContext context)
    {
        long ticks = Math.Min(lp.LastTick - WorkClock.Now, (context.Best.Plan is null ? 8 : 1) * Allowance);
        var start = new LpNode(changes) { Bound = double.NegativeInfinity };
        SearchContext nested = context.Nested(NeighbourhoodNodes, context.Pseudocosts, ticks);
        TreeSearch.From(new LpNodes(lp, this, isHeuristic: true), start, nested, context.Best.Plan is null ? 0 : long.MaxValue);
    }
}
