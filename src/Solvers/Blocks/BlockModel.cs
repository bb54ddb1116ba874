using Lineup.Lagrangian;
using Lineup.Linear.Simplex;

namespace Lineup.Blocks;

/// <summary>A <see cref="BlockProgram"/> with what its search works out once. Every thread shares it.</summary>
internal sealed class BlockModel
{
    /// <summary>So many key rows, evenly spaced, tell which items are alike.</summary>
    private const int Sampled = 512;

    public BlockModel(BlockProgram program, CancellationToken stop)
    {
        Program = program;
        Priced = new PricedRows(program, stop);
        Covers = CapacityCovers.Of(program, Priced);
        ILookup<int, BlockProgram.Knapsack> byItem = program.Knapsacks.ToArray().ToLookup(knapsack => knapsack.Item);
        Knapsacks = [.. Enumerable.Range(0, Columns + 1).Select(item => byItem[item].ToArray())];
        IsOnItems = [.. Enumerable.Repeat(true, program.Rows.Length)];
        for (int share = 0; share < program.Shares.Length; share++)
        {
            HasWholeShares |= program.Shares[share].IsWhole;
            Ceiling += 2 * program.Shares[share].Cost;
            Mark(program.EntriesOfShare(share));
        }

        for (int column = 0; column < program.Columns.Length; column++)
        {
            HasWholeShares |= program.Columns[column].IsWhole;
            Ceiling += 2 * program.Columns[column].Cost * program.Columns[column].High;
            Mark(program.EntriesOfColumn(column));
        }

        Ceiling += (2 * (Math.Abs(program.Constant) + program.Items.ToArray().Sum(item => item.Cost))) + Unit;

        stop.ThrowIfCancellationRequested();
        Families = Lagrangian.Families.CanBeFound(Columns, Sampled) ? [.. Lagrangian.Families.Of(Profiles(), distinct: 1.1f)] : [];

        void Mark(ReadOnlySpan<Entry> entries)
        {
            foreach (Entry entry in entries)
            {
                IsOnItems[entry.Index] = false;
            }
        }
    }

    public BlockProgram Program { get; }

    public PricedRows Priced { get; }

    public ItemCover[] Covers { get; }

    /// <summary>By item.</summary>
    public BlockProgram.Knapsack[][] Knapsacks { get; }

    /// <summary>By row: whether only items enter it.</summary>
    public bool[] IsOnItems { get; }

    /// <summary>See <see cref="Lagrangian.Families"/>.</summary>
    public int[][] Families { get; }

    public bool HasWholeShares { get; }

    /// <summary>More than any plan costs.</summary>
    public double Ceiling { get; }

    /// <summary>Those of the rows, and then two for each family.</summary>
    public int Multipliers => Priced.Count + (2 * Families.Length);

    public double Unit => Priced.Unit;

    /// <summary>The item, after the program's own, that stands for all the columns. It is always open.</summary>
    public int Columns => Program.Items.Length;

    /// <summary>By item: what it costs to meet each of some key rows, as a share of the most that any item does. None is 2.</summary>
    private Floats[] Profiles()
    {
        int[] keys = [.. Enumerable.Range(0, Program.Rows.Length).Where(Priced.IsKey)];
        int length = Math.Min(Sampled, keys.Length);
        int[] places = [.. Enumerable.Repeat(-1, Program.Rows.Length)];
        for (int place = 0; place < length; place++)
        {
            places[keys[(long)place * keys.Length / length]] = place;
        }

        var prices = new double[Program.Rows.Length];
        Priced.ToPrices(Priced.First, prices);
        var costs = new List<(int Item, int Place, double Cost)>();
        var largest = new double[length];
        for (int share = 0; share < Program.Shares.Length; share++)
        {
            if (Program.EntriesOfShare(share) is [(var row, > 0 and var value), .. var others] && places[row] >= 0)
            {
                double cost = Math.Abs(ItemValuer.ReducedCost(Program.Shares[share].Cost, others, prices)) / value;
                costs.Add((Program.Knapsacks[Program.Shares[share].Knapsack].Item, places[row], cost));
                largest[places[row]] = Math.Max(largest[places[row]], cost);
            }
        }

        Floats[] profiles = [.. Enumerable.Range(0, Columns).Select(_ => new Floats(length))];
        Array.ForEach(profiles, profile => profile.Values[..length].Fill(2));
        costs.ForEach(own => profiles[own.Item].Values[own.Place] = own.Cost > 0 ? (float)(own.Cost / largest[own.Place]) : 0);
        return profiles;
    }
}
