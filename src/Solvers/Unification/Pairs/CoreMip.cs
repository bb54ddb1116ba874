using System.Diagnostics;
using System.Runtime.Intrinsics;
using Lineup.Lagrangian;
using Lineup.Linear.Engines;
using Lineup.Search;

namespace Lineup.Unification.Pairs;

/// <summary>
/// The floor under the search: a general MIP over the options that the root has not fixed, with a variable z for each term of their
/// <see cref="Polynomial"/> and the row z ≥ z(parent) − Σ y(added). It starts as small as the root's bound allows, and grows where its plan
/// is understated. At first only the demands near fractional options are kept, and the rest stay priced. A kept demand's cap starts just
/// above its multiplier, as in García, Labbé and Marín, <i>Solving large p-median problems with a radius formulation</i>.
/// </summary>
internal sealed class CoreMip(PairCosts costs, Completion completion, Incumbent best)
{
    /// <summary>How far above its multiplier a demand's cap starts, as a share of the multiplier's height.</summary>
    private const float CapMargin = 0.12f;

    /// <summary>When a round has not halved the gap, the next keeps this many times the demands.</summary>
    private const double Growth = 1.7;
    private const int MostPairs = 3_000_000;
    private const int MostTerms = 300_000;

    /// <summary>About what a good plan costs in the engine's terms.</summary>
    private const double EngineUnits = 1e6;

    /// <summary>Probing and restarts take longer than they save on these chains of rows.</summary>
    private const string Settings = "propagating/probing/maxprerounds = 0\npresolving/maxrounds = 3\npresolving/maxrestarts = 0\n";

    private readonly PairReader reader = costs.CreateReader();
    private readonly Floats limits = new(costs.Demands);
    private readonly bool[] kept = new bool[costs.Demands];
    private readonly List<(int Demand, double Cost)> pairs = [];

    /// <inheritdoc cref="Completion.SolveByMip"/>
    public double Solve(Node root, TimeSpan limit, CancellationToken stop)
    {
        var clock = Stopwatch.StartNew();
        costs.Widen(root.Multipliers, limits, CapMargin);
        KeepNear(root.Options.Where(option => option.Weight is > 0.02f and < 0.98f));
        double bound = double.NegativeInfinity;
        while (bound < best.Cutoff && clock.Elapsed < limit
            && Polynomial.Of(costs, root, kept, limits, MostPairs) is { Terms.Count: <= MostTerms } polynomial)
        {
            if (double.IsPositiveInfinity(polynomial.Constant))
            {
                return best.Cutoff;
            }

            double constant = costs.Constant + polynomial.Constant + root.Options.Index().Where(option => IsSure(option.Item))
                .Sum(option => Intercept(option.Item) + polynomial.Linear[option.Index]);
            double scale = Math.Min(best.Cutoff, 4 * Math.Max(root.Bound, 1e-9)) * costs.Unit / EngineUnits;
            scale = best.HasWholeCosts && scale is > 1e-6 and < 1e3 ? 1 : scale;
            using var mip = new LinearModel(Engine.Scip, new CostScaling(scale, 1e12));
            mip.Settings = Settings + FormattableString.Invariant($"limits/absgap = {0.5 * best.Tolerance * costs.Unit / scale:R}\n");
            int[] open = Build(mip, root, polynomial);
            LinearStatus status = mip.Solve(0, limit - clock.Elapsed, stop);
            if (status is LinearStatus.Infeasible or LinearStatus.Unknown)
            {
                return status == LinearStatus.Infeasible ? best.Cutoff : bound;
            }

            double before = best.Cutoff - Math.Max(bound, root.Bound);
            bound = Math.Max(bound, Math.Min(best.Cutoff, (constant + mip.Bound) / costs.Unit));
            bool[] isOpen = Array.ConvertAll(open, variable => variable < 0 || mip.Value(variable) > 0.5);
            var leaf = new Node { Options = [.. root.Options.Where((_, index) => isOpen[index])], Multipliers = root.Multipliers };
            completion.Close(leaf, best, stop);
            completion.Improve(leaf, root, best, stop);
            if (status != LinearStatus.Optimal || !Grow(leaf))
            {
                break;
            }

            KeepNear(root.Options.Where((option, index) => isOpen[index] != option.Weight > 0.5f));
            if (best.Cutoff - bound > before / 2)
            {
                int enough = (int)(Growth * kept.AsSpan().Count(true));
                KeepNear(ByReducedCost(root).TakeWhile((_, taken) => taken % 16 > 0 || kept.AsSpan().Count(true) < enough));
            }
        }

        return bound;
    }

