using System.Runtime.Intrinsics;
using Lineup.Lagrangian;
using Lineup.Linear.Cuts;
using Lineup.Linear.Simplex;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Unification.Pairs;

/// <summary>
/// Unification for branch and cut, on the options that its root has left. Each option has y. A term of their <see cref="Polynomial"/> costs
/// c·max(0, 1 − Σ y), which is c·z with the row z + Σ y ≥ 1. Where the root's multipliers pay for most of it, it is written as
/// c·(1 − Σ y) + c·z with the row z − Σ y ≥ −1. Either row is left out until it is broken, so the LP has little more than a row for each
/// demand. What a demand costs above its cap is θ, with Benders cuts θ ≥ (c − cap) − Σ (c − max(cap, cᵢ))·yᵢ over the cheaper
/// options.
/// </summary>
internal sealed class SeriesFormulation : Formulation
{
    /// <summary>
    /// With this many open sizes a plan is made of choices that hardly touch, which cuts settle and branching multiplies.
    /// </summary>
    private const int ManyChosen = 20;

    /// <summary>Of all demands, within the reach of one size.</summary>
    private const double LocalShare = 0.015;

    /// <summary>How far above its multiplier a demand's cap lies, as a share of the multiplier's height.</summary>
    private const float CapMargin = 0.15f;
    private const int MostPairs = 2_000_000;
    private const double LeastViolation = 1e-6;

    private readonly PairCosts costs;
    private readonly OptionNode root;
    private readonly Completion completion;
    private readonly Polynomial polynomial;

    /// <summary>
    /// By demand, in money: a plan that pays this much for it cannot beat the cutoff, so some cheaper option must be open.
    /// </summary>
    private readonly double[] ceilings;

    /// <summary>By demand, once they are needed: its options from the cap to the ceiling, by rising cost.</summary>
    private readonly List<(double Cost, int Option)>?[] tails;

    /// <summary>By term: Σ y over its set.</summary>
    private readonly double[] covers;

    private SeriesFormulation(PairCosts costs, OptionNode root, Completion completion, Polynomial polynomial, double[] ceilings)
    {
        this.costs = costs;
        this.root = root;
        this.completion = completion;
        this.polynomial = polynomial;
        this.ceilings = ceilings;
        tails = new List<(double, int)>?[costs.Demands];
        covers = new double[polynomial.Terms.Count];
        Constant = costs.Constant + polynomial.Constant;
        Scale = Math.ScaleB(costs.Unit, Math.ILogB(Math.Max(root.Bound, 1e-3) / costs.Demands));
        var gains = new double[root.Options.Length];
        for (int term = 0; term < covers.Length; term++)
        {
            if (IsPaid(term))
            {
                Constant += polynomial.Terms[term].Cost;
                SetOf(term, 1).ForEach(entry => gains[entry.Index] += polynomial.Terms[term].Cost);
            }
        }

        foreach ((int column, Option option) in root.Options.Index())
        {
            AddColumn(IsSure(option) ? 1 : 0, 1, costs.Intercept(option.Item, option.Kind) - gains[column], isWhole: true);
            Choices.AddRange(IsSure(option) ? [] : [column]);
        }

        for (int term = 0; term < covers.Length; term++)
        {
            double cost = polynomial.Terms[term].Cost;
            AddColumn(0, IsPaid(term) ? SetOf(term, 1).Count - 1 : double.IsFinite(cost) ? 1 : 0, double.IsFinite(cost) ? cost : 0, true);
        }

        for (int demand = 0; demand < costs.Demands; demand++)
        {
            AddColumn(0, Math.Max(0, ceilings[demand] - polynomial.Caps[demand]) / Scale, Scale, isWhole: false);
        }

        Entry[] counted = [.. root.Options.Index().Where(option => option.Item.Counted).Select(option => One(option.Index))];
        Choices.Add(Program.Columns + Program.AddRow(0, Math.Min(root.Most, counted.Length), counted));
        for (int first = 0, end; first < root.Options.Length; first = end)
        {
            end = OptionNode.EndOfItem(root.Options, first);
            if (!costs.IsStraight(root.Options[first].Item))
            {
                Program.AddRow(root.Options[first].Forced ? 1 : 0, 1, [.. Enumerable.Range(first, end - first).Select(One)]);
            }
        }

        AddFirstRows();
    }

