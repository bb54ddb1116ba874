using Lineup.Lagrangian;
using Lineup.Linear.Simplex;

namespace Lineup.Blocks;

/// <summary>
/// The linking rows of a <see cref="BlockProgram"/> as multipliers. A key row, which is an equation that shares have first, has one of
/// either sign: it is an order, such as a customer's demand, or a balance, whose side is 0. Any other row has one for each finite side.
/// </summary>
/// <remarks>A row is scaled to a length of about 1 over the variables that a plan uses, so that one step length suits all rows.</remarks>
internal sealed class PricedRows
{
    /// <summary>About the share of the items that a plan opens.</summary>
    private const double Opened = 0.2;

    private readonly BlockProgram program;
    private readonly bool[] isKey;

    /// <summary>By multiplier: its row, and what the row is multiplied by.</summary>
    private readonly (int Row, double Factor)[] multipliers;

    /// <summary>
    /// By row, in money: the price below which no share would enter it, a guess at its best price, and the range of its price.
    /// </summary>
    private readonly double[] floors;
    private readonly double[] guesses;
    private readonly (double Low, double High)[] ranges;

    public PricedRows(BlockProgram program, CancellationToken stop)
    {
        this.program = program;
        int rows = program.Rows.Length;
        isKey = new bool[rows];
        var counts = new int[rows];
        for (int share = 0; share < program.Shares.Length; share++)
        {
            if (program.EntriesOfShare(share) is [{ Value: > 0, Index: var row }, ..] && program.Rows[row].Low == program.Rows[row].High)
            {
                isKey[row] = true;
                counts[row]++;
            }
        }

        floors = new double[rows];
        guesses = new double[rows];
        ranges = [.. Enumerable.Repeat((double.NegativeInfinity, double.PositiveInfinity), rows)];
        ReadColumns();
        stop.ThrowIfCancellationRequested();
        Guess(orders: false);
        Guess(orders: true);
        stop.ThrowIfCancellationRequested();
        double typical = Enumerable.Range(0, rows).Where(IsOrder).Sum(row => Math.Abs(guesses[row] * program.Rows[row].Low));
        Unit = Math.ScaleB(1, Math.Max(-900, Math.ILogB(typical > 0 ? typical : Math.Max(1, MeanItemCost))));
        (double[] lengths, double[] bases) = Measure(counts);
        multipliers =
        [
            .. from row in Enumerable.Range(0, rows)
               from sign in (int[])[1, -1]
               where sign > 0 ? double.IsFinite(program.Rows[row].Low) : !isKey[row] && double.IsFinite(program.Rows[row].High)
               select (row, sign / (IsOrder(row) || lengths[row] == 0 ? 1 : Math.Sqrt(lengths[row]))),
        ];
        (Floor, RightSides, Lower, Upper) = (new Floats(Count), new Floats(Count), new Floats(Count), new Floats(Count));
        First = new float[Floor.Length];
        foreach ((int index, (int row, double factor)) in multipliers.Index())
        {
            (double low, double high) = factor > 0 ? ranges[row] : (ranges[row].High, ranges[row].Low);
            RightSides.Values[index] = (float)(factor * (factor > 0 ? program.Rows[row].Low : program.Rows[row].High));
            Lower.Values[index] = Math.Max(isKey[row] ? -AscentParameters.Largest : 0, Narrow(low));
            Upper.Values[index] = Math.Max(Lower.Values[index], Narrow(high));
            Floor.Values[index] = isKey[row] ? Narrow(floors[row]) : -Math.Abs(Narrow(bases[row]));
            First[index] = Math.Clamp(Narrow(guesses[row]), Lower.Values[index], Upper.Values[index]);

            float Narrow(double price) => (float)Math.Clamp(price / (Unit * factor), -1e25, 1e25);
        }
    }

    public int Count => multipliers.Length;

    /// <summary>The money that a multiplier of 1 stands for: a power of two.</summary>
    public double Unit { get; }

    /// <summary>By multiplier: its height above this is its scale.</summary>
    public Floats Floor { get; }

    public Floats RightSides { get; }

    public Floats Lower { get; }

    public Floats Upper { get; }

    public float[] First { get; }

    /// <summary>Whether some rows have prices that no step moves, so that the Lagrangian bound is a weak one.</summary>
    public bool HasHeldRows { get; private set; }

    public bool HasBalances => Enumerable.Range(0, isKey.Length).Any(row => isKey[row] && !IsOrder(row));

    private double MeanItemCost => program.Items.ToArray().Select(item => item.Cost).DefaultIfEmpty().Average();

    public int RowOf(int multiplier) => multipliers[multiplier].Row;

    public bool IsKey(int row) => isKey[row];

    public bool IsOrder(int row) => isKey[row] && program.Rows[row].Low > 0;

    /// <summary>Sets each row's price in money, and gives Σ price·side in <see cref="Unit"/>, rounded down.</summary>
    public double ToPrices(ReadOnlySpan<float> values, Span<double> prices)
    {
        prices.Clear();
        for (int index = 0; index < multipliers.Length; index++)
        {
            prices[multipliers[index].Row] += values[index] * multipliers[index].Factor * Unit;
        }

        return Paid(prices) / Unit;
    }

    /// <summary>Σ price·side, rounded down.</summary>
    public double Paid(ReadOnlySpan<double> prices)
    {
        double paid = 0;
        ReadOnlySpan<BlockProgram.Row> rows = program.Rows;
        for (int row = 0; row < rows.Length; row++)
        {
            double term = prices[row] == 0 ? 0 : prices[row] * (prices[row] > 0 ? rows[row].Low : rows[row].High);
            paid += term - (1e-14 * Math.Abs(term));
        }

        return paid;
    }

