namespace Lineup.Lagrangian;

/// <summary>
/// Ascents on a core of a node's options, with all of them priced in between, after Caprara, Fischetti and Toth, <i>A heuristic method for
/// the set covering problem</i>. Every bound comes from such a pricing, so it holds for all options. The core is kept in the options'
/// weights.
/// </summary>
internal static class Sifting
{
    /// <summary>The weight of an option that is in the core and not in use. It is below any that an ascent leaves.</summary>
    public const float InCore = 5e-7f;

    private const int SmallestCore = 2500;
    private const int CoreForEachChosen = 12;

    /// <summary>Whether the node is still much larger than its core.</summary>
    public static bool Applies(OptionNode node) => node.IsSifted && node.Options.Length > 3 * CoreSize(node);

    /// <summary>Runs an ascent on the core, and gives the node its multipliers and weights.</summary>
    /// <returns>Whether the core can cover every row.</returns>
    public static bool Ascend(Ascent ascent, OptionNode node, double cutoff, Effort effort, CancellationToken stop)
    {
        int[] places =
            [.. Enumerable.Range(0, node.Options.Length).Where(place => node.Options[place] is { Weight: > 0 } or { Forced: true })];
        OptionNode core = node with { Options = Array.ConvertAll(places, place => node.Options[place]) };
        if (!ascent.Begin(core, cutoff, effort))
        {
            return false;
        }

        ascent.Run(stop);
        ascent.End(core);
        (node.Multipliers, node.CountPrice) = (core.Multipliers, core.CountPrice);
        foreach ((int place, Option option) in places.Zip(core.Options))
        {
            node.Options[place].Weight = Math.Max(option.Weight, InCore);
        }

        return true;
    }

    /// <summary>
    /// Chooses the next core: the options in use, the best of all, the better part of the last core, and the best of each run of
    /// neighbours, since the best of all tend to be alike.
    /// </summary>
    public static void Renew(OptionNode node, ReadOnlySpan<double> values)
    {
        Option[] options = node.Options;
        int size = CoreSize(node), run = (2 * options.Length / size) + 1;
        int[] order = [.. Enumerable.Range(0, options.Length)];
        Array.Sort(values.ToArray(), order);
        var isTaken = new bool[(options.Length / run) + 1];
        int kept = 0;
        foreach ((int rank, int place) in order.Index())
        {
            bool stays = options[place].Weight > 0 && kept++ < size / 2, isBest = rank < size / 4 || !isTaken[place / run];
            isTaken[place / run] = true;
            options[place].Weight = options[place].Weight > InCore ? options[place].Weight : stays || isBest ? InCore : 0;
        }
    }

    private static int CoreSize(OptionNode node) =>
        Math.Max(SmallestCore, (int)(CoreForEachChosen * node.Options.Sum(option => option.Weight)));
}
