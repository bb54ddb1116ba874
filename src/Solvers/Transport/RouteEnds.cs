namespace Lineup.Transport;

/// <summary>
/// The rows that the ids of each route refer to, with the routes grouped by origin. A million routes need no hash table of
/// pairs.
/// </summary>
internal sealed class RouteEnds
{
    private readonly Dictionary<string, int> origins;
    private readonly Dictionary<string, int> targets;
    private readonly int[] start;

    /// <summary>The routes by origin, then by target, each as its target in the high half and its row in the low half.</summary>
    private readonly long[] sorted;

    /// <summary>Looks up the ids of the <c>routes</c> table, and reports those that are unknown and pairs that repeat.</summary>
    public RouteEnds(
        int count,
        Func<int, (string From, string To)> ids,
        (string Table, Dictionary<string, int> Rows) from,
        (string Table, Dictionary<string, int> Rows) to,
        FaultList faults)
    {
        (origins, targets) = (from.Rows, to.Rows);
        From = new int[count];
        To = new int[count];
        start = new int[origins.Values.DefaultIfEmpty().Max() + 2];
        faults.NotEmpty("routes", count);
        for (int row = 0; row < count; row++)
        {
            (string origin, string target) = ids(row);
            From[row] = faults.Find("routes", row, "from", origin, origins, from.Table);
            To[row] = faults.Find("routes", row, "to", target, targets, to.Table);
            start[From[row] + 1] += IsKnown(row) ? 1 : 0;
        }

        for (int origin = 1; origin < start.Length; origin++)
        {
            start[origin] += start[origin - 1];
        }

        sorted = new long[start[^1]];
        int[] next = [.. start];
        for (int row = 0; row < count; row++)
        {
            if (IsKnown(row))
            {
                sorted[next[From[row]]++] = ((long)To[row] << 32) + row;
            }
        }

        for (int origin = 0; origin < start.Length - 1; origin++)
        {
            Span<long> routes = sorted.AsSpan(start[origin]..start[origin + 1]);
            routes.Sort();
            for (int index = 1; index < routes.Length; index++)
            {
                if (routes[index] >> 32 == routes[index - 1] >> 32)
                {
                    faults.Add("routes", (int)routes[index], "to",
                        $"Row {(int)routes[index - 1] + 1} has the same pair. Keep one of them.");
                }
            }
        }
    }

    public int[] From { get; }

    public int[] To { get; }

    public bool IsKnown(int row) => From[row] >= 0 && To[row] >= 0;

    /// <summary>The row of the route between two ids, or -1.</summary>
    public int Find(string? from, string? to)
    {
        if (!origins.TryGetValue(from ?? "", out int origin) || !targets.TryGetValue(to ?? "", out int target))
        {
            return -1;
        }

        int index = Array.BinarySearch(sorted, start[origin], start[origin + 1] - start[origin], (long)target << 32);
        index = index < 0 ? ~index : index;
        return index < start[origin + 1] && sorted[index] >> 32 == target ? (int)sorted[index] : -1;
    }

    /// <summary>The quantity on each route. A shipment with no route or no valid quantity is a violation.</summary>
    public double[] Quantities(IReadOnlyList<Shipment> shipments, List<string> violations)
    {
        var quantities = new double[From.Length];
        foreach ((string from, string to, double quantity) in shipments)
        {
            int row = Find(from, to);
            if (row >= 0 && quantity is >= 0 and <= double.MaxValue)
            {
                quantities[row] += quantity;
            }
            else
            {
                violations.Add($"{Words.Number(quantity)} cannot go from '{from}' to '{to}': "
                    + $"{(row < 0 ? "there is no such route" : "that is not a quantity")}.");
            }
        }

        return quantities;
    }
}
