using Lineup.Formats.Files;
using Lineup.Formats.Meaning;
using Lineup.Formats.Sheets;
using Lineup.Formats.Tables;

namespace Lineup.Functions.Drafts;

/// <summary>One raw table, as a file or a sheet, and the guesses at what it holds. A planner sees every guess before it is used.</summary>
/// <param name="Name">How a <see cref="Reading"/> names it.</param>
/// <param name="Sheet">Its cells.</param>
internal sealed record Source(string Name, Sheet Sheet)
{
    /// <summary>The table that a planner is likeliest to have alone, for the problems that can do with one.</summary>
    private static readonly string[] Usual = ["customers", "demands", "stock"];

    /// <summary>What the columns of a parcel's or a part's sides are called.</summary>
    private static readonly string[] Sides = ["length", "width", "height", "depth", "diameter", "thickness", "l", "w", "h"];

    private IReadOnlyList<SheetRow> Top { get; } = Sheet.Glance();

    /// <summary>Whether it has the setting that makes its file a whole instance.</summary>
    public bool NamesAProblem => Vocabulary.MeansTable(Sheet.Name, "settings")
        || (Top.Any(row => row.Cells.Any(cell => Names.Same(cell.ToString(), "problem")))
            && Top.Any(row => row.Cells.Any(cell => ProblemFormats.All.Any(format => Names.Same(cell.ToString(), format.Name)))));

    /// <exception cref="InvalidInputException">It is no file of tables.</exception>
    public static IEnumerable<Source> In(SentFile file)
    {
        string name = file.Name ?? "instance";
        List<Sheet> sheets = TableFiles.Sheets(file.Bytes, name, out _);
        return sheets.Select(sheet => new Source(sheets.Count == 1 ? name : $"{name}#{sheet.Name}", sheet))
            .Where(source => source.Top.Count > 0);
    }

    /// <summary>Gives each source the table that suits it best, the surest first. Each table is given once.</summary>
    public static Dictionary<string, string?> GuessTables(IReadOnlyList<Source> sources, Schema schema)
    {
        var tables = new Dictionary<string, string?>();
        foreach ((Source source, TableSchema table, int score) in sources
            .SelectMany(_ => schema.Tables, (source, table) => (Source: source, Table: table, Score: source.Suits(table)))
            .OrderByDescending(guess => guess.Score))
        {
            if (score > 0 && !tables.ContainsValue(table.Name))
            {
                tables.TryAdd(source.Name, table.Name);
            }
        }

        return sources.ToDictionary(source => source.Name, string? (source) => tables.GetValueOrDefault(source.Name) ?? "");
    }

    public Header HeaderAs(string table, IReadOnlyList<Field> fields, IReadOnlyDictionary<string, string> given) =>
        new Headers(table, fields, given, []).Best(Top, Sheet);

    public IEnumerable<SheetRow> RowsUnder(Header header) => Top.Where(row => row.Number > header.Row.Number);

    /// <summary>The headers that name a side, without their units.</summary>
    public IEnumerable<string> GuessSides() =>
        HeaderAs("", [], new Dictionary<string, string>()).Texts.Select(text => text.Split('(', '[', ',', ' ', '_')[0])
            .Where(word => Sides.Contains(word, StringComparer.OrdinalIgnoreCase))
            .Distinct();

    /// <summary>
    /// Headers for the columns that a table needs and that no word names: for an id or a name, the first free column of text; and
    /// for a quantity, the one free column of figures.
    /// </summary>
    public Dictionary<string, string> GuessColumns(string table, IReadOnlyList<Field> fields)
    {
        var guesses = new Dictionary<string, string>();
        Header header = HeaderAs(table, fields, guesses);
        List<int> free = [.. Enumerable.Range(0, header.Row.Cells.Length)
            .Where(column => !header.Row[column].IsBlank && header.Matches.All(match => match.Source != column))];
        foreach (Field field in fields.Where(field => header.Matches.All(match => match.Field != field) && IsWanted(table, field)))
        {
            List<int> fitting = free.FindAll(column => HasFigures(header, column) == field.IsNumeric);
            if (fitting.Count == 1 || (fitting.Count > 1 && !field.IsNumeric))
            {
                guesses[field.Name] = header.Row[fitting[0]].ToString();
                free.Remove(fitting[0]);
            }
        }

        return guesses;
    }

    /// <summary>A row of a register is one vehicle, so a further figure there is a price or a mileage, and no count.</summary>
    private static bool IsWanted(string table, Field field) =>
        field.Required || field.Name == "id" || (field is { IsExpected: true, Default: not null } && table != "stock");

    private bool HasFigures(Header header, int column) =>
        RowsUnder(header).Select(row => row[column]).Where(cell => !cell.IsBlank).ToList() is [_, ..] cells
        && cells.TrueForAll(cell => CellValues.AsNumber(cell) is not null || NumberText.Parse(cell.ToString()).IsAmbiguous);

    private int Suits(TableSchema table)
    {
        Header header = HeaderAs(table.Name, table.Columns, new Dictionary<string, string>());
        int missing = table.Columns.Count(field => field.Required && header.Matches.All(match => match.Field != field));
        bool isUsual = Usual.Contains(table.Name) && table.Columns[0].Name != "customer";
        return (Vocabulary.MeansTable(Sheet.Name, table.Name) ? 20 : 0) + header.Score - missing + (isUsual ? 5 : table.Required ? 3 : 0);
    }
}
