namespace Lineup.Tests;

/// <summary>Assertions on real numbers, with a relative tolerance.</summary>
internal static class Near
{
    public static void Equal(double expected, double? actual, double tolerance = 2e-6)
    {
        Assert.NotNull(actual);
        Assert.Equal(expected, actual.Value, (tolerance * Math.Abs(expected)) + 1e-12);
    }

    public static void AtMost(double limit, double? actual, double tolerance = 1e-9)
    {
        Assert.NotNull(actual);
        Assert.True(actual <= limit + (tolerance * Math.Abs(limit)) + 1e-12, $"{actual:R} is above {limit:R}");
    }
}
