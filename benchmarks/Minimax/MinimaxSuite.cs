using System.Diagnostics;
using Lineup.Linear.Engines;
using Lineup.Minimax;

namespace Lineup.Benchmarks;

/// <summary>The minimax rows. The second size of a generated row is its regime.</summary>
internal static class MinimaxSuite
{
    private static readonly Peer[] Peers = [ArcMip("HiGHS", Engine.Highs), ArcMip("SCIP", Engine.Scip)];
    private static readonly Peer[] GeneralPeers = [ScenarioMip.Peer("HiGHS", Engine.Highs), ScenarioMip.Peer("SCIP", Engine.Scip)];

    public static Suite Suite { get; } = new(
        "minimax",
        [
            Row.File("generated/minimax-rising-80.json.gz") with { Peers = Peers },
            Row.File("generated/minimax-mixed-80.json.gz") with { Peers = Peers },
            Generated(12, 2) with { Peers = [.. Peers, .. GeneralPeers] },
            Generated(50, 1) with { Peers = Peers },
            Row.File("shapes/minimax-price-list-100.json.gz") with { Peers = GeneralPeers },
            PriceLists.Of(40, together: false) with { Peers = GeneralPeers },
            PriceLists.Of(40, together: false, limit: 6) with { Peers = GeneralPeers },
            Generated(20, 3) with { Peers = GeneralPeers },
            Generated(40, 3) with { Peers = GeneralPeers },
        ],
        [
            Generated(1000, 1),
            Generated(3000, 2),
            PriceLists.Of(500, together: true),
            PriceLists.Of(500, together: false),
            PriceLists.Of(500, together: false, limit: 15),
            Generated(100, 3),
        ]);

    private static Row Generated(int sizes, int regime) =>
        Row.Generated("minimax", 1, sizes, regime) with { Name = $"minimax, {sizes} sizes in regime {regime}, seed 1" };

    /// <summary>
    /// One MIP for each first size, since ρ depends on it. Each must beat the best so far, which lets most end at the root.
    /// </summary>
    private static Peer ArcMip(string name, Engine engine) => new($"{name}, arc MIP", (instance, gap, limit) =>
    {
        var model = new MinimaxModel((MinimaxInstance)instance);
        (double seconds, double best) = (0, double.PositiveInfinity);
        for (int first = 0; first < model.Count; first++)
        {
            using LinearModel mip = Build(model, first, engine, best * (1 - gap));
            var clock = Stopwatch.StartNew();
            LinearStatus status = mip.Solve(gap, limit - TimeSpan.FromSeconds(seconds));
            seconds += clock.Elapsed.TotalSeconds;
            if (status is not (LinearStatus.Optimal or LinearStatus.Infeasible))
            {
                return new PeerRun(seconds, null);
            }

            best = status == LinearStatus.Optimal ? Math.Min(best, mip.Objective) : best;
        }

        return new PeerRun(seconds, best);
    });

    /// <summary>Shamardin's (17)–(19) on a path of intervals, with the running surplus as a variable at each size.</summary>
    private static LinearModel Build(MinimaxModel model, int first, Engine engine, double cutoff)
    {
        const double Infinity = double.PositiveInfinity;
        var mip = new LinearModel(engine);
        int total = mip.AddRow(-Infinity, cutoff);
        (int[] path, int[] stock, int[] running) = (new int[model.Count], new int[model.Count], new int[model.Count]);
        double surplus = model.Surplus[first];
        for (int size = first, before = -1; size < model.Count; size++)
        {
            int made = Add(Infinity, model.Unit[size] - model.Shortage[size], false);
            int left = mip.AddVariable(0, Infinity, 0);
            double arriving = size == model.Count - 1 ? 1 : 0;
            path[size] = mip.AddRow(arriving, arriving);
            stock[size] = mip.AddRow(0, Infinity, (made, -1));
            running[size] = mip.AddRow(0, 0, (made, -surplus - model.Shortage[size]), (left, -1));
            if (before >= 0)
            {
                mip.Set(running[size], before, 1);
            }

            before = left;
        }

        (double[] low, double[] high) = (new double[model.Count], new double[model.Count]);
        foreach (int start in Enumerable.Range(first + 1, model.Count - first - 1).Prepend(0))
        {
            model.Demands(start, low, high);
            for (int last = Math.Max(start, first); last < (start == 0 ? first + 1 : model.Count); last++)
            {
                int interval = Add(1, model.Fixed[last] + (model.Shortage[last] * high[last]), true);
                mip.Set(path[last], interval, 1);
                mip.Set(stock[last], interval, high[last]);
                mip.Set(running[last], interval, (surplus * low[last]) + (model.Shortage[last] * high[last]));
                if (start > 0)
                {
                    mip.Set(path[start - 1], interval, -1);
                }
            }
        }

        return mip;

        int Add(double most, double cost, bool whole)
        {
            int variable = mip.AddVariable(0, most, cost, whole);
            mip.Set(total, variable, cost);
            return variable;
        }
    }
}
