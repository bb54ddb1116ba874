using Lineup.Formats.Results;
using Lineup.Transport;
using OxyPlot;
using OxyPlot.Axes;

namespace Lineup.Formats.Reports.Pictures;

/// <summary>Shipments as bands from the places that ship to those that receive.</summary>
internal static class FlowPicture
{
    private const int MostPlaces = 40;
    private const int CurvePoints = 24;
    private const double PostWidth = 0.015;

    /// <param name="shipments">The shipments.</param>
    /// <param name="caption">What stands on the left and on the right.</param>
    /// <param name="colorOfReceiver">Colours the bands by where they end; without it they are coloured by where they start.</param>
    public static Chart Of(IReadOnlyList<Shipment> shipments, string caption, Func<string, OxyColor>? colorOfReceiver = null)
    {
        Shipment[] all = [.. shipments.Where(shipment => shipment.Quantity > 0)];
        Shipment[] flows = Largest(all);
        double total = flows.Sum(flow => flow.Quantity);
        var chart = new Chart("What goes where", flows.Length == 0 ? "Nothing is shipped." : $"{caption} A band is as wide as its shipment."
            + (flows.Length < all.Length ? $"{ProblemPictures.Shown(flows.Length, all.Length, "shipments")} They are {Figures.Percent(total / all.Sum(flow => flow.Quantity))} of all that is shipped." : ""));
        if (flows.Length == 0)
        {
            return chart;
        }

        // Each side is ordered by the average position of its partners, which untangles most crossings.
        string[] senders = [.. flows.Select(flow => flow.From).Distinct()];
        string[] receivers = [];
        for (int pass = 0; pass < 8; pass++)
        {
            receivers = ByPartners(flows, flow => flow.To, flow => Array.IndexOf(senders, flow.From));
            senders = ByPartners(flows, flow => flow.From, flow => Array.IndexOf(receivers, flow.To));
        }

        int places = Math.Max(senders.Length, receivers.Length);
        double height = (places * 15) + Math.Clamp(places * 16, 160, 300);
        double scale = (height - (places * 15)) / total;
        chart.Height = (int)height + 16;
        chart.Scale(AxisPosition.Bottom, null, -0.5, 1.5).IsAxisVisible = false;
        chart.Scale(AxisPosition.Left, null, -height, 0).IsAxisVisible = false;
        Dictionary<Shipment, double> starts = Stack(senders, flow => flow.From, flow => Array.IndexOf(receivers, flow.To), 0);
        Dictionary<Shipment, double> ends = Stack(receivers, flow => flow.To, flow => Array.IndexOf(senders, flow.From), 1);
        foreach (Shipment flow in flows)
        {
            OxyColor color = colorOfReceiver?.Invoke(flow.To) ?? Palette.At(Array.IndexOf(senders, flow.From));
            chart.Band([.. Curve(starts[flow], ends[flow]).Select(point => (point.X, point.Y - Math.Max(scale * flow.Quantity, 0.7), point.Y))], color.Sheer());
        }

        return chart;

        // Draws one side's places, and gives the top of each band there.
        Dictionary<Shipment, double> Stack(string[] names, Func<Shipment, string> place, Func<Shipment, int> partner, int side)
        {
            var tops = new Dictionary<Shipment, double>();
            double gap = (height - (scale * total)) / names.Length;
            double y = gap / 2;
            foreach ((int index, string name) in names.Index())
            {
                double top = y -= gap;
                foreach (Shipment flow in flows.Where(flow => place(flow) == name).OrderBy(partner))
                {
                    tops[flow] = y;
                    y -= scale * flow.Quantity;
                }

                double outer = side == 0 ? -PostWidth : 1 + PostWidth;
                OxyColor color = (side, colorOfReceiver) switch { (0, null) => Palette.At(index), (1, { } of) => of(name), _ => Palette.Soft };
                string quantity = Figures.Brief(all.Where(flow => place(flow) == name).Sum(flow => flow.Quantity));
                chart.Box(side, top, outer, Math.Min(y, top - 1), color);
                chart.Label(outer, (top + y) / 2, $"{Figures.Shorten(name, Math.Max(8, 28 - quantity.Length))}: {quantity}", side == 0 ? HorizontalAlignment.Right : HorizontalAlignment.Left);
            }

            return tops;
        }
    }

    /// <summary>The largest shipments, until one side has as many places as can be named.</summary>
    private static Shipment[] Largest(Shipment[] shipments)
    {
        (HashSet<string> senders, HashSet<string> receivers) = ([], []);
        HashSet<Shipment> kept = [.. shipments.OrderByDescending(flow => flow.Quantity).TakeWhile(flow =>
        {
            senders.Add(flow.From);
            receivers.Add(flow.To);
            return senders.Count <= MostPlaces && receivers.Count <= MostPlaces;
        })];
        return [.. shipments.Where(kept.Contains)];
    }

    private static string[] ByPartners(Shipment[] flows, Func<Shipment, string> place, Func<Shipment, int> partner) =>
        [.. flows.GroupBy(place).OrderBy(own => own.Sum(flow => flow.Quantity * partner(flow)) / own.Sum(flow => flow.Quantity)).Select(own => own.Key)];

    private static IEnumerable<(double X, double Y)> Curve(double start, double end) =>
        from step in Enumerable.Range(0, CurvePoints + 1)
        let x = (double)step / CurvePoints
        select (x, start + ((end - start) * x * x * (3 - (2 * x))));
}
