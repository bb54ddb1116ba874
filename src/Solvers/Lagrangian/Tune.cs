namespace Lineup.Lagrangian;

internal static class Tune
{
    public static float P(string name, double value) => (float)(Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value);
}
