namespace Lineup.Location;

/// <summary>Which sites to open, and whom each serves.</summary>
/// <param name="Sites">The open sites.</param>
/// <param name="Assignments">Who serves whom.</param>
/// <param name="Unmet">The demand that is left unserved.</param>
public sealed record LocationPlan(IReadOnlyList<OpenSite> Sites, IReadOnlyList<Supply> Assignments, IReadOnlyList<UnmetCustomer> Unmet)
{
    /// <summary>The open plants.</summary>
    public IReadOnlyList<OpenPlant> Plants { get; init; } = [];

    /// <summary>What the plants send to the sites.</summary>
    public IReadOnlyList<Delivery> Inbound { get; init; } = [];

    /// <summary>Where the plan stands against each of the planner's own rules. A solve fills it in.</summary>
    public IReadOnlyList<RuleValue> Rules { get; init; } = [];
}

/// <summary>An open site.</summary>
/// <param name="Id">The site's id.</param>
/// <param name="Load">The units that it serves.</param>
public readonly record struct OpenSite(string Id, double Load)
{
    /// <summary>Its fixed cost and the cost of all that it serves. A solve fills it in.</summary>
    public double? Cost { get; init; }
}

/// <summary>Demand that a site serves.</summary>
/// <param name="Customer">The customer's id.</param>
/// <param name="Site">The site's id.</param>
/// <param name="Quantity">How many units.</param>
public readonly record struct Supply(string Customer, string Site, double Quantity)
{
    /// <summary>The product, where the instance has products.</summary>
    public string? Product { get; init; }

    /// <summary>How far apart they are. A solve fills it in.</summary>
    public double? Distance { get; init; }

    /// <summary>The cost of serving these units. A solve fills it in.</summary>
    public double? Cost { get; init; }
}

/// <summary>Demand that is left unserved.</summary>
/// <param name="Customer">The customer's id.</param>
/// <param name="Quantity">How many units.</param>
public readonly record struct UnmetCustomer(string Customer, double Quantity)
{
    /// <summary>The product, where the instance has products.</summary>
    public string? Product { get; init; }
}

/// <summary>An open plant.</summary>
/// <param name="Id">The plant's id.</param>
/// <param name="Quantity">The units that it makes.</param>
public readonly record struct OpenPlant(string Id, double Quantity)
{
    /// <summary>Its fixed cost and the cost of all that it sends. A solve fills it in.</summary>
    public double? Cost { get; init; }
}

/// <summary>Goods that a plant sends to a site.</summary>
/// <param name="Plant">The plant's id.</param>
/// <param name="Site">The site's id.</param>
/// <param name="Quantity">How many units.</param>
public readonly record struct Delivery(string Plant, string Site, double Quantity)
{
    /// <summary>The product, where the instance has products.</summary>
    public string? Product { get; init; }

    /// <summary>How far apart they are. A solve fills it in.</summary>
    public double? Distance { get; init; }

    /// <summary>The cost of making and carrying these units. A solve fills it in.</summary>
    public double? Cost { get; init; }
}
