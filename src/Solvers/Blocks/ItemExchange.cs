using Lineup.Lagrangian;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Blocks;

/// <summary>
/// Local search on the open items. A move closes one, or none, lets the multipliers rise to the gap that it leaves, and opens the closed
/// item that they then value most. Most moves are refuted by their Lagrangian bound, and only the others are solved.
/// </summary>
/// <param name="model">The program.</param>
/// <param name="solve">Offers the plan of a leaf.</param>
internal sealed class ItemExchange(BlockModel model, Func<OptionNode, Incumbent, CancellationToken, double> solve)
{
    /// <summary>It may take this much work for each tick of the search around it, beside a first allowance.</summary>
    private const double Share = 0.4;
    private const long Allowance = 20 * WorkClock.Millisecond;
    private const int Entrants = 2;

    private readonly BlockProgram program = model.Program;
    private readonly BlockRelaxation pricing = new(model);
    private readonly NodeBounder bounder = new(new BlockRelaxation(model));
    private readonly NodeBounder gaps = new(new BlockRelaxation(model) { HeedsCovers = false });
    private readonly Floats multipliers = new(model.Multipliers);
    private OptionNode? current;
    private byte[]? plan;
    private int cursor;

    /// <summary>The moves that are still to be tried on the best plan.</summary>
    private int moves;
    private long credit = Allowance;

    /// <summary>
    /// Tries moves on the best plan for as long as its share of so much more work allows. With no plan, it grows a leaf into one.
    /// </summary>
    public void Run(Func<OptionNode> rounded, long work, Incumbent best, CancellationToken stop)
    {
        long start = WorkClock.Now;
        credit = Math.Min(credit + (long)(Share * work), 50 * Allowance);
        while (WorkClock.Now - start < credit && !stop.IsCancellationRequested)
        {
            if (best.Plan is { } latest && latest != plan)
            {
                plan = latest;
                current = Leaf(BlockSolution.Read(Bytes.Read(plan)).Items, rounded().Multipliers);
                bounder.Bound(current, 1.01 * best.Cutoff, Effort.Patient, stop);
                moves = current.Options.Length;
            }

            if (plan is null ? !Grow(current ??= rounded(), best, stop) : moves-- <= 0)
            {
                break;
            }

            if (plan is not null)
            {
                Move(current!, current!.Options[cursor++ % current.Options.Length].Item, best, stop);
            }
        }

        credit -= WorkClock.Now - start;
    }

    private OptionNode Leaf(IEnumerable<int> items, float[] start) => new()
    {
        Options = [.. items.Append(model.Columns).Distinct().Order().Select(item => new Option(item, 0, 1, Forced: true, Counted: false))],
        Multipliers = start,
        Depth = 1,
    };

    private bool Grow(OptionNode leaf, Incumbent best, CancellationToken stop)
    {
        gaps.Bound(leaf, best.Cutoff, Effort.Node, stop);
        int[] items = Array.ConvertAll(leaf.Options, option => option.Item);
        current = BestClosed(items, -1, leaf.Multipliers) is [var entrant, ..] ? Leaf([.. items, entrant], leaf.Multipliers) : null;
        if (current is not null)
        {
            solve(current, best, stop);
        }

        return current is not null;
    }

    /// <summary>The item of the columns stands for closing none.</summary>
    private void Move(OptionNode from, int closed, Incumbent best, CancellationToken stop)
    {
        if (closed < model.Columns && program.Items[closed].IsRequired)
        {
            return;
        }

        int[] rest = [.. from.Options.Select(option => option.Item).Where(item => item != closed)];
        OptionNode without = Leaf(rest, from.Multipliers);
        if (closed < model.Columns && Try(without, best, stop))
        {
            return;
        }

        // The covers can refute a leaf before any step, and then leave its multipliers as they were.
        if (closed < model.Columns && without.Multipliers == from.Multipliers)
        {
            without.Bound = from.Bound;
            gaps.Bound(without, 1.01 * best.Cutoff, Effort.Node with { Steps = 12 }, stop);
        }

        _ = BestClosed(rest, closed, without.Multipliers).Any(entrant => Try(Leaf([.. rest, entrant], from.Multipliers), best, stop));
    }

    private int[] BestClosed(int[] open, int barred, float[] prices)
    {
        bool isFull = open.Count(item => item < model.Columns && program.Items[item].IsCounted) >= program.MostItems;
        double[] lacking = Array.ConvertAll(model.Covers, cover =>
            cover.Need - open.Where(item => item < model.Columns).Sum(item => cover.Capacities[item]));
        int[] closed =
        [
            .. Enumerable.Range(0, model.Columns).Except(open).Where(item => item != barred && !(isFull && program.Items[item].IsCounted)
                && (barred < 0 || model.Covers.Zip(lacking).All(own => own.First.Capacities[item] >= own.Second))),
        ];
        var values = new double[closed.Length];
        prices.CopyTo(multipliers.Values);
        pricing.Value(closed, multipliers, values);
        Array.Sort(values, closed);
        return closed[..Math.Min(Entrants, closed.Length)];
    }

    /// <summary>Whether a leaf holds a better plan.</summary>
    private bool Try(OptionNode leaf, Incumbent best, CancellationToken stop)
    {
        double cost = best.Cost;
        if (bounder.MayBeat(leaf, best.Cutoff, stop))
        {
            solve(leaf, best, stop);
        }

        return best.Cost < cost;
    }
}
