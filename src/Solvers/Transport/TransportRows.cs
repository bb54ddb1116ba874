namespace Lineup.Transport;

/// <summary>A place that ships.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Supply">The most that it can ship.</param>
public readonly record struct Source(string Id, double Supply);

/// <summary>A place that receives.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Demand">What it must receive, exactly.</param>
public readonly record struct Destination(string Id, double Demand);

/// <summary>A way from a source to a destination.</summary>
/// <param name="From">The source's id.</param>
/// <param name="To">The destination's id.</param>
/// <param name="Cost">The cost of each unit shipped.</param>
/// <param name="Output">The output of each unit shipped.</param>
/// <param name="Min">The least that it must carry.</param>
/// <param name="Max">The most that it can carry, or <see langword="null"/> for no limit.</param>
/// <param name="CostCurve">A formula in <c>x</c> for the route's total cost, in place of <paramref name="Cost"/>.</param>
/// <param name="OutputCurve">A formula in <c>x</c> for the route's total output, in place of <paramref name="Output"/>.</param>
public readonly record struct Route(
    string From,
    string To,
    double Cost = 0,
    double Output = 0,
    double Min = 0,
    double? Max = null,
    string? CostCurve = null,
    string? OutputCurve = null);

/// <summary>
/// A point of a route's curve, which is straight between its points. The curve starts at zero unless it has a point there,
/// and the route carries no more than its last point.
/// </summary>
/// <param name="From">The source's id.</param>
/// <param name="To">The destination's id.</param>
/// <param name="Quantity">The units shipped.</param>
/// <param name="Cost">Their total cost, or <see langword="null"/> in all of a route's points to keep the route's own cost.</param>
/// <param name="Output">Their total output, or <see langword="null"/> in all of a route's points to keep the route's own output.</param>
public readonly record struct Breakpoint(string From, string To, double Quantity, double? Cost = null, double? Output = null);
