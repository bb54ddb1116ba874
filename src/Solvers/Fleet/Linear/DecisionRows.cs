namespace Lineup.Fleet.Linear;

/// <summary>Holds a <see cref="FleetMip"/> to some <see cref="FleetDecisions"/>.</summary>
internal static class DecisionRows
{
    public static void Impose(this FleetDecisions decisions, FleetMip model, FleetIndex index)
    {
        foreach ((int product, int period, int variable) in model.Dates.Where(date => !decisions.AllowsDate(date.Product, date.Period)))
        {
            model.Mip.SetVariableRange(variable, 0, 0);
        }

        ILookup<int, (int, double)> dates = model.Dates.ToLookup(date => date.Product, date => (date.Variable, 1.0));
        foreach (int product in decisions.Developed)
        {
            model.Mip.AddRow(1, 1, [.. dates[product]]);
        }

        foreach (IGrouping<(int Product, int From), FleetHolding> batch in model.Holdings.Where(holding => holding.StockAge is null)
            .GroupBy(holding => (holding.Product, holding.From)))
        {
            Fix(batch, decisions.BuiltIn(batch.Key.Product, batch.Key.From));
        }

        foreach (IGrouping<(int Product, int Sale, int Age),
            FleetHolding> sale in model.Holdings.Where(holding => holding.Sale <= (decisions.SoldThrough ?? index.Periods - 1))
            .GroupBy(holding => (holding.Product, holding.Sale, Age: holding.AgeAtSale)))
        {
            Fix(sale, sale.Key.Age < index.Lives[sale.Key.Product].Life ? decisions.Sold?.GetValueOrDefault(sale.Key) : null);
        }

        foreach ((int task, int product, int variable) in decisions.Shares.Count == 0 ? [] : model.Shares
            .Select((variable, pair) => (index.Pairs[pair].Task, index.Pairs[pair].Product, variable))
            .Concat(model.Unmet.Select(unmet => (unmet.Task, -1, unmet.Variable))))
        {
            if (decisions.Shares.TryGetValue((task, product), out double share))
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
