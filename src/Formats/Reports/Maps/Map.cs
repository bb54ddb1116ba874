using System.Text;
using System.Xml.Linq;
using Lineup.Formats.Tables;
using OxyPlot;
using static System.FormattableString;

namespace Lineup.Formats.Reports.Maps;

/// <summary>
/// Places on the Earth, over its coasts and borders, or on a plane. Draw in degrees east and north, or in the plane's own units.
/// The shapes are drawn once and shrink with the page; the names and the scale are set anew for a phone.
/// </summary>
internal sealed class Map : Picture
{
    private const double Tallest = 700, Lowest = 380, Margin = 44;

    /// <summary>In km. Across less, the coasts are too coarse to show which side of them a place is on.</summary>
    private const double NarrowestWithLand = 80;

    private readonly Projection? projection;
    private readonly (double X, double Y) middle;
    private readonly double pixels;
    private readonly double height;
    private readonly List<XElement> shapes = [];
    private readonly List<((double X, double Y) At, string Text, bool IsMajor, double Clearance)> names = [];

    /// <param name="title">What it shows.</param>
    /// <param name="caption">How to read it.</param>
    /// <param name="places">What must be in view.</param>
    /// <param name="isGeographic">Whether the places are on the Earth.</param>
    public Map(string title, string caption, IReadOnlyList<(double X, double Y)> places, bool isGeographic)
        : base(title, caption)
    {
        projection = isGeographic ? new Projection(places) : null;
        (double X, double Y)[] flat = [.. places.Select(place => projection?.Of(place) ?? place)];
        (double left, double right, double bottom, double top) =
            (flat.Min(at => at.X), flat.Max(at => at.X), flat.Min(at => at.Y), flat.Max(at => at.Y));
        double least = right - left + top - bottom is > 1e-9 and var extent ? 1e-3 * extent : isGeographic ? 200 : 1;
        middle = ((left + right) / 2, (bottom + top) / 2);
        pixels = Math.Min((Width - (3 * Margin)) / Math.Max(right - left, least), (Tallest - (2 * Margin)) / Math.Max(top - bottom, least));
        height = Math.Round(Math.Max(Lowest, ((top - bottom) * pixels) + (2 * Margin)));
    }

    /// <summary>The unit of the scale bar, and its length in km or in the plane's units.</summary>
    public (string Name, double Length) Unit { get; init; } = ("km", 1);

    public bool Shows((double X, double Y) place) => At(place) is var (x, y) && x is > 4 and < Width - 4 && y > 4 && y < height - 4;

    /// <summary>Lines of one colour, with a thickness in pixels. Across the world they follow great circles.</summary>
    public void Lines(IEnumerable<((double X, double Y) From, (double X, double Y) To)> lines, OxyColor color, double thickness) =>
        Add(string.Concat(lines.Select(line => projection?.IsWorld == true
            ? string.Concat(projection.GreatCircle(line.From, line.To).Select(part => Path(part.Select(OnPage))))
            : Path([At(line.From), At(line.To)]))), null, color, thickness);

    /// <summary>All that lies a distance from a place, in km or in the plane's units.</summary>
    public void Ring((double X, double Y) centre, double radius, OxyColor color)
    {
        (double sin, double cos) = Math.SinCos(Math.Min(radius / Projection.EarthRadius, Math.PI / 2));
        (double sinNorth, double cosNorth) = double.SinCosPi(centre.Y / 180);
        Add(Path(Enumerable.Range(0, 61).Select(step => At(Towards(double.SinCosPi(step / 30.0))))), null, color, 1);

        (double, double) Towards((double Sin, double Cos) bearing)
        {
            double north = Math.Clamp((sinNorth * cos) + (cosNorth * sin * bearing.Cos), -1, 1);
            return projection is null ? (centre.X + (radius * bearing.Sin), centre.Y + (radius * bearing.Cos))
                : (centre.X + (180 * double.Atan2Pi(bearing.Sin * sin * cosNorth, cos - (sinNorth * north))), 180 * double.AsinPi(north));
        }
    }

    /// <summary>Circles, squares, triangles or crosses, of a radius in pixels.</summary>
    public void Marks(
        IEnumerable<((double X, double Y) Place, double Radius)> marks, MarkerType shape, OxyColor? fill, OxyColor? outline = null)
    {
        var path = new StringBuilder();
        foreach (((double X, double Y) place, double r) in marks)
        {
            (double x, double y) = At(place);
            path.Append(Invariant(shape switch
            {
                MarkerType.Square => (FormattableString)$"M{x - r:0.#} {y - r:0.#}h{2 * r:0.#}v{2 * r:0.#}h{-2 * r:0.#}z",
                MarkerType.Triangle => $"M{x:0.#} {y - r:0.#}l{r:0.#} {1.7 * r:0.#}h{-2 * r:0.#}z",
                MarkerType.Cross => $"M{x - r:0.#} {y - r:0.#}l{2 * r:0.#} {2 * r:0.#}m0 {-2 * r:0.#}l{-2 * r:0.#} {2 * r:0.#}",
                _ => $"M{x - r:0.#} {y:0.#}a{r:0.#} {r:0.#} 0 1 0 0 -.1z",
            }));
        }

        Add(path.ToString(), fill, outline, 1.3);
    }

    /// <summary>Names a place, if there is room beside the names that came before. The clearance is its mark's radius.</summary>
    public void Name((double X, double Y) place, string text, bool isMajor, double clearance) =>
        names.Add((At(place), Chart.Literal(text, 28), isMajor, clearance));

