using Lineup.Formats.Reports;
using Lineup.Location;
using OxyPlot;
using OxyPlot.Axes;

namespace Lineup.Formats.Problems.Location;

/// <summary>The map of a plan, and the load of each site. On the Earth, a degree east is drawn at its length in the map's middle.</summary>
internal sealed class LocationPictures
{
    private const int MostCustomersDrawn = 20_000;
    private const int MostSpokes = 1200;
    private const int MostLabels = 30;
    private const double KilometresPerDegree = 111.195;

    /// <summary>About what the axes' labels leave of a chart, in pixels.</summary>
    private const double PlotWidth = Chart.Width - 80;
    private const double AxisHeight = 62;

    private readonly LocationInstance instance;
    private readonly LocationPlan plan;
    private readonly Customer[] customers;
    private readonly Dictionary<string, (double X, double Y, OxyColor Color)> open = [];

    /// <summary>The longitude at which the world is cut: that of the widest gap between the places.</summary>
    private readonly double west;

    private LocationPictures(LocationInstance instance, LocationPlan plan)
    {
        (this.instance, this.plan) = (instance, plan);
        customers =
            [.. instance.Customers.Where(row => row.Place is not null).OrderByDescending(row => row.Demand).Take(MostCustomersDrawn)];
        double[] easts = [.. Places.Select(place => Wrap(place.X)).Order()];
        west = easts.Length == 0 ? 0 : easts.Zip([easts[^1] - 360, .. easts]).MaxBy(pair => pair.First - pair.Second).First;
        foreach (OpenSite site in plan.Sites.OrderByDescending(site => site.Load))
        {
            if (instance.Sites[instance.Index.Sites[site.Id]].Place is { } place && At(place) is var (x, y))
            {
                // The colour that the nearest sites do not have.
                OxyColor[] near =
                    [.. open.Values.OrderBy(other => double.Hypot(other.X - x, other.Y - y)).Take(Palette.Count - 1).Select(
                        other => other.Color)];
                open[site.Id] = (x, y, Enumerable.Range(0, Palette.Count).Select(Palette.At).First(color => !near.Contains(color)));
            }
        }
    }

    private IEnumerable<Place> Places => customers.Select(row => row.Place).Concat(instance.Sites.Select(row => row.Place))
        .Concat(instance.Rules.Plants.Select(row => row.Place)).OfType<Place>();

