using Lineup.Tree;

namespace Lineup.Lagrangian;

/// <summary>
/// Splits a node whose items have one option each on an item, on the count of a family, or on the count of all, whichever has two sides
/// that promise the largest product of gains. Until a pseudocost rests on enough branches, each side has a short ascent (Achterberg, Koch
/// and Martin, <i>Branching rules revisited</i>).
/// </summary>
internal sealed class StrongBranching(Ascent ascent, int[][] families)
{
    /// <summary>The choice ends after so many candidates in a row that are not the best.</summary>
    private const int Lookahead = 4;
    private const int Reliable = 2;
    private const int ProbingSteps = 25;
    private const float LeastFraction = 0.05f;

    /// <summary>A gain counts as no more than this share of the bound, so that a side with no plan does not swamp a pseudocost.</summary>
    private const double LargestGain = 0.1;

    /// <summary>Notes what a node's ascent has gained on its parent.</summary>
    public static void Learn(OptionNode node, double before, double after, SearchContext context) =>
        context.Pseudocosts.Note(node.Origin, Math.Min(Math.Min(after, context.Best.Cutoff) - before, LargestGain * Math.Abs(before)));

    /// <summary>The two parts, the likelier first, or <see langword="null"/> if nothing is fractional.</summary>
    public OptionNode[]? Split(OptionNode node, SearchContext context)
    {
        (Pseudocosts pseudocosts, double cutoff) = (context.Pseudocosts, context.Best.Cutoff);
        double least = 1e-3 * Math.Min(cutoff - node.Bound, 0.01 * Math.Abs(node.Bound));
        Sum[] candidates = [.. Fractional(node).OrderByDescending(sum => Score(Expected(sum, false), Expected(sum, true)))];
        (double Score, OptionNode[]? Parts) best = (-1, null);
        for (int index = 0, failures = 0; index < candidates.Length && failures < Lookahead && !context.IsStopped; index++)
        {
            Sum sum = candidates[index];
            bool isKnown = candidates.Length == 1
                || Math.Min(pseudocosts.Count(sum.BranchOf(false)), pseudocosts.Count(sum.BranchOf(true))) >= Reliable;
            (OptionNode down, OptionNode up) = (Part(node, sum, false), Part(node, sum, true));
            (double below, double above) = isKnown ? (Expected(sum, false), Expected(sum, true)) : (Probe(down), Probe(up));
            failures = Score(below, above) > best.Score ? 0 : failures + 1;
            best = failures > 0 ? best : (Score(below, above), above <= below ? [up, down] : [down, up]);
        }

        return best.Parts;

        double Score(double down, double up) => Math.Max(down, least) * Math.Max(up, least);

        // Of two that have never been tried, the larger family comes first.
        double Expected(Sum sum, bool isUp) => sum.BranchOf(isUp).Distance * pseudocosts.Mean(sum.BranchOf(isUp), 0)
            * (pseudocosts.Count(sum.BranchOf(isUp)) > 0 ? 1 : 1 + (0.3 * Math.Log2(sum.Size)));

        // The part keeps the multipliers, so its own ascent goes on from there.
        double Probe(OptionNode part)
        {
            double reached = cutoff;
            if (ascent.Begin(part, cutoff, Effort.Patient with { Steps = ProbingSteps }))
            {
                ascent.Run(context.Stop);
                ascent.End(part);
                reached = Math.Min(cutoff, ascent.Estimate);
            }

            Learn(part, node.Bound, reached, context);
            return reached - node.Bound;
        }
    }

    private OptionNode Part(OptionNode node, Sum sum, bool isUp)
    {
        (Option[] options, int count) = (node.Options, (int)sum.Value + (isUp ? 1 : 0));
        OptionNode part = node with { Origin = sum.BranchOf(isUp), Depth = node.Depth + 1, Options = [.. options] };
        if (sum.Decision == 0)
        {
            return isUp ? part with { Least = count } : part with { Most = count };
        }

        if (sum.Decision <= families.Length)
        {
            return part with { Limits = [.. node.Limits, new FamilyLimit(sum.Decision - 1, isUp ? 1 : -1, count)] };
        }

        int place = Array.FindIndex(options, option => option.Item == sum.Decision - 1 - families.Length);
        part.Options[place] = options[place] with { Forced = true, Weight = 1 };
        return isUp ? part : part with { Options = [.. options[..place], .. options[(place + 1)..]] };
    }

    /// <summary>
    /// Of nested families with the same fractional items, only the largest, and only if both its parts are smaller than the node.
    /// </summary>
    private IEnumerable<Sum> Fractional(OptionNode node)
    {
        var weights =
            new float[Math.Max(node.Options.Max(option => option.Item), families.SelectMany(own => own).DefaultIfEmpty().Max()) + 1];
        Array.ForEach(node.Options, option => weights[option.Item] = option.Forced ? 1 : option.Weight);
        var sums = new List<Sum>();
        float count = node.Options.Sum(option => option.Counted ? weights[option.Item] : 0);
        sums.AddRange(count > node.Least && count < node.Most ? [new Sum(0, count, weights.Length)] : []);
        for (int family = families.Length - 1; family >= 0; family--)
        {
            float value = families[family].Sum(item => weights[item]);
            bool isInside = Array.TrueForAll(node.Limits, limit => limit.Family != family || limit.Sign * (value - limit.Count) > 0);
            bool isNew = !sums.Exists(sum => sum.Decision > 0 && Math.Abs(sum.Value - value) < LeastFraction
                && families[sum.Decision - 1].Contains(families[family][0]));
            sums.AddRange(isInside && isNew && value % 1 is > LeastFraction and < 1 - LeastFraction
                ? [new Sum(1 + family, value, families[family].Length)] : []);
        }

        sums.AddRange(node.Options.Where(option => !option.Forced)
            .Select(option => new Sum(1 + families.Length + option.Item, option.Weight, 1)));
        return sums.Where(sum => sum.Value % 1 is > LeastFraction and < 1 - LeastFraction);
    }

    /// <summary>The count of all is decision 0, then come the families, and then the items.</summary>
    private readonly record struct Sum(int Decision, float Value, int Size)
    {
        public Branch BranchOf(bool isUp) => new(Decision, isUp, isUp ? 1 - (Value % 1) : Value % 1, (byte)(Size > 1 ? 1 : 0));
    }
}
