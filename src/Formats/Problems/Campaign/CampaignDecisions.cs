using System.Globalization;
using Lineup.Campaign;
using Lineup.Formats.Problems.Transport;
using Lineup.Formats.Tables;
using Lineup.Transport;

namespace Lineup.Formats.Problems.Campaign;

/// <summary>
/// A farm that a plan mentions ships on the plan's routes alone, and every other at least cost. A shipment of a given quantity is put to
/// the solver as a farm of its own, with that harvest and one route.
/// </summary>
internal sealed class CampaignDecisions(LoadedInstance input, Document source) : Decisions(input, source)
{
    private CampaignInstance Instance => (CampaignInstance)Input.Instance;

    public override Restricted Given(DocumentReader plan)
    {
        var routes = Instance.Routes.ToDictionary(route => (route.From, route.To));
        (Haul Route, double? Quantity)[] given = plan.Rows("shipments", row => (
            routes.TryGetValue((row.Text("from"), row.Text("to")), out Haul route)
                ? route
                : row.Refuse("to", "There is no such route. Correct it.", route),
            Amount(row, "quantity")));
        plan.ThrowIfFaulty();
        HashSet<string> mentioned = [.. given.Select(row => row.Route.From)];
        Haul[] open = [.. Instance.Routes.Where(route => !mentioned.Contains(route.From) || given.Contains((route, null)))];
        return Split(
            open, [.. given.Where(row => row.Quantity > 0).Select(row => (row.Route, row.Quantity.GetValueOrDefault()))], mentioned);
    }

    public override Restricted Reverse(IReadOnlyList<string> ids, object best, List<(string Name, bool IsIn)> forced)
    {
        RouteKey[] keys = [.. Instance.Routes.Select(route => new RouteKey(route.From, route.To, null))];
        (List<Haul> open, List<(Haul, double)> sure) = ([.. Instance.Routes], []);
        foreach (int row in RouteNames.Find(keys, ids))
        {
            Haul route = Instance.Routes[row];
            bool isIn = !((CampaignPlan)best).Shipments.Any(shipment => shipment.From == route.From && shipment.To == route.To);
            double least = Math.Min(1, Instance.Farms.First(farm => farm.Id == route.From).Harvest);
            sure.AddRange(isIn ? [(route, least)] : []);
            open.RemoveAll(other => !isIn && other == route);
            forced.Add((isIn ? $"at least {Words.Number(least)} on {keys[row]}" : keys[row].ToString(), isIn));
        }

        return Split([.. open], [.. sure], []);
    }

    private Restricted Split(Haul[] open, (Haul Route, double Quantity)[] sure, HashSet<string> mentioned)
    {
        string prefix = new('#', Instance.Farms.Max(farm => farm.Id.Length));
        string[] names = [.. sure.Select((_, number) => prefix + number.ToString(CultureInfo.InvariantCulture))];
        ILookup<string, double> taken = sure.ToLookup(row => row.Route.From, row => row.Quantity);
        HashSet<string> free = [.. open.Select(route => route.From)];
        Farm[] farms =
        [
            .. Instance.Farms.Where(farm => free.Contains(farm.Id) || !mentioned.Contains(farm.Id))
                .Select(farm => farm with { Harvest = Math.Max(0, farm.Harvest - taken[farm.Id].Sum()) }),
            .. sure.Select((row, number) => new Farm(names[number], row.Quantity)),
        ];
        Haul[] routes = [.. open, .. sure.Select((row, number) => row.Route with { From = names[number] })];
        Dictionary<string, string> owners = names.Zip(sure).ToDictionary(pair => pair.First, pair => pair.Second.Route.From);
        Instance split = With(
            Table.From("farms", farms, ("id", row => row.Id), ("harvest", row => row.Harvest)),
            Table.From("routes", routes, ("from", row => row.From), ("to", row => row.To), ("cost", row => row.Cost)));
        return new Restricted(split, plan => (CampaignPlan)plan! with
        {
            Shipments = [.. ((CampaignPlan)plan).Shipments.GroupBy(row => (From: owners.GetValueOrDefault(row.From, row.From), row.To))
                .Select(rows => new Shipment(rows.Key.From, rows.Key.To, rows.Sum(row => row.Quantity)))],
        });
    }
}