    public override string ToSvg(string id)
    {
        bool hasLand = projection is not null && Width / pixels >= NarrowestWithLand;
        return new XElement(
            "svg",
            Attributes(("viewBox", Invariant($"0 0 {Width} {height}")), ("class", "map"), ("role", "img"), ("aria-label", Title)),
            new XElement("rect", Attributes(("width", Width), ("height", height), ("fill", hasLand ? "#e3edf5" : "#fafaf7"))),
            hasLand ? new XElement("path",
                Attributes(("class", "land"), ("d", Land()), ("fill", "#fafaf7"), ("stroke", "#b4bec9"), ("stroke-width", 0.7))) : null,
            shapes,
            Lettering("wide", 12),
            Lettering("narrow", 11.0 * Width / PhoneWidth)).ToString(SaveOptions.DisableFormatting);
    }

    private static IEnumerable<XAttribute> Attributes(params (string Name, object Value)[] pairs) =>
        pairs.Select(pair => new XAttribute(pair.Name, pair.Value is double number ? Math.Round(number, 2) : pair.Value));

    private static string Path(IEnumerable<(double X, double Y)> points) =>
        "M" + string.Join(' ', points.Select(point => Invariant($"{point.X:0.#} {point.Y:0.#}")));

    private (double X, double Y) At((double X, double Y) place) => OnPage(projection?.Of(place) ?? place);

    private (double X, double Y) OnPage((double X, double Y) flat) =>
        ((Width / 2.0) + ((flat.X - middle.X) * pixels), (height / 2) - ((flat.Y - middle.Y) * pixels));

    private void Add(string path, OxyColor? fill, OxyColor? stroke, double thickness)
    {
        if (path != "")
        {
            shapes.Add(new XElement("path", Attributes(
                ("d", path), ("fill", fill?.Css() ?? "none"), ("fill-opacity", (fill?.A ?? 0) / 255.0), ("stroke", stroke?.Css() ?? "none"),
                ("stroke-opacity", (stroke?.A ?? 0) / 255.0), ("stroke-width", thickness))));
        }
    }

    /// <summary>
    /// The outlines that come into view. What lies outside is pressed onto a frame around the picture, where it leaves the inside
    /// as it was, and points within a pixel of each other are one.
    /// </summary>
    private string Land()
    {
        const double Frame = 5;
        var path = new StringBuilder();
        foreach (IEnumerable<(double X, double Y)> outline in Countries.Rings.SelectMany(projection!.Outlines))
        {
            var kept = new List<(double X, double Y)>();
            foreach ((double x, double y) in outline.Select(OnPage))
            {
                (double X, double Y) at = (Math.Clamp(x, -Frame, Width + Frame), Math.Clamp(y, -Frame, height + Frame));
                if (kept is [.., var before, var last]
                    && ((at.X != x && last.X == at.X && before.X == at.X) || (at.Y != y && last.Y == at.Y && before.Y == at.Y)))
                {
                    kept[^1] = at;
                }
                else if (kept.Count == 0 || double.Hypot(at.X - kept[^1].X, at.Y - kept[^1].Y) > 1.2)
                {
                    kept.Add(at);
                }
            }

            path.Append(kept.Count > 3 ? Path(kept) + "z" : "");
        }

        return path.ToString();
    }

    /// <summary>The scale bar, and each name on the first side of its place where it covers no other name and no major place.</summary>
    private XElement Lettering(string style, double size)
    {
        var group = new XElement("g", Attributes(("class", style), ("font-size", size), ("text-anchor", "middle")));
        List<OxyRect> taken = [.. names.Where(name => name.IsMajor).Select(name => new OxyRect(name.At.X - 4, name.At.Y - 4, 8, 8))];
        if (projection?.IsWorld != true)
        {
            double most = Width / 5.0 / pixels / Unit.Length, power = Math.Pow(10, Math.Floor(Math.Log10(most)));
            double length = power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1), bar = length * Unit.Length * pixels;
            string label = $"{Figures.Amount(length)} {Unit.Name}".TrimEnd();
            group.Add(new XElement("path", Attributes(
                ("d", Invariant($"M16 {height - 20}v6h{bar:0.#}v-6")), ("fill", "none"), ("stroke", Palette.Soft.Css()))));
            Write(new OxyRect(16, height - 20 - size, Math.Max(bar, size * Svg.WidthOf(label)), size), label, false);
        }

        foreach (((double x, double y), string text, bool isMajor, double clearance) in names)
        {
            (double wide, double gap) = (size * Svg.WidthOf(text) * (isMajor ? 1 : 0.92), clearance + 2);
            OxyRect[] sides =
            [
                new(x - (wide / 2), y - gap - size, wide, size), new(x - (wide / 2), y + gap, wide, size),
                new(x + gap, y - (size / 2), wide, size), new(x - gap - wide, y - (size / 2), wide, size),
            ];
            foreach (OxyRect box in sides.Where(IsFree).Take(1))
            {
                Write(box, text, isMajor);
            }
        }

        return group;

        bool IsFree(OxyRect box) => box.Left > 4 && box.Right < Width - 4 && box.Top > 4 && box.Bottom < height - 4
            && !taken.Exists(other => other.Intersect(box) is { Width: > 0, Height: > 0 });

        void Write(OxyRect box, string text, bool isMajor)
        {
            taken.Add(box.Inflate(1, 1));
            group.Add(new XElement("text", text, Attributes(
                ("x", box.Center.X), ("y", box.Bottom - (0.18 * size)), ("class", "label"), ("font-weight", isMajor ? "bold" : "normal"),
                ("fill", (isMajor ? Palette.Ink : Palette.Soft).Css()))));
        }
    }
}
