using Lineup.Formats.Reports;
using Lineup.Formats.Tables;
using Lineup.Transport;
using OxyPlot;
using OxyPlot.Axes;

namespace Lineup.Formats.Problems.Transport;

/// <summary>Shipments as bands from the places that ship, through any hubs, to those that receive.</summary>
internal sealed class FlowPicture
{
    private const string Title = "What goes where";
    private const int MostPlaces = 40;
    private const int MostBars = 20;
    private const int CurvePoints = 24;
    private const int LineHeight = 15;
    private const int BandsHeight = 240;
    private const double PostWidth = 0.015;
    private readonly Flow[] flows;

    /// <summary>The places from left to right, and each column from top to bottom.</summary>
    private readonly List<Place>[] columns;
    private readonly Func<string, OxyColor>? colorOfReceiver;

    private FlowPicture(IEnumerable<Shipment> shipments, TransportPlan? plan, Func<string, OxyColor>? colorOfReceiver)
    {
        this.colorOfReceiver = colorOfReceiver;
        Dictionary<string, Place> hubs = plan?.Hubs.ToDictionary(hub => hub.Id, hub => new Place(hub.Id) { Column = 1 }) ?? [];
        (Dictionary<string, Place> senders, Dictionary<string, Place> receivers) = (new(hubs), new(hubs));
        var shortage = new Place("Left unmet") { Color = Palette.Red };
        flows =
        [
            .. shipments.Where(row => row.Quantity > 0)
                .Select(row => new Flow(Named(senders, row.From), Named(receivers, row.To), row.Quantity, row.Mode)),
            .. (plan?.Unmet ?? []).Select(row => new Flow(shortage, Named(receivers, row.Destination), row.Quantity, null)),
        ];
        foreach (Flow flow in flows)
        {
            flow.From.Leaving.Add(flow);
            flow.To.Entering.Add(flow);
        }

        // A hub stands right of those that supply it. Few sweeps keep a cycle from pushing its hubs on for ever.
        Flow[] between = Array.FindAll(flows, flow => flow.From.Column > 0 && flow.To.Column > 0);
        for (int sweep = 0; sweep < 3; sweep++)
        {
            Array.ForEach(between, flow => flow.To.Column = Math.Max(flow.To.Column, flow.From.Column + 1));
        }

        Place[] places = [.. flows.SelectMany(flow => (Place[])[flow.From, flow.To]).Distinct()];
        columns = [.. places.GroupBy(place => place.Leaving.Count == 0 ? int.MaxValue : place.Column).OrderBy(column => column.Key)
            .Select(column => column.ToList())];

        static Place Named(Dictionary<string, Place> known, string id) =>
            known.TryGetValue(id, out Place? place) ? place : known[id] = new(id);
    }

    public static Chart Of(TransportPlan plan) => new FlowPicture(plan.Shipments, plan, null).Draw(plan.Hubs.Any(hub => hub.Quantity > 0)
        ? "Sources are on the left, hubs in the middle and destinations on the right."
        : "Sources are on the left and destinations on the right.");

    /// <param name="shipments">The shipments.</param>
    /// <param name="caption">What stands on the left and on the right.</param>
    /// <param name="colorOfReceiver">Colours the bands by where they end.</param>
    public static Chart Of(IReadOnlyList<Shipment> shipments, string caption, Func<string, OxyColor> colorOfReceiver) =>
        new FlowPicture(shipments, null, colorOfReceiver).Draw(caption);

    private static IEnumerable<(double X, double Y)> Curve(Flow flow) =>
        from step in Enumerable.Range(0, CurvePoints + 1)
        let share = (double)step / CurvePoints
        select (double.Lerp(flow.From.X, flow.To.X, share), double.Lerp(flow.Start, flow.End, share * share * (3 - (2 * share))));

    /// <summary>Bands, or bars for the largest shipments where there are too many places to name.</summary>
    private Chart Draw(string caption)
    {
        if (flows.Length == 0 || columns.Max(column => column.Count) > MostPlaces)
        {
            return flows.Length == 0 ? new Chart(Title, "Nothing is shipped.") : Largest();
        }

        double height = (columns.Max(column => column.Count) * LineHeight) + BandsHeight;
        double scale = BandsHeight / columns.Max(column => column.Sum(place => place.Quantity));
        var chart = new Chart(Title, $"{caption} A band is as wide as its shipment.") { Height = (int)height + 16 };
        double margin = columns.Length > 2 ? 0.35 : 0.5;
        chart.Scale(AxisPosition.Bottom, null, -margin, 1 + margin).IsAxisVisible = false;
        chart.Scale(AxisPosition.Left, null, -height, 0).IsAxisVisible = false;
        Untangle();
        List<string> modes = [.. flows.Select(flow => flow.Mode).OfType<string>().Distinct()];
        chart.Legend.AddRange(modes.Count > 1 ? modes.Select((mode, index) => (mode, Palette.At(index))) : []);
        foreach ((int number, Place place) in columns.SelectMany(column => column).Where(place => place.Leaving.Count > 0).Index())
        {
            place.Color ??= colorOfReceiver is null && modes.Count < 2 ? Palette.At(number) : null;
        }

        for (int column = 0; column < columns.Length; column++)
        {
            DrawColumn(chart, column, height, scale);
        }

        foreach (Flow flow in flows)
        {
            double width = Math.Max(scale * flow.Quantity, 0.7);
            OxyColor color = colorOfReceiver?.Invoke(flow.To.Name) ?? flow.From.Color
                ?? (flow.Mode is null ? Palette.Grey : Palette.At(modes.IndexOf(flow.Mode)));
            chart.Band([.. Curve(flow).Select(point => (point.X, point.Y - width, point.Y))], color.Sheer());
        }

        return chart;
    }

