using System.Numerics;
using System.Runtime.Intrinsics;
using Lineup.Lagrangian;
using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>A pair of a job that still has others.</summary>
internal readonly record struct FreePair(int Pair, int Job, double Units, double Cost, double Emissions);

/// <summary>What the jobs that have one pair left give a product.</summary>
internal readonly record struct FixedJobs(double Load, double Cost, double Emissions);

/// <summary>
/// The states and pairs that a node leaves, unpacked and narrowed by what they imply. Here the node's range counts every product that is
/// developed. A root's range has no lower end, so it also holds for the options that are <see cref="Option.Counted"/>.
/// </summary>
internal sealed class Domain(SingleSourceModel model)
{
    private readonly bool[] allowed = new bool[2 * model.Products];
    private readonly bool[] hasStock = [.. Enumerable.Range(0, model.Products).Select(model.HasStock)];
    private readonly ulong[] bits = new ulong[(model.Job.Length + 63) / 64];
    private readonly int[] live = new int[model.Job.Length];
    private readonly int[] choices = new int[model.Jobs];
    private readonly FreePair[] free = new FreePair[model.Job.Length];
    private readonly int[] firstFree = new int[model.Products + 2];
    private readonly double[] room = new double[model.Products + 1];
    private readonly double[] sortedGains = new double[model.Products];
    private readonly double[] fewestUnits = new double[model.Jobs];
    private int liveCount;

    /// <summary>By job: its only pair, or -1.</summary>
    public int[] FixedPair { get; } = new int[model.Jobs];

    /// <summary>By product, with <see cref="SingleSourceModel.Unmet"/>.</summary>
    public FixedJobs[] Fixed { get; } = new FixedJobs[model.Products + 1];

    /// <summary>By row of a job or product: whether it has a multiplier, because it can be covered in more than one state.</summary>
    public bool[] IsPriced { get; } = new bool[model.CoverRows];

    /// <summary>By such a row: the dual bounds within which a best multiplier lies. A job's upper one is its unmet cost.</summary>
    public double[] Floor { get; } = new double[model.CoverRows];

    /// <inheritdoc cref="Floor"/>
    public double[] Ceiling { get; } = new double[model.CoverRows];

    /// <summary>By product: the capacity that its development adds, if that is an open choice.</summary>
    public double[] Gains { get; } = new double[model.Products];

    /// <summary>By how much the capacity passes the <see cref="Need"/> if all of those are developed.</summary>
    public double Spare { get; private set; }

    public int Least { get; private set; }

    public int Most { get; private set; }

    /// <summary>The units that the jobs need from the products that suit them best, less a margin for rounding.</summary>
    public double Need { get; private set; }

    public int FreePairs => firstFree[^1];

    /// <summary>Whether every job has its product, and every product its state.</summary>
    public bool IsDecided => FreePairs == 0 && !Enumerable.Range(0, model.Products).Any(IsOpenChoice);

    /// <summary>The upper limits of the side rows.</summary>
    public Vector256<double> Limits => model.Limits.WithElement(CountLane, Most);

    public bool Allows(int product, int kind) => allowed[(2 * product) + kind];

    public bool IsOpenChoice(int product) => Allows(product, Developed) && Allows(product, Undeveloped);

    public bool Has(int pair) => (bits[pair >> 6] & (1UL << pair)) != 0;

    public ReadOnlySpan<FreePair> FreeOf(int product) => free.AsSpan(firstFree[product], firstFree[product + 1] - firstFree[product]);

    /// <summary>Takes effect in the lists at the next <see cref="Propagate"/>.</summary>
    public void Remove(int pair) => bits[pair >> 6] &= ~(1UL << pair);

    /// <inheritdoc cref="Remove"/>
    public void Forbid(int product, int kind) => allowed[(2 * product) + kind] = false;

    /// <summary>Removes the other pairs of a pair's job.</summary>
    public void Assign(int pair)
    {
        foreach (int other in model.PairsOf(model.Job[pair]))
        {
            if (other != pair)
            {
                Remove(other);
            }
        }
    }

    /// <summary>Holds every state and pair of the model.</summary>
    public void Fill()
    {
        for (int state = 0; state < allowed.Length; state++)
        {
            allowed[state] = model.HasState(state / 2, state % 2);
        }

        Array.Fill(bits, ulong.MaxValue);
        bits[^1] >>= (64 * bits.Length) - live.Length;
        Least = 0;
        Most = (int)model.Limits[CountLane];
    }

    /// <summary>Holds what a node does, before any propagation.</summary>
    public void Read(PairNode node)
    {
        for (int product = 0; product < model.Products; product++)
        {
            allowed[2 * product] = false;
            allowed[(2 * product) + Undeveloped] = !hasStock[product] && model.HasState(product, Undeveloped);
        }

        foreach (Option option in node.Options)
        {
            allowed[(2 * option.Item) + option.Kind] = true;
            allowed[(2 * option.Item) + Undeveloped] &= hasStock[option.Item] || !option.Forced;
        }

        node.Pairs.CopyTo(bits, 0);
        Least = node.Least;
        Most = node.Most;
    }

    /// <summary>Gives a node these states and pairs. A product without stock is undeveloped by taking no option.</summary>
    public void Write(PairNode node)
    {
        var options = new List<Option>();
        for (int product = 0; product < model.Products; product++)
        {
            bool forced = hasStock[product] || !Allows(product, Undeveloped);
            if (Allows(product, Developed))
            {
                options.Add(new Option(product, Developed, Allows(product, Undeveloped) ? 0 : 1, forced, Counted: !hasStock[product]));
            }

            if (hasStock[product] && Allows(product, Undeveloped))
            {
                options.Add(new Option(product, Undeveloped, 1, Forced: true, Counted: false));
            }
        }

        node.Options = [.. options];
        node.Pairs = [.. bits];
    }

