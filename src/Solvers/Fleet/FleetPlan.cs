namespace Lineup.Fleet;

/// <summary>What to develop and when, how many to build, and which product does each job.</summary>
/// <param name="Development">The developed products.</param>
/// <param name="Production">The units built.</param>
/// <param name="Assignments">The shares of each job.</param>
public sealed record FleetPlan(
    IReadOnlyList<Development> Development, IReadOnlyList<Batch> Production, IReadOnlyList<JobShare> Assignments)
{
    /// <summary>The units sold, those at the end of their life too, but not those left after the last period.</summary>
    public IReadOnlyList<Sale> Sales { get; init; } = [];

    /// <summary>The work that is left undone.</summary>
    public IReadOnlyList<UnmetJob> Unmet { get; init; } = [];

    /// <summary>Where the plan stands against each of the planner's own rules. A solve fills it in.</summary>
    public IReadOnlyList<RuleValue> Rules { get; init; } = [];
}

/// <summary>A product is developed in a period, and can be built from then on.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Period">The period's id.</param>
public readonly record struct Development(string Product, string Period);

/// <summary>Units built in a period, which serve from then until they are sold.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Period">The period's id.</param>
/// <param name="Quantity">How many.</param>
public readonly record struct Batch(string Product, string Period, double Quantity);

/// <summary>The part of a job that a product does.</summary>
/// <param name="Job">The job's id.</param>
/// <param name="Product">The product's id.</param>
/// <param name="Share">From 0 to 1.</param>
public readonly record struct JobShare(string Job, string Product, double Share)
{
    /// <summary>The period's id where the job recurs. A job that has a period of its own needs none.</summary>
    public string? Period { get; init; }
}

/// <summary>Units sold at the start of a period.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Period">The period's id.</param>
/// <param name="Age">Their age then.</param>
/// <param name="Quantity">How many.</param>
public readonly record struct Sale(string Product, string Period, int Age, double Quantity);

/// <summary>The part of a job that is left undone in a period.</summary>
/// <param name="Job">The job's id.</param>
/// <param name="Period">The period's id.</param>
/// <param name="Share">From 0 to 1.</param>
public readonly record struct UnmetJob(string Job, string Period, double Share);
