using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Lineup.Fleet.Plain;

/// <summary>
/// For each slot, the jobs that pay more than they cost, by what they gain for a unit of the product. A job is a key: the
/// bits of that gain, with its place in the slot in the lowest ones. The gain is read back with those bits set, which
/// overstates it in the twelfth digit or so and keeps every bound valid.
/// </summary>
internal sealed class JobRanking
{
    private const int Lanes = FleetModel.Lanes;

    /// <summary>Up to this many keys, counting the larger ones in vectors beats a sort that branches.</summary>
    private const int MostToCount = 96;

    /// <summary>The share of the last job's gain below which jobs are at first passed over.</summary>
    private const double Bar = 0.75;

    private readonly FleetModel model;
    private readonly long[] keys;
    private readonly long[] found;
    private readonly int[] counts;
    private readonly double[] bars;
    private readonly long placeMask;

    public JobRanking(FleetModel model)
    {
        this.model = model;
        keys = new long[model.Cost.Length];
        counts = new int[model.Limit.Length];
        bars = new double[counts.Length];
        int widest = Lanes;
        for (int slot = 0; slot < counts.Length; slot++)
        {
            widest = Math.Max(widest, model.PairsOf(slot).To - model.PairsOf(slot).From);
        }

        found = new long[widest + (2 * Lanes)];
        placeMask = BitOperations.RoundUpToPowerOf2((uint)widest) - 1;
    }

    /// <summary>The keys of a slot as it was last ranked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<long> Of(int slot) => keys.AsSpan(model.FirstBlock[slot] * Lanes, counts[slot]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(long key) => (int)(key & placeMask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GainOf(long key) => BitConverter.Int64BitsToDouble(key | placeMask);

    /// <summary>Ranks a slot's jobs, the best first, at least as far as it takes to fill some units.</summary>
    /// <param name="slot">The slot.</param>
    /// <param name="prices">The multiplier of each job, and a vector's worth of padding.</param>
    /// <param name="room">The units.</param>
    public ReadOnlySpan<long> Rank(int slot, double[] prices, double room)
    {
        int count = counts[slot] = Gather(slot, prices, 0, room).Count;
        Span<long> ranked = keys.AsSpan(model.FirstBlock[slot] * Lanes, count);
        if (count > MostToCount)
        {
            found.AsSpan(0, count).CopyTo(ranked);
            ranked.Sort();
            ranked.Reverse();
            return ranked;
        }

        ref long first = ref MemoryMarshal.GetArrayDataReference(found);
        Vector512.Create(-1L).StoreUnsafe(ref first, (nuint)count);
        Vector512.Create(-1L).StoreUnsafe(ref first, (nuint)count + Lanes);
        if (count <= 2 * Lanes)
        {
            (Vector512<long> low, Vector512<long> high) = (Vector512.LoadUnsafe(ref first), Vector512.LoadUnsafe(ref first, Lanes));
            foreach (long key in found.AsSpan(0, count))
            {
                ranked[Above(low, key) + Above(high, key)] = key;
            }

            return ranked;
        }

        foreach (long key in found.AsSpan(0, count))
        {
            int rank = 0;
            for (nuint from = 0; from < (nuint)count; from += 2 * Lanes)
            {
                rank += Above(Vector512.LoadUnsafe(ref first, from), key) + Above(Vector512.LoadUnsafe(ref first, from + Lanes), key);
            }

            ranked[rank] = key;
        }

        return ranked;
    }