    /// <summary>Removes what no longer fits until nothing changes, in O(pairs) a round, and lists the rest.</summary>
    /// <returns>Whether there may still be a plan.</returns>
    public bool Propagate()
    {
        liveCount = 0;
        for (int word = 0; word < bits.Length; word++)
        {
            for (ulong rest = bits[word]; rest != 0; rest &= rest - 1)
            {
                live[liveCount++] = (64 * word) + BitOperations.TrailingZeroCount(rest);
            }
        }

        do
        {
            if (!FixJobs() || !NarrowWays())
            {
                return false;
            }
        }
        while (NarrowPairs());

        ListFreePairs();
        return CoverCapacity();
    }

    private double CapacityOf(int product, int kind) => Allows(product, kind) ? model.StateOf(product, kind).Curve.Capacity : -1;

    private bool FixJobs()
    {
        Array.Clear(choices);
        Array.Clear(Fixed);
        foreach (int pair in live.AsSpan(0, liveCount))
        {
            int job = model.Job[pair];
            FixedPair[job] = choices[job]++ == 0 ? pair : -1;
        }

        for (int job = 0; job < choices.Length; job++)
        {
            if (choices[job] == 0)
            {
                return false;
            }

            if (FixedPair[job] is >= 0 and var pair)
            {
                ref FixedJobs sum = ref Fixed[model.Product[pair]];
                sum = new FixedJobs(sum.Load + model.Units[pair], sum.Cost + model.Cost[pair], sum.Emissions + model.Emissions[pair]);
            }
        }

        return true;
    }

    private bool NarrowWays()
    {
        int developed = 0;
        int open = 0;
        for (int product = 0; product < model.Products; product++)
        {
            allowed[2 * product] = Fixed[product].Load <= CapacityOf(product, Developed);
            allowed[(2 * product) + Undeveloped] = Fixed[product].Load <= CapacityOf(product, Undeveloped);
            if (!Allows(product, Developed) && !Allows(product, Undeveloped))
            {
                return false;
            }

            developed += Allows(product, Undeveloped) ? 0 : 1;
            open += IsOpenChoice(product) ? 1 : 0;
        }

        for (int product = 0; product < model.Products; product++)
        {
            if (IsOpenChoice(product) && (developed == Most || developed + open == Least))
            {
                Forbid(product, developed == Most ? Developed : Undeveloped);
            }

            room[product] = Math.Max(CapacityOf(product, Developed), CapacityOf(product, Undeveloped)) - Fixed[product].Load;
        }

        return developed <= Most && developed + open >= Least;
    }

    /// <summary>Drops the free pairs that do not fit, and says whether there were any.</summary>
    private bool NarrowPairs()
    {
        int kept = 0;
        foreach (int pair in live.AsSpan(0, liveCount))
        {
            if (model.Units[pair] <= room[model.Product[pair]] || FixedPair[model.Job[pair]] == pair)
            {
                live[kept++] = pair;
            }
            else
            {
                Remove(pair);
            }
        }

        bool hasChanged = kept < liveCount;
        liveCount = kept;
        return hasChanged;
    }

    private void ListFreePairs()
    {
        Array.Fill(Floor, double.PositiveInfinity, 0, model.Jobs);
        Array.Fill(Ceiling, double.PositiveInfinity);
        Array.Fill(fewestUnits, double.PositiveInfinity);
        int count = 0;
        for (int product = 0, next = 0; product <= model.Unmet; product++)
        {
            for (; next < liveCount && live[next] < model.FirstPair[product + 1]; next++)
            {
                int pair = live[next];
                int job = model.Job[pair];
                Floor[job] = double.MinNative(Floor[job], model.Cost[pair]);
                fewestUnits[job] = double.MinNative(fewestUnits[job], model.Units[pair]);
                Ceiling[job] = product == model.Unmet ? model.Cost[pair] : Ceiling[job];
                IsPriced[job] = FixedPair[job] < 0;
                if (IsPriced[job])
                {
                    free[count++] = new FreePair(pair, job, model.Units[pair], model.Cost[pair], model.Emissions[pair]);
                }
            }

            firstFree[product + 1] = count;
        }
    }

    /// <summary>Raises the least count to the fewest products that can own the units which the jobs need at the very least.</summary>
    private bool CoverCapacity()
    {
        double lacking = Need = fewestUnits.Sum() * (1 - 1e-11);
        int count = 0;
        int open = 0;
        for (int product = 0; product < model.Products; product++)
        {
            double sure = CapacityOf(product, Allows(product, Undeveloped) ? Undeveloped : Developed);
            lacking -= sure;
            count += Allows(product, Undeveloped) ? 0 : 1;
            Gains[product] = IsOpenChoice(product) ? CapacityOf(product, Developed) - sure : 0;
            if (Gains[product] > 0)
            {
                sortedGains[open++] = Gains[product];
            }
        }

        sortedGains.AsSpan(0, open).Sort();
        Spare = Math.Max(0, (Gains.Sum() * (1 + 1e-11)) - lacking);

        // Where all gains are the same, the least count says all that the products' rows would.
        bool isKnapsack = lacking > 0 && open > 1 && sortedGains[0] < sortedGains[open - 1];
        for (int product = 0; product < model.Products; product++)
        {
            IsPriced[model.RowOf(product)] = isKnapsack && Gains[product] > 0;
        }

        for (; lacking > 0 && open > 0; count++)
        {
            lacking -= sortedGains[--open];
        }

        Least = Math.Max(Least, count);
        return lacking <= 0 && Least <= Most;
    }
}
