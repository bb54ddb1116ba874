using Lineup.Linear.Engines;
using Lineup.Transport;

namespace Lineup.Tests.Transport;

/// <summary>The optimum by plain LPs in CLP, with every piece of a curve as a variable of its own.</summary>
internal static class TransportOracle
{
    /// <summary>The optimum, or <see langword="null"/> if there is no plan.</summary>
    /// <param name="instance">The instance, whose curves are not read.</param>
    /// <param name="points">A route's totals at rising quantities from its min on, or <see langword="null"/> if it is straight.</param>
    public static double? Optimum(TransportInstance instance, Func<Route, (double Quantity, double Cost, double Output)[]?>? points = null)
    {
        double unit = instance.Destinations.Sum(destination => destination.Demand) / 1000;
        using var lp = new LinearModel(Engine.Clp);
        var rows = instance.Sources.ToDictionary(source => source.Id, source => lp.AddRow(0, source.Supply / unit));
        foreach ((string id, double demand) in instance.Destinations)
        {
            rows[id] = lp.AddRow(demand / unit, demand / unit);
        }

        var pieces = new List<(int Variable, double Cost, double Output)>();
        (double fixedCost, double fixedOutput) = (instance.FixedCost, instance.FixedOutput);
        foreach (Route route in instance.Routes)
        {
            if (points?.Invoke(route) is not { } curve)
            {
                Add(route.Min, route.Max ?? double.PositiveInfinity, route.Cost, route.Output);
                continue;
            }

            Add(route.Min, route.Min, 0, 0);
            (fixedCost, fixedOutput) = (fixedCost + curve[0].Cost, fixedOutput + curve[0].Output);
            foreach (var (start, end) in curve.Zip(curve.Skip(1)).Where(piece => piece.Second.Quantity > piece.First.Quantity))
            {
                double width = end.Quantity - start.Quantity;
                Add(0, width, (end.Cost - start.Cost) / width, (end.Output - start.Output) / width);
            }

            void Add(double least, double most, double cost, double output)
            {
                pieces.Add((lp.AddVariable(least / unit, most / unit, 0), cost, output));
                lp.Set(rows[route.From], pieces[^1].Variable, 1);
                lp.Set(rows[route.To], pieces[^1].Variable, 1);
            }
        }

        double scale = (instance.Maximize ? -1e3 : 1e3) / Math.Max(1e-9, pieces.Max(piece => Math.Abs(piece.Cost)));
        double ratio = 0;
        for (int step = 0; step < 8; step++)
        {
            pieces.ForEach(piece => lp.SetCost(piece.Variable, scale * (piece.Cost - (ratio * piece.Output))));
            if (lp.Solve() != LinearStatus.Optimal)
            {
                return null;
            }

            double output = instance.IsRatio ? fixedOutput + (unit * pieces.Sum(piece => piece.Output * lp.Value(piece.Variable))) : 1;
            ratio = (fixedCost + (unit * pieces.Sum(piece => piece.Cost * lp.Value(piece.Variable)))) / output;
        }

        return ratio;
    }
}
