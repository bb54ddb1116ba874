namespace Lineup.Unification;

/// <summary>Compares points by their coordinates.</summary>
internal sealed class PointComparer : IEqualityComparer<double[]>
{
    public static PointComparer Instance { get; } = new();

    public bool Equals(double[]? first, double[]? second) => first.AsSpan().SequenceEqual(second);

    public int GetHashCode(double[] point)
    {
        var hash = new HashCode();
        foreach (double coordinate in point)
        {
            hash.Add(coordinate);
        }

        return hash.ToHashCode();
    }
}
