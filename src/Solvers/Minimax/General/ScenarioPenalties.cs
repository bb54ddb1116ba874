namespace Lineup.Minimax.General;

/// <summary>
/// The penalties of all staircase scenarios at a solution of the scenario LP, to find those that it lacks. A unit replaces one
/// unit of any smaller size, so each size in turn takes the cheapest room at or below it. O(m² log m).
/// </summary>
internal static class ScenarioPenalties
{
    /// <summary>A size in the LP's units. Its stretches are as wide as its share of the series lets them be.</summary>
    public readonly record struct Size(
        double Made, double Low, double High, (double Width, double Rate)[] Surplus, (double Width, double Rate)[] Shortage);

    /// <summary>The least penalty when this many of the first sizes have low demand; infinite if some stock has nowhere to go.</summary>
    public static double Of(Size[] sizes, int lowSizes)
    {
        var rooms = new List<(double Room, double Rate)>();
        var cheapest = new PriorityQueue<int, double>();
        double penalty = 0;
        for (int k = 0; k < sizes.Length; k++)
        {
            double wanted = k < lowSizes ? sizes[k].Low : sizes[k].High;
            foreach ((double width, double rate) in sizes[k].Shortage)
            {
                Add(Math.Min(width, wanted), -rate);
                wanted -= width;
            }

            foreach ((double width, double rate) in sizes[k].Surplus)
            {
                Add(width, rate);
            }

            for (double left = sizes[k].Made; left > 1e-9;)
            {
                if (!cheapest.TryPeek(out int slot, out double rate))
                {
                    return double.PositiveInfinity;
                }

                double units = Math.Min(left, rooms[slot].Room);
                rooms[slot] = (rooms[slot].Room - units, rate);
                penalty += Math.Max(rate, 0) * units;
                left -= units;
                if (rooms[slot].Room <= 0)
                {
                    cheapest.Dequeue();
                }
            }
        }

        foreach ((double room, double rate) in rooms)
        {
            penalty += rate < 0 ? -rate * room : 0;
        }

        return penalty;

        void Add(double room, double rate)
        {
            if (room > 0)
            {
                cheapest.Enqueue(rooms.Count, rate);
                rooms.Add((room, rate));
            }
        }
    }
}
