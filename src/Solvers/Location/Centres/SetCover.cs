using System.Numerics;
using Lineup.Unification;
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

    /// <summary>
    /// Decides it as unification, without the rows that another row implies. With no sites and no proof, the ticks have run out.
    /// </summary>
    public (int[]? Sites, bool IsImpossible) Decide(int most, long ticks, CancellationToken stop)
    {
        var needed = new List<int>();
        foreach (int row in Enumerable.Range(0, ColumnsOf.Length).OrderBy(row => ColumnsOf[row].Length))
        {
            HashSet<int> columns = [.. ColumnsOf[row]];
            needed.AddRange(needed.Exists(other => Array.TrueForAll(ColumnsOf[other], columns.Contains)) ? [] : [row]);
        }

        Dictionary<string, int> sites = Sites.ToDictionary(site => $"{site}");
        var covering = new UnificationInstance(
            [],
            sites.Keys.Select(id => new Size(id, [], FixedCost: 1)),
            needed.Select(row => new Demand($"{row}", [], 1)),
            substitutions: needed.SelectMany(row => ColumnsOf[row].Select(column => new Substitution($"{Sites[column]}", $"{row}"))));
        SplitWork work = covering.Start(new SolveOptions().CheckedFor(covering), stop);
        work.StartFrom(most + 1);
        Outcome outcome = Probe.Run(work, ticks, stop, count => count <= most);
        return outcome is { Plan: UnificationPlan plan } && plan.Sizes.Count <= most
            ? ([.. plan.Sizes.Select(size => sites[size.Id])], false)
            : (null, outcome.Bound > most + 1e-3);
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
