namespace Lineup;

/// <summary>Where a solve stands.</summary>
/// <param name="Seconds">The time since it began.</param>
/// <param name="Objective">The best plan's objective, if there is a plan.</param>
/// <param name="Bound">A value that no plan can beat, if one is known.</param>
public readonly record struct SolveProgress(double Seconds, double? Objective, double? Bound)
{
    /// <summary><c>abs(objective − bound) / abs(objective)</c>, where that is a finite number.</summary>
    public double? Gap => GapBetween(Objective, Bound);

    internal static double? GapBetween(double? objective, double? bound)
    {
        if (objective is not { } value || bound is not { } limit)
        {
            return null;
        }

        double gap = value == limit ? 0 : Math.Abs(value - limit) / Math.Abs(value);
        return double.IsFinite(gap) ? gap : null;
    }
}