    /// <summary>
    /// Keeps just the best jobs that fill some units, in no order but with the one that is done in part last. That is all
    /// that a product with one period to work in needs, and it takes linear time.
    /// </summary>
    /// <param name="slot">The slot.</param>
    /// <param name="prices">As for <see cref="Rank"/>.</param>
    /// <param name="unitCost">What a job must gain for a unit, to be kept.</param>
    /// <param name="room">The units.</param>
    public ReadOnlySpan<long> Fill(int slot, double[] prices, double unitCost, double room)
    {
        ReadOnlySpan<double> units = model.Units.AsSpan(model.FirstBlock[slot] * Lanes);
        (int count, bool fills) = Gather(slot, prices, unitCost, room);
        Span<long> kept = keys.AsSpan(model.FirstBlock[slot] * Lanes, count);
        found.AsSpan(0, kept.Length).CopyTo(kept);
        (int from, int to) = (0, fills ? count : 0);
        counts[slot] = kept.Length;
        while (from < to)
        {
            Span<long> part = kept[from..to];
            (part[part.Length / 2], part[^1]) = (part[^1], part[part.Length / 2]);
            (long pivot, int above) = (part[^1], 0);
            for (int index = 0; index < part.Length; index++)
            {
                long key = part[index];
                (part[index], part[above]) = (part[above], key);
                above += key >= pivot ? 1 : 0;
            }

            // The pivot is now the last of those above. If they fill the room, the one done in part is among them.
            double taken = UnitsOf(part[..above], units);
            (from, to, room, counts[slot]) = taken >= room
                ? (from, from + above - 1, room, from + above)
                : (from + above, to, room - taken, counts[slot]);
        }

        if (fills && count > 0)
        {
            NoteLast(slot, kept[counts[slot] - 1]);
        }

        return Of(slot);
    }

    /// <summary>Notes the last job that a slot had room for. Next time, jobs that gain much less are at first passed over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteLast(int slot, long key) => bars[slot] = Bar * GainOf(key);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Above(Vector512<long> others, long key) =>
        BitOperations.PopCount(Vector512.GreaterThan(others, Vector512.Create(key)).ExtractMostSignificantBits());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double UnitsOf(ReadOnlySpan<long> jobs, ReadOnlySpan<double> units)
    {
        double sum = 0;
        foreach (long key in jobs)
        {
            sum += units[PlaceOf(key)];
        }

        return sum;
    }

    /// <summary>Gathers the keys of the jobs that gain more than some amount for a unit, or enough of the best to fill the room.</summary>
    private (int Count, bool Fills) Gather(int slot, double[] prices, double least, double room)
    {
        ref double cost = ref MemoryMarshal.GetArrayDataReference(model.Cost);
        ref double units = ref MemoryMarshal.GetArrayDataReference(model.Units);
        ref double price = ref MemoryMarshal.GetArrayDataReference(prices);
        ref long next = ref MemoryMarshal.GetArrayDataReference(found);
        (int[] blockJob, Vector512<long> gainBits) = (model.BlockJob, Vector512.Create(~placeMask));
        for (double bar = double.MaxNative(least, bars[slot]); ; bar = least)
        {
            (Vector512<long> places, Vector512<double> total, int count) = (Vector512<long>.Indices, Vector512<double>.Zero, 0);
            for (int block = model.FirstBlock[slot], end = model.FirstBlock[slot + 1]; block < end; block++,
                places += Vector512.Create((long)Lanes))
            {
                nuint pair = (nuint)block * Lanes;
                Vector512<double> sizes = Vector512.LoadUnsafe(ref units, pair);
                Vector512<double> gain =
                    (Vector512.LoadUnsafe(ref price, (nuint)blockJob[block]) - Vector512.LoadUnsafe(ref cost, pair)) / sizes;
                Vector512<long> candidates = (gain.AsInt64() & gainBits) | places;
                Vector512<double> gaining = Vector512.GreaterThan(gain, Vector512.Create(bar));
                total += sizes & gaining;
                ulong lanes = gaining.ExtractMostSignificantBits();
                if (Avx512F.IsSupported)
                {
                    Avx512F.Compress(Vector512<long>.Zero, gaining.AsInt64(), candidates).StoreUnsafe(ref next, (nuint)count);
                    count += BitOperations.PopCount(lanes);
                    continue;
                }

                for (; lanes != 0; lanes &= lanes - 1)
                {
                    found[count++] = candidates[BitOperations.TrailingZeroCount(lanes)];
                }
            }

            bool fills = Vector512.Sum(total) >= room;
            if (fills || bar == least)
            {
                bars[slot] = 0;
                return (count, fills);
            }
        }
    }
}