    /// <summary>Each row's price in money, in single precision.</summary>
    public void ToPrices(ReadOnlySpan<float> values, Span<float> prices, bool unsigned = false)
    {
        prices.Clear();
        for (int index = 0; index < multipliers.Length; index++)
        {
            (int row, double factor) = multipliers[index];
            prices[row] += (float)(values[index] * (unsigned ? Math.Abs(factor) : factor));
        }
    }

    /// <summary>Takes each row's activity off its multipliers' subgradients.</summary>
    public void Subtract(ReadOnlySpan<float> activities, Span<float> subgradient)
    {
        for (int index = 0; index < multipliers.Length; index++)
        {
            subgradient[index] -= (float)(activities[multipliers[index].Row] * multipliers[index].Factor);
        }
    }

    /// <summary>
    /// A column with one entry caps its row's price. One that spans side rows, as the worst of several costs does, holds their prices at
    /// even parts of its cost, since a step that moved them would have to move all the others in proportion.
    /// </summary>
    private void ReadColumns()
    {
        for (int column = 0; column < program.Columns.Length; column++)
        {
            Entry[] entries = [.. program.EntriesOfColumn(column)];
            double cost = program.Columns[column].Cost;
            if (entries is [(var only, not 0 and var value)])
            {
                (double low, double high) = ranges[only];
                ranges[only] = value > 0 ? (low, Math.Min(high, cost / value)) : (Math.Max(low, cost / value), high);
            }
            else if (cost > 0 && entries is [_, ..] && Array.TrueForAll(entries, entry => !isKey[entry.Index] && entry.Value != 0))
            {
                HasHeldRows = true;
                foreach ((int row, double own) in entries)
                {
                    floors[row] = guesses[row] = cost * (1 - 1e-6) / (own * entries.Length);
                    ranges[row] = (guesses[row], guesses[row]);
                }
            }
        }
    }

    /// <summary>
    /// Prices a key row at its second cheapest share, or at its cheapest with a part of what its item costs if that is more.
    /// </summary>
    private void Guess(bool orders)
    {
        (double Least, double Second, double WithItem, bool IsAlone)[] found =
            [.. Enumerable.Repeat((double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity, true), isKey.Length)];
        Dictionary<int, int> knapsacks = program.Knapsacks.ToArray().CountBy(knapsack => knapsack.Item).ToDictionary();
        foreach (BlockProgram.Knapsack knapsack in program.Knapsacks)
        {
            double room = Math.Min(knapsack.Most, Opened * program.WeightOf(knapsack));
            double rate = room > 0 ? program.Items[knapsack.Item].Cost / knapsacks[knapsack.Item] / room : 0;
            for (int share = knapsack.First; share < knapsack.End; share++)
            {
                if (program.EntriesOfShare(share) is [var (row, value), .. var others] && value > 0 && isKey[row] && IsOrder(row) == orders)
                {
                    (double cost, double raised) = (program.Shares[share].Cost, rate * program.Shares[share].Weight);
                    foreach (Entry other in others)
                    {
                        cost -= other.Value * floors[other.Index];
                        raised -= other.Value * (guesses[other.Index] - floors[other.Index]);
                    }

                    (double least, double second, double withItem, bool isAlone) = found[row];
                    found[row] = (Math.Min(least, cost / value), Math.Min(second, Math.Max(least, cost / value)),
                        Math.Min(withItem, (cost + raised) / value), isAlone && others.IsEmpty && knapsack.Least == 0);
                }
            }
        }

        foreach ((int row, (double least, double second, double withItem, bool isAlone)) in found.Index())
        {
            if (double.IsFinite(least))
            {
                floors[row] = Math.Min(least, ranges[row].High);
                double next = withItem > least ? Math.Min(second, 4 * Math.Abs(withItem)) : second;
                double guess = orders && double.IsFinite(second) ? Math.Max(withItem, next) : withItem;
                guesses[row] = Math.Min(guess, ranges[row].High);
                ranges[row].Low = isAlone && orders ? Math.Max(ranges[row].Low, floors[row]) : ranges[row].Low;
            }
        }
    }

    /// <summary>
    /// By row: Σ a² over a plan, where a share is used as often as the others of its key row; and a price that would move an item.
    /// </summary>
    private (double[] Lengths, double[] Bases) Measure(int[] counts)
    {
        (var lengths, var bases) = (new double[isKey.Length], new double[isKey.Length]);
        for (int share = 0; share < program.Shares.Length; share++)
        {
            ReadOnlySpan<Entry> entries = program.EntriesOfShare(share);
            foreach ((int row, double value) in entries)
            {
                lengths[row] += value * value / Math.Max(1, counts[entries[0].Index]);
            }
        }

        double[] ofShares = [.. lengths];
        double cost = Math.Max(MeanItemCost, Unit / Math.Max(1, program.Items.Length));
        for (int item = 0; item < program.Items.Length; item++)
        {
            ReadOnlySpan<Entry> entries = program.EntriesOfItem(item);
            foreach ((int row, double value) in entries)
            {
                lengths[row] += Opened * value * value;
                double price = Opened * cost / (Math.Abs(value) * entries.Length);
                bases[row] = ofShares[row] > 0 || value == 0 ? bases[row] : bases[row] == 0 ? price : Math.Min(bases[row], price);
            }
        }

        return (lengths, bases);
    }
}
