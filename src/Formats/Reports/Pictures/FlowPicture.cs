using Lineup.Formats.Results;
using Lineup.Transport;
using OxyPlot;
using OxyPlot.Axes;

namespace Lineup.Formats.Reports.Pictures;

/// <summary>Shipments as bands from the places that ship to those that receive.</summary>
internal sealed class FlowPicture
{
    private const string Title = "What goes where";
    private const int MostPlaces = 40;
    private const int MostBars = 20;
    private const int CurvePoints = 24;
    private const int LineHeight = 15;
    private const int BandsHeight = 240;
    private const double PostWidth = 0.015;
    private readonly Chart chart;
    private readonly Shipment[] flows;
    private readonly Func<string, OxyColor>? colorOfReceiver;

    /// <summary>The pixels of a band for each unit shipped.</summary>
    private readonly double scale;
    private readonly double height;

    private FlowPicture(Shipment[] flows, string caption, Func<string, OxyColor>? colorOfReceiver)
    {
        this.flows = flows;
        this.colorOfReceiver = colorOfReceiver;
        height = (Places(flows) * LineHeight) + BandsHeight;
        scale = BandsHeight / flows.Sum(flow => flow.Quantity);
        chart = new Chart(Title, caption) { Height = (int)height + 16 };
        chart.Scale(AxisPosition.Bottom, null, -0.5, 1.5).IsAxisVisible = false;
        chart.Scale(AxisPosition.Left, null, -height, 0).IsAxisVisible = false;
    }

    /// <summary>Bands, or bars for the largest shipments where there are too many places to name.</summary>
    /// <param name="shipments">The shipments.</param>
    /// <param name="caption">What stands on the left and on the right.</param>
    /// <param name="colorOfReceiver">Colours the bands by where they end; without it they are coloured by where they start.</param>
    public static Chart Of(IReadOnlyList<Shipment> shipments, string caption, Func<string, OxyColor>? colorOfReceiver = null)
    {
        Shipment[] flows = [.. shipments.Where(shipment => shipment.Quantity > 0)];
        return flows.Length == 0 ? new Chart(Title, "Nothing is shipped.")
            : Places(flows) > MostPlaces ? Largest(flows, colorOfReceiver)
            : new FlowPicture(flows, $"{caption} A band is as wide as its shipment.", colorOfReceiver).Draw();
    }

    private static int Places(Shipment[] flows) => Math.Max(flows.DistinctBy(flow => flow.From).Count(), flows.DistinctBy(flow => flow.To).Count());

    private static Chart Largest(Shipment[] flows, Func<string, OxyColor>? colorOfReceiver)
    {
        Shipment[] shown = [.. flows.OrderByDescending(flow => flow.Quantity).Take(MostBars)];
        string share = Figures.Percent(shown.Sum(flow => flow.Quantity) / flows.Sum(flow => flow.Quantity));
        return Chart.Bars(
            Title,
            $"The {MostBars} largest of {Figures.Amount(flows.Length)} shipments, which carry {share} of the whole.",
            "Units",
            [.. shown.Select(flow => ($"{Figures.Shorten(flow.From, 23)} → {Figures.Shorten(flow.To, 23)}", flow.Quantity, colorOfReceiver?.Invoke(flow.To) ?? Palette.Blue))]);
    }

    private static IEnumerable<(double X, double Y)> Curve(double start, double end) =>
        from step in Enumerable.Range(0, CurvePoints + 1)
        let x = (double)step / CurvePoints
        select (x, start + ((end - start) * x * x * (3 - (2 * x))));

    private Chart Draw()
    {
        // Each side is ordered by the average position of its partners, which untangles most crossings.
        string[] senders = [.. flows.Select(flow => flow.From).Distinct()];
        string[] receivers = [];
        for (int pass = 0; pass < 8; pass++)
        {
            receivers = ByPartners(flow => flow.To, flow => Array.IndexOf(senders, flow.From));
            senders = ByPartners(flow => flow.From, flow => Array.IndexOf(receivers, flow.To));
        }

        OxyColor OfSender(string name) => colorOfReceiver is null ? Palette.At(Array.IndexOf(senders, name)) : Palette.Soft;
        Dictionary<Shipment, double> starts = DrawSide(0, senders, flow => flow.From, flow => Array.IndexOf(receivers, flow.To), OfSender);
        Dictionary<Shipment, double> ends = DrawSide(1, receivers, flow => flow.To, flow => Array.IndexOf(senders, flow.From), colorOfReceiver ?? (_ => Palette.Soft));
        foreach (Shipment flow in flows)
        {
            double width = Math.Max(scale * flow.Quantity, 0.7);
            OxyColor color = colorOfReceiver?.Invoke(flow.To) ?? OfSender(flow.From);
            chart.Band([.. Curve(starts[flow], ends[flow]).Select(point => (point.X, point.Y - width, point.Y))], color.Sheer());
        }

        return chart;
    }

    private string[] ByPartners(Func<Shipment, string> place, Func<Shipment, int> partner) =>
        [.. flows.GroupBy(place).OrderBy(own => own.Sum(flow => flow.Quantity * partner(flow)) / own.Sum(flow => flow.Quantity)).Select(own => own.Key)];

    /// <summary>Draws the places at <paramref name="x"/>, 0 or 1, and gives the top of each band there.</summary>
    private Dictionary<Shipment, double> DrawSide(int x, string[] names, Func<Shipment, string> place, Func<Shipment, int> partner, Func<string, OxyColor> color)
    {
        var tops = new Dictionary<Shipment, double>();
        double gap = (height - BandsHeight) / names.Length;
        double outer = x == 0 ? -PostWidth : 1 + PostWidth;
        double y = gap / 2;
        foreach (string name in names)
        {
            double top = y -= gap;
            Shipment[] own = [.. flows.Where(flow => place(flow) == name).OrderBy(partner)];
            foreach (Shipment flow in own)
            {
                tops[flow] = y;
                y -= scale * flow.Quantity;
            }

            string total = Figures.Brief(own.Sum(flow => flow.Quantity));
            chart.Box(x, top, outer, Math.Min(y, top - 1), color(name));
            chart.Label(outer, (top + y) / 2, $"{Figures.Shorten(name, Math.Max(8, 28 - total.Length))}: {total}", x == 0 ? HorizontalAlignment.Right : HorizontalAlignment.Left);
        }

        return tops;
    }
}