    private int FirstTerm => root.Options.Length;

    private int FirstExcess => FirstTerm + covers.Length;

    /// <summary>Cuts suit covering, and many open sizes of which few are fractional or each has few demands within its reach.</summary>
    public static bool Suits(PairCosts costs, OptionNode root)
    {
        Option[] used = Array.FindAll(root.Options, option => option is { Weight: > 0.02f, Counted: true });
        (PairReader reader, var multipliers) = (costs.CreateReader(), new Floats(costs.Demands));
        root.Multipliers.CopyTo(multipliers.Values);
        reader.Within(multipliers);
        (double near, bool isCovering) = (0, true);
        foreach (Option option in used)
        {
            PairRow row = reader.RowOf(option.Item, costs.Terms(option.Item, option.Kind).Slope);
            for (int block = 0; block < row.Length; block++)
            {
                Vector512<float> isNear = Vector512.LessThan(row[block], multipliers.Vectors[row.VectorOf(block)]);
                near += Vector512.CountWhereAllBitsSet(isNear);
                isCovering &= !Vector512.AnyWhereAllBitsSet(
                    isNear & Vector512.GreaterThan(row[block], costs.Floor.Vectors[row.VectorOf(block)]));
            }
        }

        double chosen = used.Sum(option => option.Weight);
        bool isLocal = used.Count(option => option.Weight < 0.98f) < chosen || near < LocalShare * used.Length * costs.Demands;
        return isCovering || (chosen >= ManyChosen && isLocal);
    }

    /// <summary>See <see cref="LagrangianProblem.Formulate"/>.</summary>
    public static SeriesFormulation? Of(PairCosts costs, OptionNode root, double slack, Completion completion)
    {
        var limits = new Floats(costs.Demands);
        costs.Widen(root.Multipliers, limits, CapMargin);
        double[] ceilings = [.. root.Multipliers.Take(costs.Demands).Select(multiplier => (multiplier + slack) * (1 + 1e-6) * costs.Unit)];
        for (int demand = 0; demand < costs.Demands; demand++)
        {
            limits.Values[demand] = Math.Min(limits.Values[demand], float.BitIncrement((float)(ceilings[demand] / costs.Unit)));
        }

        return Polynomial.Of(costs, root, Array.ConvertAll(ceilings, _ => true), limits, MostPairs) is { } polynomial
            && double.IsFinite(polynomial.Constant)
            ? new SeriesFormulation(costs, root, completion, polynomial, ceilings)
            : null;
    }

    public override void Separate(ReadOnlySpan<double> values, List<Cut> cuts)
    {
        Cover(values);
        for (int term = 0; term < covers.Length; term++)
        {
            if (values[FirstTerm + term] < (IsPaid(term) ? covers[term] - 1 : 1 - covers[term]) - LeastViolation)
            {
                cuts.Add(RowOf(term));
            }
        }

        int[] beyond = [.. Enumerable.Range(0, costs.Demands).Where(demand => CoverOf(demand) < 1 - LeastViolation)];
        if (cuts.Count == 0)
        {
            ListTails(Array.FindAll(beyond, demand => tails[demand] is null));
        }

        foreach (int demand in beyond.Where(demand => tails[demand] is not null))
        {
            SeparateExcess(demand, values, cuts);
        }
    }

    public override void Offer(ReadOnlySpan<double> values, Incumbent best, CancellationToken stop) =>
        completion.Close(Branching.Round(Weighted(values), 0.5f), best, stop);

    public override void Improve(ReadOnlySpan<double> values, Incumbent best, CancellationToken stop)
    {
        OptionNode node = Weighted(values);
        completion.Improve(Branching.Round(node, 0.51f), node, best, stop);
    }

    public override double[] ValuesIn(byte[] plan)
    {
        using BinaryReader reader = Bytes.Read(plan);
        HashSet<int> sizes = [.. reader.ReadArray<int>()];
        return Array.ConvertAll(root.Options, option => sizes.Contains(option.Item) ? 1.0 : 0);
    }

    private static Entry One(int column) => new(column, 1);

    private bool IsSure(Option option) => option.Forced && costs.IsStraight(option.Item);

    private void AddColumn(double low, double high, double cost, bool isWhole) =>
        Program.AddColumn(low, high, Math.Min(cost / Scale, LargestCost), isWhole);

