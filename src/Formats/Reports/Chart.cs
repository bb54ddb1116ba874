using Lineup.Formats.Tables;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Lineup.Formats.Reports;

/// <summary>An OxyPlot chart in the reports' style. Give it an axis on the left and one below, then draw in the axes' units.</summary>
/// <param name="title">What it shows.</param>
/// <param name="caption">How to read it.</param>
internal sealed class Chart(string title, string caption) : Picture(title, caption)
{
    /// <summary>The most named rows that a chart should have.</summary>
    public const int MostRows = 30;
    private const int LongestLabel = 30;
    private const int LongestRowName = 50;
    private const int PhoneLine = 19;

    /// <summary>What must be set anew for each width.</summary>
    private readonly List<Action> fittings = [];
    private readonly List<OxyRect> labelled = [];
    private int width = Width;
    private int extraHeight;

    /// <summary>A sentence for a caption, if only some of the things are drawn.</summary>
    public static string Shown(int shown, int all, string things) =>
        shown < all ? $" The {Figures.Amount(shown)} largest of {Figures.Amount(all)} {things} are shown." : "";

    public int Height { get; set; } = 340;

    public PlotModel Model { get; } = new()
    {
        Culture = System.Globalization.CultureInfo.InvariantCulture,
        DefaultFont = "Arial",
        DefaultFontSize = 12,
        TextColor = Palette.Soft,
        PlotAreaBorderThickness = new OxyThickness(0),
        Padding = new OxyThickness(2, 12, 16, 2),
    };

    private bool IsNarrow => width < Width;

    /// <summary>A bar from 0 for each named value, with the value at its end.</summary>
    public static Chart Bars(string title, string caption, string unit, IReadOnlyList<(string Name, double Value, OxyColor Color)> bars)
    {
        var chart = new Chart(title, caption);
        chart.Rows([.. bars.Select(bar => bar.Name)]);
        (double least, double most) =
            (bars.Aggregate(0.0, (all, bar) => Math.Min(all, bar.Value)), bars.Aggregate(0.0, (all, bar) => Math.Max(all, bar.Value)));
        double room = 0.14 * (most > least ? most - least : 1);
        Axis scale = chart.Scale(AxisPosition.Bottom, unit, least < 0 ? least - room : 0, most + room);
        chart.fittings.Add(() => scale.Maximum = most + (chart.IsNarrow ? 2.2 * room : room));
        foreach ((int row, (_, double value, OxyColor color)) in bars.Index())
        {
            chart.Box(0, row - 0.35, value, row + 0.35, color);
            chart.Label(value, row, most - least >= 10_000 ? Figures.Spoken(value, Figures.Brief) : Figures.Amount(value),
                value < 0 ? HorizontalAlignment.Right : HorizontalAlignment.Left);
        }

        return chart;
    }

    public override string ToSvg(string id) => Model.Series.Count == 0 ? "" : At(Width, "wide", id) + At(PhoneWidth, "narrow", id);

    /// <summary>An axis of numbers. An end that is not given follows the data.</summary>
    public Axis Scale(AxisPosition side, string? unit, double least = double.NaN, double most = double.NaN)
    {
        bool isRange = !(least >= most);
        Axis axis = Add(side, unit, isRange ? least : double.NaN, isRange ? most : double.NaN);
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = Palette.Rule;
        axis.MinimumPadding = axis.MaximumPadding = 0.06;
        fittings.Add(() => axis.IntervalLength = side != AxisPosition.Bottom ? 50 : IsNarrow ? 64 : 100);
        axis.LabelFormatter = value => Tick(value, axis.ActualMajorStep);
        return axis;
    }

    /// <summary>Names down the left side, at 0, 1, 2… from the top. The chart's height follows their number.</summary>
    public void Rows(IReadOnlyList<string> names)
    {
        LinearAxis axis = Names(AxisPosition.Left, null, names.Count);
        (axis.StartPosition, axis.EndPosition) = (1, 0);
        int rowHeight = names.Count > 15 ? 21 : 28;
        Height = 62 + (names.Count * rowHeight);
        fittings.Add(() =>
        {
            string[] shown = [.. Figures.Distinguish(names, IsNarrow ? 2 * PhoneLine : LongestRowName).Select(name => Literal(name, 60))];
            bool folds = IsNarrow && shown.Any(name => name.Length > PhoneLine);
            extraHeight += folds ? names.Count * (32 - rowHeight) : 0;
            axis.LabelFormatter = value =>
                shown.ElementAtOrDefault((int)Math.Round(value)) is not { } name ? "" : folds ? Fold(name) : name;
        });
    }

