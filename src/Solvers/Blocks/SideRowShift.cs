using System.Runtime.InteropServices;
using Lineup.Linear.Simplex;

namespace Lineup.Blocks;

/// <summary>
/// Takes multiples of the orders off the side rows, so that an order's most favourable variable has no entry left in them. The plans are
/// the same. A side row's price then only adds to the cost of the others, and moving it no longer means moving every order's price with it.
/// </summary>
internal static class SideRowShift
{
    /// <summary>An order is shifted in the rows that all its variables enter, and in any if it meets no more than this many.</summary>
    private const int FewRows = 2;

    /// <summary>A program with the same items, shares and columns.</summary>
    public static BlockProgram Of(BlockProgram program)
    {
        var counts = new int[program.Rows.Length];
        var found = new Dictionary<int, (double Best, int Count)>?[counts.Length];
        for (int variable = 0; variable < program.Shares.Length + program.Columns.Length + program.Items.Length; variable++)
        {
            ReadOnlySpan<Entry> entries = EntriesOf(program, variable);
            bool isOwn = variable < program.Shares.Length + program.Columns.Length && entries is [{ Value: 1 }, ..];
            foreach ((int row, double value) in entries)
            {
                (double low, double high) = program.Rows[row];
                counts[row] += low != high ? 0 : isOwn && row == entries[0].Index ? 1 : -program.Shares.Length - program.Columns.Length;
                counts[row] = Math.Max(counts[row], int.MinValue / 2);
                if (isOwn && row != entries[0].Index && double.IsInfinity(low) != double.IsInfinity(high))
                {
                    Dictionary<int, (double, int)> own = found[entries[0].Index] ??= [];
                    (double best, int count) = own.GetValueOrDefault(row, (value, 0));
                    own[row] = (Favoured(row, best, value), count + 1);
                }
            }
        }

        Entry[][] shifts =
        [
            .. found.Select((own, order) => counts[order] <= 0 || own is null || program.Rows[order].Low <= 0 ? [] : own
                .Where(side => side.Value.Count == counts[order] || own.Count <= FewRows)
                .Select(side =>
                    new Entry(side.Key, side.Value.Count == counts[order] ? side.Value.Best : Favoured(side.Key, side.Value.Best, 0)))
                .Where(shift => shift.Value != 0).ToArray()),
        ];
        return Array.TrueForAll(shifts, own => own is []) ? program : Shifted(program, shifts);

        double Favoured(int row, double one, double other) =>
            double.IsFinite(program.Rows[row].Low) ? Math.Max(one, other) : Math.Min(one, other);
    }

    private static ReadOnlySpan<Entry> EntriesOf(BlockProgram program, int variable) =>
        variable < program.Shares.Length ? program.EntriesOfShare(variable)
        : variable - program.Shares.Length is var column && column < program.Columns.Length ? program.EntriesOfColumn(column)
        : program.EntriesOfItem(column - program.Columns.Length);

    private static BlockProgram Shifted(BlockProgram program, Entry[][] shifts)
    {
        var moves = new (double Sum, double Size)[shifts.Length];
        foreach ((int order, Entry[] own) in shifts.Index())
        {
            foreach ((int row, double value) in own)
            {
                moves[row] =
                    (moves[row].Sum + (value * program.Rows[order].Low), moves[row].Size + Math.Abs(value * program.Rows[order].Low));
            }
        }

        // A plan that meets a row exactly must not be lost to the rounding of its new side.
        var shifted = new BlockProgram { Constant = program.Constant, MostItems = program.MostItems };
        foreach (((double low, double high), (double sum, double size)) in program.Rows.ToArray().Zip(moves))
        {
            shifted.AddRow(low - sum - (1e-13 * size), high - sum + (1e-13 * size));
        }

        foreach ((int item, (double cost, bool isRequired, bool isCounted)) in program.Items.ToArray().Index())
        {
            shifted.AddItem(cost, isRequired, isCounted, program.EntriesOfItem(item));
        }

        var entries = new List<Entry>();
        foreach (BlockProgram.Knapsack knapsack in program.Knapsacks)
        {
            shifted.AddKnapsack(knapsack.Item, knapsack.Least, knapsack.Most);
            for (int share = knapsack.First; share < knapsack.End; share++)
            {
                (double cost, double weight, _, bool isWhole) = program.Shares[share];
                shifted.AddShare(cost, weight, isWhole, Shift(program.EntriesOfShare(share)));
            }
        }

        foreach ((int column, (double high, double cost, bool isWhole)) in program.Columns.ToArray().Index())
        {
            shifted.AddColumn(high, cost, isWhole, Shift(program.EntriesOfColumn(column)));
        }

        return shifted;

        ReadOnlySpan<Entry> Shift(ReadOnlySpan<Entry> own)
        {
            entries.Clear();
            entries.AddRange(own);
            foreach ((int row, double value) in own.IsEmpty ? [] : shifts[own[0].Index])
            {
                int place = entries.FindIndex(entry => entry.Index == row);
                entries.Add(new Entry(row, (place < 0 ? 0 : entries[place].Value) - value));
                entries.RemoveRange(Math.Max(place, 0), place < 0 ? 0 : 1);
            }

            entries.RemoveAll(entry => entry.Value == 0);
            return CollectionsMarshal.AsSpan(entries);
        }
    }
}
