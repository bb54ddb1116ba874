namespace Lineup.Tests.Search;

/// <summary>Random data that tends to ties, zeros and extremes, and a loop over seeds that names the one that fails.</summary>
internal sealed class Seeded(int seed) : Random(seed)
{
    /// <summary>Set <c>LINEUP_SEEDS</c> to run so many times the usual seeds.</summary>
    private static readonly int Times = int.TryParse(Environment.GetEnvironmentVariable("LINEUP_SEEDS"), out int times) ? times : 1;

    private readonly int style = seed % 4;

    public static void Each(int count, Action<Seeded> test)
    {
        for (int seed = 0; seed < count * Times; seed++)
        {
            try
            {
                test(new Seeded(seed));
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"Seed {seed} fails: {failure.Message}", failure);
            }
        }
    }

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
