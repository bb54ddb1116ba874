namespace Lineup.Scenarios;

/// <summary>What makes one commitment better than another over all scenarios.</summary>
public enum Criterion
{
    /// <summary>The least weighted mean cost.</summary>
    Expected,

    /// <summary>The least greatest cost.</summary>
    Worst,

    /// <summary>The least greatest excess over a scenario's own optimum.</summary>
    Regret,

    /// <summary>The same as a share of that optimum, such as 0.02.</summary>
    RelativeRegret,
}
