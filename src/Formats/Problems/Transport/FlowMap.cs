using Lineup.Formats.Reports;
using Lineup.Formats.Reports.Maps;
using Lineup.Formats.Tables;
using Lineup.Transport;
using OxyPlot;

namespace Lineup.Formats.Problems.Transport;

/// <summary>Shipments as lines on a map, where the places have coordinates.</summary>
internal static class FlowMap
{
    private const int MostLines = 2000;
    private const int MostNames = 25;

    /// <summary>The map, if both ends of some shipment have a place.</summary>
    public static IEnumerable<Map> Of(TransportPlan plan, LoadedInstance input)
    {
        Dictionary<string, (double X, double Y)> sources = PlacesOf("sources", input), hubs = PlacesOf("hubs", input),
            destinations = PlacesOf("destinations", input);
        Dictionary<string, (double X, double Y)> senders = new(sources.UnionBy(hubs, place => place.Key));
        Dictionary<string, (double X, double Y)> receivers = new(destinations.UnionBy(hubs, place => place.Key));
        Shipment[] drawn =
            [.. plan.Shipments.Where(row => row.Quantity > 0 && senders.ContainsKey(row.From) && receivers.ContainsKey(row.To))
            .OrderByDescending(row => row.Quantity).Take(MostLines)];
        if (drawn.Length == 0)
        {
            yield break;
        }

        var map = new Map(
            "The flows on a map",
            $"A triangle is a source{(hubs.Count > 0 ? ", a square a hub" : "")} and a circle a destination. "
            + "A line has its sender's colour: the thicker, the more it carries."
            + (drawn.Length < plan.Shipments.Count ? $" {drawn.Length} of the {plan.Shipments.Count} shipments are drawn." : ""),
            [.. drawn.Select(row => senders[row.From]), .. destinations.Values, .. drawn.Select(row => receivers[row.To])],
            isGeographic: true);
        IGrouping<string, Shipment>[] bySender = [.. drawn.GroupBy(row => row.From)];
        foreach ((int rank, IGrouping<string, Shipment> rows) in bySender.Index())
        {
            foreach (Shipment row in rows)
            {
                map.Lines([(senders[row.From], receivers[row.To])], Palette.At(rank).Sheer(), 1 + (6 * row.Quantity / drawn[0].Quantity));
            }
        }

        map.Marks(destinations.Values.Select(place => (place, destinations.Count > 200 ? 2 : 4.5)), MarkerType.Circle, Palette.Soft);
        foreach ((int rank, string id) in bySender.Select(rows => rows.Key).Index())
        {
            map.Marks([(senders[id], 8)], hubs.ContainsKey(id) ? MarkerType.Square : MarkerType.Triangle, Palette.At(rank), Palette.Ink);
        }

        bySender.Take(MostNames).ToList().ForEach(rows => map.Name(senders[rows.Key], rows.Key, isMajor: true, 8));
        drawn.Select(row => row.To).Distinct().Where(destinations.ContainsKey).Take(MostNames).ToList()
            .ForEach(id => map.Name(destinations[id], id, isMajor: false, 5));
        yield return map;
    }

    private static Dictionary<string, (double X, double Y)> PlacesOf(string name, LoadedInstance input) =>
        input.Source.FindTable(name) is not { } table ? [] : (
            from row in input.Display.Labelled(table).Texts("id").Zip(table.Cells("lon"), table.Cells("lat"))
            let place = (X: CellValues.AsNumber(row.Second) ?? double.NaN, Y: CellValues.AsNumber(row.Third) ?? double.NaN)
            where Math.Abs(place.X) <= 360 && Math.Abs(place.Y) <= 90
            select (row.First, place)).ToDictionary();
}
