namespace Lineup.Transport.Ranges;

/// <summary>
/// What cutting each curve's range has raised the bound by, on the lower and on the upper side, for each unit that the curve lay
/// above its envelope. A side that was never tried is taken at the mean of all.
/// </summary>
internal sealed class Pseudocosts(int curves)
{
    /// <summary>By curve and side. The last two are the sums over all curves.</summary>
    private readonly (double Sum, int Count)[] gains = new (double, int)[(2 * curves) + 2];

    public void Note(int curve, bool isUpper, double gain)
    {
        foreach (int index in (ReadOnlySpan<int>)[curve, curves])
        {
            ref (double Sum, int Count) own = ref gains[(2 * index) + (isUpper ? 1 : 0)];
            own = (own.Sum + gain, own.Count + 1);
        }
    }

    /// <summary>The product of the gains that the two sides promise.</summary>
    public double Score(int curve, double height) => Mean(curve, 0) * Mean(curve, 1) * height * height;

    private double Mean(int curve, int side)
    {
        ((double sum, int count), (double all, int allCount)) = (gains[(2 * curve) + side], gains[(2 * curves) + side]);
        return (sum + ((all + 1) / (allCount + 1))) / (count + 1);
    }
}
