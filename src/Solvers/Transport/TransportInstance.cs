using System.Collections.Immutable;
using Lineup.Transport.Checking;
using Lineup.Work;

namespace Lineup.Transport;

/// <summary>Which shipments give the lowest cost per unit of output, or with no output anywhere the lowest total cost.</summary>
public sealed class TransportInstance : Instance<TransportPlan>
{
    /// <summary>Checks the tables and builds the instance.</summary>
    /// <param name="sources">The places that ship.</param>
    /// <param name="destinations">The places that receive.</param>
    /// <param name="routes">Where a pair has no row, nothing can be shipped.</param>
    /// <param name="breakpoints">Curves given as tables of totals.</param>
    /// <param name="fixedCost">A cost that no shipment changes.</param>
    /// <param name="fixedOutput">An output that no shipment changes.</param>
    /// <param name="maximize">Whether to seek the greatest objective instead of the least.</param>
    /// <exception cref="InvalidInputException">The tables have faults; it lists all of them.</exception>
    public TransportInstance(
        IEnumerable<Source> sources,
        IEnumerable<Destination> destinations,
        IEnumerable<Route> routes,
        IEnumerable<Breakpoint>? breakpoints = null,
        double fixedCost = 0,
        double fixedOutput = 0,
        bool maximize = false)
        : this(sources, [], destinations, routes, breakpoints, fixedCost, fixedOutput, maximize, null)
    {
    }

    private TransportInstance(
        IEnumerable<Source> sources,
        IEnumerable<Hub> hubs,
        IEnumerable<Destination> destinations,
        IEnumerable<Route> routes,
        IEnumerable<Breakpoint>? breakpoints,
        double fixedCost,
        double fixedOutput,
        bool maximize,
        double? unmetCost)
    {
        Hubs = [.. hubs];
        UnmetCost = unmetCost;
        Sources = [.. sources];
        Destinations = [.. destinations];
        Routes = routes is ImmutableArray<Route> { IsDefault: false } kept ? kept : [.. routes];
        Breakpoints = [.. breakpoints ?? []];
        FixedCost = fixedCost;
        FixedOutput = fixedOutput;
        Maximize = maximize;
        Index = new TransportIndex(this);
    }

    /// <inheritdoc/>
    public override string Problem => "transport";

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => ["exact", "lp"];

    /// <summary>The places that ship.</summary>
    public ImmutableArray<Source> Sources { get; }

    /// <summary>The places that pass goods on.</summary>
    public ImmutableArray<Hub> Hubs { get; }

    /// <summary>The places that receive.</summary>
    public ImmutableArray<Destination> Destinations { get; }

    /// <summary>The ways between them.</summary>
    public ImmutableArray<Route> Routes { get; }

    /// <summary>Curves given as tables of totals.</summary>
    public ImmutableArray<Breakpoint> Breakpoints { get; }

    /// <summary>A cost that no shipment changes.</summary>
    public double FixedCost { get; }

    /// <summary>An output that no shipment changes.</summary>
    public double FixedOutput { get; }

    /// <summary>Whether to seek the greatest objective instead of the least.</summary>
    public bool Maximize { get; }

    /// <summary>The cost of each unit of demand left unmet where a destination has none of its own. With neither, it must be met.</summary>
    public double? UnmetCost { get; }

    /// <summary>Whether there is output anywhere, so that the objective is cost per unit of output and not the total cost.</summary>
    public bool IsRatio => Index.HasOutput;

    internal TransportIndex Index { get; }

    internal override bool Maximizes => Maximize;

    /// <summary>Checks the tables and builds an instance that may have hubs, and a price for all unmet demand.</summary>
    /// <param name="sources">The places that ship.</param>
    /// <param name="hubs">The places that pass goods on.</param>
    /// <param name="destinations">The places that receive.</param>
    /// <param name="routes">Where a pair has no row, nothing can be shipped.</param>
    /// <param name="breakpoints">Curves given as tables of totals.</param>
    /// <param name="fixedCost">A cost that no shipment changes.</param>
    /// <param name="fixedOutput">An output that no shipment changes.</param>
    /// <param name="maximize">Whether to seek the greatest objective instead of the least.</param>
    /// <param name="unmetCost">The cost of each unit of demand left unmet, where a destination has none of its own.</param>
    /// <exception cref="InvalidInputException">The tables have faults; it lists all of them.</exception>
    public static TransportInstance Create(
        IEnumerable<Source> sources,
        IEnumerable<Hub> hubs,
        IEnumerable<Destination> destinations,
        IEnumerable<Route> routes,
        IEnumerable<Breakpoint>? breakpoints = null,
        double fixedCost = 0,
        double fixedOutput = 0,
        bool maximize = false,
        double? unmetCost = null) =>
        new(sources, hubs, destinations, routes, breakpoints, fixedCost, fixedOutput, maximize, unmetCost);

    /// <inheritdoc/>
    public override PlanCheck Check(TransportPlan plan) => TransportChecker.Check(this, plan);

    internal double? UnmetCostOf(int destination) => Destinations[destination].UnmetCost ?? UnmetCost;

    internal override SplitWork Start(SolveOptions options, CancellationToken stop = default)
    {
        const string Cause = "'lp' is for straight routes, and this instance has curves or fixed costs. Use exact.";
        return options.Method == "lp" && Index.Curves is not null
            ? throw new InvalidInputException([new InputFault("options", null, "method", Cause)])
            : new FlowStrategy(new TransportProblem(this), options).Start();
    }
}
