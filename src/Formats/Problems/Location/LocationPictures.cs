using Lineup.Formats.Reports;
using Lineup.Formats.Reports.Maps;
using Lineup.Location;
using OxyPlot;

namespace Lineup.Formats.Problems.Location;

/// <summary>The map of a plan, and the load of each site.</summary>
internal sealed class LocationPictures
{
    private const int MostCustomersDrawn = 20_000;
    private const int MostSpokes = 1200;
    private const int MostSitesNamed = 40;
    private const int MostCustomersNamed = 14;

    private readonly LocationInstance instance;
    private readonly LocationPlan plan;
    private readonly Customer[] customers;
    private readonly Dictionary<string, ((double X, double Y) At, OxyColor Color)> open = [];

    private LocationPictures(LocationInstance instance, LocationPlan plan)
    {
        (this.instance, this.plan) = (instance, plan);
        customers =
            [.. instance.Customers.Where(row => row.Place is not null).OrderByDescending(row => row.Demand).Take(MostCustomersDrawn)];
        foreach (OpenSite site in plan.Sites.OrderByDescending(site => site.Load))
        {
            if (instance.Sites[instance.Index.Sites[site.Id]].Place is var (x, y))
            {
                // The colour that the nearest sites do not have.
                OxyColor[] near = [.. open.Values.OrderBy(other => double.Hypot(other.At.X - x, other.At.Y - y))
                    .Take(Palette.Count - 1).Select(other => other.Color)];
                open[site.Id] = ((x, y), Enumerable.Range(0, Palette.Count).Select(Palette.At).First(color => !near.Contains(color)));
            }
        }
    }

    public static IEnumerable<Picture> Of(LocationInstance instance, LocationPlan plan)
    {
        var pictures = new LocationPictures(instance, plan);
        if (pictures.customers.Length > 0)
        {
            yield return pictures.Draw();
        }

        if (plan.Sites.Count > 0)
        {
            yield return Chart.Bars(
                "How much each site serves",
                "The units that each open site serves." + Chart.Shown(Chart.MostRows, plan.Sites.Count, "sites"),
                "Units",
                [.. plan.Sites.OrderByDescending(site => site.Load).Take(Chart.MostRows)
                    .Select(site => (site.Id, site.Load, pictures.open.TryGetValue(site.Id, out var mark) ? mark.Color : Palette.Blue))]);
        }
    }

    private static (double X, double Y) At(Place? place) => (place.GetValueOrDefault().X, place.GetValueOrDefault().Y);

    /// <summary>The view holds what the plan uses, so that a remote site that stays closed does not squash it.</summary>
    private Map Draw()
    {
        HashSet<string> working = [.. plan.Plants.Select(plant => plant.Id)];
        ILookup<bool,
            Plant> plants = instance.Rules.Plants.Where(plant => plant.Place is not null).ToLookup(plant => working.Contains(plant.Id));
        bool isGeographic = instance.Rules.IsGeographic, inMiles = instance.Rules.DistanceUnit == DistanceUnit.Mi;
        var map = new Map(
            "Who serves whom",
            "A square is an open site. A circle is a customer, in its site's colour: the larger, the more it needs.",
            [.. customers.Select(row => At(row.Place)), .. open.Values.Select(site => site.At),
                .. plants[true].Select(plant => At(plant.Place))],
            isGeographic)
        {
            Unit = (inMiles ? "miles" : isGeographic || instance.Rules.DistanceUnit is not null ? "km" : "", inMiles && isGeographic
                ? 1.609344 : 1),
        };
        AddReach(map);
        AddSpokes(map);
        AddSites(map);
        AddPlants(map, plants);
        AddCustomerNames(map);
        map.Caption += Chart.Shown(MostCustomersDrawn, instance.Customers.Length, "customers");
        return map;
    }

    private void AddReach(Map map)
    {
        if (instance.Routes.IsEmpty && open.Count <= 200 && instance.Rules.MaxDistance / new Ruler(instance.Rules).Scale is { } radius)
        {
            open.Values.ToList().ForEach(site => map.Ring(site.At, radius, site.Color.Sheer()));
            map.Caption += " A ring shows how far a site reaches.";
        }
    }

    private double RadiusOf(double quantity)
    {
        double most = customers[0].Demand, widest = Math.Clamp(170 / Math.Sqrt(customers.Length), 2, 16);
        widest = customers[^1].Demand == most ? Math.Min(widest, 4) : Math.Max(widest, 6);
        return Math.Max(customers.Length > 3000 ? 1.2 : 2.5, most > 0 ? widest * Math.Sqrt(Math.Max(0, quantity) / most) : 0);
    }

