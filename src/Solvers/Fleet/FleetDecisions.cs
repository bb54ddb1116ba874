using Lineup.Fleet.Linear;

namespace Lineup.Fleet;

/// <summary>Decisions that a <see cref="FleetMip"/> takes as made: a planner's own, or the fixings of the search's root.</summary>
internal sealed record FleetDecisions
{
    /// <summary>Whether a product may be developed in a period.</summary>
    public Func<int, int, bool> AllowsDate { get; init; } = (_, _) => true;

    /// <summary>The products that must be developed.</summary>
    public HashSet<int> Developed { get; init; } = [];

    /// <summary>The units built, by product and period, if they are decided. NaN leaves a batch open, and no entry means none.</summary>
    public Dictionary<(int Product, int Period), double>? Built { get; init; }

    /// <summary>The units sold before the end of their life, if they are decided. No entry means none.</summary>
    public Dictionary<(int Product, int Period, int Age), double>? Sold { get; init; }

    /// <summary>Shares of tasks. The product -1 stands for leaving it undone.</summary>
    public Dictionary<(int Task, int Product), double> Shares { get; init; } = [];

    /// <summary>The most that may be built in a batch, where that is decided.</summary>
    public double? BuiltIn(int product, int period) =>
        Built?.GetValueOrDefault((product, period)) is { } units && !double.IsNaN(units) ? units : null;

    public void Impose(FleetMip model, FleetIndex index)
    {
        foreach ((int product, int period, int variable) in model.Dates.Where(date => !AllowsDate(date.Product, date.Period)))
        {
            model.Mip.SetVariableRange(variable, 0, 0);
        }

        ILookup<int, (int, double)> dates = model.Dates.ToLookup(date => date.Product, date => (date.Variable, 1.0));
        foreach (int product in Developed)
        {
            model.Mip.AddRow(1, 1, [.. dates[product]]);
        }

        foreach (IGrouping<(int Product, int From), FleetHolding> batch in model.Holdings.Where(holding => holding.StockAge is null)
            .GroupBy(holding => (holding.Product, holding.From)))
        {
            Fix(batch, BuiltIn(batch.Key.Product, batch.Key.From));
        }

        foreach (IGrouping<(int Product, int Sale, int Age),
            FleetHolding> sale in model.Holdings.Where(holding => holding.Sale < index.Periods)
            .GroupBy(holding => (holding.Product, holding.Sale, Age: holding.StockAge.GetValueOrDefault() + holding.Sale - holding.From)))
        {
            Fix(sale, sale.Key.Age < index.Lives[sale.Key.Product].Life ? Sold?.GetValueOrDefault(sale.Key) : null);
        }

        foreach ((int task, int product, int variable) in Shares.Count == 0 ? [] : model.Shares
            .Select((variable, pair) => (index.Pairs[pair].Task, index.Pairs[pair].Product, variable))
            .Concat(model.Unmet.Select(unmet => (unmet.Task, -1, unmet.Variable))))
        {
            if (Shares.TryGetValue((task, product), out double share))
            {
                model.Mip.SetVariableRange(variable, share * (1 - 1e-9), share);
            }
        }

        void Fix(IEnumerable<FleetHolding> holdings, double? units)
        {
            if (units / holdings.First().Scale is { } lots)
            {
                model.Mip.AddRow(lots, lots, [.. holdings.Select(holding => (holding.Variable, 1.0))]);
            }
        }
    }
}
