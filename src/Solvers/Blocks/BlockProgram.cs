using System.Runtime.InteropServices;
using Lineup.Linear.Simplex;

namespace Lineup.Blocks;

/// <summary>
/// A MIP to minimise in which each item is a subproblem of its own once the linking rows are priced:
/// <code>
/// min  Constant + Σ cost·y + Σ cost·x + Σ cost·z
///      low ≤ A·y + B·x + C·z ≤ high          the linking rows
///      least·y ≤ Σ weight·x ≤ most·y         for each knapsack of an item
///      0 ≤ x ≤ y,  y binary,  0 ≤ z ≤ high,  Σ counted y ≤ MostItems
/// </code>
/// Here y are the items, x their shares and z the columns of no item. No cost or weight is negative.
/// </summary>
/// <remarks>Everything lies in flat arrays, and is numbered from 0 in the order in which it was added.</remarks>
internal sealed class BlockProgram
{
    private readonly List<Row> rows = [];
    private readonly List<Item> items = [];
    private readonly List<Knapsack> knapsacks = [];
    private readonly List<Share> shares = [];
    private readonly List<Column> columns = [];
    private readonly EntryLists itemEntries = new();
    private readonly EntryLists shareEntries = new();
    private readonly EntryLists columnEntries = new();

    /// <summary>The cost that no decision changes.</summary>
    public double Constant { get; set; }

    /// <summary>The most counted items that are open, required ones included.</summary>
    public int? MostItems { get; set; }

    public ReadOnlySpan<Row> Rows => CollectionsMarshal.AsSpan(rows);

    public ReadOnlySpan<Item> Items => CollectionsMarshal.AsSpan(items);

    public ReadOnlySpan<Knapsack> Knapsacks => CollectionsMarshal.AsSpan(knapsacks);

    public ReadOnlySpan<Share> Shares => CollectionsMarshal.AsSpan(shares);

    public ReadOnlySpan<Column> Columns => CollectionsMarshal.AsSpan(columns);

    /// <summary>Adds a linking row, such as a customer's demand, a site's balance of a product or a rule. A side may be infinite.</summary>
    public int AddRow(double low, double high)
    {
        rows.Add(new Row(low, high));
        return rows.Count - 1;
    }

    /// <summary>Adds a choice of yes or no, such as a site, a plant or a size. Here and below, no row has two of the entries.</summary>
    public int AddItem(double cost, bool isRequired, bool isCounted, ReadOnlySpan<Entry> rows)
    {
        items.Add(new Item(cost, isRequired, isCounted));
        return itemEntries.Add(rows);
    }

    /// <summary>Starts a group of an item's shares. An item may have several. <paramref name="most"/> may be infinite.</summary>
    public int AddKnapsack(int item, double least, double most)
    {
        knapsacks.Add(new Knapsack(item, least, most, shares.Count, shares.Count));
        return knapsacks.Count - 1;
    }

    /// <summary>Adds a share to the knapsack last added. A share of a demand has its demand's row first, with value 1.</summary>
    public int AddShare(double cost, double weight, bool isWhole, ReadOnlySpan<Entry> rows)
    {
        shares.Add(new Share(cost, weight, knapsacks.Count - 1, isWhole));
        knapsacks[^1] = knapsacks[^1] with { End = shares.Count };
        return shareEntries.Add(rows);
    }

    /// <summary>Adds a variable of no item, from 0 to a finite <paramref name="high"/>. Unmet demand has its demand's row first.</summary>
    public int AddColumn(double high, double cost, bool isWhole, ReadOnlySpan<Entry> rows)
    {
        columns.Add(new Column(high, cost, isWhole));
        return columnEntries.Add(rows);
    }

    public ReadOnlySpan<Entry> EntriesOfItem(int item) => itemEntries[item];

    public ReadOnlySpan<Entry> EntriesOfShare(int share) => shareEntries[share];

    public ReadOnlySpan<Entry> EntriesOfColumn(int column) => columnEntries[column];

    /// <summary>Of all its shares together.</summary>
    public double WeightOf(Knapsack knapsack)
    {
        double weight = 0;
        foreach (Share share in Shares[knapsack.First..knapsack.End])
        {
            weight += share.Weight;
        }

        return weight;
    }

    public double CostOf(BlockSolution solution) => Constant
        + solution.Items.Sum(item => items[item].Cost)
        + solution.Shares.Sum(share => shares[share.Index].Cost * share.Value)
        + solution.Columns.Sum(column => columns[column.Index].Cost * column.Value);

    public readonly record struct Row(double Low, double High);

    public readonly record struct Item(double Cost, bool IsRequired, bool IsCounted);

    /// <summary>Its shares are those from <c>First</c> up to, and without, <c>End</c>.</summary>
    public readonly record struct Knapsack(int Item, double Least, double Most, int First, int End);

    public readonly record struct Share(double Cost, double Weight, int Knapsack, bool IsWhole);

    public readonly record struct Column(double High, double Cost, bool IsWhole);

    /// <summary>Lists of entries, end to end.</summary>
    private sealed class EntryLists
    {
        private readonly List<Entry> entries = [];
        private readonly List<int> starts = [0];

        public ReadOnlySpan<Entry> this[int list] => CollectionsMarshal.AsSpan(entries)[starts[list]..starts[list + 1]];

        public int Add(ReadOnlySpan<Entry> list)
        {
            entries.AddRange(list);
            starts.Add(entries.Count);
            return starts.Count - 2;
        }
    }
}
