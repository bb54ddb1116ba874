using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lineup.Tree;
using Lineup.Work;
using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>
/// Rounds the shares to an <see cref="Assignment"/>, and improves it by shifts and swaps of jobs among the candidates. Overloads are
/// allowed at a penalty for each product, which rises while it is overloaded and falls at a plan, so that the search crosses between plans
/// (Yagiura, Ibaraki and Glover, <i>An ejection chain approach for the generalized assignment problem</i>). A pass takes O(candidates ·
/// jobs of a product).
/// </summary>
internal sealed class AssignmentSearch(SingleSourceModel model, Domain domain, Shares shares, Bundle bundle, Candidates candidates)
{
    /// <summary>What a round does to the penalty of an overloaded product, and what a plan does to all of them.</summary>
    private const double Raise = 1.3;
    private const double Lower = 0.7;

    /// <summary>The price that a broken budget or cap starts from, as a share of a job's mean cost.</summary>
    private const double FirstPrice = 1e-3;

    /// <summary>The count of products is rounded up from this fraction.</summary>
    private const double SmallShare = 0.3;

    /// <summary>A move must save this share of the costs that it compares, so that rounding cannot make moves circle.</summary>
    private const double Noise = 1e-11;

    private readonly Assignment plan = new(model);
    private readonly double[] keys = new double[model.Products];
    private readonly int[] order = new int[model.Products];
    private readonly double[] capacities = new double[model.Products + 1];

    /// <summary>By product: its curve, unless that is linear and so is part of the pairs' costs.</summary>
    private readonly UnitCurve?[] curves = new UnitCurve?[model.Products + 1];
    private readonly double[] loads = new double[model.Products + 1];
    private readonly double[] penalties = new double[model.Products + 1];

    /// <summary>By product: the pairs in use whose jobs could go elsewhere.</summary>
    private readonly List<int>[] members = [.. Enumerable.Range(0, model.Products + 1).Select(_ => new List<int>())];

    /// <summary>By pair, with the budget and the cap priced.</summary>
    private readonly double[] costs = new double[model.Job.Length];

    /// <summary>By job: its pair with the product that is being improved, or -1.</summary>
    private readonly int[] pairHere = [.. Enumerable.Repeat(-1, model.Jobs)];

    /// <summary>By product: when it last changed, and when its jobs last had no good move.</summary>
    private readonly long[] changed = new long[model.Products + 1];
    private readonly long[] settled = new long[model.Products + 1];
    private long clock;
    private Vector256<double> prices;

    /// <summary>Offers the plans that so many local optima give.</summary>
    public void Run(int rounds, Incumbent best, CancellationToken stop)
    {
        prices = bundle.CentrePrices;
        if (!ChooseStates() || !RoundJobs())
        {
            return;
        }

        for (int round = 0; round < rounds && !stop.IsCancellationRequested; round++)
        {
            Descend(stop);
            if (!RaisePenalties())
            {
                plan.Offer(best);
                Loosen();
            }
        }
    }

    /// <summary>Develops the products by falling share, for as long as the count, the shares or the capacity ask for more.</summary>
    private bool ChooseStates()
    {
        double lacking = domain.Need;
        double wanted = Math.Max(domain.Least, Math.Ceiling(shares.OfProduct.Sum() - SmallShare));
        for (int product = 0; product < order.Length; product++)
        {
            order[product] = product;
            keys[product] = !domain.Allows(product, Undeveloped) ? -2 : -shares.OfProduct[product];
            lacking -= domain.Allows(product, Undeveloped) ? model.StateOf(product, Undeveloped).Curve.Capacity : 0;
        }

        keys.AsSpan().Sort(order.AsSpan());
        int count = 0;
        foreach (int product in order)
        {
            bool develops = !domain.Allows(product, Undeveloped)
                || (domain.Allows(product, Developed) && count < domain.Most && (count < wanted || lacking > 0));
            plan.Kinds[product] = develops ? Developed : Undeveloped;
            UnitCurve curve = model.StateOf(product, plan.Kinds[product]).Curve;
            capacities[product] = curve.Capacity;
            curves[product] = curve.IsLinear ? null : curve;
            count += develops ? 1 : 0;
            lacking -= !develops ? 0
                : curve.Capacity - (domain.Allows(product, Undeveloped) ? model.StateOf(product, Undeveloped).Curve.Capacity : 0);
        }

        return lacking <= 0;
    }

    /// <summary>Gives each job to the pair with its largest share, or else its least cost.</summary>
    private bool RoundJobs()
    {
        candidates.List(capacities);
        for (int product = 0; product <= model.Unmet; product++)
        {
            members[product].Clear();
            loads[product] = domain.Fixed[product].Load;
        }

        CostPairs();
        double heights = 0;
        double units = 0;
        for (int job = 0; job < model.Jobs; job++)
        {
            int chosen = domain.FixedPair[job];
            foreach (int pair in candidates.OfJob[job])
            {
                double lead = chosen < 0 ? 1 : shares.OfPair[pair] - shares.OfPair[chosen];
                chosen = lead > 0 || (lead == 0 && costs[pair] < costs[chosen]) ? pair : chosen;
            }

            if (chosen < 0)
            {
                return false;
            }

            plan.Pairs[job] = chosen;
            if (domain.FixedPair[job] < 0)
            {
                Enter(chosen);
                heights += bundle.Centre[job] - domain.Floor[job];
                units += model.Units[chosen];
            }
        }

        Array.Fill(penalties, (heights + 1e-9) / (units > 0 ? units : 1));
        return true;
    }

