using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;

namespace Lineup.Formats.Reports;

/// <summary>Renders a chart as SVG that can stand in a page beside others.</summary>
internal static partial class Svg
{
    /// <param name="chart">The chart.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="height">In pixels.</param>
    /// <param name="style">Its class in the style sheet.</param>
    /// <param name="id">A prefix for its ids, which OxyPlot numbers from 1 in every chart.</param>
    public static string Of(Chart chart, int width, int height, string style, string id)
    {
        XElement svg =
            XDocument.Parse(SvgExporter.ExportToString(chart.Model, width, height, isDocument: false, new TextWidths())).Root!;
        if (chart.Model.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException($"The chart '{chart.Title}' could not be drawn: {failure.Message}", failure);
        }

        svg.SetAttributeValue("width", null);
        svg.SetAttributeValue("height", null);
        svg.SetAttributeValue("viewBox", $"0 0 {width} {height}");
        svg.SetAttributeValue("class", style);
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", chart.Title);
        foreach (XElement element in svg.Descendants())
        {
            element.SetAttributeValue("id", element.Attribute("id") is { } own ? id + own.Value : null);
            element.SetAttributeValue("clip-path", element.Attribute("clip-path")?.Value.Replace("#", "#" + id, StringComparison.Ordinal));
            element.SetAttributeValue("class", element.Name.LocalName == "text" ? "label" : null);
            foreach (XAttribute figures in element.Attributes().Where(attribute => attribute.Name.LocalName != "style"))
            {
                figures.Value = SpareDigits().Replace(figures.Value, "");
            }
        }

        return svg.ToString(SaveOptions.DisableFormatting);
    }

    /// <summary>A tenth of a pixel is fine enough.</summary>
    [GeneratedRegex(@"(?<=\.[0-9])[0-9]+")]
    private static partial Regex SpareDigits();

    /// <summary>The room that a line of text takes, in any script and with no fonts installed, in units of its font's size.</summary>
    public static double WidthOf(string text) => text.Sum(letter => letter is ' ' or '.' or ',' or 'i' or 'l' ? 0.33
        : letter is >= '\u2E80' or '%' or 'm' or 'M' or 'W' ? 1
        : char.IsUpper(letter) || letter is 'w' or '<' or '>' or '=' or '&' or '#' or '+' ? 0.84
        : 0.64);

    /// <summary>Measures text for OxyPlot, and draws nothing.</summary>
    private sealed class TextWidths : RenderContextBase
    {
        public override int ClipCount => 0;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            (text ?? "").Split('\n') is var lines ? new(fontSize * lines.Max(WidthOf), 1.15 * fontSize * lines.Length) : default;

        public override void DrawLine(IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
            double[] dashArray, LineJoin lineJoin)
        {
        }

        public override void DrawPolygon(
            IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
                double[] dashArray, LineJoin lineJoin)
        {
        }

        public override void DrawText(
            ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
                HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
        {
        }

        public override void PushClip(OxyRect clippingRectangle)
        {
        }

        public override void PopClip()
        {
        }
    }
}
