using Lineup.Lagrangian;

namespace Lineup.Unification.Pairs;

/// <summary>
/// The cost of meeting the demands as Beresnev's polynomial (<i>On a problem of mathematical standardization theory</i>): each step up a
/// demand's sorted costs is paid if none of its cheaper options is open. Steps with the same set of options, from any demands, are one
/// term. Costs from a demand's cap up count as the cap, and a demand that is not kept stays priced by its multiplier. Both can only
/// understate a plan.
/// </summary>
internal sealed class Polynomial(int options, int demands)
{
    private readonly Dictionary<UInt128, int> known = [];

    /// <summary>What is paid whatever is open.</summary>
    public double Constant { get; private set; }

    /// <summary>By option: Σ min(0, c − λ) over the demands that are not kept.</summary>
    public double[] Linear { get; } = new double[options];

    /// <summary>
    /// A term's set is that of its parent, or the empty set for -1, and some options more. An infinite cost rules the term out.
    /// </summary>
    public List<(int Parent, int[] Added, double Cost)> Terms { get; } = [];

    /// <summary>By term: the part of its cost that lies below its demands' multipliers, which is about its dual.</summary>
    public List<double> Priced { get; } = [];

    /// <summary>By demand, in money.</summary>
    public double[] Caps { get; } = new double[demands];

    /// <summary>By demand: the term whose set is all of its options below the cap, or -1 if there are none.</summary>
    public int[] LastTerms { get; } = new int[demands];

    /// <summary>The polynomial over some options, or <see langword="null"/> if it would take more pairs than allowed.</summary>
    /// <param name="costs">The problem.</param>
    /// <param name="root">The options that may be open, and the multipliers.</param>
    /// <param name="kept">By demand.</param>
    /// <param name="limits">By demand, in the search's unit: the cap is its first cost that is not below this.</param>
    /// <param name="mostPairs">The allowance.</param>
    public static Polynomial? Of(PairCosts costs, OptionNode root, bool[] kept, Floats limits, int mostPairs)
    {
        (Option[] options, var polynomial) = (root.Options, new Polynomial(root.Options.Length, costs.Demands));
        PairReader reader = costs.CreateReader();
        reader.Within(limits);
        List<(double Cost, int Option)>[] below = [.. Enumerable.Range(0, costs.Demands).Select(_ => new List<(double, int)>())];
        double[] caps =
            [.. Enumerable.Range(0, costs.Demands).Select(demand => reader.IsComplete ? double.PositiveInfinity : Limit(demand))];
        List<(int Demand, double Cost)> pairs = [];
        for (int index = 0, count = 0; index < options.Length; index++)
        {
            bool isSure = options[index].Forced && costs.IsStraight(options[index].Item);
            reader.List(options[index].Item, options[index].Kind, pairs);
            foreach ((int demand, double cost) in pairs)
            {
                if (!kept[demand])
                {
                    polynomial.Linear[index] += Math.Min(0, cost - (root.Multipliers[demand] * costs.Unit));
                }
                else if (isSure || cost >= Limit(demand))
                {
                    caps[demand] = Math.Min(caps[demand], cost);
                }
                else if (++count > mostPairs)
                {
                    return null;
                }
                else
                {
                    below[demand].Add((cost, index));
                }
            }
        }

        // A set is known by the sum of 128 random bits for each of its options.
        var random = new Random(1);
        UInt128[] marks = Array.ConvertAll(options, _ => new UInt128((ulong)random.NextInt64(), (ulong)random.NextInt64()));
        for (int demand = 0; demand < costs.Demands; demand++)
        {
            double cap = polynomial.Caps[demand] = kept[demand] ? caps[demand] : root.Multipliers[demand] * costs.Unit;
            below[demand].RemoveAll(pair => pair.Cost >= cap);
            below[demand].Sort();
            polynomial.LastTerms[demand] = polynomial.Add([.. below[demand]], cap, root.Multipliers[demand] * costs.Unit, marks);
        }

        return polynomial;

        double Limit(int demand) => limits.Values[demand] * costs.Unit;
    }

    private int Add((double Cost, int Option)[] sorted, double cap, double multiplier, UInt128[] marks)
    {
        Constant += sorted.Length > 0 ? sorted[0].Cost : cap;
        (UInt128 set, int parent, int first) = (0, -1, 0);
        for (int index = 0; index < sorted.Length; index++)
        {
            set += marks[sorted[index].Option];
            double step = (index + 1 < sorted.Length ? sorted[index + 1].Cost : cap) - sorted[index].Cost;
            if (step > 0)
            {
                if (known.TryAdd(set, Terms.Count))
                {
                    Terms.Add((parent, [.. sorted[first..(index + 1)].Select(pair => pair.Option)], 0));
                    Priced.Add(0);
                }

                (parent, first) = (known[set], index + 1);
                Terms[parent] = Terms[parent] with { Cost = Terms[parent].Cost + step };
                Priced[parent] += Math.Clamp(multiplier - sorted[index].Cost, 0, step);
            }
        }

        return parent;
    }
}
