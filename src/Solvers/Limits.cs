namespace Lineup;

/// <summary>The largest instances that the solvers accept.</summary>
internal static class Limits
{
    /// <summary>Pairs that an instance implies without listing them, such as sizes × demands or products × periods.</summary>
    public const long ImpliedPairs = 100_000_000;

    /// <summary>The largest magnitude of a number. Products of three such numbers still fit a double.</summary>
    public const double Magnitude = 1e100;
}
