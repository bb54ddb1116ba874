using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lineup.Lagrangian;
using Lineup.Linear.Simplex;
using Lineup.Work;

namespace Lineup.Blocks;

/// <summary>
/// A <see cref="BlockProgram"/> with its linking rows priced, so that each item is a few continuous knapsacks. An ascent reads only a core
/// of near shares, which are those that its steps could make worth taking. Every bound comes from all shares.
/// </summary>
internal sealed class BlockRelaxation(BlockModel model) : Relaxation
{
    /// <summary>How far one ascent may move the price of a side row, as a share of it.</summary>
    private const float SideDrift = 0.4f;

    private readonly BlockProgram program = model.Program;
    private readonly FamilyRows families = new(model);
    private readonly ItemValuer valuer = new(model.Program);
    private readonly double[] exactPrices = new double[model.Program.Rows.Length];
    private readonly float[] prices = new float[model.Program.Rows.Length + 1];
    private readonly float[] byRow = new float[model.Program.Rows.Length + 1];
    private readonly List<(float Least, float Most, int First, int End)> knapsacks = [];
    private readonly List<int> loaded = [];
    private readonly double[] corePrices = new double[model.Program.Rows.Length];
    private readonly double[] rises = new double[model.Program.Rows.Length];

    /// <summary>
    /// By item: its range of <see cref="knapsacks"/>, which is empty until an ascent from <see cref="coreCentre"/> needs it.
    /// </summary>
    private readonly (int First, int End)[] ranges = new (int, int)[model.Columns + 1];

    /// <summary>The core, by item and knapsack. An item's own cost and entries come first, as a share with no weight.</summary>
    private Near[] core = [];
    private (int Row, float Value)[] others = [];

    /// <summary>The last solutions, by option. A candidate's ratio is by then the part of its share that is taken.</summary>
    private Candidate<float>[] taken = [];
    private int[] takenEnds = [];
    private double[] sorted = [];
    private float[]? centre;
    private (float[]? Multipliers, double Reach) coreCentre;
    private int size;

    /// <summary>Whether a node that cannot meet a cover is refused before any step.</summary>
    public bool HeedsCovers { get; init; } = true;

    public override int Rows => model.Multipliers;

    public override Floats Floor { get; } = Longer(model.Priced.Floor, model.Multipliers);

    public override Floats RightSides { get; } = Longer(model.Priced.RightSides, model.Multipliers);

    public override double Constant => program.Constant / model.Unit;

    public override float LargestRadius => 3;

    public override float RadiusShare => 0.35f;

    public override double WidestGap => 0.02;

    public override bool Propagate(OptionNode node, Floats lower, Floats upper)
    {
        model.Priced.Lower.CopyTo(lower);
        model.Priced.Upper.CopyTo(upper);
        centre = node.Multipliers;
        for (int index = 0; index < model.Priced.Count; index++)
        {
            // The core allows for no more than this drift in the price of a side row, which moves the costs of many shares at once.
            if (model.Priced.RowOf(index) is var row && !model.Priced.IsKey(row) && !model.IsOnItems[row] && centre[index] > 0)
            {
                lower.Values[index] = Math.Max(lower.Values[index], centre[index] * (1 - SideDrift));
                upper.Values[index] = Math.Min(upper.Values[index], (centre[index] * (1 + SideDrift)) + (1f / model.Priced.Count));
            }
        }

        foreach (ItemCover cover in HeedsCovers ? model.Covers : [])
        {
            node.Least = Math.Max(node.Least, Fewest(cover, node.Options));
        }

        return families.Propagate(node, RightSides, Floor, upper) && node.Least <= node.Most;
    }

    public override void Load(ReadOnlySpan<Option> options, Floats upper)
    {
        model.Priced.ToPrices(upper.Values, rises);
        double reach = rises.Where((_, row) => model.Priced.IsKey(row)).Sum();
        if (centre is null || (centre, reach) != coreCentre)
        {
            model.Priced.ToPrices(centre ?? upper.Values, corePrices);
            knapsacks.Clear();
            Array.Clear(ranges);
            size = 0;
        }

        for (int row = 0; row < rises.Length; row++)
        {
            rises[row] = model.Priced.IsKey(row) ? Math.Max(0, rises[row] - corePrices[row]) : centre is null ? 0
                : SideDrift * Math.Abs(corePrices[row]);
        }

        (coreCentre, centre) = ((centre, reach), null);
        loaded.Clear();
        foreach (Option option in options)
        {
            loaded.Add(option.Item);
            ranges[option.Item] = ranges[option.Item].End > 0 ? ranges[option.Item] : Load(option.Item);
        }

        Arrays.Reserve(ref taken, size + 1);
        Arrays.Reserve(ref takenEnds, options.Length);
    }

