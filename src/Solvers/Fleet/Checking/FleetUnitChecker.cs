namespace Lineup.Fleet.Checking;

/// <summary>
/// The part of <see cref="FleetChecker"/> that ages, keeps and sells the units, and holds them against what the jobs take.
/// </summary>
internal sealed class FleetUnitChecker(FleetInstance instance, FleetLedger ledger)
{
    private readonly ILookup<string, AgeTerms> ages = instance.Rules.Ages.OrderBy(row => row.Age).ToLookup(row => row.Product);
    private readonly ILookup<string, AgedStock> stock = instance.Rules.Stock.ToLookup(row => row.Product);

    public void Check(FleetPlan plan)
    {
        HashSet<string> products = [.. instance.Products.Select(product => product.Id)];
        var sales = new List<Sale>();
        foreach (Sale sale in plan.Sales)
        {
            string? reason =
                !products.Contains(sale.Product) ? "there is no such product"
                : ledger.PeriodOf(sale.Period) < 0 ? "there is no such period"
                : ledger.WhyNoQuantity(sale.Quantity);
            if (reason is null)
            {
                sales.Add(sale);
            }
            else
            {
                Refuse(sale, reason);
            }
        }

        ILookup<(string, string), Sale> salesOf = sales.ToLookup(sale => (sale.Product, sale.Period));
        foreach (Product product in instance.Products)
        {
            Follow(product, salesOf);
        }
    }

    private void Refuse(Sale sale, string reason) => ledger.Refuse(
        $"{Words.Number(sale.Quantity)} units of '{sale.Product}' of age {sale.Age} cannot be sold in period '{sale.Period}': {reason}.");

    private AgeTerms TermsAt(Product product, long age) => ages[product.Id].LastOrDefault(row => row.Age <= age);

    private void Follow(Product product, ILookup<(string, string), Sale> salesOf)
    {
        // By the period in which they had age 0, which for stock may lie before the first.
        var lots = new SortedDictionary<long, Lot>();
        Acquire(0, product.InitialStock);
        foreach (AgedStock row in stock[product.Id])
        {
            Acquire(-row.Age, row.Quantity);
        }

        foreach ((int period, string id) in instance.Periods.Index())
        {
            foreach (Sale sale in salesOf[(product.Id, id)])
            {
                Sell(product, sale, lots.GetValueOrDefault((long)period - sale.Age) ?? new Lot());
            }

            Acquire(period, ledger.Built.GetValueOrDefault((product.Id, period)));
            Serve(product, period, lots);
        }

        int end = instance.Periods.Length;
        foreach ((long born, Lot lot) in lots)
        {
            ledger.Pay(FleetCost.Resale, end, -lot.Left * TermsAt(product, end - born).Resale);
        }

        void Acquire(long born, double quantity)
        {
            if (quantity > 0)
            {
                lots.TryAdd(born, new Lot());
                lots[born].Acquired += quantity;
            }
        }
    }

    private void Sell(Product product, Sale sale, Lot lot)
    {
        if (Rounding.Passes(lot.Sold + sale.Quantity, lot.Acquired))
        {
            Refuse(sale, $"{Words.Number(lot.Left)} of that age are owned at its start");
        }
        else if (lot.Acquired > 0)
        {
            ledger.Count("sales", sale.Quantity, product.Id, ledger.PeriodOf(sale.Period), sale.Age);
        }

        lot.Sold += sale.Quantity;
        ledger.Pay(FleetCost.Resale, ledger.PeriodOf(sale.Period), -sale.Quantity * TermsAt(product, sale.Age).Resale);
    }

    private void Serve(Product product, int period, SortedDictionary<long, Lot> lots)
    {
        string id = instance.Periods[period];
        double owned = 0;
        foreach ((long born, Lot lot) in lots)
        {
            int age = (int)(period - born);
            if (age >= product.Life)
            {
                if (Rounding.Passes(lot.Acquired, lot.Sold))
                {
                    ledger.Refuse(
                        $"{Words.Number(lot.Left)} units of '{product.Id}' reach their life of {age} in period '{id}', and are not sold.");
                }

                lot.Sold = lot.Acquired;
            }
            else if (lot.Left > 0)
            {
                owned += lot.Left;
                ledger.Owned.Add((product.Id, period, age, lot.Left));
                ledger.Count("owned", lot.Left, product.Id, period, age);
                ledger.Pay(FleetCost.Upkeep, period, lot.Left * TermsAt(product, age).Upkeep);
            }
        }

        if (ledger.Used.TryGetValue((product.Id, period), out var used) && Rounding.Passes(used.Units, owned, used.Smallest))
        {
            ledger.Refuse($"In period '{id}' the jobs use {Words.Number(used.Units)} units of '{product.Id}', "
                + $"and {Words.Number(owned)} are owned: {Words.Number(Math.Round(used.Units - owned, 8))} too few.");
        }
    }

    private sealed class Lot
    {
        public double Acquired { get; set; }

        public double Sold { get; set; }

        public double Left => Math.Max(0, Acquired - Sold);
    }
}
