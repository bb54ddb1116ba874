namespace Lineup.Unification;

/// <summary>Which sizes to make, and which of them meets each demand.</summary>
/// <param name="Sizes">The series.</param>
/// <param name="Assignments">How the demands are met.</param>
public sealed record UnificationPlan(IReadOnlyList<ChosenSize> Sizes, IReadOnlyList<Assignment> Assignments)
{
    /// <summary>What it would cost to give every demand its own closest size, with no limit on their number. A solve fills it in.</summary>
    public double? ClosestSizeCost { get; init; }

    /// <summary>
    /// <see cref="ClosestSizeCost"/> less the plan's cost. It is negative where a limit on the number of sizes costs more than unifying
    /// saves.
    /// </summary>
    public double? Saving { get; init; }

    /// <summary>The demand that is left unmet.</summary>
    public IReadOnlyList<UnmetDemand> Unmet { get; init; } = [];

    /// <summary>Where the plan stands against each of the planner's own rules. A solve fills it in.</summary>
    public IReadOnlyList<RuleValue> Rules { get; init; } = [];

    /// <summary>The names of the parameters in <see cref="Values"/>.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    /// <summary>Each size's value of each parameter, by its id. A proposed size is known by these alone.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Values { get; init; } = new Dictionary<string, IReadOnlyList<double>>();
}

/// <summary>A size in the series.</summary>
/// <param name="Id">The size's id.</param>
/// <param name="Quantity">The units made.</param>
/// <param name="Cost">The cost of making them, with the fixed cost.</param>
public readonly record struct ChosenSize(string Id, double Quantity, double Cost);

/// <summary>Demand that a size meets.</summary>
/// <param name="Demand">The demand's id.</param>
/// <param name="Size">The size's id.</param>
/// <param name="Quantity">How much of the demand.</param>
public readonly record struct Assignment(string Demand, string Size, double Quantity);

/// <summary>Demand that is left unmet.</summary>
/// <param name="Demand">The demand's id.</param>
/// <param name="Quantity">How much of it.</param>
public readonly record struct UnmetDemand(string Demand, double Quantity);