    /// <summary>Names along the bottom, at 0, 1, 2… As many are shown as fit, and on a phone they stand upright if they must.</summary>
    public void Columns(string? unit, IReadOnlyList<string> names)
    {
        LinearAxis axis = Names(AxisPosition.Bottom, unit, names.Count);
        fittings.Add(() =>
        {
            string[] shown = [.. Figures.Distinguish(names, IsNarrow ? 12 : LongestLabel).Select(name => Literal(name, LongestLabel))];
            double needed = (7.0 * shown.Max(name => name.Length)) + 8;
            double room = width - (!IsNarrow ? 200 : Model.Axes.Any(other => other.IsVertical() && other.IsReversed) ? 150 : 70);
            bool turns = IsNarrow && names.Count * needed > room;
            axis.Angle = turns ? -90 : 0;
            axis.MajorStep = axis.MinorStep = Math.Ceiling(names.Count * (turns ? 15 : needed) / room);
            axis.LabelFormatter = value => shown.ElementAtOrDefault((int)Math.Round(value)) ?? "";
            extraHeight += turns ? (int)needed : 0;
        });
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
        fittings.Add(() => marks.Points.ForEach(point => point.Size *= IsNarrow && point.Size > 6 ? 0.7 : 1));
        Model.Series.Add(marks);
    }

    /// <summary>Text beside a point; <paramref name="lift"/> raises it, in pixels. A phone may get a briefer one.</summary>
    public void Label(
        double x, double y, string text, HorizontalAlignment anchor = HorizontalAlignment.Center, double lift = 0, string? brief = null) =>
        Model.Annotations.Add(new InsideLabel(this, Literal(text, LongestLabel), Literal(brief ?? text, LongestLabel))
        {
            Text = Literal(text, LongestLabel),
            TextPosition = new DataPoint(x, y),
            TextColor = Palette.Ink,
            TextHorizontalAlignment = anchor,
            TextVerticalAlignment = VerticalAlignment.Middle,
            Offset = new ScreenVector(-7 * (int)anchor, -lift),
            StrokeThickness = 0,
        });

    /// <summary>Text on one line, with nothing that XML forbids or that OxyPlot would set as a subscript or a power.</summary>
    public static string Literal(string text, int longest) =>
        string.Concat(
            Figures.Shorten(text, longest).EnumerateRunes().Select(
                rune => System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()))
            .Replace("_{", "_\u2060{", StringComparison.Ordinal).Replace("^{", "^\u2060{", StringComparison.Ordinal);

    private static string Tick(double value, double step)
    {
        if (step >= 1e5 && Math.Abs(value) is > 1 and < 1e15)
        {
            return step >= 1e8 ? $"{Figures.Amount(value / 1e9)} bn" : $"{Figures.Amount(value / 1e6)} M";
        }

        int decimals = (int)Math.Max(0, -Math.Floor(Math.Log10(step) + 1e-9));
        return Math.Abs(value) < step * 1e-6 ? "0" : value.ToString(
            decimals > 10 || Math.Abs(value) >= 1e15 ? "G6" : $"N{decimals}", System.Globalization.CultureInfo.InvariantCulture);
    }

    /// <summary>A name on two lines, parted at the space nearest its middle.</summary>
    private static string Fold(string name)
    {
        int[] spaces = [.. Enumerable.Range(0, name.Length)
            .Where(at => name[at] == ' ' && !name.AsSpan(at).StartsWith(" %") && Math.Max(at, name.Length - at) <= PhoneLine + 3)];
        int middle = (name.Length / 2) - (name.Length > 1 && char.IsLowSurrogate(name[name.Length / 2]) ? 1 : 0);
        int at = spaces.DefaultIfEmpty(middle).MinBy(space => Math.Abs(space - middle));
        return name.Length <= PhoneLine ? name : $"{name[..at]}\n{name[at..].TrimStart()}";
    }

    private string At(int pixels, string style, string id)
    {
        (width, extraHeight) = (pixels, 0);
        labelled.Clear();
        fittings.ForEach(fit => fit());
        return Svg.Of(this, width, Height + extraHeight, style, id + style);
    }

    private LinearAxis Names(AxisPosition side, string? unit, int count)
    {
        LinearAxis axis = Add(side, unit, -0.5, count - 0.5);
        axis.MajorStep = axis.MinorStep = 1;
        axis.TextColor = Palette.Ink;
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

    /// <summary>A label that moves in as far as it must to stay inside its picture. On a phone it gives way to an earlier one.</summary>
    private sealed class InsideLabel(Chart chart, string text, string brief) : TextAnnotation
    {
        public override OxyRect GetClippingRect() => OxyRect.Everything;

        public override void Render(IRenderContext rc)
        {
            Text = chart.IsNarrow ? brief : text;
            ScreenVector offset = Offset;
            ScreenPoint at = Transform(TextPosition) + offset;
            double width = 1.05 * rc.MeasureText(Text, ActualFont, ActualFontSize, ActualFontWeight).Width;
            double left = at.X - (width * ((int)TextHorizontalAlignment + 1) / 2);
            double inside = Math.Clamp(left, 2, Math.Max(2, chart.width - width - 2));
            var box = new OxyRect(inside + (0.08 * width), at.Y - 5, 0.84 * width, 10);
            if (Text == "" || (chart.IsNarrow && chart.labelled.Exists(other => other.Intersect(box) is { Width: > 0, Height: > 0 })))
            {
                return;
            }

            chart.labelled.Add(box);
            Offset += new ScreenVector(inside - left, Math.Max(0, ActualFontSize - at.Y));
            base.Render(rc);
            Offset = offset;
        }
    }
}
