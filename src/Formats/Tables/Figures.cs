using System.Globalization;
using System.Text;

namespace Lineup.Formats.Tables;

/// <summary>Numbers and names as a person reads them in a summary or a report. Files for programs keep every digit.</summary>
internal static class Figures
{
    private const string None = "none";

    /// <summary>Two decimals, or five significant digits where that is more; thousands are grouped.</summary>
    public static string Amount(double? value) => value is { } number ? Fixed(number, Decimals(number, 5)) : None;

    /// <summary>Three significant digits or the whole number, for a label on a chart.</summary>
    public static string Brief(double value) =>
        Math.Abs(value) >= 10 ? Amount(Math.Round(value, Math.Abs(value) >= 100 ? 0 : 1)) : Fixed(value, Decimals(value, 3));

    /// <summary>A million or more as people say it, such as 100.6 M. Anything less is shown in another way.</summary>
    public static string Spoken(double value, Func<double, string> otherwise) => Math.Abs(value) switch
    {
        < 1e6 or >= 1e15 or double.NaN => otherwise(value),
        < 999.95e6 => $"{Amount(Math.Round(value / 1e6, Math.Abs(value) < 1e7 ? 2 : 1))} M",
        _ => $"{Amount(Math.Round(value / 1e9, 2))} bn",
    };

    public static string Percent(double? share) => share switch
    {
        null => None,
        > 0 and < 1e-6 => "under 0.0001 %",
        _ => (100 * share.Value).ToString(Math.Abs(share.Value) < 0.001 ? "0.####" : "#,0.##", CultureInfo.InvariantCulture) + " %",
    };

    public static string Duration(double seconds) => seconds switch
    {
        < 0.001 => "under 1 ms",
        < 1 => FormattableString.Invariant($"{seconds * 1000:0} ms"),
        < 120 => FormattableString.Invariant($"{seconds:0.0} s"),
        _ => FormattableString.Invariant($"{seconds / 60:0.0} min"),
    };

    public static string Text(Cell cell) =>
        cell.Number is { } number ? Amount(number) : cell.Flag is { } flag ? flag ? "yes" : "no" : cell.ToString();

    /// <summary>The first rows of a column. Its numbers share their decimals, so that the points line up.</summary>
    public static (string[] Texts, bool IsNumeric) Column(Table table, int column, int rows)
    {
        Cell[] cells = [.. Enumerable.Range(0, rows).Select(row => table[row, column])];
        int decimals = 0;
        bool isNumeric = false;
        foreach (Cell cell in cells)
        {
            if (cell.Number is { } number)
            {
                isNumeric = true;
                decimals = Math.Max(decimals, IsPlain(number) ? Decimals(number, 3) : 0);
            }
        }

        return ([.. cells.Select(cell => cell.Number is { } number ? Fixed(number, decimals) : Text(cell))], isNumeric);
    }

    /// <summary>A name of the file format as words: <c>unitCost</c> is "Unit cost". Any other text stays as it is.</summary>
    public static string Heading(string name)
    {
        name = name switch
        {
            "costPotential" => "costOfTheLastUnit",
            "outputPotential" => "outputOfTheLastUnit",
            _ when name.StartsWith("costPotential (", StringComparison.Ordinal) => "costOfTheLastUnit" + name["costPotential".Length..],
            _ => name,
        };
        if (name.IndexOf(" (", StringComparison.Ordinal) is > 0 and var label)
        {
            return Heading(name[..label]) + name[label..];
        }

        if (name is not [>= 'a' and <= 'z', ..] || !name.All(char.IsAsciiLetter))
        {
            return name;
        }

        var words = new StringBuilder();
        foreach (char letter in name)
        {
            words.Append(char.IsUpper(letter) ? " " : "").Append(char.ToLowerInvariant(letter));
        }

        return Capitalize(words.ToString());
    }

    public static string Capitalize(string text) => text == "" ? text : char.ToUpperInvariant(text[0]) + text[1..];

    public static string Shorten(string text, int most) =>
        text.Length <= most ? text : text[..(char.IsHighSurrogate(text[most - 2]) ? most - 2 : most - 1)] + "…";

    /// <summary>Shortens names. Those that would then read alike show their start, and the place where they differ.</summary>
    public static string[] Distinguish(IReadOnlyList<string> names, int most)
    {
        ILookup<string, string> alike = names.Distinct().ToLookup(name => Shorten(name, most));
        return [.. names.Select(name => Apart(name, alike[Shorten(name, most)]))];

        string Apart(string name, IEnumerable<string> rivals)
        {
            int shared =
                rivals.Where(other => other != name).Select(other => name.AsSpan().CommonPrefixLength(other)).DefaultIfEmpty().Max();
            int from = Math.Clamp(shared - (most / 4), 0, Math.Max(0, name.Length - (most - (most / 3))));
            return shared == 0 || name.Length <= most ? Shorten(name, most)
                : Shorten(name, most / 3) + Shorten(name[(char.IsLowSurrogate(name[from]) ? from + 1 : from)..], most - (most / 3));
        }
    }

    private static bool IsPlain(double number) => number == 0 || Math.Abs(number) is >= 1e-6 and < 1e15;

    private static string Fixed(double number, int decimals) =>
        (number + 0.0).ToString(IsPlain(number) ? $"N{decimals}" : "0.####e+0", CultureInfo.InvariantCulture);

    /// <summary>The decimals that show this many significant digits, and at least cents, less those that would be zeros.</summary>
    private static int Decimals(double number, int digits)
    {
        if (number == 0 || !IsPlain(number))
        {
            return 0;
        }

        int decimals = Math.Max(2, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(number))));
        double rounded = Math.Round(number, decimals);
        while (decimals > 0 && Math.Round(number, decimals - 1) == rounded)
        {
            decimals--;
        }

        return decimals == 1 && Math.Abs(number) >= 1000 ? 2 : decimals;
    }
}
