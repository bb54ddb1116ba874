using System.Globalization;
using System.Text.RegularExpressions;

namespace Lineup.Formats.Meaning;

/// <summary>One word of a unit. Terms of one dimension convert into each other by their sizes.</summary>
/// <param name="Name">How messages write it.</param>
/// <param name="Dimension">Such as <c>mass</c>. Each currency, and each kind of package, is a dimension of its own.</param>
/// <param name="Size">In the dimension's base unit.</param>
internal sealed record Term(string Name, string Dimension, double Size)
{
    public const string Length = "length";
    public const string Calendar = "calendar";

    /// <summary>Hours and days are apart from weeks and years, since only the planner knows how many of them are worked.</summary>
    public const string Clock = "clock";
    public const string Day = "day";

    public bool IsCurrency { get; init; }

    /// <summary>Whether it follows "per".</summary>
    public bool Divides { get; init; }

    public bool IsTime => Dimension is Calendar or Clock or Day;

    /// <summary>A sign such as $ has the dimensions of all the currencies that use it.</summary>
    public bool ConvertsTo(Term other) => Dimension.Split(' ').Intersect(other.Dimension.Split(' ')).Any();
}

/// <summary>A unit as people write it in a header or beside a number: <c>t/week</c>, <c>kEUR</c>, <c>€ per 100 km</c>, <c>%</c>.</summary>
/// <param name="Text">As it was typed.</param>
/// <param name="Terms">Its known words.</param>
/// <param name="Scale">A multiple that goes with no term, as in <c>(000)</c>.</param>
/// <param name="IsPercent">Whether it is per cent.</param>
internal sealed partial record Unit(string Text, IReadOnlyList<Term> Terms, double Scale, bool IsPercent)
{
    private const string Codes = "USD EUR GBP CHF JPY CNY INR RUB UAH KZT KGS BYN PLN CZK SEK NOK DKK CAD AUD NZD HKD SGD BRL MXN ZAR HUF "
        + "RON AED KRW";

    /// <summary>A dimension, a size and the words for it, of which the first is its name. A final s is understood.</summary>
    private static readonly (string Dimension, double Size, string Words)[] Measures =
    [
        (Term.Length, 1e-3, "mm millimetre millimeter мм"), (Term.Length, 1e-2, "cm centimetre centimeter см"),
        (Term.Length, 1, "m metre meter м"), (Term.Length, 1e3, "km kilometre kilometer км"), (Term.Length, 0.0254, "inch inches \""),
        (Term.Length, 0.3048, "ft foot feet"), (Term.Length, 0.9144, "yd yard"), (Term.Length, 1609.344, "miles mile mi meilen"),
        (Term.Length, 1852, "nmi"),
        ("mass", 1e-3, "g gram"), ("mass", 1, "kg kilo kilogram кг"), ("mass", 1e3, "t tonne ton tonnen mt т"),
        ("mass", 1e6, "kt kilotonne"), ("mass", 0.45359237, "lb"), ("mass", 0.028349523125, "oz ounce"),
        ("volume", 1e-3, "ml"), ("volume", 1, "litres l litre liter л"), ("volume", 100, "hl hectolitre"), ("volume", 1e3, "m3 cbm м3"),
        ("volume", 3.785411784, "gallons gal gallon"), ("volume", 28.316846592, "ft3 cuft"),
        ("volume", 158.987294928, "barrels bbl barrel"),
        ("energy", 1, "kWh"), ("energy", 1e3, "MWh"), ("energy", 1e6, "GWh"),
        ("power", 1, "kW"), ("power", 1e3, "MW"),
        ("pieces", 1, "pieces piece pc ea stück stk шт"), ("pieces", 12, "dozen"), ("pallets", 1, "pallets pallet plt paletten"),
        ("cases", 1, "cases case carton box boxes"), ("loads", 1, "truckloads truckload truck load trip"), ("TEU", 1, "TEU"),
        (Term.Calendar, 1, "year yr annum jahr jahre an année año год лет"), (Term.Calendar, 1.0 / 4, "quarter qtr quartal"),
        (Term.Calendar, 1.0 / 12, "month mo mth monat monate mois mes месяц мес"), (Term.Calendar, 1.0 / 52, "week wk woche semaine"),
        (Term.Day, 1, "day d tag jour сутки"), (Term.Clock, 60, "hour h hr stunde"), (Term.Clock, 1, "minute min"),
        (Term.Clock, 1.0 / 60, "second sec"),
    ];

    private static readonly (string Dimension, double Size, string Words)[] Currencies =
    [
        .. Codes.Split(' ').Where(code => code != "KGS").Select(code => (code, 1.0, code)),
        ("EUR", 1, "€ euro"), ("GBP", 1, "£"), ("USD CAD AUD NZD HKD SGD MXN BRL", 1, "$ dollar"), ("JPY CNY", 1, "¥"), ("INR", 1, "₹"),
        ("RUB", 1, "₽ руб"), ("UAH", 1, "₴ грн"), ("PLN", 1, "zł"), ("CZK", 1, "Kč"), ("SEK NOK DKK", 1, "kr"), ("GBP", 0.01, "pence"),
        ("EUR USD CAD AUD NZD", 0.01, "cents cent ct ¢"),
    ];

