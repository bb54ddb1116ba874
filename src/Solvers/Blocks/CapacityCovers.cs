using Lineup.Linear.Simplex;

namespace Lineup.Blocks;

/// <summary>The row Σ capacity·y ≥ need over some items, which the other rows imply and whose rounding they do not.</summary>
internal sealed record ItemCover(double[] Capacities, double Need);

/// <summary>
/// Finds a cover for each set of knapsacks that share their key rows, such as the sites, the plants of a product, or the sites in one
/// scenario (Cornuéjols, Sridharan and Thizy, <i>A comparison of heuristics and relaxations for the capacitated plant location
/// problem</i>).
/// </summary>
internal static class CapacityCovers
{
    /// <summary>The tightest so many are kept.</summary>
    private const int Most = 12;

    public static ItemCover[] Of(BlockProgram program, PricedRows priced)
    {
        int rows = program.Rows.Length;
        int[] groups = [.. Enumerable.Range(0, rows)];
        double[] rates = [.. groups.Select(row => priced.IsKey(row) ? double.PositiveInfinity : 0)];
        int[] keys = [.. program.Knapsacks.ToArray().Select(Join)];
        DropRowsWithOtherSupply(program, rates);
        var needs = new double[rows];
        foreach (int row in groups.Index().Select(group => group.Index).Where(priced.IsOrder).ToArray())
        {
            needs[Find(row)] += rates[row] * program.Rows[row].Low;
        }

        AddBalances();
        var covers = new Dictionary<int, ItemCover>();
        foreach ((BlockProgram.Knapsack knapsack, int key) in program.Knapsacks.ToArray().Zip(keys))
        {
            if (key >= 0 && needs[Find(key)] * (1 - Rounding.Solved) is > 0 and var need)
            {
                ItemCover cover = covers.GetValueOrDefault(Find(key)) ?? (covers[Find(key)] = new(new double[program.Items.Length], need));
                double room = Math.Min(knapsack.Most, program.WeightOf(knapsack));
                cover.Capacities[knapsack.Item] = Math.Min(need, cover.Capacities[knapsack.Item] + room);
            }
        }

        return [.. covers.Values.OrderBy(cover => cover.Capacities.Sum() / cover.Need).Take(Most)];

        int Find(int row)
        {
            while (groups[row] != row)
            {
                row = groups[row] = groups[groups[row]];
            }

            return row;
        }

        // A row's rate is the least weight that meets a unit of it.
        int Join(BlockProgram.Knapsack knapsack)
        {
            int key = -1;
            for (int share = knapsack.First; share < knapsack.End; share++)
            {
                if (program.EntriesOfShare(share) is [(var row, > 0 and var value), ..] && priced.IsKey(row))
                {
                    rates[row] = Math.Min(rates[row], program.Shares[share].Weight / value);
                    key = key < 0 ? row : key;
                    groups[Find(row)] = Find(key);
                }
            }

            return key;
        }

        // An order draws on a group of balances at least what its thriftiest share does. Only groups that its first share draws on count.
        void AddBalances()
        {
            var least = new (int Group, double Amount)[]?[rows];
            for (int share = 0, end = priced.HasBalances ? program.Shares.Length : 0; share < end; share++)
            {
                if (program.EntriesOfShare(share) is [(var order, > 0 and var value), .. var others] && priced.IsOrder(order)
                    && rates[order] > 0)
                {
                    least[order] ??= [.. others.ToArray().Where(Draws).Select(entry => (Find(entry.Index), double.PositiveInfinity))
                        .Distinct()];
                    foreach (ref (int Group, double Amount) own in least[order].AsSpan())
                    {
                        double drawn = 0;
                        foreach (Entry entry in others)
                        {
                            drawn -= Draws(entry) && Find(entry.Index) == own.Group ? entry.Value * rates[entry.Index] : 0;
                        }

                        own.Amount = Math.Min(own.Amount, drawn * program.Rows[order].Low / value);
                    }
                }
            }

            foreach ((int group, double amount) in least.SelectMany(own => own ?? []))
            {
                needs[group] += amount;
            }
        }

        bool Draws(Entry entry) => entry.Value < 0 && priced.IsKey(entry.Index) && program.Rows[entry.Index].Low == 0;
    }

    /// <summary>A row that anything but its own shares can fill needs no capacity.</summary>
    private static void DropRowsWithOtherSupply(BlockProgram program, double[] rates)
    {
        for (int column = 0; column < program.Columns.Length; column++)
        {
            Drop(program.EntriesOfColumn(column));
        }

        for (int item = 0; item < program.Items.Length; item++)
        {
            Drop(program.EntriesOfItem(item));
        }

        for (int share = 0; share < program.Shares.Length; share++)
        {
            Drop(program.EntriesOfShare(share) is [_, .. var others] ? others : []);
        }

        void Drop(ReadOnlySpan<Entry> entries)
        {
            foreach ((int row, double value) in entries)
            {
                rates[row] = value > 0 ? 0 : rates[row];
            }
        }
    }
}
