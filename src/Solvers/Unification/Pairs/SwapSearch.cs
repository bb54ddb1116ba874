using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lineup.Lagrangian;
using Lineup.Work;

namespace Lineup.Unification.Pairs;

/// <summary>
/// Add, drop and swap local search over affine options, after Whitaker, <i>A fast algorithm for the greedy interchange for large-scale
/// clustering and median location problems</i>. Each demand keeps its two cheapest open options, so one pass over a candidate's blocks
/// values it against every open option at once. A move renews only the blocks that it touches. An uncovered demand pays a penalty.
/// </summary>
internal sealed class SwapSearch(PairCosts blocks)
{
    private readonly PairReader reader = blocks.CreateReader();
    private readonly Floats cheapest = new(blocks.Demands);
    private readonly Floats second = new(blocks.Demands);

    /// <summary>One more than the place in <see cref="open"/> of each demand's cheapest option, or 0 for none.</summary>
    private readonly Floats owner = new(blocks.Demands);

    /// <summary><see cref="second"/> in the blocks that are being renewed, and 0 in the others.</summary>
    private readonly Floats limits = new(blocks.Demands);
    private readonly bool[] isStale = new bool[Floats.Padded(blocks.Demands) / Floats.Lanes];
    private readonly List<Offer> open = [];

    /// <summary>By owner: what dropping it would change, and what the candidate at hand would spare of that.</summary>
    private double[] dropping = [];
    private double[] spared = [];
    private int[] touched = [];
    private int cheapestDrop;
    private int cheapestCountedDrop;
    private float penalty;
    private int counted;

    /// <summary>
    /// Improves a set of options until no single move gains. It keeps to the limit on sizes, and may leave demands uncovered.
    /// </summary>
    /// <param name="start">The set to start from.</param>
    /// <param name="candidates">The options that may be added.</param>
    /// <param name="cutoff">The cost to beat, which sets the penalty.</param>
    /// <param name="stop">Ends the search with the set so far.</param>
    /// <returns>The set, and its cost with the penalties.</returns>
    public (List<(int Size, int Piece)> Offers, double Cost) Run(
        ReadOnlySpan<Option> start, ReadOnlySpan<Option> candidates, double cutoff, CancellationToken stop)
    {
        penalty = (float)Math.Clamp(2 * cutoff, 1e-20, 1e26);
        open.Clear();
        foreach (Option option in start)
        {
            open.Add(OfferOf(option));
        }

        Array.Fill(isStale, true);
        Renew();
        double cost = DropWhileItGains(Measure());
        for (int next = 0, tried = 0; tried < candidates.Length && !stop.IsCancellationRequested; tried++)
        {
            Offer offer = OfferOf(candidates[next]);
            next = (next + 1) % candidates.Length;
            (double change, int leaving) = BestMove(offer);
            if (change < -1e-7 * cost && Apply(offer, leaving, cost) is { } lower)
            {
                (cost, tried) = (DropWhileItGains(lower), 0);
            }
        }

        return (open.ConvertAll(offer => (offer.Size, offer.Piece)), cost);
    }

    private Offer OfferOf(Option option)
    {
        (double intercept, float slope) = blocks.Terms(option.Item, option.Kind);
        return new Offer(option.Item, option.Kind, intercept, slope, blocks.IsRequired(option.Item) ? 0 : 1);
    }

    /// <summary>Makes a move, and takes it back if the gain was only rounding.</summary>
    private double? Apply(Offer offer, int leaving, double cost)
    {
        Offer? left = leaving >= 0 ? open[leaving] : null;
        Add(offer);
        if (leaving >= 0)
        {
            Drop(leaving);
        }

        if (Measure() is var after && after < cost)
        {
            return after;
        }

        if (left is { } back)
        {
            Add(back);
        }

        Drop(leaving >= 0 ? leaving : open.Count - 1);
        Measure();
        return null;
    }

    private double DropWhileItGains(double cost)
    {
        while (true)
        {
            int best = counted > blocks.MostChosen ? cheapestCountedDrop : dropping[cheapestDrop] < 0 ? cheapestDrop : 0;
            if (best == 0)
            {
                return cost;
            }

            Drop(best - 1);
            cost = Measure();
        }
    }

    private void Add(Offer offer)
    {
        open.Add(offer);
        Enter(open.Count - 1, onlyStale: false);
    }

    /// <summary>Takes an option out. The last one takes its place.</summary>
    private void Drop(int place)
    {
        TensorPrimitives.Add(second.Values, 1e-29f, limits.Values);
        reader.Within(limits);
        PairRow row = reader.RowOf(open[place].Size, open[place].Slope);
        for (int block = 0; block < row.Length; block++)
        {
            isStale[row.VectorOf(block)] = Vector512.LessThanOrEqualAny(row[block], second.Vectors[row.VectorOf(block)]);
        }

        (Vector512<float> last, Vector512<float> moved) = (Vector512.Create((float)open.Count), Vector512.Create(place + 1f));
        foreach (ref Vector512<float> owners in owner.Vectors)
        {
            owners = Vector512.ConditionalSelect(Vector512.Equals(owners, last), moved, owners);
        }

        open[place] = open[^1];
        open.RemoveAt(open.Count - 1);
        Renew();
    }

