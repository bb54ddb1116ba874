using Lineup.Work;

namespace Lineup.Tree;

/// <summary>One side of a decision.</summary>
/// <param name="Decision">As its node solver numbers them, from 0.</param>
/// <param name="IsUp">Which side.</param>
/// <param name="Distance">How far the side moves the relaxation's solution; 0 if there is nothing to learn from it.</param>
/// <param name="Kind">0, or 1 for a second kind of decision whose gains are on another scale.</param>
internal readonly record struct Branch(int Decision, bool IsUp, float Distance = 0, byte Kind = 0);

/// <summary>
/// The mean rise of the bound for a unit of distance, on each side of each decision (Achterberg, Koch and Martin, <i>Branching rules
/// revisited</i>). Each part of a round starts from the whole table, and hands back what it has added.
/// </summary>
internal sealed class Pseudocosts
{
    /// <summary>The first entries are the totals, by kind and side.</summary>
    private const int Totals = 4;

    private Gains[] all = new Gains[Totals];
    private Gains[] added = new Gains[Totals];

    /// <summary>Notes what a branch has raised the bound by.</summary>
    public void Note(Branch branch, double gain)
    {
        if (branch.Distance > 0 && double.IsFinite(gain))
        {
            var rate = new Gains(Math.Max(0, gain) / branch.Distance, 1);
            Add(KeyOf(branch), rate, isNew: true);
            Add(TotalOf(branch), rate, isNew: true);
        }
    }

    public long Count(Branch branch) => Of(branch).Count;

    /// <summary>The mean for a side, with the mean of all its kind counted as so many more, or alone if it has none of its own.</summary>
    public double Mean(Branch branch, int prior)
    {
        (double sum, long count) = Of(branch);
        Gains total = all[TotalOf(branch)];
        double typical = total.Sum > 0 ? total.Sum / total.Count : 1;
        return count == 0 ? typical : (sum + (prior * typical)) / (count + prior);
    }

    public void Write(BinaryWriter writer, bool onlyAdded)
    {
        Gains[] table = onlyAdded ? added : all;
        int[] keys = [.. Enumerable.Range(0, table.Length).Where(key => table[key].Count > 0)];
        writer.WriteArray<int>(keys);
        writer.WriteArray<Gains>(Array.ConvertAll(keys, key => table[key]));
    }

    public void Merge(BinaryReader reader)
    {
        int[] keys = reader.ReadArray<int>();
        Gains[] gains = reader.ReadArray<Gains>();
        for (int index = keys.Length - 1; index >= 0; index--)
        {
            Add(keys[index], gains[index], isNew: false);
        }
    }

    private static int KeyOf(Branch branch) => Totals + (2 * branch.Decision) + (branch.IsUp ? 1 : 0);

    private static int TotalOf(Branch branch) => (2 * branch.Kind) + (branch.IsUp ? 1 : 0);

    private Gains Of(Branch branch) => KeyOf(branch) < all.Length ? all[KeyOf(branch)] : default;

    private void Add(int key, Gains gains, bool isNew)
    {
        if (key >= all.Length)
        {
            Array.Resize(ref all, key + 1 + (key / 2));
            Array.Resize(ref added, all.Length);
        }

        all[key] = all[key].Plus(gains);
        added[key] = isNew ? added[key].Plus(gains) : added[key];
    }

    private readonly record struct Gains(double Sum, long Count)
    {
        public Gains Plus(Gains other) => new(Sum + other.Sum, Count + other.Count);
    }
}
