using Lineup.Formats.Problems;
using Lineup.Formats.Streams;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Files;

/// <summary>Instances to start from: the example of each problem, and random ones.</summary>
internal static class Examples
{
    /// <summary>The example of location with plants, products and rules.</summary>
    public const string Network = "supply-network.json";

    public static byte[] Json(ProblemFormat format) => Json(format.Example);

    public static byte[] Json(string file)
    {
        using Stream stream = typeof(Examples).Assembly.GetManifestResourceStream("examples/" + file)!;
        return Archives.ReadAll(stream);
    }

    /// <summary>A random instance, with the default for each size that is not given.</summary>
    /// <exception cref="InvalidInputException">A size is out of range, or there are too many.</exception>
    public static Document Generate(ProblemFormat format, int seed, IReadOnlyList<int> sizes)
    {
        if (sizes.Count > format.Dimensions.Count
            || sizes.Zip(format.Dimensions).Any(size => size.First < Math.Min(1, size.Second.Default) || size.First > InputLimits.Rows))
        {
            throw new InvalidInputException(
                $"The sizes of {format.Name} are: {Dimensions(format)}. Give each as a whole number from 1 to {InputLimits.Rows}.");
        }

        int[] all = [.. sizes, .. format.Dimensions.Skip(sizes.Count).Select(dimension => dimension.Default)];
        if (all.Take(2).Aggregate(1.0, (pairs, size) => pairs * size) > Limits.ImpliedPairs)
        {
            throw InputLimits.TooLarge(
                $"An instance of {string.Join(" × ", all)} is far past what can be read or solved. Ask for smaller sizes.");
        }

        Document document = format.Generate(seed, all);
        string shape = string.Join(", ", format.Dimensions.Select((dimension, index) => $"{dimension.Name} {all[index]}"));
        document.Settings.InsertRange(
            0, [new Setting("problem", format.Name),
                new Setting("name", FormattableString.Invariant($"Random {format.Name}: {shape}, seed {seed}"))]);
        return document;
    }

    /// <summary>What the sizes of a random instance count, with their defaults.</summary>
    public static string Dimensions(ProblemFormat format) =>
        string.Join(", ", format.Dimensions.Select(dimension => $"{dimension.Name} ({dimension.Default})"));
}
