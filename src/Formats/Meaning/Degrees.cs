using System.Globalization;
using System.Text.RegularExpressions;

namespace Lineup.Formats.Meaning;

/// <summary>Coordinates as maps and GPS units write them: <c>52.75°</c>, <c>1.47 W</c>, <c>N 52° 45' 00"</c>.</summary>
internal static partial class Degrees
{
    private const string Number = @"[0-9]+(?:[.,][0-9]+)?";

    /// <summary>The signed degrees, and the kind of coordinate that a hemisphere shows it to be.</summary>
    public static (double Value, Kind? Kind)? Parse(string text)
    {
        Match match = Coordinate().Match(text);
        double[] parts =
            [.. match.Groups["part"].Captures.Select(part => double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture))];
        string side = match.Groups["side"].Value.ToUpperInvariant();
        bool isNegative = match.Groups["minus"].Success;
        if (!match.Success || match.Groups["side"].Captures.Count > 1 || (isNegative && side is "N" or "E")
            || parts.Skip(1).Any(part => part >= 60) || !parts.SkipLast(1).All(double.IsInteger))
        {
            return null;
        }

        double value = parts.Reverse().Aggregate((finer, part) => part + (finer / 60));
        return (isNegative || side is "S" or "W" ? -value : value, side == "" ? null : side is "N" or "S" ? Kind.Latitude : Kind.Longitude);
    }

    /// <summary>Whether a header says that its degrees count southwards or westwards.</summary>
    public static bool IsReversed(string header) => SouthOrWest().IsMatch(header);

    [GeneratedRegex(
        @"^(?<side>[NSEW])?\s*(?:(?<minus>[-−])|\+)?(?<part>" + Number + @")(?:(?:\s*[°º˚:]\s*|\s+)(?<part>" + Number
        + @")(?:(?:\s*['′’:]\s*|\s+)(?<part>" + Number + @"))?)?\s*[°º˚'′’""″”]*\s*(?<side>[NSEW])?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Coordinate();

    [GeneratedRegex(@"[(\[,]\s*(?:°|deg(?:rees)?\.?)?\s*(?:S|W|south|west)\s*[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex SouthOrWest();
}
