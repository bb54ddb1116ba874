using System.Numerics;
using System.Runtime.Intrinsics;
using Lineup.Lagrangian;

namespace Lineup.Unification;

/// <summary>
/// Add, drop and swap local search over affine options. Each demand keeps its two cheapest open options, so one pass over
/// a candidate's blocks values it against every open option at once. An uncovered demand pays a penalty.
/// </summary>
internal sealed class SwapSearch(UnificationModel model, CostBlocks blocks)
{
    private readonly Floats cheapest = new(model.Demands);
    private readonly Floats second = new(model.Demands);

    /// <summary>The place in <see cref="open"/> of each demand's cheapest option, or the place past the end for none.</summary>
    private readonly Floats owner = new(model.Demands);
    private readonly List<Offer> open = [];
    private double[] dropping = [];
    private double[] swapping = [];
    private float penalty;
    private int counted;

    /// <summary>Improves a set of options until no single move gains. It keeps to the limit on sizes, and may leave demands uncovered.</summary>
    /// <param name="start">The set to start from.</param>
    /// <param name="candidates">The options that may be added.</param>
    /// <param name="cutoff">The cost to beat, which sets the penalty.</param>
    /// <param name="stop">Ends the search with the set so far.</param>
    /// <returns>The set, and its cost with the penalties.</returns>
    public (List<(int Size, double Slope)> Offers, double Cost) Run(ReadOnlySpan<Option> start, ReadOnlySpan<Option> candidates, double cutoff, CancellationToken stop)
    {
        penalty = (float)Math.Min(2 * cutoff, 1e26);
        open.Clear();
        foreach (Option option in start)
        {
            open.Add(OfferOf(option));
        }

        double cost = DropWhileItGains(Measure());
        for (int next = 0, tried = 0; tried < candidates.Length && !stop.IsCancellationRequested; tried++, next = (next + 1) % candidates.Length)
        {
            Offer offer = OfferOf(candidates[next]);
            (double change, int leaving) = BestMove(offer);
            if (change < -1e-7 * cost && Apply(offer, leaving, cost) is { } lower)
            {
                (cost, tried) = (DropWhileItGains(lower), 0);
            }
        }

        return (open.ConvertAll(offer => (offer.Size, model.Costs[offer.Size].Piece(offer.Piece).Slope)), cost);
    }

    private Offer OfferOf(Option option)
    {
        (double intercept, float slope) = blocks.Terms(option.Item, option.Kind);
        return new Offer(option.Item, option.Kind, intercept, slope, model.Required[option.Item] ? 0 : 1);
    }

    /// <summary>Makes a move, and takes it back if the gain was only rounding.</summary>
    private double? Apply(Offer offer, int leaving, double cost)
    {
        Offer[] before = [.. open];
        open.Add(offer);
        if (leaving >= 0)
        {
            open.RemoveAt(leaving);
        }

        if (Measure() is var after && after < cost)
        {
            return after;
        }

        open.Clear();
        open.AddRange(before);
        Measure();
        return null;
    }

    private double DropWhileItGains(double cost)
    {
        while (true)
        {
            bool tooMany = counted > model.MostChosen;
            int best = -1;
            for (int place = 0; place < open.Count; place++)
            {
                best = (tooMany ? open[place].Counts > 0 : dropping[place] < 0) && (best < 0 || dropping[place] < dropping[best]) ? place : best;
            }

            if (best < 0)
            {
                return cost;
            }

            open.RemoveAt(best);
            cost = Measure();
        }
    }

    /// <summary>Finds each demand's two cheapest options, and what dropping each option would change. Gives the set's cost.</summary>
    private double Measure()
    {
        cheapest.Values[..model.Demands].Fill(penalty);
        cheapest.CopyTo(second);
        owner.Values.Fill(open.Count);
        if (dropping.Length <= open.Count)
        {
            (dropping, swapping) = (new double[(2 * open.Count) + 1], new double[(2 * open.Count) + 1]);
        }

        double cost = model.Constant / blocks.Unit;
        counted = 0;
        for (int place = 0; place < open.Count; place++)
        {
            (cost, counted, dropping[place]) = (cost + open[place].Intercept, counted + open[place].Counts, -open[place].Intercept);
            CostBlocks.Row row = blocks.RowOf(open[place].Size, open[place].Slope);
            for (int block = 0; block < row.Length; block++)
            {
                int vector = row.VectorOf(block);
                (Vector512<float> offered, Vector512<float> least) = (row[block], cheapest.Vectors[vector]);
                owner.Vectors[vector] = Vector512.ConditionalSelect(Vector512.LessThan(offered, least), Vector512.Create((float)place), owner.Vectors[vector]);
                second.Vectors[vector] = Vector512.MinNative(second.Vectors[vector], Vector512.MaxNative(offered, least));
                cheapest.Vectors[vector] = Vector512.MinNative(offered, least);
            }
        }

        for (int demand = 0; demand < model.Demands; demand++)
        {
            dropping[float.ConvertToIntegerNative<int>(owner.Values[demand])] += (double)second.Values[demand] - cheapest.Values[demand];
        }

        return cost + cheapest.Total();
    }

    /// <summary>The best change from adding an option, alone (-1) or in the place of an open one.</summary>
    private (double Change, int Leaving) BestMove(Offer offer)
    {
        Span<double> changes = swapping.AsSpan(0, open.Count + 1);
        dropping.AsSpan(0, changes.Length).CopyTo(changes);
        CostBlocks.Row row = blocks.RowOf(offer.Size, offer.Slope);
        Span<float> lanes = stackalloc float[Floats.Lanes];
        Vector512<float> gain = Vector512<float>.Zero;
        for (int block = 0; block < row.Length; block++)
        {
            int vector = row.VectorOf(block);
            (Vector512<float> offered, Vector512<float> least, Vector512<float> next) = (row[block], cheapest.Vectors[vector], second.Vectors[vector]);
            ulong nearer = Vector512.LessThan(offered, next).ExtractMostSignificantBits();
            if (nearer != 0)
            {
                gain += Vector512.MaxNative(least - offered, Vector512<float>.Zero);
                Vector512.MaxNative(offered, least).CopyTo(lanes);
                for (; nearer != 0; nearer &= nearer - 1)
                {
                    int lane = BitOperations.TrailingZeroCount(nearer);
                    int demand = (vector * Floats.Lanes) + lane;
                    changes[float.ConvertToIntegerNative<int>(owner.Values[demand])] -= (double)second.Values[demand] - lanes[lane];
                }
            }
        }

        bool full = counted + offer.Counts > model.MostChosen;
        (double best, int leaving) = (full ? double.PositiveInfinity : 0, -1);
        for (int place = 0; place < open.Count; place++)
        {
            if (changes[place] < best && (!full || open[place].Counts > 0))
            {
                (best, leaving) = (changes[place], place);
            }
        }

        return (offer.Intercept - Floats.Sum(gain) + best, leaving);
    }

    /// <summary>An option with its terms; it counts 1 towards the limit, or 0 if its size is required.</summary>
    private readonly record struct Offer(int Size, int Piece, double Intercept, float Slope, int Counts);
}
