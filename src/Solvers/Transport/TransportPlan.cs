namespace Lineup.Transport;

/// <summary>What to ship where, and the prices that prove it best.</summary>
/// <param name="Shipments">The routes that carry something.</param>
/// <param name="Cost">The total cost, with the fixed cost.</param>
/// <param name="Output">The total output, with the fixed output; 0 where the instance has none.</param>
/// <param name="Sources">The potentials of every source, or none if the plan is not proven.</param>
/// <param name="Destinations">The potentials of every destination, or none if the plan is not proven.</param>
public sealed record TransportPlan(
    IReadOnlyList<Shipment> Shipments, double Cost, double Output, IReadOnlyList<Potential> Sources, IReadOnlyList<Potential> Destinations);

/// <summary>Units sent along a route.</summary>
/// <param name="From">The id of the place that ships.</param>
/// <param name="To">The id of the place that receives.</param>
/// <param name="Quantity">How many.</param>
public readonly record struct Shipment(string From, string To, double Quantity);

/// <summary>What the last unit of a source's supply or a destination's demand adds to the plan's totals.</summary>
/// <param name="Id">The place's id.</param>
/// <param name="Cost">Its potential for the cost.</param>
/// <param name="Output">Its potential for the output.</param>
/// <param name="Marginal">Its effect on the objective.</param>
public readonly record struct Potential(string Id, double Cost, double Output, double Marginal);
