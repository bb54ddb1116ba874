using System.Numerics;
using Lineup.Work;

namespace Lineup.Location.Centres;

/// <summary>Whether so many sites can cover some rows. A site that covers no more than another is left out.</summary>
internal sealed class SetCover
{
    /// <param name="sitesOfRows">By row: the sites that cover it.</param>
    /// <param name="sites">How many sites there are.</param>
    /// <param name="kept">Sites that stay in, and come first.</param>
    public SetCover(int[][] sitesOfRows, int sites, int[] kept)
    {
        int words = (sitesOfRows.Length + 63) / 64;
        var masks = new ulong[]?[sites];
        var rarest = new int[sites];
        var sizes = new int[sites];
        foreach (int row in Enumerable.Range(0, sitesOfRows.Length).OrderByDescending(row => sitesOfRows[row].Length))
        {
            foreach (int site in sitesOfRows[row])
            {
                (masks[site] ??= new ulong[words])[row / 64] |= 1UL << row;
                rarest[site] = row;
                sizes[site]++;
            }
        }

        List<int>[] columnsOf = [.. sitesOfRows.Select(_ => new List<int>())];
        var rowsOf = new List<int[]>();
        Array.ForEach(kept, Add);
        foreach (int site in Enumerable.Range(0, sites).Where(site => sizes[site] > 0).OrderByDescending(site => sizes[site]))
        {
            WorkClock.Add(50 + (4L * columnsOf[rarest[site]].Count) + (10L * sizes[site]));
            if (!columnsOf[rarest[site]].Exists(column => Holds(masks[Sites[column]]!, masks[site]!)))
            {
                Add(site);
            }
        }

        RowsOf = [.. rowsOf];
        ColumnsOf = Array.ConvertAll(columnsOf, columns => columns.ToArray());

        void Add(int site)
        {
            rowsOf.Add([.. Bits(masks[site] ?? [])]);
            Array.ForEach(rowsOf[^1], row => columnsOf[row].Add(Sites.Count));
            Sites.Add(site);
        }
    }

    /// <summary>By column.</summary>
    public List<int> Sites { get; } = [];

    public int[][] RowsOf { get; }

    public int[][] ColumnsOf { get; }

    /// <summary>Decides it by branch and cut. With no sites and no proof, the ticks have run out.</summary>
    public (int[]? Sites, bool IsImpossible) Decide(int most, long ticks, CancellationToken stop)
    {
        SetCover least = this;
        while (least.NeededRows() is var rows && (least == this || rows.Length < least.ColumnsOf.Length))
        {
            least =
                new SetCover([.. rows.Select(row => Array.ConvertAll(row, column => least.Sites[column]))], Sites.Append(0).Max() + 1, []);
        }

        Outcome outcome = Probe.Run(CoverFormulation.Start(least.Sites.Count, least.ColumnsOf, most), ticks, stop, count => count <= most);
        return outcome.Plan is int[] columns && columns.Length <= most
            ? (Array.ConvertAll(columns, column => least.Sites[column]), false)
            : (null, outcome.Bound > most);
    }

    /// <summary>The columns of each row that no other implies.</summary>
    private int[][] NeededRows()
    {
        var needed = new List<ulong[]>();
        foreach (int[] columns in ColumnsOf.OrderBy(columns => columns.Length))
        {
            var mask = new ulong[(Sites.Count + 63) / 64];
            Array.ForEach(columns, column => mask[column / 64] |= 1UL << column);
            WorkClock.Add(5L * needed.Count);
            needed.AddRange(needed.Exists(other => Holds(mask, other)) ? [] : [mask]);
        }

        return [.. needed.Select(mask => Bits(mask).ToArray())];
    }

    private static bool Holds(ulong[] larger, ulong[] smaller)
    {
        for (int word = 0; word < larger.Length; word++)
        {
            if ((smaller[word] & ~larger[word]) != 0)
            {
                return false;
            }
        }

        return true;
    }

    private static IEnumerable<int> Bits(ulong[] mask)
    {
        for (int word = 0; word < mask.Length; word++)
        {
            for (ulong left = mask[word]; left != 0; left &= left - 1)
            {
                yield return (64 * word) + BitOperations.TrailingZeroCount(left);
            }
        }
    }
}
