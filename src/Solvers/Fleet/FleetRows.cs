namespace Lineup.Fleet;

/// <summary>A kind of unit that can do jobs.</summary>
/// <param name="Id">Its name.</param>
/// <param name="InitialStock">Units owned at the start, which work without development. They are of age 0.</param>
public readonly record struct Product(string Id, double InitialStock = 0)
{
    /// <summary>The number of periods that a unit serves before it must be sold, or <see langword="null"/> if it lasts.</summary>
    public int? Life { get; init; }

    /// <summary>Whether it must be developed in some period.</summary>
    public bool Required { get; init; }

    /// <summary>Whether it must not be developed. Its stock still works.</summary>
    public bool Excluded { get; init; }

    /// <summary>The planner's own columns, for rules to name: text, numbers or truth values.</summary>
    public IReadOnlyDictionary<string, object>? Attributes { get; init; }
}

/// <summary>A period in which a product can be developed and built.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Period">The period's id, or empty for every period that has no row of its own.</param>
/// <param name="DevelopmentCost">Paid once, if the product is developed in this period.</param>
/// <param name="UnitCost">The cost of each unit built in this period.</param>
/// <param name="Limit">The most units that can be built in this period, or <see langword="null"/> for no limit.</param>
public readonly record struct ProductionTerms(
    string Product, string Period, double DevelopmentCost = 0, double UnitCost = 0, double? Limit = null)
{
    /// <summary>The planner's own columns, for rules to name: text, numbers or truth values.</summary>
    public IReadOnlyDictionary<string, object>? Attributes { get; init; }
}

/// <summary>Work to be done in one period, or in every period.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Period">The period's id, or empty if the job recurs in every period.</param>
public readonly record struct Job(string Id, string Period)
{
    /// <summary>A job that recurs in every period.</summary>
    /// <param name="id">Its name.</param>
    public Job(string id)
        : this(id, "")
    {
    }

    /// <summary>The cost of leaving the whole job undone in a period, or <see langword="null"/> for the instance's own.</summary>
    public double? UnmetCost { get; init; }

    /// <summary>The planner's own columns, for rules to name: text, numbers or truth values.</summary>
    public IReadOnlyDictionary<string, object>? Attributes { get; init; }
}

/// <summary>A job that a product can do.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Job">The job's id.</param>
/// <param name="Units">The units that the whole job needs.</param>
/// <param name="Cost">The cost of the whole job.</param>
public readonly record struct Capability(string Product, string Job, double Units, double Cost = 0)
{
    /// <summary>The period in which the row holds, or <see langword="null"/> for every period that has no row of its own.</summary>
    public string? Period { get; init; }

    /// <summary>The emissions of the whole job.</summary>
    public double Emissions { get; init; }

    /// <summary>The planner's own columns, for rules to name: text, numbers or truth values.</summary>
    public IReadOnlyDictionary<string, object>? Attributes { get; init; }
}

/// <summary>Units of one age that are owned at the start.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Age">Their age in the first period.</param>
/// <param name="Quantity">How many.</param>
public readonly record struct AgedStock(string Product, int Age, double Quantity);

/// <summary>What a unit costs to keep and fetches when sold, from this age until the product's next row.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Age">In periods. A unit has age 0 in the period in which it is built.</param>
/// <param name="Upkeep">The cost of owning a unit for a period.</param>
/// <param name="Resale">What a unit is sold for. Below 0, it is the cost of disposal.</param>
public readonly record struct AgeTerms(string Product, int Age, double Upkeep = 0, double Resale = 0);

/// <summary>How much of a job there is in a period.</summary>
/// <param name="Job">The job's id.</param>
/// <param name="Period">The period's id, or empty for every period that has no row of its own.</param>
/// <param name="Amount">Multiplies the job's units, costs and emissions.</param>
public readonly record struct Workload(string Job, string Period, double Amount);

/// <summary>The most that may be spent and emitted in a period.</summary>
/// <param name="Period">The period's id, or empty for every period that has no row of its own.</param>
/// <param name="Budget">For development and building, undiscounted and before resale; <see langword="null"/> for no limit.</param>
/// <param name="Emissions">For all jobs; <see langword="null"/> for no limit.</param>
public readonly record struct PeriodLimits(string Period, double? Budget = null, double? Emissions = null);
