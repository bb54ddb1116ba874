namespace Lineup.Minimax;

/// <summary>Which way supply misses demand.</summary>
public enum PenaltySide
{
    /// <summary>More units than the demand.</summary>
    Surplus,

    /// <summary>Fewer units than the demand.</summary>
    Shortage,
}

/// <summary>A size that the series may hold, and the range of its demand.</summary>
/// <param name="Id">Its name.</param>
/// <param name="DemandLow">The least demand, in units of this size.</param>
/// <param name="DemandHigh">The greatest demand.</param>
/// <param name="FixedCost">Paid once, if the size is in the series.</param>
/// <param name="UnitCost">The cost of each unit made.</param>
/// <param name="SurplusPenalty">The cost of each unit too many.</param>
/// <param name="ShortagePenalty">The cost of each unit too few.</param>
/// <param name="Capacity">A unit replaces units of a smaller size in the ratio of their capacities.</param>
public readonly record struct StockSize(
    string Id,
    double DemandLow,
    double DemandHigh,
    double FixedCost,
    double UnitCost,
    double SurplusPenalty,
    double ShortagePenalty,
    double Capacity = 1);

/// <summary>The demand of a run of sizes when the last of them serves exactly that run, where it is not the sum of theirs.</summary>
/// <param name="First">The id of the smallest size of the run.</param>
/// <param name="Last">The id of the largest.</param>
/// <param name="DemandLow">The least demand, in units of <paramref name="Last"/>.</param>
/// <param name="DemandHigh">The greatest demand.</param>
public readonly record struct IntervalDemand(string First, string Last, double DemandLow, double DemandHigh);

/// <summary>A rate of replacement that is not the ratio of the capacities.</summary>
/// <param name="Size">The id of the smaller size.</param>
/// <param name="By">The id of the larger size.</param>
/// <param name="Ratio">The units of <paramref name="Size"/> that one unit of <paramref name="By"/> replaces.</param>
public readonly record struct Replacement(string Size, string By, double Ratio);

/// <summary>A steeper penalty for a large surplus or shortage.</summary>
/// <param name="Size">The size's id.</param>
/// <param name="Side">Surplus or shortage.</param>
/// <param name="From">The units after which it applies.</param>
/// <param name="Penalty">The cost of each unit past <paramref name="From"/>.</param>
public readonly record struct PenaltyStep(string Size, PenaltySide Side, double From, double Penalty);
