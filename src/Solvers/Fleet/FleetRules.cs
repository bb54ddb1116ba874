namespace Lineup.Fleet;

/// <summary>The settings and optional tables of a <see cref="FleetInstance"/>.</summary>
public sealed record FleetRules
{
    /// <summary>Whether the quantities built and sold must be whole numbers.</summary>
    public bool WholeUnits { get; init; }

    /// <summary>Money in period t, counted from 0, is multiplied by (1 + rate)^−t.</summary>
    public double DiscountRate { get; init; }

    /// <summary>The most products that are developed, or <see langword="null"/> for any number.</summary>
    public int? MaxProducts { get; init; }

    /// <summary>Whether a job may be shared. If not, in each period it goes whole to one product, or is unmet.</summary>
    public bool SplitJobs { get; init; } = true;

    /// <summary>The cost of leaving a whole job undone, for jobs with no figure of their own. With neither, a job must be done.</summary>
    public double? UnmetCost { get; init; }

    /// <summary>The units owned at the start, by age, beside each product's <see cref="Product.InitialStock"/>.</summary>
    public IReadOnlyList<AgedStock> Stock { get; init; } = [];

    /// <summary>Upkeep and resale by age. Before a product's first row, both are 0.</summary>
    public IReadOnlyList<AgeTerms> Ages { get; init; } = [];

    /// <summary>How much of each job there is in each period; 1 where there is no row.</summary>
    public IReadOnlyList<Workload> Workload { get; init; } = [];

    /// <summary>Budgets and emission caps.</summary>
    public IReadOnlyList<PeriodLimits> Limits { get; init; } = [];

    /// <summary>The planner's own conditions.</summary>
    public IReadOnlyList<Rule> OwnRules { get; init; } = [];
}
