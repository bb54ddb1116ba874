using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>Matches what people write above a column, or beside a setting, to a field.</summary>
/// <param name="table">The table's name.</param>
/// <param name="fields">Its fields.</param>
/// <param name="given">The headers that the user named, by column.</param>
/// <param name="elsewhere">The fields that a matrix gives, for which no other word is taken.</param>
internal sealed class Headers(
    string table, IReadOnlyList<Field> fields, IReadOnlyDictionary<string, string> given, IEnumerable<Field> elsewhere)
{
    private const int LongestHeader = 60;

    public Headers(string table, IReadOnlyList<Field> fields)
        : this(table, fields, new Dictionary<string, string>(), [])
    {
    }

    /// <summary>
    /// What follows a name as its unit or a remark: <c>EUR</c> in <c>Fixed cost (EUR)</c>, <c>cm</c> in <c>Length, cm</c>.
    /// </summary>
    public static string UnitText(string header) => header[WithoutUnit(header).Length..].Trim(' ', '(', ')', '[', ']', ',', '*');

    /// <summary>The unit that a field's header names, in brackets, as its last words, or as all that it says: <c>Miles</c>.</summary>
    public static Unit? UnitOf(string header, Kind kind) => Unit.Parse(UnitText(header), kind)
        ?? Endings(WithoutUnit(header), kind).Select(split => split.Unit).FirstOrDefault();

    /// <summary>The one field that a text names.</summary>
    public Field? FieldOf(string text) => Match(new SheetRow(0, [text])).Matches is [var only] ? only.Field : null;

    /// <summary>The row that names most columns, or two rows that do so together, as <c>Unit</c> over <c>cost</c>.</summary>
    public Header Best(IReadOnlyList<SheetRow> top, Sheet sheet)
    {
        IEnumerable<SheetRow> joined = top.Zip(top.Skip(1))
            .Where(pair => pair.First.Number + 1 == pair.Second.Number)
            .Select(pair => Join(sheet.Spread(pair.First), pair.Second));
        Header best = top.Concat(joined).Select(Match).MaxBy(header => header.Score)!;
        return best.Score > 0 ? best : Match(top.First(row => row.Filled() >= 0.6 * top.Max(other => other.Filled())));
    }

    private static string WithoutUnit(string header) => header.AsSpan().IndexOfAny("([,*") is > 0 and var end ? header[..end] : header;

    /// <summary>
    /// Each way to part a header into a name and last words that are a unit, as in <c>Demand kg</c> and <c>cost_per_tonne</c>.
    /// </summary>
    private static IEnumerable<(string Name, Unit Unit)> Endings(string header, Kind kind) =>
        from at in Enumerable.Range(0, kind == Kind.None ? 0 : Math.Min(header.Length, LongestHeader))
        where at == 0 || header[at - 1] is ' ' or '_' || header[at] is '%' or '/'
            || (char.IsLower(header[at - 1]) && char.IsUpper(header[at]))
        let ending = header[at..].Trim()
        where ending is not ("min" or "Min" or "in") && (ending.Length > 1 || ending is not [>= 'A' and <= 'Z'])
        let unit = Unit.Parse(ending.Replace('_', ' '), kind, isWhole: true)
        where unit is not null && UnitAgreement.Suits(unit, kind) && (!ending.Any(char.IsDigit) || unit.Terms.Count > 0)
        select (header[..at], unit);

    private SheetRow Join(SheetRow upper, SheetRow lower) => lower with
    {
        Cells =
        [
            .. from column in Enumerable.Range(0, Math.Max(upper.Cells.Length, lower.Cells.Length))
               let both = $"{upper[column]} {lower[column]}".Trim()
               let isName = fields.Any(field => Names.Same(field.Name, WithoutUnit(both)))
                   || given.Values.Any(header => Names.Same(header, both))
               select isName ? both : lower[column].IsBlank ? upper[column] : lower[column],
        ],
    };

    private bool IsNameAndUnit(Field field, string text)
    {
        string key = Names.Key(text);
        string[] names = [.. Vocabulary.NamesOf(table, field.Name).Append(Names.Key(field.Name))
            .Where(name => key.StartsWith(name, StringComparison.Ordinal))];
        return names.Length > 0 && Endings(text, Kinds.Of(table, field)).Any(split => names.Contains(Names.Key(split.Name)));
    }

    /// <summary>The user's own word comes first, then the bare name, then the name with a unit, and last an everyday word.</summary>
    private Header Match(SheetRow row)
    {
        string[] texts = [.. row.Cells.Select(cell => cell.ToString())];
        var matches = new List<HeaderMatch>();
        Take(HeaderKind.Given, (field, text) => given.TryGetValue(field.Name, out string? header) && Names.Same(header, text));
        Take(HeaderKind.Proper, (field, text) => Names.Same(field.Name, text));
        Take(HeaderKind.Proper, (field, text) => Names.Same(field.Name, WithoutUnit(text)));
        Take(HeaderKind.Everyday, (field, text) =>
            !elsewhere.Contains(field) && Vocabulary.NamesOf(table, field.Name).Contains(Names.Key(WithoutUnit(text))));
        Take(HeaderKind.Everyday, (field, text) => !elsewhere.Contains(field) && IsNameAndUnit(field, WithoutUnit(text)));
        return new Header(row, [.. matches.OrderBy(match => match.Source)]);

        void Take(HeaderKind kind, Func<Field, string, bool> fits) => matches.AddRange(
        [
            .. from field in fields
               where !matches.Exists(match => match.Field == field) && (kind == HeaderKind.Given || !given.ContainsKey(field.Name))
               from source in Enumerable.Range(0, texts.Length)
               where texts[source] != "" && fits(field, texts[source]) && !matches.Exists(match => match.Source == source)
               select new HeaderMatch(source, field, kind),
        ]);
    }
}

internal enum HeaderKind
{
    Given,
    Proper,
    Everyday,
}

/// <summary>A sheet's column, from 0, and the field that it holds.</summary>
internal sealed record HeaderMatch(int Source, Field Field, HeaderKind Kind)
{
    /// <summary>Takes the field's part from a cell that holds several.</summary>
    public Func<Cell, Cell>? Part { get; init; }

    public Cell In(SheetRow row) => Part is null ? row[Source] : Part(row[Source]);
}

/// <summary>A row as a header.</summary>
internal sealed record Header(SheetRow Row, IReadOnlyList<HeaderMatch> Matches)
{
    public int Score => Matches.DistinctBy(match => match.Field).Sum(match => match.Kind == HeaderKind.Everyday ? 2 : 3);

    public IEnumerable<string> Texts => Row.Cells.Where(cell => !cell.IsBlank).Select(cell => cell.ToString());
}
