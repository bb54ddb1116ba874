using Lineup.Work;

namespace Lineup.Linear.Simplex;

/// <summary>
/// min c·x subject to A·x − s = 0, with every variable in a finite box. The columns come first, and row i's logical s has
/// the index <see cref="Columns"/> + i. Only the columns of the core enter a pivot row; the others are priced in on demand.
/// </summary>
internal sealed class LinearProgram
{
    private double[] costs = [];
    private double[] lows = [];
    private double[] highs = [];
    private bool[] whole = [];
    private bool[] inCore = [];

    public int Columns { get; private set; }

    /// <summary>
    /// By row: Σ |a|·|x| at the most, in the widest boxes. A multiplier's rounding in a sum over the row is a share of this.
    /// </summary>
    public List<double> Reach { get; private set; } = [];

    public int Rows => ByRow.Count;

    public int Variables => Columns + Rows;

    public double[] Cost => costs;

    public double[] Low => lows;

    public double[] High => highs;

    /// <summary>Whether a variable is whole in every plan. A logical is when its row adds up whole multiples of such columns.</summary>
    public bool[] IsWhole => whole;

    public bool[] InCore => inCore;

    public SparseLists ByRow { get; private set; } = new();

    /// <summary>The rows with only the core's columns.</summary>
    public SparseLists CoreRows { get; } = new();

    /// <summary>The columns of the core; the others are empty.</summary>
    public SparseLists CoreColumns { get; } = new();

    /// <summary>Adds a column. All of them come before the first row.</summary>
    public int AddColumn(double low, double high, double cost, bool isWhole = false, bool isCore = true)
    {
        Set(Columns, low, high, cost, isWhole);
        inCore[Columns] = isCore;
        CoreColumns.Add([]);
        return Columns++;
    }

    /// <summary>Adds a row, scaled by a power of two. An infinite side becomes one that the columns' boxes cannot reach.</summary>
    /// <param name="low">The least activity.</param>
    /// <param name="high">The most.</param>
    /// <param name="terms">The entries, each column once.</param>
    /// <param name="boxes">The widest boxes that the columns will have, if not those of now.</param>
    public int AddRow(double low, double high, ReadOnlySpan<Entry> terms, (double[] Low, double[] High)? boxes = null)
    {
        (double[] least, double[] most) = boxes ?? (lows, highs);
        double largest = 0;
        double reach = 1;
        bool isWhole = true;
        foreach ((int column, double value) in terms)
        {
            largest = double.MaxNative(largest, Math.Abs(value));
            reach += Math.Abs(value) * double.MaxNative(Math.Abs(least[column]), Math.Abs(most[column]));
            isWhole &= whole[column] && double.IsInteger(value);
        }

        isWhole &= largest <= 100;
        double scale = isWhole || largest == 0 ? 1 : Math.ScaleB(1, -Math.ILogB(largest));
        low = double.IsFinite(low) ? low : Math.Min(high, -2 * Math.Ceiling(reach));
        high = double.IsFinite(high) ? high : Math.Max(low, 2 * Math.Ceiling(reach));
        Set(Variables, scale * low, scale * high, 0, isWhole && double.IsInteger(low) && double.IsInteger(high));
        Reach.Add(scale * reach);
        ByRow.Add(terms);
        foreach (ref Entry entry in ByRow[Rows - 1])
        {
            entry.Value *= scale;
        }

        IndexRow(Rows - 1);
        return Rows - 1;
    }

    /// <summary>A hash of which columns each row has, and of which variables are whole.</summary>
    public long Fingerprint()
    {
        long hash = Columns;
        for (int row = 0; row < Rows; row++)
        {
            foreach (Entry entry in ByRow[row])
            {
                hash = (hash * 1_000_003) + (2L * entry.Index) + (whole[entry.Index] ? 1 : 0) + ((long)row << 32);
            }
        }

        return hash;
    }

    /// <summary>Takes some columns into the core, in one pass over the rows.</summary>
    public void AddToCore(List<int> columns)
    {
        var added = new bool[Columns];
        WorkClock.Add(4L * Columns);
        foreach (int column in columns)
        {
            added[column] = !inCore[column];
            inCore[column] = true;
        }

        for (int row = 0; row < Rows; row++)
        {
            foreach (Entry entry in ByRow[row])
            {
                if (added[entry.Index])
                {
                    CoreRows.Append(row, entry.Index, entry.Value);
                    CoreColumns.Append(entry.Index, row, entry.Value);
                }
            }
        }
    }

    /// <summary>Keeps some rows, given in order.</summary>
    public void KeepRows(List<int> kept)
    {
        SparseLists all = ByRow;
        ByRow = new SparseLists();
        Reach = kept.ConvertAll(row => Reach[row]);
        CoreRows.Reset(0);
        for (int column = 0; column < Columns; column++)
        {
            CoreColumns.Clear(column);
        }

        foreach (int row in kept)
        {
            Set(Variables, lows[Columns + row], highs[Columns + row], 0, whole[Columns + row]);
            ByRow.Add(all[row]);
            IndexRow(Rows - 1);
        }
    }

    private void IndexRow(int row)
    {
        CoreRows.Add([]);
        foreach (Entry entry in ByRow[row])
        {
            if (inCore[entry.Index])
            {
                CoreRows.Append(row, entry.Index, entry.Value);
                CoreColumns.Append(entry.Index, row, entry.Value);
            }
        }
    }

    private void Set(int variable, double low, double high, double cost, bool isWhole)
    {
        Arrays.Reserve(ref costs, variable + 1);
        Arrays.Reserve(ref lows, variable + 1);
        Arrays.Reserve(ref highs, variable + 1);
        Arrays.Reserve(ref whole, variable + 1);
        Arrays.Reserve(ref inCore, variable + 1);
        costs[variable] = cost;
        lows[variable] = low;
        highs[variable] = high;
        whole[variable] = isWhole;
        inCore[variable] = true;
    }
}