    private Chart Largest()
    {
        Flow[] shown = [.. flows.OrderByDescending(flow => flow.Quantity).Take(MostBars)];
        string share = Figures.Percent(shown.Sum(flow => flow.Quantity) / flows.Sum(flow => flow.Quantity));
        return Chart.Bars(
            Title,
            $"The {MostBars} largest of {Figures.Amount(flows.Length)} shipments, which carry {share} of the whole.",
            "Units",
            [.. shown.Select(flow =>
                (Name(flow), flow.Quantity, colorOfReceiver?.Invoke(flow.To.Name) ?? flow.From.Color ?? Palette.Blue))]);

        static string Name(Flow flow) => flow.Mode is null
            ? $"{Figures.Shorten(flow.From.Name, 23)} → {Figures.Shorten(flow.To.Name, 23)}"
            : $"{Figures.Shorten(flow.From.Name, 18)} → {Figures.Shorten(flow.To.Name, 18)}, {Figures.Shorten(flow.Mode, 8)}";
    }

    /// <summary>Orders each column by the average position of its places' partners, which untangles most crossings.</summary>
    private void Untangle()
    {
        for (int pass = 0; pass < 8; pass++)
        {
            foreach (List<Place> column in columns)
            {
                List<Place> ordered = pass == 0 ? [.. column] : [.. column.OrderBy(Partners)];
                for (int row = 0; row < column.Count; row++)
                {
                    column[row] = ordered[row];
                    column[row].Rank = (row + 0.5) / column.Count;
                }
            }
        }

        static double Partners(Place place) =>
            (place.Entering.Sum(flow => flow.Quantity * flow.From.Rank) + place.Leaving.Sum(flow => flow.Quantity * flow.To.Rank))
            / place.Entering.Concat(place.Leaving).Sum(flow => flow.Quantity);
    }

    /// <summary>Draws a column's places, and notes where each band meets them.</summary>
    private void DrawColumn(Chart chart, int column, double height, double scale)
    {
        double x = (double)column / Math.Max(1, columns.Length - 1);
        double gap = (height - (scale * columns[column].Sum(place => place.Quantity))) / columns[column].Count;
        double y = gap / 2;
        string[] names = [.. columns[column].Select(place => place.Name)];
        foreach (Place place in columns[column])
        {
            double top = y -= gap;
            place.X = x;
            Stack(place.Leaving.OrderBy(flow => flow.To.Rank), top, (flow, at) => flow.Start = at);
            Stack(place.Entering.OrderBy(flow => flow.From.Rank), top, (flow, at) => flow.End = at);
            y -= scale * place.Quantity;
            string total = Figures.Spoken(place.Quantity, Figures.Brief);
            string Label(int most) =>
                $"{Figures.Distinguish(names, Math.Max(9, most - total.Length))[Array.IndexOf(names, place.Name)]}: {total}";
            double outer = column == 0 ? -PostWidth : x + PostWidth;
            OxyColor color = (place.Leaving.Count == 0 ? colorOfReceiver?.Invoke(place.Name) : place.Color) ?? Palette.Soft;
            chart.Box(x, top, outer, Math.Min(y, top - 1), color);
            HorizontalAlignment side = column == 0 ? HorizontalAlignment.Right : HorizontalAlignment.Left;
            chart.Label(outer, (top + y) / 2, Label(columns.Length > 2 ? 22 : 28), side, brief: Label(columns.Length > 2 ? 13 : 19));
        }

        void Stack(IEnumerable<Flow> bands, double top, Action<Flow, double> note)
        {
            foreach (Flow flow in bands)
            {
                note(flow, top);
                top -= scale * flow.Quantity;
            }
        }
    }

    private sealed class Place(string name)
    {
        public string Name => name;

        public List<Flow> Entering { get; } = [];

        public List<Flow> Leaving { get; } = [];

        public double Quantity => Math.Max(Entering.Sum(flow => flow.Quantity), Leaving.Sum(flow => flow.Quantity));

        /// <summary>0 for a source, and from 1 for a hub.</summary>
        public int Column { get; set; }

        /// <summary>How far down its column it stands, from 0 to 1.</summary>
        public double Rank { get; set; }

        public double X { get; set; }

        /// <summary>The colour of the bands that leave it, unless their modes or their ends give them one.</summary>
        public OxyColor? Color { get; set; }
    }

    private sealed record Flow(Place From, Place To, double Quantity, string? Mode)
    {
        /// <summary>The top of the band where it leaves.</summary>
        public double Start { get; set; }

        public double End { get; set; }
    }
}
