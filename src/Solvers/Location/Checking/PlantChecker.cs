using static Lineup.Location.Checking.LocationLedger;

namespace Lineup.Location.Checking;

/// <summary>Tests and costs the plants and what they send, once the ledger knows what leaves each site.</summary>
internal sealed class PlantChecker(LocationInstance instance, LocationPlan plan, LocationLedger ledger)
{
    private readonly LocationRules rules = instance.Rules;
    private readonly Dictionary<string, int> plants = instance.Rules.Plants.Index().ToDictionary(row => row.Item.Id, row => row.Index);
    private readonly Dictionary<(string, string?), ProductSupply> supplies =
        instance.Rules.Supplies.ToDictionary(supply => (supply.Plant, (string?)supply.Product));

    private readonly Dictionary<(string Site, string? Product), double> entering = [];
    private readonly Dictionary<(string Plant, string? Product), double> made = [];
    private readonly Dictionary<string, (double Quantity, double Cost)> sent = [];
    private double opening;
    private double making;
    private double carrying;

    public CostItem[] Check()
    {
        CheckDeliveries();
        CheckPlants();
        foreach (((string plant, string? product), double quantity) in made)
        {
            if (supplies.GetValueOrDefault((plant, product)).Capacity is { } capacity && quantity > capacity * (1 + Tolerance))
            {
                ledger.Violations.Add(
                    $"Plant '{plant}' makes {Of(quantity, product)}, which is {Words.Number(quantity - capacity)} too many.");
            }
        }

        foreach ((string site, string? product) in plants.Count == 0 ? [] : entering.Keys.Union(ledger.Leaving.Keys))
        {
            (double leaving, double scale) = ledger.Leaving.GetValueOrDefault((site, product));
            if (entering.GetValueOrDefault((site, product)) is var entered && Math.Abs(entered - leaving) > Tolerance * scale)
            {
                ledger.Violations.Add($"Site '{site}' gets {Of(entered, product)} from the plants, and serves {Words.Number(leaving)}.");
            }
        }

        return [new("plant fixed costs", null, opening), new("production", null, making), new("inbound transport", null, carrying)];
    }

    private void CheckDeliveries()
    {
        var routes = new RouteTable(rules, rules.Inbound, [.. plan.Inbound.Select(delivery => delivery.Plant)]);
        foreach (Delivery delivery in plan.Inbound)
        {
            (string from, string to, double quantity) = delivery;
            if (!plants.TryGetValue(from, out int plant) || !ledger.Sites.TryGetValue(to, out int site) || !IsAmount(quantity)
                || ledger.Product(delivery.Product) is not { } product
                || (supplies.Count > 0 && !supplies.ContainsKey((from, delivery.Product)))
                || routes.Find((from, rules.Plants[plant].Place), (to, instance.Sites[site].Place), delivery.Product) is not { } route)
            {
                ledger.Violations.Add($"Plant '{from}' cannot send {Of(quantity, delivery.Product)} to site '{to}'.");
                continue;
            }

            double making = quantity * (rules.Plants[plant].UnitCost + supplies.GetValueOrDefault((from, delivery.Product)).UnitCost);
            double carrying = quantity * (route.Cost + ((rules.InboundCostPerDistance ?? rules.CostPerDistance) * route.Distance));
            if (Differs(delivery.Distance, route.Distance) || Differs(delivery.Cost, making + carrying))
            {
                ledger.Violations.Add($"Supplying site '{to}' from '{from}' costs {Words.Number(making + carrying)} over a distance of "
                    + $"{Words.Number(route.Distance)}, and the plan says otherwise.");
            }

            this.making += making;
            this.carrying += carrying;
            entering[(to, delivery.Product)] = entering.GetValueOrDefault((to, delivery.Product)) + quantity;
            made[(from, delivery.Product)] = made.GetValueOrDefault((from, delivery.Product)) + quantity;
            (double before, double cost) = sent.GetValueOrDefault(from);
            sent[from] = (before + quantity, cost + making + carrying);
            ledger.Rules.Count("inbound", new LocationFact(site, 0, product, plant, route.Row, route.Distance), quantity);
        }
    }

    private void CheckPlants()
    {
        var open = new HashSet<string>();
        foreach (OpenPlant stated in plan.Plants)
        {
            if (!plants.TryGetValue(stated.Id, out int row) || !open.Add(stated.Id))
            {
                ledger.Violations.Add($"Plant '{stated.Id}' is unknown or listed twice.");
                continue;
            }

            Plant plant = rules.Plants[row];
            (double quantity, double cost) = sent.GetValueOrDefault(plant.Id);
            opening += plant.FixedCost;
            ledger.Rules.Count("plants", new LocationFact { Plant = row }, 1);
            ledger.Violations.AddRange(plant.Excluded ? [$"The excluded plant '{plant.Id}' is open."] : []);
            if (Differs(stated.Quantity, quantity) || Differs(stated.Cost, cost + plant.FixedCost))
            {
                ledger.Violations.Add($"Plant '{plant.Id}' makes {Words.Number(quantity)} at a cost of "
                    + $"{Words.Number(cost + plant.FixedCost)}, and the plan says otherwise.");
            }

            if (plant.Capacity is { } capacity && quantity > capacity * (1 + Tolerance))
            {
                ledger.Violations.Add(
                    $"Plant '{plant.Id}' makes {Words.Number(quantity)}, which is {Words.Number(quantity - capacity)} over its capacity.");
            }
        }

        ledger.Violations.AddRange(sent.Keys.Where(id => !open.Contains(id)).Select(id => $"Plant '{id}' sends goods and is not open."));
        ledger.Violations.AddRange(rules.Plants.Where(plant => plant.Required && !open.Contains(plant.Id))
            .Select(plant => $"The required plant '{plant.Id}' is not open."));
    }
}
