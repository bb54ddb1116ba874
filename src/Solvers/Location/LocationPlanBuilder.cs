using System.Runtime.InteropServices;

namespace Lineup.Location;

/// <summary>Gathers decisions by the numbers of rows into a public plan. Whatever is used or required is open.</summary>
internal sealed class LocationPlanBuilder(SupplyNetwork network)
{
    private readonly LocationInstance instance = network.Instance;
    private readonly List<(int Site, Need Part)> served = [];
    private readonly List<(int Plant, int Site, int Product, double Quantity)> sent = [];

    /// <summary>Sites that are open even if they serve nobody.</summary>
    public HashSet<int> Sites { get; } = [];

    /// <summary>Plants that are open even if they send nothing.</summary>
    public HashSet<int> Plants { get; } = [];

    /// <summary>Serves part of a need from a site, or with -1 leaves it unmet.</summary>
    public void Serve(int site, Need part) => served.Add((site, part));

    public void Send(int plant, int site, int product, double quantity) => sent.Add((plant, site, product, quantity));

    /// <summary>Moves each flow to the nearest open site that costs the same, in O(flows × open sites). Nothing may limit a site.</summary>
    public void PreferNearer()
    {
        int[] open = [.. served.Select(flow => flow.Site).Where(site => site >= 0)
            .Union(Enumerable.Range(0, instance.Sites.Length).Where(site => instance.Sites[site].Required))];
        Sites.UnionWith(open.Where(site => network.FixedCostOf(site) > 0));
        foreach (ref (int Site, Need Part) flow in CollectionsMarshal.AsSpan(served))
        {
            Lane own = flow.Site < 0 ? default : network.Outbound.FindAtAnyDistance(flow.Site, flow.Part.Customer, 0).GetValueOrDefault();
            (double distance, double rate) = (own.Distance, own.Cost + instance.Sites[Math.Max(0, flow.Site)].UnitCost);
            foreach (int site in distance > 0 ? open : [])
            {
                if (instance.Sites[site].UnitCost <= rate && network.Outbound.Find(site, flow.Part.Customer, 0) is { } lane
                    && lane.Distance < distance && Math.Abs(lane.Cost + instance.Sites[site].UnitCost - rate) <= 1e-12 * rate)
                {
                    flow.Site = site;
                    distance = lane.Distance;
                }
            }
        }
    }

    public LocationPlan ToPlan()
    {
        (int Site, Need Part)[] ordered = [.. served.OrderBy(flow => ((long)flow.Part.Customer << 32) + flow.Part.Product)];
        Supply[] supplies = [.. ordered.Where(flow => flow.Site >= 0).Select(flow => SupplyOf(flow.Site, flow.Part))];
        Delivery[] deliveries = [.. Deliveries()];
        ILookup<string, Supply> bySite = supplies.ToLookup(supply => supply.Site);
        ILookup<string, Delivery> byPlant = deliveries.ToLookup(delivery => delivery.Plant);
        return new LocationPlan(
            [
                .. from site in instance.Sites.Index()
                   where site.Item.Required || Sites.Contains(site.Index) || bySite.Contains(site.Item.Id)
                   let own = bySite[site.Item.Id]
                   select new OpenSite(site.Item.Id, own.Sum(row => row.Quantity))
                   {
                       Cost = network.FixedCostOf(site.Index) + own.Sum(row => row.Cost),
                   },
            ],
            supplies,
            [
                .. from flow in ordered
                   where flow.Site < 0
                   select new UnmetCustomer(instance.Customers[flow.Part.Customer].Id, flow.Part.Quantity)
                   {
                       Product = instance.Index.ProductNames[flow.Part.Product],
                   },
            ])
        {
            Inbound = deliveries,
            Plants =
            [
                .. from plant in network.Rules.Plants.Index()
                   where plant.Item.Required || Plants.Contains(plant.Index) || byPlant.Contains(plant.Item.Id)
                   let own = byPlant[plant.Item.Id]
                   select new OpenPlant(plant.Item.Id, own.Sum(row => row.Quantity))
                   {
                       Cost = plant.Item.FixedCost + own.Sum(row => row.Cost),
                   },
            ],
        };
    }

    private Supply SupplyOf(int site, Need part)
    {
        Lane lane = network.Outbound.FindAtAnyDistance(site, part.Customer, part.Product).GetValueOrDefault();
        return new Supply(instance.Customers[part.Customer].Id, instance.Sites[site].Id, part.Quantity)
        {
            Product = instance.Index.ProductNames[part.Product],
            Distance = lane.Distance,
            Cost = part.Quantity * (instance.Sites[site].UnitCost + lane.Cost),
        };
    }

    /// <summary>What is sent, less a solver's rounding: nothing goes to a site that passes none of it on.</summary>
    private IEnumerable<Delivery> Deliveries()
    {
        HashSet<(int, int)> passedOn = sent.Count == 0 ? [] : [.. served.Select(flow => (flow.Site, flow.Part.Product))];
        return from flow in sent.Order()
               where passedOn.Contains((flow.Site, flow.Product))
               let lane = network.Inbound.Find(flow.Plant, flow.Site, flow.Product).GetValueOrDefault()
               select new Delivery(network.Rules.Plants[flow.Plant].Id, instance.Sites[flow.Site].Id, flow.Quantity)
               {
                   Product = instance.Index.ProductNames[flow.Product],
                   Distance = lane.Distance,
                   Cost = flow.Quantity * (network.SupplyOf(flow.Plant, flow.Product).GetValueOrDefault().UnitCost + lane.Cost),
               };
    }
}
