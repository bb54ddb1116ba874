namespace Lineup.Linear.Engines;

/// <summary>How an engine sees costs, since its tolerances are absolute.</summary>
/// <param name="Unit">The cost that it counts as 1.</param>
/// <param name="Largest">In its terms, what larger costs are lowered to. That keeps its bounds valid.</param>
internal readonly record struct CostScaling(double Unit, double Largest = 1e12);
