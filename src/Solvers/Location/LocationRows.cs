namespace Lineup.Location;

/// <summary>A point on a plane or, with <see cref="LocationRules.IsGeographic"/>, on the Earth.</summary>
/// <param name="X">Eastward: x, or the longitude in degrees.</param>
/// <param name="Y">Northward: y, or the latitude in degrees.</param>
public readonly record struct Place(double X, double Y);

/// <summary>Demand at a place.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Place">Where it is. It may be left out where there are routes.</param>
/// <param name="Demand">
/// The units that it needs. A demand of 0 needs no site. Leave it out where <see cref="LocationRules.Demands"/> has rows:
/// the instance then fills in their total.
/// </param>
public readonly record struct Customer(string Id, Place? Place, double Demand = 1)
{
    /// <summary>The cost of leaving a unit unserved, or <see langword="null"/> for the instance's own.</summary>
    public double? UnmetCost { get; init; }

    /// <summary>The planner's own columns, for rules to name: text, numbers or truth values.</summary>
    public IReadOnlyDictionary<string, object>? Attributes { get; init; }
}

/// <summary>A place where a depot could be opened.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Place">Where it is. It may be left out where there are routes.</param>
public readonly record struct Site(string Id, Place? Place)
{
    /// <summary>Paid if it is opened, or <see langword="null"/> for the instance's own.</summary>
    public double? FixedCost { get; init; }

    /// <summary>The cost of each unit that it serves.</summary>
    public double UnitCost { get; init; }

    /// <summary>The most units that it can serve, or <see langword="null"/> for the instance's own.</summary>
    public double? Capacity { get; init; }

    /// <summary>The least that it serves if it is open, or <see langword="null"/> for the instance's own.</summary>
    public double? MinLoad { get; init; }

    /// <summary>Whether it must be opened.</summary>
    public bool Required { get; init; }

    /// <summary>Whether it must not be opened.</summary>
    public bool Excluded { get; init; }

    /// <summary>The planner's own columns, for rules to name: text, numbers or truth values.</summary>
    public IReadOnlyDictionary<string, object>? Attributes { get; init; }
}

/// <summary>A site that can serve a customer or, in <see cref="LocationRules.Inbound"/>, a plant that can supply a site.</summary>
/// <param name="From">The id of the site, or of the plant.</param>
/// <param name="To">The id of the customer, or of the site.</param>
/// <param name="Distance">How far apart they are.</param>
/// <param name="Cost">The cost of a unit, beside that of the distance.</param>
public readonly record struct SiteRoute(string From, string To, double Distance = 0, double Cost = 0)
{
    /// <summary>The product that it is for, or <see langword="null"/> for every product that has no row of its own.</summary>
    public string? Product { get; init; }

    /// <summary>The planner's own columns, for rules to name: text, numbers or truth values.</summary>
    public IReadOnlyDictionary<string, object>? Attributes { get; init; }
}

/// <summary>Where goods come from.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Place">Where it is. It may be left out where the inbound routes are listed.</param>
public readonly record struct Plant(string Id, Place? Place)
{
    /// <summary>Paid if it is open.</summary>
    public double FixedCost { get; init; }

    /// <summary>The cost of each unit that it makes.</summary>
    public double UnitCost { get; init; }

    /// <summary>The most units that it can make of all products, or <see langword="null"/> for no limit.</summary>
    public double? Capacity { get; init; }

    /// <summary>Whether it must be open.</summary>
    public bool Required { get; init; }

    /// <summary>Whether it must not be open.</summary>
    public bool Excluded { get; init; }

    /// <summary>The planner's own columns, for rules to name: text, numbers or truth values.</summary>
    public IReadOnlyDictionary<string, object>? Attributes { get; init; }
}

/// <summary>What a customer needs of one product.</summary>
/// <param name="Customer">The customer's id.</param>
/// <param name="Product">The product's name.</param>
/// <param name="Quantity">How many units.</param>
public readonly record struct ProductDemand(string Customer, string Product, double Quantity);

/// <summary>A product that a plant can make.</summary>
/// <param name="Plant">The plant's id.</param>
/// <param name="Product">The product's name.</param>
/// <param name="UnitCost">The cost of a unit, beside the plant's own.</param>
/// <param name="Capacity">The most units of it, or <see langword="null"/> for no limit.</param>
public readonly record struct ProductSupply(string Plant, string Product, double UnitCost = 0, double? Capacity = null);