    public override void Price(Floats multipliers, Span<float> values)
    {
        model.Priced.ToPrices(multipliers.Values, prices);
        ReadOnlySpan<double> ofFamilies = families.OfItems(multipliers, isSigned: true);
        long read = Rows;
        for (int option = 0, count = 0; option < values.Length; option++)
        {
            float value = (float)-ofFamilies[loaded[option]];
            for ((int knapsack, int end) = ranges[loaded[option]]; knapsack < end; knapsack++)
            {
                value += Solve(knapsacks[knapsack], ref count);
                read += 3 + knapsacks[knapsack].End - knapsacks[knapsack].First;
            }

            values[option] = float.MinNative(value, 1e30f);
            takenEnds[option] = count;
        }

        WorkClock.Add(8 * read);
    }

    public override double Certify(Floats multipliers, Span<double> values, bool closely) =>
        Value(CollectionsMarshal.AsSpan(loaded), multipliers, values);

    /// <summary>As <see cref="Certify"/>, for any items.</summary>
    public double Value(ReadOnlySpan<int> items, Floats multipliers, Span<double> values)
    {
        double paid = model.Priced.ToPrices(multipliers.Values, exactPrices) + families.Paid(multipliers);
        ReadOnlySpan<double> ofFamilies = families.OfItems(multipliers, isSigned: true);
        for (int option = 0; option < values.Length; option++)
        {
            int item = items[option];
            double value =
                item == model.Columns ? 0 : ItemValuer.ReducedCost(program.Items[item].Cost, program.EntriesOfItem(item), exactPrices);
            foreach (BlockProgram.Knapsack knapsack in model.Knapsacks[item])
            {
                value += valuer.Solve(knapsack, exactPrices).Value;
            }

            for (int column = 0; item == model.Columns && column < program.Columns.Length; column++)
            {
                (double high, double cost, _) = program.Columns[column];
                value += high * Math.Min(0, ItemValuer.ReducedCost(cost, program.EntriesOfColumn(column), exactPrices));
            }

            values[option] = (value / model.Unit) - ofFamilies[item];
        }

        return paid;
    }

    public override void Cover(Floats multipliers, ReadOnlySpan<float> weights, Floats uncovered)
    {
        Span<float> activities = byRow;
        activities.Clear();
        for (int option = 0; option < weights.Length; option++)
        {
            foreach (Candidate<float> share in weights[option] == 0 ? [] : TakenBy(option))
            {
                float amount = weights[option] * share.Ratio;
                activities[core[share.Share].Row] += amount * core[share.Share].Value;
                foreach ((int row, float value) in OthersOf(share.Share))
                {
                    activities[row] += amount * value;
                }
            }
        }

        model.Priced.Subtract(activities, uncovered.Values);
        families.Cover(loaded, weights, uncovered);
    }

    public override void SumCovered(Floats multipliers, Floats figures, Span<float> sums)
    {
        model.Priced.ToPrices(figures.Values, byRow, unsigned: true);
        ReadOnlySpan<double> ofFamilies = families.OfItems(figures, isSigned: false);
        for (int option = 0; option < sums.Length; option++)
        {
            sums[option] = (float)ofFamilies[loaded[option]];
            foreach (Candidate<float> share in TakenBy(option))
            {
                sums[option] += share.Ratio * Math.Abs(core[share.Share].Value) * byRow[core[share.Share].Row];
                foreach ((int row, float value) in OthersOf(share.Share))
                {
                    sums[option] += share.Ratio * Math.Abs(value) * byRow[row];
                }
            }
        }
    }

    private static Floats Longer(Floats values, int length)
    {
        var longer = new Floats(length);
        values.CopyTo(longer);
        return longer;
    }

