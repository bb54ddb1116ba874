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

    private static Entry[] ReadEntries(BinaryReader reader) =>
        [.. reader.ReadArray<int>().Zip(reader.ReadArray<double>(), (index, value) => new Entry(index, value))];
}