    private void CostPairs()
    {
        for (int product = 0; product <= model.Unmet; product++)
        {
            changed[product] = ++clock;
            bool isLinear = product < model.Unmet && curves[product] is null;
            double rate = isLinear ? model.StateOf(product, plan.Kinds[product]).Curve.RateAt(0, prices[BudgetLane]) : 0;
            foreach (ref readonly FreePair pair in domain.FreeOf(product))
            {
                costs[pair.Pair] = pair.Cost + (prices[EmissionLane] * pair.Emissions) + (rate * pair.Units);
            }
        }
    }

    /// <summary>Raises the penalty of each product that is overloaded, and says whether any is.</summary>
    private bool RaisePenalties()
    {
        bool isOverloaded = false;
        for (int product = 0; product < model.Products; product++)
        {
            if (loads[product] > capacities[product])
            {
                penalties[product] *= Raise;
                changed[product] = ++clock;
                isOverloaded = true;
            }
        }

        return isOverloaded;
    }

    /// <summary>After an assignment that fits: raises the price of a budget or cap that it breaks, or else lowers the penalties.</summary>
    private void Loosen()
    {
        Vector256<double> broken = Vector256.GreaterThan(plan.Usage, model.Limits);
        if (broken != Vector256<double>.Zero)
        {
            prices += broken & ((prices * (Raise - 1)) + Vector256.Create(FirstPrice * Math.Abs(bundle.Value) / model.Jobs));
            CostPairs();
            return;
        }

        for (int product = 0; product < model.Products; product++)
        {
            penalties[product] *= Lower;
            changed[product] = ++clock;
        }
    }

    private void Descend(CancellationToken stop)
    {
        for (long before = -1; before != clock && !stop.IsCancellationRequested;)
        {
            before = clock;
            for (int product = 0; product <= model.Unmet; product++)
            {
                if (members[product].Count > 0)
                {
                    Improve(product);
                }
            }
        }
    }

    private void Improve(int product)
    {
        foreach (int pair in candidates.OfProduct[product])
        {
            pairHere[model.Job[pair]] = pair;
        }

        long start = clock;
        WorkClock.Add((2L * candidates.OfProduct[product].Count) + (150L * members[product].Count));
        for (int index = members[product].Count - 1; index >= 0; index--)
        {
            MoveBest(members[product][index]);
        }

        settled[product] = start;
        foreach (int pair in candidates.OfProduct[product])
        {
            pairHere[model.Job[pair]] = -1;
        }
    }

    /// <summary>Makes the best shift of a pair's job, or swap of it for another, if that saves anything.</summary>
    private void MoveBest(int own)
    {
        int from = model.Product[own];
        double left = loads[from] - model.Units[own];
        double now = costs[own] + Charge(from, loads[from]);
        double relieved = Charge(from, left);
        double bestChange = -Noise * (1 + Math.Abs(now));
        int bestPair = -1;
        int bestReturn = -1;
        foreach (int pair in candidates.OfJob[model.Job[own]])
        {
            int to = model.Product[pair];
            if (to == from || Math.Max(changed[from], changed[to]) <= settled[from])
            {
                continue;
            }

            double filled = loads[to] + model.Units[pair];
            double there = Charge(to, loads[to]);
            double change = costs[pair] - now - there;
            double margin = Noise * there;
            if (change + relieved + Charge(to, filled) + margin < bestChange)
            {
                bestChange = change + relieved + Charge(to, filled);
                bestPair = pair;
                bestReturn = -1;
            }

            foreach (int theirs in members[to])
            {
                int back = pairHere[model.Job[theirs]];
                if (back < 0 || change + costs[back] - costs[theirs] >= bestChange)
                {
                    continue;
                }

                double swap = change + costs[back] - costs[theirs]
                    + Charge(from, left + model.Units[back]) + Charge(to, filled - model.Units[theirs]);
                if (swap + margin + (Noise * costs[theirs]) < bestChange)
                {
                    bestChange = swap;
                    bestPair = pair;
                    bestReturn = back;
                }
            }
        }

        MoveTo(bestPair);
        MoveTo(bestReturn);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Charge(int product, double load) =>
        (penalties[product] * double.MaxNative(0, load - capacities[product])) + (curves[product]?.Cost(load, prices[BudgetLane]) ?? 0);

    private void MoveTo(int pair)
    {
        if (pair < 0)
        {
            return;
        }

        int old = plan.Pairs[model.Job[pair]];
        members[model.Product[old]].Remove(old);
        loads[model.Product[old]] -= model.Units[old];
        changed[model.Product[old]] = ++clock;
        plan.Pairs[model.Job[pair]] = pair;
        Enter(pair);
    }

    private void Enter(int pair)
    {
        if (candidates.OfJob[model.Job[pair]].Count > 1)
        {
            members[model.Product[pair]].Add(pair);
        }

        loads[model.Product[pair]] += model.Units[pair];
        changed[model.Product[pair]] = ++clock;
    }
}
