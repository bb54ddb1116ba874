namespace Lineup.Fleet;

/// <summary>Decisions that a solve takes as made, where it is only to complete a planner's own plan.</summary>
internal sealed record FleetDecisions
{
    /// <summary>Whether a product may be developed in a period.</summary>
    public Func<int, int, bool> AllowsDate { get; init; } = (_, _) => true;

    /// <summary>The products that must be developed.</summary>
    public HashSet<int> Developed { get; init; } = [];

    /// <summary>The units built, by product and period, if they are decided. NaN leaves a batch open, and no entry means none.</summary>
    public Dictionary<(int Product, int Period), double>? Built { get; init; }

    /// <summary>The units sold before the end of their life, if they are decided. No entry means none.</summary>
    public Dictionary<(int Product, int Period, int Age), double>? Sold { get; init; }

    /// <summary>The last period in which <see cref="Sold"/> holds, unless it holds in all.</summary>
    public int? SoldThrough { get; init; }

    /// <summary>Shares of tasks. The product -1 stands for leaving it undone.</summary>
    public Dictionary<(int Task, int Product), double> Shares { get; init; } = [];

    /// <summary>The most that may be built in a batch, where that is decided.</summary>
    public double? BuiltIn(int product, int period) =>
        Built?.GetValueOrDefault((product, period)) is { } units && !double.IsNaN(units) ? units : null;
}
