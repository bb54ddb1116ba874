namespace Lineup.Fleet;

/// <summary>What to develop and when, how many to build, and which product does each job.</summary>
/// <param name="Development">The developed products.</param>
/// <param name="Production">The units built.</param>
/// <param name="Assignments">The shares of each job.</param>
public sealed record FleetPlan(IReadOnlyList<Development> Development, IReadOnlyList<Batch> Production, IReadOnlyList<JobShare> Assignments);

/// <summary>A product is developed in a period, and can be built from then on.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Period">The period's id.</param>
public readonly record struct Development(string Product, string Period);

/// <summary>Units built in a period, which serve in it and in every later one.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Period">The period's id.</param>
/// <param name="Quantity">How many.</param>
public readonly record struct Batch(string Product, string Period, double Quantity);

/// <summary>The part of a job that a product does.</summary>
/// <param name="Job">The job's id.</param>
/// <param name="Product">The product's id.</param>
/// <param name="Share">From 0 to 1.</param>
public readonly record struct JobShare(string Job, string Product, double Share);