    public static IEnumerable<Chart> Of(LocationInstance instance, LocationPlan plan)
    {
        var pictures = new LocationPictures(instance, plan);
        if (pictures.customers.Length > 0)
        {
            yield return pictures.Map();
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

    private static double Wrap(double longitude) => longitude > 180 ? longitude - 360 : longitude;

    private (double X, double Y) At(Place place) =>
        instance.Rules.IsGeographic ? (Wrap(place.X) + (Wrap(place.X) < west ? 360 : 0), place.Y) : (place.X, place.Y);

    private Chart Map()
    {
        double? radius = instance.Routes.IsEmpty && open.Count <= 200 ? instance.Rules.MaxDistance / new Ruler(instance.Rules).Scale : null;
        Site[] closed = [.. instance.Sites.Where(site => site.Place is not null && !open.ContainsKey(site.Id))];
        closed = closed.Length > MostSpokes || instance.Index.Sites == instance.Index.Customers ? [] : closed;
        var chart = new Chart(
            "Who serves whom", "A square is an open site. A circle is a customer, in its site's colour: the larger, the more it needs."
            + (closed.Length > 0 ? " A hollow square is a site that stays closed." : "")
            + (plan.Plants.Count > 0 ? " A triangle is a plant, hollow if it is closed, with a dark line to each site that it supplies."
                : "")
            + (radius is null ? "" : " A ring shows how far a site reaches.")
            + (plan.Unmet.Count > 0 ? " A cross is a customer who is left short." : "")
            + Chart.Shown(MostCustomersDrawn, instance.Customers.Length, "customers"));
        (double pixelsEast, double pixelsNorth) = AddAxes(chart);
        foreach ((double x, double y, OxyColor color) in radius is null ? [] : open.Values.ToArray())
        {
            double north = radius.GetValueOrDefault() / (instance.Rules.IsGeographic ? KilometresPerDegree : 1);
            chart.Line(
                Enumerable.Range(0, 61).Select(step =>
                    (x + (north * double.CosPi(step / 30.0) / Narrowing(y)), y + (north * double.SinPi(step / 30.0)))), color.Pale(), 1);
        }

        AddCustomers(chart);
        AddPlants(chart);
        chart.Marks(closed.Select(site => Mark(site.Place, 3.5)), OxyColors.White, MarkerType.Square, Palette.Grey);
        var named = new List<(double X, double Y, int Letters)>();
        foreach ((string id, (double x, double y, OxyColor color)) in open)
        {
            chart.Marks([(x, y, open.Count > 300 ? 1.5 : open.Count > 60 ? 3.5 : 5.5)], color, MarkerType.Square, Palette.Ink);
            if (named.Count < MostLabels && open.Count <= 300
                && !named.Exists(
                    at => Math.Abs(at.X - x) * pixelsEast < 3.8 * (at.Letters + id.Length) && Math.Abs(at.Y - y) * pixelsNorth < 16))
            {
                named.Add((x, y, id.Length));
                chart.Label(x, y, id, lift: 15);
            }
        }

        return chart;
    }

    private double Narrowing(double latitude) => instance.Rules.IsGeographic ? Math.Max(0.1, double.CosPi(latitude / 180)) : 1;

    private (double X, double Y, double Radius) Mark(Place? place, double radius) =>
        At(place.GetValueOrDefault()) is var (x, y) ? (x, y, radius) : default;

    /// <summary>Axes on which a distance looks the same in both directions. Gives the pixels in a unit of each.</summary>
    private (double East, double North) AddAxes(Chart chart)
    {
        (double X, double Y)[] all = [.. Places.Select(At)];
        (double left, double right, double bottom, double top) =
            (all.Min(at => at.X), all.Max(at => at.X), all.Min(at => at.Y), all.Max(at => at.Y));
        double narrowing = Narrowing((bottom + top) / 2), least = Math.Max(1e-6, 1e-3 * (right - left + top - bottom));
        double north =
            Math.Min(PlotWidth / (1.2 * Math.Max((right - left) * narrowing, least)), 640 / (1.14 * Math.Max(top - bottom, least)));
        double height = Math.Max(260, 1.14 * (top - bottom) * north), east = north * narrowing;
        chart.Height = (int)(height + AxisHeight);
        bool isGeographic = instance.Rules.IsGeographic;
        Axis across = chart.Scale(AxisPosition.Bottom, isGeographic ? "Longitude" : "x", (left + right - (PlotWidth / east)) / 2,
            (left + right + (PlotWidth / east)) / 2);
        chart.Scale(AxisPosition.Left, isGeographic ? "Latitude" : "y", (bottom + top - (height / north)) / 2,
            (bottom + top + (height / north)) / 2);
        Func<double, string> label = across.LabelFormatter;
        across.LabelFormatter = isGeographic ? value => label(Wrap(value)) : label;
        return (east, north);
    }

    private void AddPlants(Chart chart)
    {
        HashSet<string> working = [.. plan.Plants.Select(plant => plant.Id)];
        ILookup<string, Delivery> deliveries = plan.Inbound.Where(row => open.ContainsKey(row.Site)).ToLookup(row => row.Plant);
        double most = plan.Sites.Select(site => site.Load).DefaultIfEmpty().Max();
        foreach (Plant plant in instance.Rules.Plants.Where(plant => plant.Place is not null))
        {
            (double x, double y, _) = Mark(plant.Place, 0);
            foreach (IGrouping<string, double> lane in deliveries[plant.Id].GroupBy(row => row.Site, row => row.Quantity))
            {
                chart.Line([(x, y), (open[lane.Key].X, open[lane.Key].Y)], Palette.Soft, 1 + (2.5 * lane.Sum() / most));
            }

            bool isOpen = working.Contains(plant.Id);
            chart.Marks(
                [(x, y, isOpen ? 8 : 5)], isOpen ? Palette.Ink : OxyColors.White, MarkerType.Triangle, isOpen ? Palette.Ink : Palette.Grey);
            if (isOpen && working.Count <= MostLabels)
            {
                chart.Label(x, y, plant.Id, lift: -15);
            }
        }
    }

    private void AddCustomers(Chart chart)
    {
        var drawn = customers.ToDictionary(row => row.Id);
        double most = customers[0].Demand, widest = Math.Clamp(170 / Math.Sqrt(customers.Length), 2, 16);
        widest = customers[^1].Demand == most ? Math.Min(widest, 4) : Math.Max(widest, 6);
        Supply[] supplies = [.. plan.Assignments.Where(row => drawn.ContainsKey(row.Customer))
            .GroupBy(row => (row.Customer, row.Site), (pair, rows) => new Supply(pair.Customer, pair.Site, rows.Sum(row => row.Quantity)))];
        foreach (Supply supply in supplies.Where(row => supplies.Length <= MostSpokes && open.ContainsKey(row.Site)))
        {
            (double x, double y, OxyColor color) = open[supply.Site];
            chart.Line([At(drawn[supply.Customer].Place.GetValueOrDefault()), (x, y)], color.Pale(), 1);
        }

        foreach (IGrouping<OxyColor,
            Supply> rows in supplies.GroupBy(row => open.TryGetValue(row.Site, out var site) ? site.Color : Palette.Grey))
        {
            double smallest = customers.Length > 3000 ? 1.2 : 2;
            chart.Marks(rows.Select(row => Mark(drawn[row.Customer].Place, Math.Max(smallest, widest * Math.Sqrt(row.Quantity / most)))),
                rows.Key.Sheer());
        }

        IEnumerable<Customer> leftShort = plan.Unmet.Where(row => drawn.ContainsKey(row.Customer)).Select(row => drawn[row.Customer]);
        chart.Marks(leftShort.Select(row => Mark(row.Place, Math.Min(3.5, widest))), Palette.Soft, MarkerType.Cross, Palette.Soft);
    }
}
