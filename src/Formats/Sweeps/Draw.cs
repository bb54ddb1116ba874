namespace Lineup.Formats.Sweeps;

/// <summary>
/// A factor that is drawn evenly from a range. It is a function of the seed, the sample, the change and the row alone, by the SplitMix64
/// of Steele, Lea and Flood, "Fast splittable pseudorandom number generators". Stored sweeps rely on it, so it must never change.
/// </summary>
/// <param name="From">The least factor.</param>
/// <param name="To">The greatest.</param>
/// <param name="IsTogether">Whether all rows have the same factor.</param>
internal sealed record Draw(double From, double To, bool IsTogether)
{
    private ulong Key { get; init; }

    /// <summary>The draw of one change in one sample.</summary>
    public Draw For(long seed, int sample, int change) =>
        this with { Key = Mix(Mix(Mix((ulong)seed) + (ulong)sample) + (ulong)change) };

    public double FactorOf(int row) => From + ((To - From) * Math.ScaleB(Mix(Key + (ulong)(IsTogether ? 0 : row)) >> 11, -53));

    private static ulong Mix(ulong state)
    {
        state += 0x9E3779B97F4A7C15;
        state = (state ^ (state >> 30)) * 0xBF58476D1CE4E5B9;
        state = (state ^ (state >> 27)) * 0x94D049BB133111EB;
        return state ^ (state >> 31);
    }
}
