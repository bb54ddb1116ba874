using Lineup.Linear.Simplex;

namespace Lineup.Blocks;

/// <summary>Rows of a <see cref="BlockProgram"/> that hold some amounts at what a planner's own plan says, but for its rounding.</summary>
internal sealed class GivenAmounts<TKey>(BlockProgram program, IEnumerable<(TKey Key, double Amount)> given)
    where TKey : notnull
{
    private readonly Dictionary<TKey, int> rows = given.GroupBy(row => row.Key, row => row.Amount).ToDictionary(
        same => same.Key, same => program.AddRow(same.Sum() * (1 - Rounding.Written), same.Sum() * (1 + Rounding.Written)));

    public bool Has(TKey key) => rows.ContainsKey(key);

    /// <summary>Adds the entry of a variable whose unit is this much of an amount, if that amount is given.</summary>
    public void Count(TKey key, double amount, List<Entry> entries)
    {
        if (rows.Count > 0 && rows.TryGetValue(key, out int row))
        {
            entries.Add(new Entry(row, amount));
        }
    }
}
