using Lineup.Blocks;
using Lineup.Linear.Simplex;

namespace Lineup.Scenarios;

/// <summary>A way to meet a demand: a share of an item, or with the item -1 a column.</summary>
internal readonly record struct Way(double Cost, int Item, int Variable);

/// <summary>
/// The demands of a program that nothing else bears on: no capacity, no least load and no other row. Once the items are chosen, each
/// simply takes its cheapest way. Finding them is O(entries).
/// </summary>
internal sealed class FreeRows
{
    private readonly BlockProgram program;
    private readonly bool[] isFree;

    public FreeRows(BlockProgram program)
    {
        this.program = program;
        isFree = new bool[program.Rows.Length];
        bool[] isBound = [.. program.Rows.ToArray().Select(row => row is not (1, 1))];
        for (int item = 0; item < program.Items.Length; item++)
        {
            Note(program.EntriesOfItem(item), isLoose: false);
        }

        foreach (BlockProgram.Knapsack knapsack in program.Knapsacks)
        {
            double load = 0;
            foreach (BlockProgram.Share share in program.Shares[knapsack.First..knapsack.End])
            {
                load += share.Weight;
            }

            for (int share = knapsack.First; share < knapsack.End; share++)
            {
                Note(program.EntriesOfShare(share), knapsack.Least == 0 && load <= knapsack.Most);
            }
        }

        for (int column = 0; column < program.Columns.Length; column++)
        {
            Note(program.EntriesOfColumn(column), program.Columns[column].High >= 1);
        }

        void Note(ReadOnlySpan<Entry> entries, bool isLoose)
        {
            foreach ((int row, double value) in entries)
            {
                isBound[row] |= !isLoose || entries.Length > 1 || value != 1;
                isFree[row] = !isBound[row];
            }
        }
    }

    public bool Has(int row) => isFree[row];

    public bool HasShare(int share) => program.EntriesOfShare(share) is [var only] && isFree[only.Index];

    public bool HasColumn(int column) => program.EntriesOfColumn(column) is [var only] && isFree[only.Index];

    /// <summary>For each free row, its ways from the cheapest up to the first that is always open.</summary>
    public IEnumerable<Way[]> Rankings() =>
        from ways in WaysOf(_ => true)
        let ranked = ways.OrderBy(way => way.Cost).ToArray()
        let last = Array.FindIndex(ranked, way => way.Item < 0 || program.Items[way.Item].IsRequired)
        select last < 0 ? ranked : ranked[..(last + 1)];

    /// <summary>The shares and the columns that meet the free rows at least cost, with some items open.</summary>
    public (Entry[] Shares, Entry[] Columns) Cheapest(int[] open)
    {
        ILookup<bool, Entry> isShare = WaysOf(open.ToHashSet().Contains).Select(ways => ways.MinBy(way => way.Cost))
            .ToLookup(way => way.Item >= 0, way => new Entry(way.Variable, 1));
        return ([.. isShare[true]], [.. isShare[false]]);
    }

    private IEnumerable<List<Way>> WaysOf(Func<int, bool> isOpen)
    {
        var ways = new List<Way>?[isFree.Length];
        foreach (BlockProgram.Knapsack knapsack in program.Knapsacks)
        {
            for (int share = isOpen(knapsack.Item) ? knapsack.First : knapsack.End; share < knapsack.End; share++)
            {
                if (HasShare(share))
                {
                    (ways[program.EntriesOfShare(share)[0].Index] ??= []).Add(new Way(program.Shares[share].Cost, knapsack.Item, share));
                }
            }
        }

        foreach (int column in Enumerable.Range(0, program.Columns.Length).Where(HasColumn))
        {
            (ways[program.EntriesOfColumn(column)[0].Index] ??= []).Add(new Way(program.Columns[column].Cost, -1, column));
        }

        return ways.OfType<List<Way>>();
    }
}