    private bool IsSure(Option option) => option.Forced && costs.IsStraight(option.Item);

    private double Intercept(Option option) => costs.Intercept(option.Item, option.Kind);

    /// <summary>The options, with those first that cost least to turn against the relaxation's choice.</summary>
    private Option[] ByReducedCost(Node root)
    {
        double[] values = Polynomial.Of(costs, root, new bool[costs.Demands], limits, MostPairs)?.Linear ?? [];
        return [.. root.Options.Index().Where(option => !IsSure(option.Item))
            .OrderBy(option =>
                Math.Abs(Intercept(option.Item) + values[option.Index] + (option.Item.Counted ? root.CountPrice * costs.Unit : 0)))
            .Select(option => option.Item)];
    }

    /// <summary>Writes the model, and gives each option's variable, or -1 where it is sure to be open.</summary>
    private int[] Build(LinearModel mip, Node root, Polynomial polynomial)
    {
        int[] open = [.. root.Options.Select((option, index) =>
            IsSure(option) ? -1 : mip.AddVariable(0, 1, Intercept(option) + polynomial.Linear[index], whole: true))];
        int room = root.Most - root.Options.Count(option => option.Counted && IsSure(option));
        (int, double)[] counted =
            [.. open.Where((variable, index) => variable >= 0 && root.Options[index].Counted).Select(variable => (variable, 1.0))];
        if (room < counted.Length)
        {
            mip.AddRow(double.NegativeInfinity, room, counted);
        }

        var paid = new List<int>(polynomial.Terms.Count);
        foreach ((int parent, int[] added, double cost) in polynomial.Terms)
        {
            paid.Add(double.IsFinite(cost) ? mip.AddVariable(0, 1, cost, whole: false) : mip.AddVariable(0, 0, 0));
            int row =
                mip.AddRow(parent < 0 ? 1 : 0, double.PositiveInfinity, [(paid[^1], 1), .. added.Select(option => (open[option], 1.0))]);
            if (parent >= 0)
            {
                mip.Set(row, paid[parent], -1);
            }
        }

        return open;
    }

    /// <summary>Keeps the demands that some options can meet within their limits; and all demands, once that is most of them.</summary>
    private void KeepNear(IEnumerable<Option> options)
    {
        reader.Within(limits);
        foreach (Option option in options)
        {
            reader.List(option.Item, option.Kind, pairs);
            pairs.ForEach(pair => kept[pair.Demand] |= pair.Cost < limits.Values[pair.Demand] * costs.Unit);
        }

        if (kept.AsSpan().Count(true) > 0.6 * kept.Length)
        {
            Array.Fill(kept, true);
        }
    }

    /// <summary>Keeps the demands whose cost in a plan was understated, or raises their limits, and says whether there were any.</summary>
    private bool Grow(Node leaf)
    {
        (var least, var priced) = (new Floats(costs.Demands), new Floats(costs.Demands));
        least.Values[..costs.Demands].Fill(float.PositiveInfinity);
        leaf.Multipliers.CopyTo(priced.Values);
        reader.Within(least);
        foreach (Option option in leaf.Options)
        {
            PairRow row = reader.RowOf(option.Item, costs.Terms(option.Item, option.Kind).Slope);
            for (int block = 0; block < row.Length; block++)
            {
                int vector = row.VectorOf(block);
                Vector512<float> multipliers = Vector512.Create(leaf.Multipliers, vector * Floats.Lanes);
                least.Vectors[vector] = Vector512.MinNative(least.Vectors[vector], row[block]);
                priced.Vectors[vector] += Vector512.MinNative(row[block], multipliers) - multipliers;
            }
        }

        bool any = false;
        for (int demand = 0; demand < costs.Demands; demand++)
        {
            if (least.Values[demand] > (kept[demand] ? limits.Values[demand] : priced.Values[demand] * 1.000001f))
            {
                limits.Values[demand] = Math.Max(limits.Values[demand], kept[demand] ? 1.2f * least.Values[demand] : 0);
                any = kept[demand] = true;
            }
        }

        return any;
    }
}
