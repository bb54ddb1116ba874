using OxyPlot;

namespace Lineup.Formats.Reports;

/// <summary>The colours of the charts.</summary>
internal static class Palette
{
    public static readonly OxyColor Ink = OxyColor.Parse("#1c2733");
    public static readonly OxyColor Soft = OxyColor.Parse("#566372");
    public static readonly OxyColor Rule = OxyColor.Parse("#e4e9ef");
    public static readonly OxyColor Grey = OxyColor.Parse("#98a3b0");
    public static readonly OxyColor Blue = OxyColor.Parse("#2f6db3");
    public static readonly OxyColor Orange = OxyColor.Parse("#e08a1e");
    public static readonly OxyColor Green = OxyColor.Parse("#2a9d73");
    public static readonly OxyColor Red = OxyColor.Parse("#c8483d");

    private static readonly OxyColor[] Series =
        [Blue, Orange, Green, Red, .. "#8661b5 #3fb2cf #8c6239 #d873ae #97a326 #1f3a5f #d9b81c #17685a".Split(' ').Select(OxyColor.Parse)];

    /// <summary>How many series can be told apart.</summary>
    public static int Count => Series.Length;

    public static OxyColor At(int index) => Series[index % Series.Length];

    public static OxyColor Pale(this OxyColor color) => OxyColor.Interpolate(color, OxyColors.White, 0.68);

    public static OxyColor Sheer(this OxyColor color) => OxyColor.FromAColor(130, color);

    public static string Css(this OxyColor color) => $"#{color.R:x2}{color.G:x2}{color.B:x2}";
}
