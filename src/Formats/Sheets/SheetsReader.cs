using Lineup.Formats.Problems;
using Lineup.Formats.Results;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>Turns the sheets of a workbook, or a set of CSV files, into a document. The <c>problem</c> setting says which tables to look for.</summary>
internal sealed class SheetsReader
{
    private readonly Document document = new() { MayHoldNotes = true };
    private readonly SheetValues values = new();
    private readonly List<Sheet> unread;

    private SheetsReader(IEnumerable<Sheet> sheets) => unread = [.. sheets];

    /// <param name="sheets">The sheets. One that is no table of the problem is named, and never enumerated.</param>
    /// <param name="schemaOf">The settings and tables to expect for a problem.</param>
    /// <exception cref="InvalidInputException">The sheets do not say which problem they hold, or one cannot be read.</exception>
    public static Document Read(IEnumerable<Sheet> sheets, Func<ProblemFormat, Schema> schemaOf) => new SheetsReader(sheets).Read(schemaOf);

    private static string Key(string name) => Names.Key(name).Replace(".", "", StringComparison.Ordinal);

    private static ProblemFormat FindProblem(Setting? problem, Sheet sheet)
    {
        try
        {
            return ProblemFormats.Find(problem?.Values[0].ToString());
        }
        catch (InvalidInputException unknown)
        {
            InputFault fault = unknown.Faults[0];
            string layout = problem is null ? " Each setting is a row with its name and then its value." : "";
            throw new InvalidInputException([fault with { Message = fault.Message + layout, Place = problem?.Place ?? sheet.Label }]);
        }
    }

    private Document Read(Func<ProblemFormat, Schema> schemaOf)
    {
        InputLimits.CheckNames("The input", unread.Count, "tables");
        Sheet sheet = Take("settings") ?? throw new InvalidInputException(
            $"There is no sheet or CSV file called 'settings'{(unread.Count == 0 ? "" : $", only {Words.Ids(unread.Select(other => other.Name))}")}. "
            + "Add one with the problem in it, as a row such as: problem, fleet.");
        var settings = new SettingsSheet(sheet);
        Schema schema = schemaOf(FindProblem(settings.Problem, sheet));
        settings.Read(schema, values, document.Notes);
        var found = schema.Tables.Select(table => (Schema: table, List: ReadList(table, settings), Matrices: ReadMatrices(table))).ToList();
        values.Settle();
        document.Settings.AddRange(settings.Settings);
        foreach ((TableSchema table, Table? list, List<(Field, Table)> matrices) in found)
        {
            if (list is not null)
            {
                ListSheet.DropTotal(list, document.Notes);
            }

            if ((matrices.Count == 0 ? list : PairTables.Join(table, list, matrices, document)) is { } whole)
            {
                document.Tables.Add(whole);
            }
        }

        unread.ForEach(other => NameUnread(other, schema));
        return document;
    }

    private Table? ReadList(TableSchema table, SettingsSheet settings)
    {
        Setting? named = settings.Settings.FirstOrDefault(setting => setting.Name == table.ColumnsFrom);
        return Take(table.Name) is { } sheet ? ListSheet.Read(sheet, table, table.ColumnsWith(named), values, document) : null;
    }

    private List<(Field, Table)> ReadMatrices(TableSchema table) =>
    [
        .. from field in MatrixSheet.Fields(table)
           let sheet = Take(table.Name + field.Name)
           where sheet is not null
           select (field, MatrixSheet.Read(sheet, table, field, values, document)),
    ];

    private Sheet? Take(string name)
    {
        List<Sheet> named = unread.FindAll(sheet => Key(sheet.Name) == Key(name));
        unread.RemoveAll(sheet => Key(sheet.Name) == Key(name));
        if (named.Count > 1)
        {
            document.Faults.Add(new InputFault(null, null, null, $"{string.Join(" and ", named.Select(sheet => sheet.Label))} are the same table. Keep one."));
        }

        return named.FirstOrDefault();
    }

    /// <summary>Reports a misnamed matrix. Any other sheet becomes an empty table, for <see cref="NameCheck"/> to call a misspelling or a note.</summary>
    private void NameUnread(Sheet sheet, Schema schema)
    {
        string[] matrices = [.. schema.Tables.SelectMany(MatrixSheet.NamesFor)];
        bool isDotted = sheet.Name.Split('.') is [var prefix, _] && schema.Tables.Any(table => Names.Same(table.Name, prefix));
        if (isDotted || Names.Closest(sheet.Name, matrices) is not null)
        {
            string remedy = matrices.Length == 0 ? "This problem has none" : $"Use one of: {string.Join(", ", matrices)}";
            document.Faults.Add(new InputFault(sheet.Name, null, null, $"There is no such matrix. {remedy}.") { Place = sheet.Label });
        }
        else if (sheet.SharesFile && !ResultTables.Extras.Contains(sheet.Name))
        {
            // These are rows among the data whose table was mistyped, not a sheet of notes.
            string tables = string.Join(", ", schema.Tables.Select(table => table.Name));
            document.Faults.Add(new InputFault(sheet.Name, null, null, $"There is no such table. Use one of: {tables}.") { Place = sheet.Place(sheet.Rows.Last().Number, 0) });
        }
        else
        {
            document.Tables.Add(new Table(sheet.Name) { Locate = (_, _) => sheet.Label });
        }
    }
}
