namespace Lineup.Formats.Tables;

/// <summary>Which table's ids each column of an instance or a plan names.</summary>
internal static class References
{
    /// <summary>
    /// By <c>table.column</c>, or else by the column alone. A table after a bar stands in where the one before it is absent.
    /// <c>periods</c> is a setting.
    /// </summary>
    private static readonly Dictionary<string, string> Owners = new()
    {
        ["from"] = "sources hubs farms sites|customers",
        ["to"] = "destinations hubs customers|plants",
        ["inbound.from"] = "plants",
        ["inbound.to"] = "sites|customers",
        ["site"] = "sites|customers",
        ["sites.id"] = "sites|customers",
        ["customer"] = "customers",
        ["destination"] = "destinations",
        ["plant"] = "plants",
        ["farm"] = "farms",
        ["product"] = "products",
        ["job"] = "jobs",
        ["period"] = "periods",
        ["size"] = "sizes",
        ["by"] = "sizes",
        ["first"] = "sizes",
        ["last"] = "sizes",
        ["demand"] = "demands|sizes",
        ["replacements.id"] = "stock",
    };

    /// <summary>Every table that a column could name, in any problem.</summary>
    public static string[] Candidates(string table, string column) => Listed(table, column).Split(' ', '|');

    /// <summary>The document's tables that a column names. A plan's <c>id</c> names the table of its own name.</summary>
    public static Table[] TablesOf(string table, string column, Document document) =>
    [
        .. Listed(table, column).Split(' ')
            .Select(choices => choices.Split('|').Select(document.FindTable).FirstOrDefault(found => found?.RowCount > 0)).OfType<Table>(),
    ];

    /// <summary>The ids that a column may name, or <see langword="null"/> if it names none.</summary>
    public static HashSet<string>? IdsFor(string table, string column, Document document) => Listed(table, column) switch
    {
        "" => null,
        "periods" => [.. (document.FindSetting("periods")?.Values ?? []).Select(cell => cell.ToString())],
        _ => [.. TablesOf(table, column, document).SelectMany(Ids)],
    };

    /// <summary>The id of each row, which is its number where it has none.</summary>
    public static IEnumerable<string> Ids(Table table) => table.Cells("id").Concat(Enumerable.Repeat(default(Cell), table.RowCount))
        .Take(table.RowCount).Select((id, row) => (id.IsBlank ? row + 1 : id).ToString());

    private static string Listed(string table, string column) =>
        Owners.GetValueOrDefault($"{Names.Key(table)}.{Names.Key(column)}") ?? Owners.GetValueOrDefault(Names.Key(column))
        ?? (Names.Same(column, "id") ? table : "");
}
