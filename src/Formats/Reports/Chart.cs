using Lineup.Formats.Tables;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Lineup.Formats.Reports;

/// <summary>An OxyPlot chart in the reports' style. Give it an axis on the left and one below, then draw in the axes' units.</summary>
/// <param name="title">What it shows.</param>
/// <param name="caption">How to read it.</param>
internal sealed class Chart(string title, string caption)
{
    public const int Width = 872;

    /// <summary>The most named rows that a chart should have.</summary>
    public const int MostRows = 30;
    private const int LongestLabel = 30;
    private const int LongestRowName = 50;

    /// <summary>A sentence for a caption, if only some of the things are drawn.</summary>
    public static string Shown(int shown, int all, string things) =>
        shown < all ? $" The {Figures.Amount(shown)} largest of {Figures.Amount(all)} {things} are shown." : "";

    public string Title => title;

    public string Caption => caption;

    public int Height { get; set; } = 340;

    public List<(string Name, OxyColor Color)> Legend { get; } = [];

    public PlotModel Model { get; } = new()
    {
        Culture = System.Globalization.CultureInfo.InvariantCulture,
        DefaultFont = "Arial",
        DefaultFontSize = 12,
        TextColor = Palette.Soft,
        PlotAreaBorderThickness = new OxyThickness(0),
        Padding = new OxyThickness(2, 12, 16, 2),
    };

    public bool IsEmpty => Model.Series.Count == 0;

    /// <summary>A bar from 0 for each named value, with the value at its end.</summary>
    public static Chart Bars(string title, string caption, string unit, IReadOnlyList<(string Name, double Value, OxyColor Color)> bars)
    {
        var chart = new Chart(title, caption);
        chart.Rows([.. bars.Select(bar => bar.Name)]);
        (double least, double most) =
            (bars.Aggregate(0.0, (all, bar) => Math.Min(all, bar.Value)), bars.Aggregate(0.0, (all, bar) => Math.Max(all, bar.Value)));
        double room = 0.14 * (most > least ? most - least : 1);
        chart.Scale(AxisPosition.Bottom, unit, least < 0 ? least - room : 0, most + room);
        foreach ((int row, (_, double value, OxyColor color)) in bars.Index())
        {
            chart.Box(0, row - 0.35, value, row + 0.35, color);
            chart.Label(value, row, most - least >= 10_000 ? Figures.Brief(value) : Figures.Amount(value),
                value < 0 ? HorizontalAlignment.Right : HorizontalAlignment.Left);
        }

        return chart;
    }

    /// <summary>An axis of numbers. An end that is not given follows the data.</summary>
    public Axis Scale(AxisPosition side, string? unit, double least = double.NaN, double most = double.NaN)
    {
        bool isRange = !(least >= most);
        Axis axis = Add(side, unit, isRange ? least : double.NaN, isRange ? most : double.NaN);
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = Palette.Rule;
        axis.MinimumPadding = axis.MaximumPadding = 0.06;
        axis.IntervalLength = side == AxisPosition.Bottom ? 100 : 50;
        axis.LabelFormatter = value => Tick(value, axis.ActualMajorStep);
        return axis;
    }

    /// <summary>Names down the left side, at 0, 1, 2… from the top. The chart's height follows their number.</summary>
    public void Rows(IReadOnlyList<string> names)
    {
        Axis axis = Names(AxisPosition.Left, null, names, 1);
        (axis.StartPosition, axis.EndPosition) = (1, 0);
        Height = 62 + (names.Count * (names.Count > 15 ? 21 : 28));
    }

    /// <summary>Names along the bottom, at 0, 1, 2… As many are shown as fit.</summary>
    public void Columns(string? unit, IReadOnlyList<string> names)
    {
        int longest = Math.Min(names.Max(name => name.Length), LongestLabel);
        Names(AxisPosition.Bottom, unit, names, Math.Ceiling(names.Count * ((7.0 * longest) + 12) / (Width - 200)));
    }

    public void Box(double x0, double y0, double x1, double y1, OxyColor color)
    {
        if (Model.Series.LastOrDefault() is not RectangleBarSeries boxes)
        {
            Model.Series.Add(boxes = new RectangleBarSeries { StrokeThickness = 0, LabelFormatString = null });
        }

        boxes.Items.Add(new RectangleBarItem(x0, y0, x1, y1) { Color = color });
    }

