using System.IO.Compression;
using System.Text.Json;

namespace Lineup.Formats.Reports.Maps;

/// <summary>
/// The outlines of countries at 1:50 million: Natural Earth 4.1 (public domain), as the file <c>countries-50m.json</c> of
/// M. Bostock's world-atlas 2.0.2 (ISC licence) holds them in TopoJSON.
/// </summary>
internal static class Countries
{
    /// <summary>Each closed outline, in degrees east and north. A lake or an enclave is an outline within another.</summary>
    public static IReadOnlyList<(double X, double Y)[]> Rings { get; } = Load();

    private static List<(double X, double Y)[]> Load()
    {
        using var packed =
            new GZipStream(typeof(Countries).Assembly.GetManifestResourceStream("countries.json.gz")!, CompressionMode.Decompress);
        using var topology = JsonDocument.Parse(packed);
        JsonElement root = topology.RootElement;
        (double X, double Y) scale = Pair(root.GetProperty("transform").GetProperty("scale"));
        (double X, double Y) origin = Pair(root.GetProperty("transform").GetProperty("translate"));
        (double X, double Y)[][] arcs = [.. root.GetProperty("arcs").EnumerateArray().Select(Decode)];
        return
        [
            .. from country in root.GetProperty("objects").GetProperty("countries").GetProperty("geometries").EnumerateArray()
               from ring in RingsOf(country.GetProperty("arcs"))
               select ring.EnumerateArray().Select(arc => arc.GetInt32()).SelectMany(arc => arc >= 0 ? arcs[arc] : arcs[~arc].Reverse())
                   .ToArray(),
        ];

        // Each point of an arc is a step from the one before.
        (double X, double Y)[] Decode(JsonElement arc)
        {
            (double x, double y) = origin;
            return [.. arc.EnumerateArray().Select(Pair).Select(step => (x += step.X * scale.X, y += step.Y * scale.Y))];
        }
    }

    private static (double X, double Y) Pair(JsonElement pair) => (pair[0].GetDouble(), pair[1].GetDouble());

    private static IEnumerable<JsonElement> RingsOf(JsonElement arcs) =>
        arcs[0].ValueKind == JsonValueKind.Number ? [arcs] : arcs.EnumerateArray().SelectMany(RingsOf);
}
