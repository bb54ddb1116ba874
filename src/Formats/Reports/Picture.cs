using OxyPlot;

namespace Lineup.Formats.Reports;

/// <summary>A figure of a report, which can draw itself for a page and for a phone.</summary>
/// <param name="title">What it shows.</param>
/// <param name="caption">How to read it.</param>
internal abstract class Picture(string title, string caption)
{
    /// <summary>The width of a report's text in pixels, on a laptop and on a phone.</summary>
    public const int Width = 872, PhoneWidth = 358;

    public string Title { get; set; } = title;

    public string Caption { get; set; } = caption;

    public List<(string Name, OxyColor Color)> Legend { get; } = [];

    /// <summary>SVG, or nothing if nothing was drawn. The style sheet shows the class <c>wide</c> or the class <c>narrow</c>.</summary>
    /// <param name="id">A prefix that keeps its ids apart from those of other pictures.</param>
    public abstract string ToSvg(string id);
}