    private Span<Candidate<float>> TakenBy(int option) => taken.AsSpan((option == 0 ? 0 : takenEnds[option - 1])..takenEnds[option]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<(int Row, float Value)> OthersOf(int share) => others.AsSpan(core[share].FirstOther, core[share].Others);

    /// <summary>The fewest counted items with which the options meet a cover, or more than there are if they cannot.</summary>
    private int Fewest(ItemCover cover, Option[] options)
    {
        Arrays.Reserve(ref sorted, options.Length);
        (double need, int count, int free) = (cover.Need, 0, 0);
        foreach (Option option in options)
        {
            double capacity = option.Item == model.Columns ? 0 : cover.Capacities[option.Item];
            sorted[free] = capacity;
            free += option is { Counted: true, Forced: false } ? 1 : 0;
            need -= option is { Counted: true, Forced: false } ? 0 : capacity;
            count += option is { Counted: true, Forced: true } ? 1 : 0;
        }

        for (sorted.AsSpan(0, free).Sort(); need > 0 && free > 0; count++)
        {
            need -= sorted[--free];
        }

        return need > 0 ? int.MaxValue : count;
    }

    private (int First, int End) Load(int item)
    {
        int first = knapsacks.Count;
        if (item == model.Columns)
        {
            LoadColumns();
        }
        else
        {
            Add(program.Items[item].Cost, 0, program.EntriesOfItem(item), 1);
            knapsacks.Add((0, -1, size - 1, size));
            Array.ForEach(model.Knapsacks[item], Load);
        }

        return (first, knapsacks.Count);
    }

    /// <summary>Takes the shares that a rise of their key row's price could bring into the knapsack's solution.</summary>
    private void Load(BlockProgram.Knapsack knapsack)
    {
        int first = size;
        double ratio = valuer.Solve(knapsack, corePrices).Ratio;
        ReadOnlySpan<BlockProgram.Share> shares = program.Shares[knapsack.First..knapsack.End];
        ReadOnlySpan<double> costs = valuer.Costs;
        ratio *= ratio > 0 ? 1.2 : 0.5;
        for (int index = 0; index < shares.Length; index++)
        {
            ReadOnlySpan<Entry> entries = program.EntriesOfShare(knapsack.First + index);
            double cost = costs[index] - (ratio * shares[index].Weight);
            foreach ((int row, double value) in entries)
            {
                cost -= value > 0 || !model.Priced.IsKey(row) ? Math.Abs(value) * rises[row] : 0;
            }

            if (cost <= 0)
            {
                Add(shares[index].Cost, shares[index].Weight, entries, 1);
            }
        }

        knapsacks.Add(((float)knapsack.Least, (float)knapsack.Most, first, size));
    }

    /// <summary>A column with one entry is left out, since it has capped its row's price, and so is one that has held some.</summary>
    private void LoadColumns()
    {
        int start = size;
        for (int column = 0; column < program.Columns.Length; column++)
        {
            if (program.EntriesOfColumn(column) is [var first, _, ..] entries
                && (model.Priced.IsKey(first.Index) || !model.Priced.HasHeldRows))
            {
                Add(program.Columns[column].Cost, 1, entries, program.Columns[column].High);
            }
        }

        knapsacks.Add((0, float.PositiveInfinity, start, size));
    }

    private void Add(double cost, double weight, ReadOnlySpan<Entry> entries, double amount)
    {
        int next = size == 0 ? 0 : core[size - 1].FirstOther + core[size - 1].Others;
        Arrays.Reserve(ref core, size + 1);
        Arrays.Reserve(ref others, next + entries.Length);
        Entry first = entries.IsEmpty ? default : entries[0];
        core[size++] = new Near((float)Math.Min(amount * cost / model.Unit, 1e30), (float)Math.Max(weight, 1e-20), first.Index,
            (float)(amount * first.Value), next, Math.Max(0, entries.Length - 1));
        for (int index = 1; index < entries.Length; index++)
        {
            others[next++] = (entries[index].Index, (float)(amount * entries[index].Value));
        }
    }

    /// <summary>
    /// Adds a knapsack's solution to those taken, and gives its value. One whose most is negative is an item's own share.
    /// </summary>
    private float Solve((float Least, float Most, int First, int End) knapsack, ref int count)
    {
        Span<Candidate<float>> own = taken.AsSpan(count);
        (int size, float load) = (0, 0);
        for (int share = knapsack.First; share < knapsack.End; share++)
        {
            float cost = CostOf(share);
            int gains = cost < 0 ? 1 : 0;
            own[size] = new(cost, core[share].Weight, share);
            size += gains;
            load += gains * core[share].Weight;
        }

        bool isShort = load < knapsack.Least;
        for (int share = knapsack.First; isShort && share < knapsack.End; share++)
        {
            own[size] = new(CostOf(share), core[share].Weight, share);
            size += own[size].Ratio >= 0 ? 1 : 0;
        }

        float value = 0;
        if (knapsack.Most < 0 || (!isShort && load <= knapsack.Most))
        {
            foreach (ref Candidate<float> share in own[..(size = knapsack.Most < 0 ? 1 : size)])
            {
                value += share.Ratio;
                share = share with { Ratio = 1 };
            }

            count += size;
            return value;
        }

        foreach (ref Candidate<float> share in own[..size])
        {
            share = share with { Ratio = share.Ratio / share.Weight };
        }

        WorkClock.Add(8L * size);
        (int whole, float part, _) = ContinuousKnapsack.Fill(own[..size], isShort ? knapsack.Least : knapsack.Most);
        size = Math.Min(size, whole + 1);
        for (int index = 0; index < size; index++)
        {
            float amount = index < whole ? 1 : part;
            value += amount * own[index].Ratio * own[index].Weight;
            own[index] = own[index] with { Ratio = amount };
        }

        count += size;
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float CostOf(int share)
    {
        ref readonly Near near = ref core[share];
        float cost = near.Cost - (near.Value * prices[near.Row]);
        for (int index = near.FirstOther, end = index + near.Others; index < end; index++)
        {
            cost -= others[index].Value * prices[others[index].Row];
        }

        return cost;
    }

    /// <summary>A share of the core, with its cost in the search's unit, its first entry, and where its others lie.</summary>
    private readonly record struct Near(float Cost, float Weight, int Row, float Value, int FirstOther, int Others);
}
