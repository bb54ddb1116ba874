using Lineup.Linear.Simplex;
using Lineup.Work;

namespace Lineup.Blocks;

/// <summary>A point of a <see cref="BlockProgram"/>.</summary>
/// <param name="Items">The open items.</param>
/// <param name="Shares">The shares that are not 0, with their values.</param>
/// <param name="Columns">The columns that are not 0, with their values.</param>
internal sealed record BlockSolution(int[] Items, Entry[] Shares, Entry[] Columns)
{
    public static BlockSolution Read(BinaryReader reader) =>
        new(reader.ReadArray<int>(), ReadEntries(reader), ReadEntries(reader));

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<int>(Items);
        foreach (Entry[] entries in (Entry[][])[Shares, Columns])
        {
            writer.WriteArray<int>(Array.ConvertAll(entries, entry => entry.Index));
            writer.WriteArray<double>(Array.ConvertAll(entries, entry => entry.Value));
        }
    }

    /// <summary>
    /// Whether it keeps every row and knapsack but for rounding, which a simplex that has lost accuracy may not have done.
    /// </summary>
    public bool Meets(BlockProgram program)
    {
        var rows = new (double Sum, double Size)[program.Rows.Length];
        var loads = new double[program.Knapsacks.Length];
        Array.ForEach(Items, item => Add(program.EntriesOfItem(item), 1));
        Array.ForEach(Columns, column => Add(program.EntriesOfColumn(column.Index), column.Value));
        foreach ((int share, double value) in Shares)
        {
            Add(program.EntriesOfShare(share), value);
            loads[program.Shares[share].Knapsack] += value * program.Shares[share].Weight;
        }

        HashSet<int> open = [.. Items];
        return rows.Zip(program.Rows.ToArray()).All(row => Within(row.First.Sum, row.Second.Low, row.Second.High, row.First.Size))
            && loads.Zip(program.Knapsacks.ToArray())
                .All(own => !open.Contains(own.Second.Item) || Within(own.First, own.Second.Least, own.Second.Most, own.First));

        void Add(ReadOnlySpan<Entry> entries, double amount)
        {
            foreach ((int row, double value) in entries)
            {
                rows[row] = (rows[row].Sum + (amount * value), rows[row].Size + Math.Abs(amount * value));
            }
        }

        static bool Within(double sum, double low, double high, double size) => sum >= low - (5e-11 * size) && sum <= high + (5e-11 * size);
    }

    private static Entry[] ReadEntries(BinaryReader reader) =>
        [.. reader.ReadArray<int>().Zip(reader.ReadArray<double>(), (index, value) => new Entry(index, value))];
}
