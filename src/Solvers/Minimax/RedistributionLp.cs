using Lineup.Linear.Engines;

namespace Lineup.Minimax;

/// <summary>The LP (2) that hands out given stock at the least penalty, for any ratios. One model serves every scenario.</summary>
internal sealed class RedistributionLp : IDisposable
{
    private readonly LinearModel lp = new(Engine.Glop);
    private readonly int[] balances;
    private readonly int[][] sent;
    private readonly double unit;

    /// <param name="stock">The series.</param>
    /// <param name="ratio">The units of one of its sizes that a unit of a later one replaces.</param>
    /// <param name="surplus">The stretches of each size's surplus penalty.</param>
    /// <param name="shortage">The stretches of each size's shortage penalty.</param>
    /// <param name="typicalCost">Sets the scale.</param>
    public RedistributionLp(
        IReadOnlyList<Stock> stock,
        Func<int, int, double> ratio,
        List<(double Width, double Rate)>[] surplus,
        List<(double Width, double Rate)>[] shortage,
        double typicalCost)
    {
        unit = stock.Max(size => size.Quantity) is > 0 and var most ? most / 1000 : 1;
        double money = typicalCost > 0 ? typicalCost / 1e4 : 1;
        balances = new int[stock.Count];
        sent = new int[stock.Count][];
        for (int by = 0; by < stock.Count; by++)
        {
            balances[by] = lp.AddRow(0, 0);
            foreach ((List<(double, double)> side, int sign) in
                (ReadOnlySpan<(List<(double, double)>, int)>)[(surplus[by], -1), (shortage[by], 1)])
            {
                foreach ((double width, double rate) in side)
                {
                    lp.Set(balances[by], lp.AddVariable(0, width / unit, rate * unit / money), sign);
                }
            }

            int made = lp.AddRow(stock[by].Quantity / unit, stock[by].Quantity / unit);
            sent[by] = new int[by + 1];
            for (int k = 0; k <= by; k++)
            {
                sent[by][k] = lp.AddVariable(0, double.PositiveInfinity, 0);
                lp.Set(made, sent[by][k], 1);
                lp.Set(balances[k], sent[by][k], ratio(k, by));
            }
        }

        lp.Settings = "use_preprocessing: false use_dual_simplex: true change_status_to_imprecise: false";
    }

    public bool Solve(double[] demands)
    {
        for (int k = 0; k < demands.Length; k++)
        {
            lp.SetRowRange(balances[k], demands[k] / unit, demands[k] / unit);
        }

        return lp.Solve() == LinearStatus.Optimal;
    }

    public double Sent(int to, int by) => lp.Value(sent[by][to]) * unit;

    public void Dispose() => lp.Dispose();
}