    public void Line(IEnumerable<(double X, double Y)> points, OxyColor color, double thickness = 2, LineStyle style = LineStyle.Solid)
    {
        var line = new LineSeries { Color = color, StrokeThickness = thickness, LineStyle = style };
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        Model.Series.Add(line);
    }

    /// <summary>The area between a lower and an upper edge.</summary>
    public void Band(IReadOnlyList<(double X, double Low, double High)> edges, OxyColor color)
    {
        var band = new AreaSeries { Fill = color, Color = OxyColors.Transparent, Color2 = OxyColors.Transparent, StrokeThickness = 0 };
        band.Points.AddRange(edges.Select(edge => new DataPoint(edge.X, edge.High)));
        band.Points2.AddRange(edges.Select(edge => new DataPoint(edge.X, edge.Low)));
        Model.Series.Add(band);
    }

    /// <summary>Marks of a radius in pixels.</summary>
    public void Marks(IEnumerable<(double X, double Y, double Radius)> points, OxyColor fill, MarkerType shape = MarkerType.Circle,
        OxyColor? outline = null)
    {
        var marks = new ScatterSeries
        {
            MarkerType = shape,
            MarkerFill = fill,
            MarkerStroke = outline ?? OxyColors.Undefined,
            MarkerStrokeThickness = outline is null ? 0 : 1.5,
        };
        marks.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y, point.Radius)));
        Model.Series.Add(marks);
    }

    /// <summary>Text beside a point; <paramref name="lift"/> raises it, in pixels.</summary>
    public void Label(double x, double y, string text, HorizontalAlignment anchor = HorizontalAlignment.Center, double lift = 0) =>
        Model.Annotations.Add(new InsideLabel
        {
            Text = Literal(text, LongestLabel),
            TextPosition = new DataPoint(x, y),
            TextColor = Palette.Ink,
            TextHorizontalAlignment = anchor,
            TextVerticalAlignment = VerticalAlignment.Middle,
            Offset = new ScreenVector(-7 * (int)anchor, -lift),
            StrokeThickness = 0,
            ClipByXAxis = false,
            ClipByYAxis = false,
        });

    /// <summary>Text on one line, with nothing that XML forbids or that OxyPlot would set as a subscript or a power.</summary>
    public static string Literal(string text, int longest) =>
        string.Concat(
            Figures.Shorten(text, longest).EnumerateRunes().Select(
                rune => System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()))
            .Replace("_{", "_\u2060{", StringComparison.Ordinal).Replace("^{", "^\u2060{", StringComparison.Ordinal);

    private static string Tick(double value, double step)
    {
        int decimals = (int)Math.Max(0, -Math.Floor(Math.Log10(step) + 1e-9));
        return Math.Abs(value) < step * 1e-6 ? "0" : value.ToString(
            decimals > 10 || Math.Abs(value) >= 1e15 ? "G6" : $"N{decimals}", System.Globalization.CultureInfo.InvariantCulture);
    }

    private Axis Names(AxisPosition side, string? unit, IReadOnlyList<string> names, double step)
    {
        Axis axis = Add(side, unit, -0.5, names.Count - 0.5);
        axis.MajorStep = axis.MinorStep = step;
        axis.TextColor = Palette.Ink;
        axis.LabelFormatter = value =>
            Literal(names.ElementAtOrDefault((int)Math.Round(value)) ?? "", side == AxisPosition.Left ? LongestRowName : LongestLabel);
        return axis;
    }

    private LinearAxis Add(AxisPosition side, string? unit, double least, double most)
    {
        var axis = new LinearAxis
        {
            Position = side,
            Title = unit is null ? null : Literal(unit, 60),
            Minimum = least,
            Maximum = most,
            TickStyle = TickStyle.None,
            AxisTitleDistance = 10,
        };
        Model.Axes.Add(axis);
        return axis;
    }

    /// <summary>A label that moves in as far as it must to stay inside its picture.</summary>
    private sealed class InsideLabel : TextAnnotation
    {
        public override void Render(IRenderContext rc)
        {
            ScreenPoint at = Transform(TextPosition) + Offset;
            double width = 1.05 * rc.MeasureText(Text ?? "", ActualFont, ActualFontSize, ActualFontWeight).Width;
            double left = at.X - (width * ((int)TextHorizontalAlignment + 1) / 2);
            Offset += new ScreenVector(Math.Clamp(left, 2, Math.Max(2, Width - width - 2)) - left, Math.Max(0, ActualFontSize - at.Y));
            base.Render(rc);
        }
    }
}
