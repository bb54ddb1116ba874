namespace Lineup;

/// <summary>Collects the faults of an input so that all are reported at once. Rows are passed as indexes from 0.</summary>
internal sealed class FaultList
{
    private const int MostListed = 1000;
    private readonly List<InputFault> faults = [];
    private readonly HashSet<(string?, int?, string?)> cells = [];
    private int unlisted;

    public bool Any => faults.Count > 0;

    public void Add(string? table, int? row, string? column, string message) => Add(new InputFault(table, row + 1, column, message));

    /// <summary>Adds a fault, unless its cell or its whole column has one already: the first is the cause of the rest.</summary>
    public void Add(InputFault fault)
    {
        if (fault.Column is not null
            && (cells.Contains((fault.Table, null, fault.Column)) || cells.Contains((fault.Table, fault.Row, fault.Column))))
        {
            return;
        }

        if (faults.Count == MostListed)
        {
            unlisted++;
            return;
        }

        cells.Add((fault.Table, fault.Row, fault.Column));
        faults.Add(fault);
    }

    public bool Finite(string table, int? row, string column, double value) =>
        Math.Abs(value) <= Limits.Magnitude
            || Refuse(table, row, column, value, "is not a finite number of a usable size. Use one between -1e100 and 1e100");

    public bool NonNegative(string table, int? row, string column, double value) =>
        Finite(table, row, column, value) && (value >= 0 || Refuse(table, row, column, value, "is negative. Use 0 or more"));

    public bool Positive(string table, int? row, string column, double value) =>
        Finite(table, row, column, value) && (value > 0 || Refuse(table, row, column, value, "is not positive. Use a number above 0"))
        && (value >= 1 / Limits.Magnitude || Refuse(table, row, column, value, "is too small to divide by. Use 1e-100 or more"));

    public void NotEmpty(string table, int rows)
    {
        if (rows == 0)
        {
            Add(table, null, null, "The table is missing or empty. Add at least one row.");
        }
    }

    /// <summary>Stops at once, before memory is spent, if an instance implies too many pairs.</summary>
    public static void LimitPairs(string what, long pairs, long most = Limits.ImpliedPairs)
    {
        if (pairs > most)
        {
            throw new InvalidInputException(
                $"The instance implies {pairs} pairs of {what}, and the limit is {most}. Split it, or merge rows.")
            {
                IsTooLarge = true,
            };
        }
    }

    /// <summary>Indexes a table's ids, and reports an empty table and each blank or repeated id.</summary>
    public Dictionary<string, int> Ids(string table, IEnumerable<string> ids, string column = "id")
    {
        var index = new Dictionary<string, int>(StringComparer.Ordinal);
        int row = 0;
        foreach (string id in ids)
        {
            if (string.IsNullOrWhiteSpace(id))
            {
                Add(table, row, column, "The id is blank. Give the row an id.");
            }
            else if (!index.TryAdd(id, row))
            {
                Add(table, row, column, $"'{id}' is already the id of row {index[id] + 1}. Rename or remove one of them.");
            }

            row++;
        }

        NotEmpty(table, row);
        return index;
    }

    /// <summary>The row of <paramref name="target"/> that an id names, or -1 with a fault.</summary>
    public int Find(string table, int row, string column, string id, Dictionary<string, int> index, string target)
    {
        if (index.TryGetValue(id ?? "", out int found))
        {
            return found;
        }

        // An empty target has its own fault, which would otherwise repeat on every row that refers to it.
        if (index.Count > 0)
        {
            Add(table, row, column, $"'{id}' is not in {target}. Correct the id, or add it there.");
        }

        return -1;
    }

    /// <summary>Reports a pair that an earlier row of the table holds. A pair with an unknown id (-1) is passed over.</summary>
    public void UniquePair(string table, int row, string column, int first, int second, Dictionary<(int, int), int> seen)
    {
        if (first >= 0 && second >= 0 && !seen.TryAdd((first, second), row))
        {
            Add(table, row, column, $"Row {seen[(first, second)] + 1} has the same pair. Keep one of them.");
        }
    }

    public void ThrowIfAny()
    {
        if (Any)
        {
            throw new InvalidInputException(
                unlisted == 0 ? faults : [.. faults, new InputFault(null, null, null, $"{unlisted} more faults are not listed.")]);
        }
    }

    private bool Refuse(string table, int? row, string column, double value, string reason)
    {
        Add(table, row, column, $"{Words.Number(value)} {reason}.");
        return false;
    }
}
