namespace Lineup.Location;

/// <summary>A unit of distance.</summary>
public enum DistanceUnit
{
    /// <summary>Kilometres.</summary>
    Km,

    /// <summary>Miles of 1.609344 km.</summary>
    Mi,
}

/// <summary>What a location plan makes least.</summary>
public enum LocationGoal
{
    /// <summary>The total cost.</summary>
    Cost,

    /// <summary>The longest distance from a site to a customer that it serves. Cost breaks ties.</summary>
    WorstDistance,
}

/// <summary>The settings and optional tables of a <see cref="LocationInstance"/>.</summary>
public sealed record LocationRules
{
    /// <summary>Whether places are longitudes and latitudes, and distances great circles.</summary>
    public bool IsGeographic { get; init; }

    /// <summary>The most sites that are open, required ones included.</summary>
    public int? MaxSites { get; init; }

    /// <summary>A site cannot serve a customer who is further away than this.</summary>
    public double? MaxDistance { get; init; }

    /// <summary>The cost of carrying a unit for a unit of distance.</summary>
    public double CostPerDistance { get; init; } = 1;

    /// <summary>The cost of leaving a unit unserved, for customers with no figure of their own. With neither, demand must be met.</summary>
    public double? UnmetCost { get; init; }

    /// <summary>Whether each customer is served whole by one site, or not at all.</summary>
    public bool SingleSource { get; init; }

    /// <summary>For sites with no figure of their own.</summary>
    public double FixedCost { get; init; }

    /// <summary>For sites with no figure of their own; <see langword="null"/> for no limit.</summary>
    public double? Capacity { get; init; }

    /// <summary>Whether distances between places are rounded down to whole numbers, as in the p-median literature.</summary>
    public bool RoundDown { get; init; }

    /// <summary>The least that an open site serves, for sites with no figure of their own.</summary>
    public double MinLoad { get; init; }

    /// <summary>As <see cref="CostPerDistance"/> from a plant to a site, or <see langword="null"/> for the same figure.</summary>
    public double? InboundCostPerDistance { get; init; }

    /// <summary>Multiplies the distances that are worked out from places, since roads are not straight.</summary>
    public double Circuity { get; init; } = 1;

    /// <summary>The unit of great circles, and the label of all other distances. With none, great circles are in km.</summary>
    public DistanceUnit? DistanceUnit { get; init; }

    /// <summary>What is made least.</summary>
    public LocationGoal Goal { get; init; }

    /// <summary>Where goods come from. With none, they are at the sites.</summary>
    public IReadOnlyList<Plant> Plants { get; init; } = [];

    /// <summary>If there are any, they alone say which plant can supply which site.</summary>
    public IReadOnlyList<SiteRoute> Inbound { get; init; } = [];

    /// <summary>Demand by product, in place of <see cref="Customer.Demand"/>. Its rows name the products.</summary>
    public IReadOnlyList<ProductDemand> Demands { get; init; } = [];

    /// <summary>If there are any, a plant makes only what they list.</summary>
    public IReadOnlyList<ProductSupply> Supplies { get; init; } = [];

    /// <summary>The planner's own conditions.</summary>
    public IReadOnlyList<Rule> OwnRules { get; init; } = [];

    /// <summary>As <see cref="MaxDistance"/> for the assignments, and not for what rules count as within reach.</summary>
    internal double? LongestTrip { get; init; }

    /// <summary>The rows of a planner's own plan, where a solve is only to complete it.</summary>
    internal LocationPlan? Given { get; init; }
}
