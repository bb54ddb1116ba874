using Lineup.Linear.Engines;

namespace Lineup.Minimax.Checking;

/// <summary>
/// The checker's own costing of a series' scenarios, from the instance's rows alone. Where ratios follow capacities, it fills the tiers of
/// the penalties in order of their rates, each from the nearest size that has units left. Otherwise it solves an LP.
/// </summary>
internal sealed class ScenarioCheck
{
    /// <summary>A share of a demand or a quantity that is only rounding.</summary>
    private const double Dust = 1e-13;

    private readonly StockSize[] sizes;
    private readonly double[] made;
    private readonly (double Low, double High)[] demands;
    private readonly Dictionary<(string Size, string By), double>? replacements;
    private readonly Tier[] tiers;
    private readonly bool followsCapacities;

    /// <param name="instance">The instance.</param>
    /// <param name="series">A valid series, smallest first.</param>
    public ScenarioCheck(MinimaxInstance instance, IReadOnlyList<Stock> series)
    {
        sizes = new StockSize[series.Count];
        made = new double[series.Count];
        demands = new (double, double)[series.Count];
        replacements =
            instance.Replacements.IsEmpty ? null : instance.Replacements.ToDictionary(row => (row.Size, row.By), row => row.Ratio);
        var all = new List<Tier>();
        for (int place = 0, first = 0, last = 0; place < series.Count; place++, first = ++last)
        {
            while (instance.Sizes[last].Id != series[place].Id)
            {
                last++;
            }

            sizes[place] = instance.Sizes[last];
            made[place] = series[place].Quantity;
            demands[place] = DemandOf(instance, first, last);
            FixedCost += sizes[place].FixedCost;
            UnitCost += sizes[place].UnitCost * made[place];
            AddTiers(all, instance, place, PenaltySide.Shortage, sizes[place].ShortagePenalty);
            AddTiers(all, instance, place, PenaltySide.Surplus, sizes[place].SurplusPenalty);
        }

        tiers = [.. all];
        Array.Sort(tiers, (one, other) => Worth(one) == Worth(other) ? other.Place - one.Place : Worth(one).CompareTo(Worth(other)));
        followsCapacities = replacements is null || Enumerable.Range(0, sizes.Length).All(by => Enumerable.Range(0, by).All(
            to => Math.Abs((Ratio(to, by) * sizes[to].Capacity / sizes[by].Capacity) - 1) <= 1e-10));

        double Worth(Tier tier) => tier.Sign * tier.Rate / sizes[tier.Place].Capacity;
    }

    public double FixedCost { get; }

    public double UnitCost { get; }

    /// <summary>The least penalties of each scenario, by the number of intervals whose demand is low.</summary>
    public (double Surplus, double Shortage)[] Penalties()
    {
        var penalties = new (double Surplus, double Shortage)[sizes.Length + 1];
        var wanted = new double[sizes.Length];
        using LinearModel? lp = followsCapacities ? null : new LinearModel(Engine.Glop);
        Func<double[]?>? solve = lp is null ? null : Formulate(lp, wanted);
        for (int low = 0; low < penalties.Length; low++)
        {
            for (int place = 0; place < wanted.Length; place++)
            {
                wanted[place] = place < low ? demands[place].Low : demands[place].High;
            }

            penalties[low] = PenaltiesOf(wanted, solve?.Invoke() ?? FillTiers(wanted));
        }

        return penalties;
    }

    private static (double Low, double High) DemandOf(MinimaxInstance instance, int first, int last)
    {
        foreach (IntervalDemand row in instance.Intervals)
        {
            if (row.First == instance.Sizes[first].Id && row.Last == instance.Sizes[last].Id)
            {
                return (row.DemandLow, row.DemandHigh);
            }
        }

        (double low, double high) = (0, 0);
        for (int size = last; size >= first; size--)
        {
            low += instance.Sizes[size].DemandLow * instance.Sizes[size].Capacity;
            high += instance.Sizes[size].DemandHigh * instance.Sizes[size].Capacity;
        }

        return (low / instance.Sizes[last].Capacity, high / instance.Sizes[last].Capacity);
    }

    private void AddTiers(List<Tier> all, MinimaxInstance instance, int place, PenaltySide side, double rate)
    {
        all.Add(new Tier(place, side == PenaltySide.Surplus ? 1 : -1, 0, double.PositiveInfinity, rate));
        if (!instance.Penalties.IsEmpty)
        {
            foreach (PenaltyStep step in instance.Penalties.Where(row => row.Size == sizes[place].Id && row.Side == side).OrderBy(
                row => row.From))
            {
                all[^1] = all[^1] with { To = step.From };
                all.Add(all[^1] with { From = step.From, To = double.PositiveInfinity, Rate = step.Penalty });
            }
        }
    }