    private void AddSpokes(Map map)
    {
        var drawn = customers.ToDictionary(row => row.Id, row => At(row.Place));
        Supply[] supplies = [.. plan.Assignments.Where(row => drawn.ContainsKey(row.Customer))
            .GroupBy(row => (row.Customer, row.Site), (pair, rows) => new Supply(pair.Customer, pair.Site, rows.Sum(row => row.Quantity)))];
        foreach (IGrouping<OxyColor, Supply> rows in
            supplies.GroupBy(row => open.TryGetValue(row.Site, out var site) ? site.Color : Palette.Grey))
        {
            IEnumerable<Supply> spokes = rows.Where(row => supplies.Length <= MostSpokes && open.ContainsKey(row.Site));
            map.Lines(spokes.Select(row => (drawn[row.Customer], open[row.Site].At)), OxyColor.FromAColor(90, rows.Key), 1);
            map.Marks(rows.Select(row => (drawn[row.Customer], RadiusOf(row.Quantity))), MarkerType.Circle, rows.Key.Sheer());
        }

        map.Marks(
            plan.Unmet.Where(row => drawn.ContainsKey(row.Customer))
                .Select(row => (drawn[row.Customer], customers.Length > 3000 ? 1.5 : 3.5)),
            MarkerType.Cross, null, Palette.Soft);
        map.Caption += plan.Unmet.Count > 0 ? " A cross is a customer who is left short." : "";
    }

    private void AddSites(Map map)
    {
        Site[] closed = [.. instance.Sites.Where(site => site.Place is not null && !open.ContainsKey(site.Id))];
        closed = closed.Length > MostSpokes || instance.Index.Sites == instance.Index.Customers ? [] : closed;
        ILookup<bool, Site> inView = closed.ToLookup(site => map.Shows(At(site.Place)));
        map.Marks(inView[true].Select(site => (At(site.Place), 4.0)), MarkerType.Square, OxyColors.White, Palette.Grey);
        map.Caption += (inView[true].Any() ? " A hollow square is a site that stays closed." : "")
            + (inView[false].Any() ? $" Closed and beyond the map: {Words.List(inView[false].Select(site => site.Id), 4)}." : "");
        double radius = open.Count > 300 ? 1.5 : open.Count > 60 ? 3.5 : 7;
        foreach (IGrouping<OxyColor, (double X, double Y)> sites in open.Values.GroupBy(site => site.Color, site => site.At))
        {
            map.Marks(sites.Select(at => (at, radius)), MarkerType.Square, sites.Key, Palette.Ink);
        }

        foreach ((string id, ((double X, double Y) at, _)) in open.Take(open.Count <= 300 ? MostSitesNamed : 0))
        {
            map.Name(at, id, isMajor: true, radius);
        }
    }

    private void AddPlants(Map map, ILookup<bool, Plant> plants)
    {
        ILookup<string, Delivery> deliveries = plan.Inbound.Where(row => open.ContainsKey(row.Site)).ToLookup(row => row.Plant);
        double most = plan.Sites.Select(site => site.Load).Append(1e-9).Max();
        foreach (Plant plant in plants[true])
        {
            foreach (IGrouping<string, double> lane in deliveries[plant.Id].GroupBy(row => row.Site, row => row.Quantity))
            {
                map.Lines([(At(plant.Place), open[lane.Key].At)], Palette.Soft, 1 + (2.5 * lane.Sum() / most));
            }

            map.Name(At(plant.Place), plant.Id, isMajor: true, 9);
        }

        map.Marks(plants[false].Select(plant => (At(plant.Place), 6.0)), MarkerType.Triangle, OxyColors.White, Palette.Grey);
        map.Marks(plants[true].Select(plant => (At(plant.Place), 9.0)), MarkerType.Triangle, Palette.Ink, OxyColors.White);
        map.Caption += plants.Count > 0 ? " A triangle is a plant, hollow if it is closed, with a dark line to each site that it supplies."
            : "";
    }

    private void AddCustomerNames(Map map)
    {
        foreach (Customer customer in customers.Where(row => !open.ContainsKey(row.Id) && row.Id.Any(char.IsLetter))
            .Take(MostCustomersNamed))
        {
            map.Name(At(customer.Place), customer.Id, isMajor: false, RadiusOf(customer.Demand));
        }
    }
}
