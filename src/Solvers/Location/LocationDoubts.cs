namespace Lineup.Location;

/// <summary>Finds the rows of a network that can take no part in any plan.</summary>
internal static class LocationDoubts
{
    private const int MostOfKind = 10;

    public static IEnumerable<InputFault> Of(LocationInstance instance)
    {
        var network = new SupplyNetwork(instance);
        LocationRules rules = instance.Rules;
        int[] sites = [.. Enumerable.Range(0, instance.Sites.Length).Where(site => !instance.Sites[site].Excluded)];
        IEnumerable<InputFault> overloaded =
            from site in sites
            where !network.MayOpen(site)
            select new InputFault("sites", site + 1, "minLoad", $"'{instance.Sites[site].Id}' cannot open: its minLoad of "
                + $"{Words.Number(network.MinLoadOf(site))} is above its capacity of {Words.Number(network.CapacityOf(site))}.");
        HashSet<int> reached = [.. instance.Index.Inbound.Select(route => route.To)];
        IEnumerable<InputFault> unreached =
            from site in sites
            where reached.Count > 0 && !reached.Contains(site)
            select new InputFault(
                "sites", site + 1, "id", $"No row of inbound leads to '{instance.Sites[site].Id}', so it can serve nobody.");
        HashSet<string> made = [.. rules.Supplies.Select(supply => supply.Product)];
        IEnumerable<InputFault> unmade =
            from demand in rules.Demands.Index().Where(row => row.Item.Quantity > 0).DistinctBy(row => row.Item.Product)
            where made.Count > 0 && !made.Contains(demand.Item.Product)
            select new InputFault("demands", demand.Index + 1, "product", $"No plant makes '{demand.Item.Product}'. List it in supplies.");
        return [.. overloaded.Take(MostOfKind), .. unreached.Take(MostOfKind), .. unmade.Take(MostOfKind)];
    }
}
