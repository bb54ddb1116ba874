namespace Lineup.Minimax.Ordered;

/// <summary>The method that Shamardin's conditions allow for an instance, and why.</summary>
/// <param name="Method">The method's name, for the result.</param>
/// <param name="Reason">The condition that chose it, and where a stronger one fails.</param>
internal sealed record Regime(string Method, string Reason)
{
    private const string Search = "search";

    /// <summary>Whether conditions (6) to (10) hold, so that the series can be found by dynamic programming.</summary>
    public bool IsOrdered => Method != Search;

    /// <summary>Whether they hold only on the series that matter: those in which no size supersedes the one before it.</summary>
    public bool SkipsSizes { get; private init; }

    public static Regime Of(MinimaxModel model, string? method)
    {
        if ((method == Search ? "The method search was asked for" : FindDisorder(model)) is { } cause)
        {
            return method != Search && RatesFallTogether(model)
                ? new Regime("recurrence", $"{cause}. But the three rates always fall together, so the best series is an ordered one, "
                    + "and the recurrence finds it.")
                { SkipsSizes = true }
                : new Regime(Search, $"{cause}, so the series are searched, and each is valued by the LP of its scenarios.");
        }

        return FindRise(model) is { } size
            ? new Regime("recurrence", "The sizes are ordered, but the worth of a unit of stock against its risk "
                + $"rises {Step(model, size)}. The closed form does not hold, so the recurrence is solved exactly.")
            : new Regime(
                "closed form",
                "The sizes are ordered, and the worth of a unit of stock against its risk never rises, so the closed form holds.");
    }

    /// <summary>Whether one order of the sizes sorts all three rates, as when the penalties are shares of the price.</summary>
    private static bool RatesFallTogether(MinimaxModel model)
    {
        int[] sizes = [.. Enumerable.Range(0, model.Count)];
        Array.Sort(sizes, (one, other) => model.Unit[one] != model.Unit[other] ? model.Unit[one].CompareTo(model.Unit[other])
            : model.Surplus[one] != model.Surplus[other] ? model.Surplus[one].CompareTo(model.Surplus[other])
            : model.Shortage[one].CompareTo(model.Shortage[other]));
        for (int index = 1; index < sizes.Length; index++)
        {
            if (model.Surplus[sizes[index]] < model.Surplus[sizes[index - 1]]
                || model.Shortage[sizes[index]] < model.Shortage[sizes[index - 1]])
            {
                return false;
            }
        }

        return model.MergesFreely;
    }

    private static string Step(MinimaxModel model, int size) =>
        $"from '{model.Instance.Sizes[size - 1].Id}' to '{model.Instance.Sizes[size].Id}'";

    private static string? FindDisorder(MinimaxModel model)
    {
        MinimaxInstance instance = model.Instance;
        foreach (PenaltyStep step in instance.Penalties)
        {
            if (instance.Index.Stretches(instance.Index.Positions[step.Size], step.Side).Count > 1)
            {
                return $"The {(step.Side == PenaltySide.Surplus ? "surplus" : "shortage")} penalty of '{step.Size}' has more than one rate";
            }
        }

        foreach ((int size, int by) in model.Efficiency.Keys)
        {
            return $"'{instance.Sizes[by].Id}' does not replace '{instance.Sizes[size].Id}' in the ratio of their capacities";
        }

        return FindFall("unitCost", model.Unit) ?? FindFall("surplusPenalty", model.Surplus) ?? FindFall("shortagePenalty", model.Shortage);

        string? FindFall(string column, double[] rates)
        {
            double most = 0;
            for (int size = 0; size < rates.Length; most = Math.Max(most, rates[size++]))
            {
                if (rates[size] < most * (1 - MinimaxModel.Noise))
                {
                    return $"The sizes are not ordered: {column} for a unit of capacity falls {Step(model, size)}";
                }
            }

            return null;
        }
    }

    /// <summary>
    /// The first size at which g rises for some first size. Cross-multiplied, the test is linear in ρ, so its two extremes
    /// suffice.
    /// </summary>
    private static int? FindRise(MinimaxModel model)
    {
        for (int size = 1; size < model.Count; size++)
        {
            foreach (double surplus in (ReadOnlySpan<double>)[model.Surplus[0], model.Surplus[size - 1]])
            {
                double before = OrderedRates.Balance(model.Unit[size - 1], model.Shortage[size - 1], surplus);
                if (OrderedRates.Balance(model.Unit[size], model.Shortage[size], surplus) < before * (1 - (10 * MinimaxModel.Noise)))
                {
                    return size;
                }
            }
        }

        return null;
    }
}
