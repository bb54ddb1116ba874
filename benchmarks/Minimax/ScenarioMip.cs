using Lineup.Linear.Engines;
using Lineup.Minimax;

namespace Lineup.Benchmarks;

/// <summary>Any price list with one rate for each penalty as one MIP: a path of intervals against all staircase scenarios.</summary>
internal static class ScenarioMip
{
    private const double Infinity = double.PositiveInfinity;

    public static Peer Peer(string name, Engine engine) => new($"{name}, scenario MIP", (instance, gap, limit) =>
    {
        using LinearModel mip = Build(new MinimaxModel((MinimaxInstance)instance), engine);
        return PeerRun.Time(mip, gap, limit);
    });

    private static LinearModel Build(MinimaxModel model, Engine engine)
    {
        var mip = new LinearModel(engine);
        int count = model.Count;
        int[] chosen = [.. model.Fixed.Select((cost, size) => mip.AddVariable(size == count - 1 ? 1 : 0, 1, cost, whole: true))];
        (int[] made, int[] lows, int[] highs) = (Variables(size => model.Unit[size]), Variables(_ => 0), Variables(_ => 0));
        (int[] ending, int[] lowRows, int[] highRows) = (Defining(chosen), Defining(lows), Defining(highs));
        (double[] low, double[] high, double[] upTo) = (new double[count], new double[count], new double[count]);
        model.Demands(0, low, upTo);
        double range = upTo[^1] - low[^1];
        for (int first = 0; first < count; first++)
        {
            int starting = first == 0 ? mip.AddRow(1, 1) : mip.AddRow(0, 0, (chosen[first - 1], -1));
            mip.AddRow(-Infinity, 0, (made[first], 1), (chosen[first], -upTo[first]));
            model.Demands(first, low, high);
            for (int last = first; last < count; last++)
            {
                int interval = mip.AddVariable(0, 1, 0);
                mip.Set(starting, interval, 1);
                mip.Set(ending[last], interval, 1);
                mip.Set(lowRows[last], interval, low[last]);
                mip.Set(highRows[last], interval, high[last]);
            }
        }

        mip.AddRow(0, model.Limit ?? count, [.. chosen.Select(size => (size, 1.0))]);
        int worst = mip.AddVariable(0, Infinity, 1);
        for (int lowSizes = 0; lowSizes <= count; lowSizes++)
        {
            int penalty = mip.AddRow(0, Infinity, (worst, 1));
            (int[] surplus, int[] shortage, int[] passed) = (Variables(_ => 0), Variables(_ => 0), Variables(_ => 0));
            mip.SetVariableRange(passed[0], 0, 0);
            for (int size = 0; size < count; size++)
            {
                int demand = size < lowSizes ? lows[size] : highs[size];
                (int, double)[] arriving = size + 1 < count ? [(passed[size + 1], 1)] : [];
                mip.AddRow(
                    0, 0, [(made[size], 1), (passed[size], -1), (demand, -1), (surplus[size], -1), (shortage[size], 1), .. arriving]);
                mip.AddRow(-Infinity, 0, (shortage[size], 1), (demand, -1));
                mip.AddRow(-Infinity, 0, (surplus[size], 1), (chosen[size], -range));
                mip.Set(penalty, surplus[size], -model.Surplus[size]);
                mip.Set(penalty, shortage[size], -model.Shortage[size]);
            }
        }

        return mip;

        int[] Variables(Func<int, double> cost) => [.. Enumerable.Range(0, count).Select(size => mip.AddVariable(0, Infinity, cost(size)))];

        int[] Defining(int[] sums) => [.. sums.Select(sum => mip.AddRow(0, 0, (sum, -1)))];
    }
}
