namespace Lineup.Transport;

/// <summary>A place that ships.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Supply">The most that it can ship.</param>
public readonly record struct Source(string Id, double Supply);

/// <summary>A place that receives.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Demand">What it must receive, exactly, unless there is a price for leaving some unmet.</param>
public readonly record struct Destination(string Id, double Demand)
{
    /// <summary>The cost of each unit of demand that is left unmet, or <see langword="null"/> for the instance's.</summary>
    public double? UnmetCost { get; init; }
}

/// <summary>A place that passes on all that enters it.</summary>
/// <param name="Id">Its name, which no source or destination has.</param>
/// <param name="Capacity">The most that can pass, or <see langword="null"/> for no limit.</param>
/// <param name="Cost">The cost of each unit that passes.</param>
public readonly record struct Hub(string Id, double? Capacity = null, double Cost = 0);

/// <summary>A way from a source or a hub to a hub or a destination.</summary>
/// <param name="From">The id of the place that ships.</param>
/// <param name="To">The id of the place that receives.</param>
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
    string? OutputCurve = null)
{
    /// <summary>What few routes have. Kept apart, it leaves a million plain routes 40 bytes each.</summary>
    private readonly Terms? terms = Min == 0 && Max is null && CostCurve is null && OutputCurve is null
        ? null
        : new(Min, Max, CostCurve, OutputCurve, null, 0);

    /// <summary>The least that it must carry.</summary>
    public double Min { get => terms?.Min ?? 0; init => terms = Kept(All with { Min = value }); }

    /// <summary>The most that it can carry, or <see langword="null"/> for no limit.</summary>
    public double? Max { get => terms?.Max; init => terms = Kept(All with { Max = value }); }

    /// <summary>A formula in <c>x</c> for the route's total cost, in place of <see cref="Cost"/>.</summary>
    public string? CostCurve { get => terms?.CostCurve; init => terms = Kept(All with { CostCurve = value }); }

    /// <summary>A formula in <c>x</c> for the route's total output, in place of <see cref="Output"/>.</summary>
    public string? OutputCurve { get => terms?.OutputCurve; init => terms = Kept(All with { OutputCurve = value }); }

    /// <summary>What tells it from other routes between the same places, such as <c>rail</c>.</summary>
    public string? Mode { get => terms?.Mode; init => terms = value == Mode ? terms : Kept(All with { Mode = value }); }

    /// <summary>What is paid, beside its other cost, if it carries anything.</summary>
    public double FixedCost
    {
        get => terms?.FixedCost ?? 0;
        init => terms = value == FixedCost ? terms : Kept(All with { FixedCost = value });
    }

    private Terms All => terms ?? Terms.None;

    /// <summary>Equal routes must hold their terms alike.</summary>
    private static Terms? Kept(Terms terms) => terms == Terms.None ? null : terms;

    private sealed record Terms(double Min, double? Max, string? CostCurve, string? OutputCurve, string? Mode, double FixedCost)
    {
        public static readonly Terms None = new(0, null, null, null, null, 0);
    }
}

/// <summary>
/// A point of a route's curve, which is straight between its points. The curve starts at zero unless it has a point there,
/// and the route carries no more than its last point. Two points at one quantity are a jump, and the better total holds at it.
/// </summary>
/// <param name="From">The id of the place that ships.</param>
/// <param name="To">The id of the place that receives.</param>
/// <param name="Quantity">The units shipped.</param>
/// <param name="Cost">Their total cost, or <see langword="null"/> in all of a route's points to keep the route's own cost.</param>
/// <param name="Output">Their total output, or <see langword="null"/> in all of a route's points to keep the route's own output.</param>
public readonly record struct Breakpoint(string From, string To, double Quantity, double? Cost = null, double? Output = null)
{
    /// <summary>The route's mode. The only route between two places needs none.</summary>
    public string? Mode { get; init; }
}