    private static readonly Dictionary<string, Term> Known = new(
        from row in Measures.Concat(Currencies)
        let words = row.Words.Split(' ')
        from word in words
        select KeyValuePair.Create(word, new Term(words[0], row.Dimension, row.Size) { IsCurrency = Currencies.Contains(row) }),
        StringComparer.OrdinalIgnoreCase);

    private static readonly Dictionary<string, double> Multiples = new (double Size, string Words)[]
    {
        (1e3, "k thousand thousands tsd тыс 000 000s"), (1e6, "mn mio mln million millions млн"), (1e9, "bn billion billions"),
    }.SelectMany(row => row.Words.Split(' '), (row, word) => (word, row.Size)).ToDictionary();

    /// <summary>Reads a unit up to its first unknown word.</summary>
    /// <param name="text">The unit.</param>
    /// <param name="kind">What it measures, since <c>m</c> is millions of money and metres of anything else.</param>
    /// <param name="isWhole">Whether an unknown word makes it no unit at all.</param>
    public static Unit? Parse(string text, Kind kind, bool isWhole = false)
    {
        string[] words = [.. Tokens().Matches(Spelled(text)).Select(match => match.Value)];
        var terms = new List<Term>();
        (double scale, bool divides, bool isPercent) = (1, false, false);
        foreach ((int index, string word) in words.Index())
        {
            bool isMoney = kind.IsMoney() && !divides;
            if (word is "/" or "per" or "pro" or "je" or "par" or "por")
            {
                divides = true;
            }
            else if (word is "%" or "percent" or "pct")
            {
                isPercent = true;
            }
            else if (MultipleOf(word, isMoney) is { } multiple)
            {
                // A multiple after its term, as in "EUR 000", belongs to it.
                if (!divides && terms is [var last])
                {
                    terms[0] = Times(last, multiple);
                }
                else
                {
                    scale *= divides ? 1 / multiple : multiple;
                }
            }
            else if (TermOf(word == "in" && index + 1 == words.Length ? "inch" : word, isMoney) is { } term)
            {
                bool takesScale = divides ? scale < 1 : scale > 1;
                terms.Add((takesScale ? Times(term, divides ? 1 / scale : scale) : term) with { Divides = divides });
                scale = takesScale ? 1 : scale;
            }
            else if (word is not ("in" or "of" or "unit" or "units" or "us"))
            {
                if (isWhole)
                {
                    return null;
                }

                break;
            }
        }

        return terms.Count > 0 || scale != 1 || isPercent ? new Unit(text.Trim(), terms, scale, isPercent) : null;
    }

    public static Term TermNamed(string word) => Known[word];

    private static Term Times(Term term, double multiple) =>
        term with { Name = $"{multiple.ToString("N0", CultureInfo.InvariantCulture)} {term.Name}", Size = term.Size * multiple };

    private static double? MultipleOf(string word, bool isMoney) => word switch
    {
        "m" or "mm" when isMoney => 1e6,
        "100" or "1000" => double.Parse(word, CultureInfo.InvariantCulture),
        _ => Multiples.TryGetValue(word, out double multiple) ? multiple : null,
    };

    /// <summary>A word, its singular, or a currency with a letter for its multiple, as in kEUR, TEUR and MUSD.</summary>
    private static Term? TermOf(string word, bool isMoney) =>
        Known.GetValueOrDefault(word) ?? (word is [_, _, .., 's'] ? Known.GetValueOrDefault(word[..^1]) : null)
        ?? (isMoney && word is ['k' or 't' or 'm', _, _, ..] && Known.GetValueOrDefault(word[1..]) is { IsCurrency: true } currency
            ? Times(currency, word[0] == 'm' ? 1e6 : 1e3)
            : null);

    /// <summary>Spells out the abbreviations that are more or less than one word.</summary>
    private static string Spelled(string text) => Abbreviations().Replace(text.ToLowerInvariant(), match => match.Value switch
    {
        "³" => "3",
        "tkm" => "t km",
        "per cent" => "%",
        ['1', ..] => "1000",
        ['c', 'o', ..] => " ",
        _ => "/year",
    });

    [GeneratedRegex(@"³|\btkm\b|\bper cent\b|\b1[,. ]000\b|co[2₂][ -]?(?:eq?)?\b|\bp\. ?a\b\.?|\bpa\b|\bannual(?:ly)?\b|/a\b")]
    private static partial Regex Abbreviations();

    [GeneratedRegex(@"\p{L}+3?|\p{Sc}|[%/""]|\d+s?")]
    private static partial Regex Tokens();
}
