using Lineup.Minimax.Checking;
using Lineup.Minimax.Ordered;

namespace Lineup.Minimax.General;

/// <summary>Prepares a series that a user supplies.</summary>
internal static class Evaluation
{
    /// <exception cref="InvalidInputException">It is no series of this instance.</exception>
    public static Stock[] InOrder(MinimaxInstance instance, IEnumerable<Stock> sizes)
    {
        Stock[] stock = [.. sizes.OrderBy(size => instance.Index.Positions.GetValueOrDefault(size.Id ?? ""))];
        List<string> violations = MinimaxChecker.CheckSeries(instance, stock);
        return violations.Count == 0
            ? stock
            : throw new InvalidInputException([.. violations.Select(violation => new InputFault("series", null, null, violation))]);
    }

    /// <exception cref="InvalidInputException">It is no series of this instance, or no LP solver can value it.</exception>
    public static Stock[] WithBestQuantities(MinimaxInstance instance, IEnumerable<string> ids)
    {
        int[] series = [.. InOrder(instance, ids.Select(id => new Stock(id, 0))).Select(size => instance.Index.Positions[size.Id])];
        var model = new MinimaxModel(instance);
        (double cost, double[] quantities, _) = new OrderedRates(model).Solve(series);
        return model.ToStock(series, Regime.Of(model, null) is { IsOrdered: true, SkipsSizes: false }
            ? quantities
            : ScenarioLp.Solve(model, series, cost, default)?.Quantities
                ?? throw new InvalidInputException(
                    "The figures differ too much in size to find the best quantities. Give the quantities too."));
    }
}
