using Lineup.Mip;

namespace Lineup.Minimax;

/// <summary>
/// A lower bound on every series that holds some sizes and lacks others: the scenario LP of all sizes, with a fractional path
/// of intervals.
/// </summary>
internal sealed class SeriesRelaxation : IDisposable
{
    private const double Infinity = double.PositiveInfinity;

    private readonly ScenarioLp scenarios;

    public SeriesRelaxation(MinimaxModel model, double typicalCost, CancellationToken stop)
    {
        int count = model.Count;
        TypicalCost = typicalCost;
        scenarios = new ScenarioLp(model, [.. Enumerable.Range(0, count)], Engine.Glop, typicalCost, stop);

        // Without presolve the dual simplex starts from the last branch's basis. The limit ends a solve that stalls.
        Lp.Settings = $"use_preprocessing: false use_dual_simplex: true max_number_of_iterations: {10_000 + (200 * count * count)}";
        int[] ending = [.. scenarios.Chosen.Select(chosen => Lp.AddRow(0, 0, (chosen, -1)))];
        int[] lowRows = [.. scenarios.Low.Select(low => Lp.AddRow(0, 0, (low, -1)))];
        int[] highRows = [.. scenarios.High.Select(high => Lp.AddRow(0, 0, (high, -1)))];
        int[] useful = [.. scenarios.Made.Select(made => Lp.AddRow(0, Infinity, (made, -1)))];
        (double[] low, double[] high, double[] mostBelow) = (new double[count], new double[count], new double[count + 1]);
        double efficiency = model.Efficiency.Values.Append(1).Min();
        for (int first = 0; first < count; first++)
        {
            int starting = first == 0 ? Lp.AddRow(1, 1) : Lp.AddRow(0, 0, (scenarios.Chosen[first - 1], -1));
            model.Demands(first, low, high);
            for (int last = first; last < count; last++)
            {
                int interval = Lp.AddVariable(0, 1, 0);
                Lp.Set(starting, interval, 1);
                Lp.Set(ending[last], interval, 1);
                Lp.Set(lowRows[last], interval, low[last] / scenarios.Amount);
                Lp.Set(highRows[last], interval, high[last] / scenarios.Amount);

                // Stock beyond all the demand at and below a size is surplus in every scenario.
                mostBelow[last + 1] = Math.Max(mostBelow[last + 1], mostBelow[first] + high[last]);
                Lp.Set(useful[last], interval, (mostBelow[first] + high[last]) / (efficiency * scenarios.Amount));
            }
        }

        Lp.AddRow(0, model.Limit ?? count, [.. scenarios.Chosen.Select(chosen => (chosen, 1.0))]);
    }

    public double TypicalCost { get; }

    private LinearModel Lp => scenarios.Lp;

    /// <summary>The bound, or <see langword="null"/> if the LP was stopped or failed.</summary>
    /// <param name="held">For each size, whether the series holds it, or <see langword="null"/> if that is open.</param>
    /// <param name="stop">Abandons the LP.</param>
    public double? Solve(bool?[] held, CancellationToken stop)
    {
        for (int size = 0; size < held.Length; size++)
        {
            Lp.SetVariableRange(scenarios.Chosen[size], held[size] == true ? 1 : 0, held[size] == false ? 0 : 1);
            Lp.SetVariableRange(scenarios.Dumped[size], 0, held[size] == false ? 0 : Infinity);
        }

        return Lp.Solve(stop: stop) == LinearStatus.Optimal ? Lp.Objective * scenarios.Money : null;
    }

    /// <summary>How far each size is in the series, from 0 to 1.</summary>
    public double[] Shares() => [.. scenarios.Chosen.Select(Lp.Value)];

    /// <summary>How far a size is from being either properly in the series or wholly out of it.</summary>
    public double Doubt(int size, double share) => Math.Min(share, 1 - share) + ((1 - share) * Lp.Value(scenarios.Dumped[size]) / 10);

    public void Dispose() => scenarios.Dispose();
}
