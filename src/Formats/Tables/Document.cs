using System.Text.RegularExpressions;

namespace Lineup.Formats.Tables;

/// <summary>Settings and named tables: the form that every instance and plan has between bytes and objects.</summary>
internal sealed class Document
{
    /// <summary>
    /// In the file's order. The members of JSON's <c>options</c> are settings too: <c>timeLimit</c>, <c>gap</c>, <c>method</c>.
    /// </summary>
    public List<Setting> Settings { get; init; } = [];

    public List<Table> Tables { get; init; } = [];

    /// <summary>Whether an unknown column or table that resembles no known one is a person's note, to be named and passed over.</summary>
    public bool MayHoldNotes { get; set; }

    /// <summary>What the file's reader found wrong, to be reported with the faults of the content.</summary>
    public List<InputFault> Faults { get; init; } = [];

    /// <summary>What the file's reader passed over or guessed, for the result's messages.</summary>
    public List<string> Notes { get; init; } = [];

    /// <summary>What the file's reader found that may make this another question than the one meant.</summary>
    public List<string> Warnings { get; init; } = [];

    /// <summary>The units that the file's headers and cells named, once they agree, such as "distance in km".</summary>
    public List<string> Units { get; init; } = [];

    /// <summary>Text from outside the document, such as a sweep's changes, that may name own columns.</summary>
    public List<string> Mentioned { get; init; } = [];

    /// <summary>The rows of a sheet for people, on which a workbook opens. Other forms leave it out.</summary>
    public Cell[][] Summary { get; init; } = [];

    /// <summary>Cells that lead to a row of another table, in a workbook. Their text must be Lineup's own.</summary>
    public Dictionary<(string Table, int Row, int Column), (string Table, int Row)> Links { get; } = [];

    /// <summary>Whether warnings are faults.</summary>
    public bool IsStrict { get; set; }

    /// <summary>The document as sheets with a header each: the settings, if there are any, and then the tables.</summary>
    public IEnumerable<(string Name, IEnumerable<Cell[]> Rows)> Sheets()
    {
        if (Settings.Count > 0)
        {
            yield return ("settings", [["name", "value"], .. Settings.Select(setting => (Cell[])[setting.Name, .. setting.Values])]);
        }

        foreach (Table table in Tables)
        {
            yield return (table.Name, table.Lines());
        }
    }

    public Setting? FindSetting(string name) => Settings.Find(setting => Names.Same(setting.Name, name));

    public Table? FindTable(string name) => Tables.Find(table => Names.Same(table.Name, name));

    public double? Number(string setting) => FindSetting(setting)?.Values is [var cell] ? CellValues.AsNumber(cell) : null;

    public bool IsOn(string setting) => FindSetting(setting)?.Values is [var cell] && CellValues.AsFlag(cell) == true;

    /// <summary>Whether a column has anything but blanks and zeros.</summary>
    public bool HasValue(string table, string column) =>
        FindTable(table)?.Cells(column).Any(cell => cell is { IsBlank: false, Number: not 0 }) == true;

    /// <summary>Whether a rule, a scenario or <c>groupBy</c> names a column, in any case and spacing.</summary>
    public bool Mentions(string column)
    {
        IEnumerable<string> texts = Tables.Where(table => Names.Key(table.Name) is "rules" or "scenarios")
            .SelectMany(table => ((string[])["rule", "per", "among", "where", "copy", "column"]).SelectMany(table.Texts))
            .Concat(FindSetting("groupBy")?.Values.Select(cell => cell.ToString()) ?? []).Concat(Mentioned);
        string letters = string.Join(@"[\s_,-]*", Names.Key(column).Select(letter => Regex.Escape(letter.ToString())));
        return texts.Any(text => Regex.IsMatch(text, $@"(?<!\w){letters}(?!\w)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant));
    }
}

/// <summary>A named value, or a named list of values.</summary>
internal sealed record Setting(string Name, IReadOnlyList<Cell> Values, bool IsList = false)
{
    public Setting(string name, Cell value)
        : this(name, [value])
    {
    }

    /// <summary>Its place in the user's file, such as a sheet and cell.</summary>
    public string? Place { get; init; }
}
