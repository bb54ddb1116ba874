namespace Lineup.Fleet;

/// <summary>A kind of unit that can do jobs.</summary>
/// <param name="Id">Its name.</param>
/// <param name="InitialStock">Units owned at the start, which work without development.</param>
public readonly record struct Product(string Id, double InitialStock = 0);

/// <summary>A period in which a product can be developed and built.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Period">The period's id.</param>
/// <param name="DevelopmentCost">Paid once, if the product is developed in this period.</param>
/// <param name="UnitCost">The cost of each unit built in this period.</param>
/// <param name="Limit">The most units that can be built in this period, or <see langword="null"/> for no limit.</param>
public readonly record struct ProductionTerms(string Product, string Period, double DevelopmentCost = 0, double UnitCost = 0, double? Limit = null);

/// <summary>Work that must be done in one period. It may be split between products.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Period">The period's id.</param>
public readonly record struct Job(string Id, string Period);

/// <summary>A job that a product can do.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Job">The job's id.</param>
/// <param name="Units">The units that the whole job needs.</param>
/// <param name="Cost">The cost of the whole job.</param>
public readonly record struct Capability(string Product, string Job, double Units, double Cost = 0);