    private double Ratio(int to, int by) =>
        replacements is not null && replacements.TryGetValue((sizes[to].Id, sizes[by].Id), out double ratio)
            ? ratio
            : sizes[by].Capacity / sizes[to].Capacity;

    private (double Surplus, double Shortage) PenaltiesOf(double[] wanted, double[] supplied)
    {
        (double surplus, double shortage) = (0, 0);
        foreach (Tier tier in tiers)
        {
            double beyond = Math.Min(tier.Sign * (supplied[tier.Place] - wanted[tier.Place]), tier.To) - tier.From;
            (tier.Sign > 0 ? ref surplus : ref shortage) += beyond > Dust * wanted[tier.Place] ? tier.Rate * beyond : 0;
        }

        return (surplus, shortage);
    }

    /// <returns>What each interval gets.</returns>
    private double[] FillTiers(double[] wanted)
    {
        double[] left = [.. made];
        var supplied = new double[made.Length];

        // Each size that has run out points past itself, and the paths are halved as they are followed.
        var next = new int[made.Length + 1];
        for (int place = 0; place < next.Length; place++)
        {
            next[place] = place;
        }

        foreach (Tier tier in tiers)
        {
            double room = (tier.Sign > 0 ? tier.To : Math.Min(tier.To, wanted[tier.Place])) - tier.From;
            for (int by = tier.Place; room > 0 && by < made.Length; by = next[by] = next[next[by]])
            {
                if (next[by] == by)
                {
                    double ratio = Ratio(tier.Place, by);
                    double given = Math.Min(room, left[by] * ratio);
                    supplied[tier.Place] += given;
                    room -= given;
                    left[by] -= given / ratio;
                    next[by] = left[by] > Dust / 10 * made[by] ? by : by + 1;
                }
            }
        }

        return supplied;
    }

    /// <returns>A call that solves for the demands of the moment, and gives what each interval gets.</returns>
    private Func<double[]?> Formulate(LinearModel lp, double[] wanted)
    {
        double lot = made.Max() > 0 ? made.Max() / 1000 : 1;
        double[] highs = Array.ConvertAll(demands, demand => demand.High);
        (double surplus, double shortage) = PenaltiesOf(highs, FillTiers(highs));
        double money = (FixedCost + UnitCost > 0 ? FixedCost + UnitCost : surplus + shortage > 0 ? surplus + shortage : 1) / 1e4;
        int[] needs = Array.ConvertAll(made, _ => lp.AddRow(0, 0));
        int[] stocks = Array.ConvertAll(made, quantity => lp.AddRow(quantity / lot, quantity / lot));
        foreach (Tier tier in tiers)
        {
            lp.Set(needs[tier.Place], lp.AddVariable(0, (tier.To - tier.From) / lot, tier.Rate * lot / money), -tier.Sign);
        }

        (int To, int By, int Variable)[] moves =
        [
            .. from source in Enumerable.Range(0, made.Length)
               from to in Enumerable.Range(0, source + 1)
               select (to, source, lp.AddVariable(0, double.PositiveInfinity, 0)),
        ];
        foreach ((int to, int by, int variable) in moves)
        {
            lp.Set(stocks[by], variable, 1);
            lp.Set(needs[to], variable, Ratio(to, by));
        }

        lp.Settings = "use_preprocessing: false use_dual_simplex: true change_status_to_imprecise: false";
        return () =>
        {
            foreach ((int row, double demand) in needs.Zip(wanted))
            {
                lp.SetRowRange(row, demand / lot, demand / lot);
            }

            if (lp.Solve() != LinearStatus.Optimal)
            {
                return null;
            }

            // The LP only proposes. No size gives more than it has, and its own interval gets the rest.
            double[] left = [.. made];
            var supplied = new double[made.Length];
            foreach ((int to, int by, int variable) in moves)
            {
                double units = to < by ? Math.Clamp(lp.Value(variable) * lot, 0, left[by]) : left[by];
                left[by] -= units;
                supplied[to] += units * Ratio(to, by);
            }

            return supplied;
        };
    }

    /// <summary>The rate on the units by which an interval's supply passes its demand (sign 1) or falls short, within a range.</summary>
    private sealed record Tier(int Place, int Sign, double From, double To, double Rate);
}
