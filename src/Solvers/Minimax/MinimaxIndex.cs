namespace Lineup.Minimax;

/// <summary>Checks an instance's rows, and looks them up by the positions of their sizes.</summary>
internal sealed class MinimaxIndex
{
    private readonly MinimaxInstance instance;
    private readonly ILookup<(string, PenaltySide), (int Index, PenaltyStep Item)> steps;

    /// <exception cref="InvalidInputException">The rows have faults.</exception>
    public MinimaxIndex(MinimaxInstance instance)
    {
        this.instance = instance;
        var faults = new FaultList();
        Positions = faults.Ids("sizes", instance.Sizes.Select(size => size.Id));
        foreach ((int row, StockSize size) in instance.Sizes.Index())
        {
            CheckDemand(faults, "sizes", row, size.DemandLow, size.DemandHigh);
            faults.NonNegative("sizes", row, "fixedCost", size.FixedCost);
            faults.NonNegative("sizes", row, "unitCost", size.UnitCost);
            faults.NonNegative("sizes", row, "surplusPenalty", size.SurplusPenalty);
            faults.NonNegative("sizes", row, "shortagePenalty", size.ShortagePenalty);
            CheckFactor(faults, "sizes", row, "capacity", size.Capacity);
        }

        if (instance.MaxSizes < 1)
        {
            faults.Add("settings", null, "maxSizes", $"{instance.MaxSizes} leaves no room for the largest size. Use 1 or more.");
        }

        CheckIntervals(faults);
        CheckReplacements(faults);
        steps = instance.Penalties.Index().OrderBy(step => step.Item.From).ToLookup(step => (step.Item.Size, step.Item.Side));
        CheckPenalties(faults);
        faults.ThrowIfAny();
    }

    public Dictionary<string, int> Positions { get; }

    /// <summary>The row of <c>intervals</c> for a first and a last size.</summary>
    public Dictionary<(int First, int Last), int> Intervals { get; } = [];

    /// <summary>The row of <c>replacements</c> for a smaller and a larger size.</summary>
    public Dictionary<(int Size, int By), int> Replacements { get; } = [];

    /// <summary>A size's penalty on one side as stretches of rising rate. The last is endless.</summary>
    public List<(double Width, double Rate)> Stretches(int size, PenaltySide side)
    {
        var stretches = new List<(double, double)>();
        (double from, double rate) = (0, BaseRate(size, side));
        foreach ((_, PenaltyStep step) in steps[(instance.Sizes[size].Id, side)].Where(step => step.Item.Penalty > rate))
        {
            if (step.From > from)
            {
                stretches.Add((step.From - from, rate));
            }

            (from, rate) = (step.From, step.Penalty);
        }

        stretches.Add((double.PositiveInfinity, rate));
        return stretches;
    }

    private static void CheckDemand(FaultList faults, string table, int row, double low, double high)
    {
        if (faults.NonNegative(table, row, "demandLow", low) & faults.NonNegative(table, row, "demandHigh", high) && low > high)
        {
            faults.Add(table, row, "demandLow", $"{Words.Number(low)} is above demandHigh, {Words.Number(high)}. Swap or correct them.");
        }
    }

    /// <summary>Quantities are multiplied and divided by these, so they need a narrower range than other numbers.</summary>
    private static void CheckFactor(FaultList faults, string table, int row, string column, double value)
    {
        if (faults.Positive(table, row, column, value) && value is < 1e-30 or > 1e30)
        {
            faults.Add(table, row, column, $"{Words.Number(value)} is not of a usable size. Use a number between 1e-30 and 1e30.");
        }
    }

    private double BaseRate(int size, PenaltySide side) =>
        side == PenaltySide.Surplus ? instance.Sizes[size].SurplusPenalty : instance.Sizes[size].ShortagePenalty;

    private void CheckIntervals(FaultList faults)
    {
        foreach ((int row, IntervalDemand interval) in instance.Intervals.Index())
        {
            int first = faults.Find("intervals", row, "first", interval.First, Positions, "sizes");
            int last = faults.Find("intervals", row, "last", interval.Last, Positions, "sizes");
            faults.UniquePair("intervals", row, "last", first, last, Intervals);
            CheckDemand(faults, "intervals", row, interval.DemandLow, interval.DemandHigh);
            if (last >= 0 && first > last)
            {
                faults.Add("intervals", row, "last", $"'{interval.Last}' comes before '{interval.First}' in sizes. Swap them.");
            }
        }
    }

    private void CheckReplacements(FaultList faults)
    {
        foreach ((int row, Replacement replacement) in instance.Replacements.Index())
        {
            int size = faults.Find("replacements", row, "size", replacement.Size, Positions, "sizes");
            int by = faults.Find("replacements", row, "by", replacement.By, Positions, "sizes");
            faults.UniquePair("replacements", row, "by", size, by, Replacements);
            CheckFactor(faults, "replacements", row, "ratio", replacement.Ratio);
            if (by >= 0 && (size > by || (size == by && replacement.Ratio != 1)))
            {
                faults.Add("replacements", row, "by",
                    $"'{replacement.By}' does not come after '{replacement.Size}' in sizes. Only a larger size replaces a smaller one.");
            }
        }
    }

    private void CheckPenalties(FaultList faults)
    {
        foreach (IEnumerable<(int, PenaltyStep)> side in steps)
        {
            PenaltyStep? before = null;
            foreach ((int row, PenaltyStep step) in side)
            {
                int size = faults.Find("penalties", row, "size", step.Size, Positions, "sizes");
                double rate = before?.Penalty ?? (size < 0 ? 0 : BaseRate(size, step.Side));
                if (!Enum.IsDefined(step.Side))
                {
                    faults.Add("penalties", row, "side", "It is neither surplus nor shortage. Use one of them.");
                    continue;
                }

                if (faults.NonNegative("penalties", row, "from", step.From) && step.From == before?.From)
                {
                    faults.Add("penalties", row, "from",
                        $"Another row for this size and side also starts at {Words.Number(step.From)}. Keep one of them.");
                }

                if (faults.NonNegative("penalties", row, "penalty", step.Penalty) && step.Penalty < rate)
                {
                    faults.Add("penalties", row, "penalty",
                        $"{Words.Number(step.Penalty)} is below the rate before it, {Words.Number(rate)}, "
                        + "so the penalty is not convex. Rates must not fall.");
                }

                before = step;
            }
        }
    }
}