    private OptionNode Weighted(ReadOnlySpan<double> values)
    {
        Option[] options = [.. root.Options];
        for (int column = 0; column < options.Length; column++)
        {
            options[column].Weight = (float)values[column];
        }

        return root with { Options = options };
    }

    private bool IsPaid(int term) => 2 * polynomial.Priced[term] > polynomial.Terms[term].Cost;

    private Cut RowOf(int term) =>
        new([new Entry(FirstTerm + term, 1), .. SetOf(term, IsPaid(term) ? -1 : 1)], IsPaid(term) ? -1 : 1);

    /// <summary>The rows of the terms that the multipliers pay for in part, and of those that the root's weights break.</summary>
    private void AddFirstRows()
    {
        Cover(Array.ConvertAll(root.Options, option => (double)option.Weight));
        for (int term = 0; term < covers.Length; term++)
        {
            double share = polynomial.Priced[term] / polynomial.Terms[term].Cost;
            if (share is > 1e-9 and < 1 - 1e-9 || double.IsInfinity(polynomial.Terms[term].Cost)
                || (IsPaid(term) ? covers[term] - 1 : 1 - covers[term]) > 0.1)
            {
                Cut row = RowOf(term);
                Program.AddRow(row.Least, double.PositiveInfinity, row.Terms);
            }
        }
    }

    private void Cover(ReadOnlySpan<double> values)
    {
        for (int term = 0; term < covers.Length; term++)
        {
            (int parent, int[] added, _) = polynomial.Terms[term];
            double cover = parent < 0 ? 0 : covers[parent];
            for (int place = 0; place < added.Length; place++)
            {
                cover += values[added[place]];
            }

            covers[term] = cover;
        }
    }

    private double CoverOf(int demand) => polynomial.LastTerms[demand] is >= 0 and var term ? covers[term] : 0;

    private List<Entry> SetOf(int term, double value)
    {
        var entries = new List<Entry>();
        for (; term >= 0; term = polynomial.Terms[term].Parent)
        {
            foreach (int option in polynomial.Terms[term].Added)
            {
                entries.Add(new Entry(option, value));
            }
        }

        return entries;
    }

    private void ListTails(int[] demands)
    {
        if (demands.Length == 0)
        {
            return;
        }

        var limits = new Floats(costs.Demands);
        foreach (int demand in demands)
        {
            limits.Values[demand] = float.BitIncrement((float)(ceilings[demand] / costs.Unit));
            tails[demand] = [];
        }

        PairReader reader = costs.CreateReader();
        reader.Within(limits);
        List<(int Demand, double Cost)> pairs = [];
        foreach ((int column, Option option) in root.Options.Index())
        {
            reader.List(option.Item, option.Kind, pairs);
            foreach ((int demand, double cost) in pairs)
            {
                if (limits.Values[demand] > 0 && cost >= polynomial.Caps[demand] && cost < ceilings[demand])
                {
                    tails[demand]!.Add((cost, column));
                }
            }
        }

        Array.ForEach(demands, demand => tails[demand]!.Sort());
    }

    /// <summary>The deepest cut has for c the cost at which the demand's options add up to 1.</summary>
    private void SeparateExcess(int demand, ReadOnlySpan<double> values, List<Cut> cuts)
    {
        (List<(double Cost, int Option)> tail, double cap) = (tails[demand]!, polynomial.Caps[demand]);
        (double left, double excess, double level, int count) = (1 - CoverOf(demand), 0, cap, 0);
        for (; left > LeastViolation && count < tail.Count; count++)
        {
            excess += left * (tail[count].Cost - level);
            left -= values[tail[count].Option];
            level = tail[count].Cost;
        }

        if (left > LeastViolation)
        {
            cuts.Add(new Cut([.. SetOf(polynomial.LastTerms[demand], 1), .. tail.Select(pair => One(pair.Option))], 1));
        }

        double height = (level - cap) / Scale;
        if ((excess / Scale) - values[FirstExcess + demand] > LeastViolation * Math.Max(1, height))
        {
            IEnumerable<Entry> nearer = tail.Take(count).Where(pair => pair.Cost < level)
                .Select(pair => new Entry(pair.Option, (level - pair.Cost) / Scale));
            cuts.Add(new Cut([new Entry(FirstExcess + demand, 1), .. SetOf(polynomial.LastTerms[demand], height), .. nearer], height));
        }
    }
}