    /// <summary>Finds the two cheapest options anew in the stale blocks.</summary>
    private void Renew()
    {
        for (int vector = 0; vector < isStale.Length; vector++)
        {
            if (isStale[vector])
            {
                (cheapest.Vectors[vector], second.Vectors[vector]) = (Vector512.Create(penalty), Vector512.Create(penalty));
                owner.Vectors[vector] = Vector512<float>.Zero;
            }
        }

        cheapest.Values[blocks.Demands..].Clear();
        second.Values[blocks.Demands..].Clear();
        for (int place = 0; place < open.Count; place++)
        {
            // The limits tighten as options enter, so that an unlisted row soon holds only the blocks near it.
            if (!reader.IsComplete && (place == 0 || (place >= 16 && int.IsPow2(place))))
            {
                for (int vector = 0; vector < isStale.Length; vector++)
                {
                    limits.Vectors[vector] = isStale[vector] ? second.Vectors[vector] : Vector512<float>.Zero;
                }

                reader.Within(limits);
            }

            Enter(place, onlyStale: true);
        }

        Array.Clear(isStale);
    }

    private void Enter(int place, bool onlyStale)
    {
        PairRow row = reader.RowOf(open[place].Size, open[place].Slope);
        for (int block = 0; block < row.Length; block++)
        {
            int vector = row.VectorOf(block);
            if (!onlyStale || isStale[vector])
            {
                (Vector512<float> offered, Vector512<float> least) = (row[block], cheapest.Vectors[vector]);
                Vector512<float> isCheapest = Vector512.LessThan(offered, least);
                owner.Vectors[vector] = Vector512.ConditionalSelect(isCheapest, Vector512.Create(place + 1f), owner.Vectors[vector]);
                second.Vectors[vector] = Vector512.MinNative(second.Vectors[vector], Vector512.MaxNative(offered, least));
                cheapest.Vectors[vector] = Vector512.MinNative(offered, least);
            }
        }
    }

    /// <summary>Finds what dropping each option would change, and gives the set's cost.</summary>
    private double Measure()
    {
        if (dropping.Length <= open.Count)
        {
            int room = (2 * open.Count) + 2;
            (dropping, spared, touched) = (new double[room], new double[room], new int[room + 1]);
        }

        double cost = blocks.Constant / blocks.Unit;
        (counted, cheapestDrop, cheapestCountedDrop, dropping[0]) = (0, 0, 0, double.PositiveInfinity);
        for (int place = 0; place < open.Count; place++)
        {
            (cost, counted, dropping[place + 1]) = (cost + open[place].Intercept, counted + open[place].Counts, -open[place].Intercept);
        }

        ReadOnlySpan<float> owners = owner.Values, seconds = second.Values, firsts = cheapest.Values;
        for (int demand = 0; demand < owners.Length; demand++)
        {
            dropping[float.ConvertToIntegerNative<int>(owners[demand])] += (double)seconds[demand] - firsts[demand];
        }

        for (int place = 1; place <= open.Count; place++)
        {
            cheapestDrop = dropping[place] < dropping[cheapestDrop] ? place : cheapestDrop;
            cheapestCountedDrop = open[place - 1].Counts > 0 && dropping[place] < dropping[cheapestCountedDrop]
                ? place
                : cheapestCountedDrop;
        }

        reader.Within(second);
        WorkClock.Add(6L * blocks.Demands);
        return cost + cheapest.Total();
    }

    /// <summary>The best change from adding an option, alone (-1) or in the place of an open one.</summary>
    private (double Change, int Leaving) BestMove(Offer offer)
    {
        PairRow row = reader.RowOf(offer.Size, offer.Slope);
        WorkClock.Add(30 + (row.Length * (reader.IsComplete ? 8L : 25L)));
        Span<float> lanes = stackalloc float[Floats.Lanes];
        ReadOnlySpan<float> owners = owner.Values;
        Vector512<float> gain = Vector512<float>.Zero;
        int count = 0;
        for (int block = 0; block < row.Length; block++)
        {
            int vector = row.VectorOf(block);
            (Vector512<float> offered, Vector512<float> least) = (row[block], cheapest.Vectors[vector]);
            Vector512<float> saved =
            Vector512.MaxNative(second.Vectors[vector] - Vector512.MaxNative(offered, least), Vector512<float>.Zero);
            gain += Vector512.MaxNative(least - offered, Vector512<float>.Zero);
            ulong nearer = Vector512.GreaterThan(saved, Vector512<float>.Zero).ExtractMostSignificantBits();
            if (nearer != 0 && Vector512.EqualsAll(owner.Vectors[vector], Vector512.Create(owners[vector * Floats.Lanes])))
            {
                Spare(owners[vector * Floats.Lanes], Vector512.Sum(Vector512.WidenLower(saved) + Vector512.WidenUpper(saved)), ref count);
                continue;
            }

            for (saved.CopyTo(lanes); nearer != 0; nearer &= nearer - 1)
            {
                int lane = BitOperations.TrailingZeroCount(nearer);
                Spare(owners[(vector * Floats.Lanes) + lane], lanes[lane], ref count);
            }
        }

        bool full = counted + offer.Counts > blocks.MostChosen;
        (double best, int leaving) = full ? (dropping[cheapestCountedDrop], cheapestCountedDrop) : (0, 0);
        foreach (int place in touched.AsSpan(0, count))
        {
            if (dropping[place] - spared[place] < best && (!full || open[place - 1].Counts > 0))
            {
                (best, leaving) = (dropping[place] - spared[place], place);
            }

            spared[place] = 0;
        }

        return (offer.Intercept - Floats.Sum(gain) + best, leaving - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spare(float owning, double amount, ref int count)
    {
        int place = touched[count] = float.ConvertToIntegerNative<int>(owning);
        count += spared[place] == 0 ? 1 : 0;
        spared[place] += amount;
    }

    /// <summary>An option with its terms; it counts 1 towards the limit, or 0 if its size is required.</summary>
    private readonly record struct Offer(int Size, int Piece, double Intercept, float Slope, int Counts);
}
