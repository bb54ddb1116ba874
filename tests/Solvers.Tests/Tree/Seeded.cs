namespace Lineup.Tests.Tree;

/// <summary>Random data that tends to ties, zeros and extremes.</summary>
internal sealed class Seeded(int seed) : Random(seed)
{
    private readonly int style = seed % 4;

    public static void Each(int count, Action<Seeded> property) => Seeds.Each(count, seed => property(new Seeded(seed)));

    public bool Chance(double share) => NextDouble() < share;

    public double Between(double low, double high) => low + ((high - low) * NextDouble());

    /// <summary>By the seed: a few whole values, so that ties abound; ordinary ones; or anything from 1e-3 to 1e9.</summary>
    public double Cost(double typical) => Chance(0.08) ? 0 : style switch
    {
        0 => typical * Next(1, 4),
        1 => Math.Pow(10, Between(-3, 9)),
        _ => typical * Between(0.3, 3),
    };

    public double Amount(double typical) => style == 0 ? typical * Next(1, 3) : typical * Between(0.2, 2);
}
