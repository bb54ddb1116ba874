using System.Text.RegularExpressions;
using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>
/// Columns that hold several fields in each cell: <c>52.75, -1.47</c>, <c>POINT (-1.47 52.75)</c>, <c>30 x 20 x 10 cm</c>.
/// </summary>
internal static partial class CompoundColumns
{
    /// <summary>The header with a match for each part of such a column, where no other columns give those fields.</summary>
    public static Header Add(Header header, IReadOnlyList<SheetRow> top, Field[] fields, Document document)
    {
        for (int source = 0; source < header.Row.Cells.Length; source++)
        {
            string title = header.Row[source].ToString();
            string[] sample = [.. top.Where(row => row.Number > header.Row.Number).Select(row => row[source].Text).OfType<string>()];
            HeaderMatch[] others = [.. header.Matches.Where(match => match.Source != source)];
            Field[] absent = [.. fields.Where(field => others.All(match => match.Field != field))];
            if (header.Matches.Any(match => match.Source == source && !match.Field.IsNumeric)
                || (AsPlace(title, sample, absent, others) ?? AsSize(title, sample, absent, document)) is not var (parts, split))
            {
                continue;
            }

            header = header with
            {
                Matches =
                [
                    .. others,
                    .. parts.Select((field, index) => new HeaderMatch(source, field, HeaderKind.Everyday)
                    {
                        Part = cell => cell.Text is { } text && split(text) is { } all && all.Length == parts.Length ? all[index] : cell,
                    }),
                ],
            };
        }

        return header;
    }

    private static bool Mostly(string[] sample, Func<string, bool> test) => 2 * sample.Count(test) > sample.Length;

    private static (Field[], Func<string, string[]?>)? AsPlace(string title, string[] sample, Field[] absent, HeaderMatch[] others)
    {
        if (others.Any(match => Kinds.Of("", match.Field).IsCoordinate()))
        {
            return null;
        }

        if (Mostly(sample, Point().IsMatch))
        {
            bool isPlane =
                sample.SelectMany(text => FromWkt(text) ?? []).Any(part => Degrees.Parse(part) is not { Value: >= -180 and <= 360 });
            return Named(isPlane ? ["x", "y"] : ["lon", "lat"], FromWkt);
        }

        bool isEastFirst = EastFirst().IsMatch(title);
        return !Mostly(
            sample, text => FromPair(text) is [var one, var other] && (PlaceTitle().IsMatch(title) || (IsFine(one) && IsFine(other))))
            ? null
            : Named(isEastFirst ? ["lon", "lat"] : ["lat", "lon"], FromPair);

        (Field[], Func<string, string[]?>)? Named(string[] names, Func<string, string[]?> split) =>
            names.SelectMany(name => absent.Where(field => field.Name == name)).ToArray() is [_, _] found ? (found, split) : null;

        static bool IsFine(string part) => Degrees.Parse(part)?.Kind is not null || part.Split('.') is [_, { Length: >= 3 }];
    }

    /// <summary>The parts are in the order of the header's words or initials, or else in that of the parameters.</summary>
    private static (Field[], Func<string, string[]?>)? AsSize(string title, string[] sample, Field[] absent, Document document)
    {
        Field[] parameters = [.. absent.Where(field => field.IsParameter)];
        if (parameters.Length < 2 || !Mostly(sample, text => FromProduct(text)?.Length == parameters.Length))
        {
            return null;
        }

        Field[] ordered =
        [
            .. from word in Times().Split(Initials().Match(title).Value)
               from field in parameters.Where(
                   field => word.Trim() != "" && field.Name.StartsWith(word.Trim(), StringComparison.OrdinalIgnoreCase))
               select field,
        ];
        bool isNamed = ordered.Length == parameters.Length && ordered.Distinct().Count() == ordered.Length;
        if (!isNamed && !(document.FindSetting("rotate")?.Values.Count >= parameters.Length))
        {
            document.Warnings.Add($"'{title}' was read in the order {string.Join(" x ", parameters.Select(field => field.Name))}. "
                + "Put the order in the header, as in L x W x H.");
        }

        return (isNamed ? ordered : parameters, FromProduct);
    }

    private static string[]? FromWkt(string text) =>
        Point().Match(text) is { Success: true } match ? [match.Groups["x"].Value, match.Groups["y"].Value] : null;

    /// <summary>Two coordinates, parted in the first of these ways that leaves two.</summary>
    private static string[]? FromPair(string text)
    {
        text = text.Trim('(', ')', '[', ']', ' ');
        IEnumerable<string[]> ways = ((string[])[";", ", ", "/"]).Select(mark => text.Split(mark))
            .Append(AfterHemisphere().Split(text)).Append(text.Contains('.', StringComparison.Ordinal) ? text.Split(',') : [])
            .Append(text.Split(' '));
        return ways.Select(parts => Array.ConvertAll(parts, part => part.Trim()))
            .FirstOrDefault(parts => parts.Length == 2 && parts.All(part => Degrees.Parse(part) is { Value: >= -180 and <= 360 }));
    }

    /// <summary>Sides, of which those with no unit take the last one's.</summary>
    private static string[]? FromProduct(string text)
    {
        string[] parts = [.. Times().Split(text).Select(part => part.Trim())];
        string unit = parts[^1].TrimStart("0123456789., ".ToCharArray());
        return parts.All(part => part is [>= '0' and <= '9', ..])
            ? [.. parts.Select(part => char.IsAsciiDigit(part[^1]) ? part + unit : part)] : null;
    }

    [GeneratedRegex(@"^(?:SRID=\d+;)?POINT\s*Z?\s*\(\s*(?<x>[-+.\de]+)\s+(?<y>[-+.\de]+)[^()]*\)$", RegexOptions.IgnoreCase)]
    private static partial Regex Point();

    [GeneratedRegex(@"lat.*l(?:on|ng)|l(?:on|ng).*lat|[ck]oord|gps|position|location|geo|коорд", RegexOptions.IgnoreCase)]
    private static partial Regex PlaceTitle();

    [GeneratedRegex("l(?:on|ng).*lat", RegexOptions.IgnoreCase)]
    private static partial Regex EastFirst();

    [GeneratedRegex(@"(?<=[\d°'""′″] ?[NS])[ ,]*(?=\d)|[ ,]+(?=[EW] ?\d)")]
    private static partial Regex AfterHemisphere();

    [GeneratedRegex("[xX×х*]")]
    private static partial Regex Times();

    [GeneratedRegex(@"\p{L}+(?: ?[xX×*] ?\p{L}+)+")]
    private static partial Regex Initials();
}
