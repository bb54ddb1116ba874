using Lineup.Formats.Tables;

namespace Lineup.Formats.Meaning;

/// <summary>What, in a valid instance, may make its answer the answer to another question than the one meant.</summary>
internal static class Warnings
{
    /// <summary>Columns in which a blank among filled cells is more often forgotten than meant, with what may stand in for it.</summary>
    private static readonly Blank[] Blanks =
    [
        new("routes", "cost", OtherColumn: "costCurve"),
        new("routes", "output", OtherColumn: "outputCurve", Unless: "hubs"),
        new("routes", "distance"),
        new("sizes", "unitCost", Unless: "unitCost"),
        new("sizes", "fixedCost", Unless: "fixedCost"),
        new("sites", "unitCost"),
        new("sites", "fixedCost", Unless: "fixedCost"),
        new("production", "unitCost"),
        new("production", "developmentCost"),
        new("capabilities", "cost"),
        new("capabilities", "emissions"),
        new("ages", "upkeep"),
        new("ages", "resale"),
        new("hubs", "cost"),
        new("substitutions", "cost"),
        new("plants", "processingCost"),
        new("stock", "quantity", OtherColumn: "id", ReadAs: 1),
        new("customers", "demand", ReadAs: 1),
        new("demands", "quantity", ReadAs: 1),
    ];

    private static readonly string[] CostNames = ["cost", "penalty", "upkeep", "resale"];

    /// <summary>What can have no effect, or has one that nobody asked for: its problem, how it shows, and the warning.</summary>
    private static readonly (string Problem, Func<Document, bool> Shows, string Text)[] Mismatches =
    [
        ("location", document => LacksDistances(document, "routes") && document.Number("maxDistance") is not null,
            "maxDistance has no effect, since routes gives no distance and takes the place of coordinates. Add the column distance."),
        ("location", document =>
            LacksDistances(document, "routes") && (document.Number("costPerDistance") > 0 || !document.HasValue("routes", "cost")),
            "routes gives no distance and takes the place of coordinates, so nothing is paid for distance. Add the column distance."),
        ("location", document => LacksDistances(document, "inbound") && document.Number("inboundCostPerDistance") > 0,
            "inboundCostPerDistance has no effect, since inbound gives no distance. Add the column distance."),
        ("location", document =>
            document.HasValue("routes", "cost") && document.HasValue("routes", "distance") && document.Number("costPerDistance") is null,
            "Each route's distance is added to its cost, at the default costPerDistance of 1. If the cost is the whole tariff, "
            + "set costPerDistance to 0."),
        ("location", document =>
            document.HasValue("routes", "from") && !document.HasValue("plants", "id") && document.Number("circuity") is not (null or 1),
            "circuity has no effect, since the distances are those of routes. Remove it."),
        ("location", document => document.HasValue("customers", "lat") && document.HasValue("customers", "x"),
            "x and y are not used, since lat and lon are given. Keep one pair."),
        ("location", NothingLimitsSites,
            "Sites cost nothing and their number has no limit, so every customer can have one. Set maxSites or fixedCost."),
        ("fleet", document => document.FindTable("limits")?.Cells("emissions").Any(cell => !cell.IsBlank) == true
            && !document.HasValue("capabilities", "emissions"),
            "The limits on emissions have no effect, since no job emits anything. Give capabilities a column emissions."),
        ("fleet", document => document.HasValue("limits", "budget") && !document.HasValue("production", "unitCost")
            && !document.HasValue("production", "developmentCost"),
            "The budget has no effect, since it limits development and building, and production gives no cost for either."),
    ];

    /// <summary>The warnings about a document that its schema accepts.</summary>
    public static IEnumerable<string> Of(Document document, Schema schema, string problem) => ((string?[])
    [
        .. schema.Tables.Select(table => UnheededColumns(document, table)),
        .. Blanks.Select(blank => BlankAmongFilled(document, blank)),
        .. Kinds.Oddities.Select(oddity => Implausible(document, oddity)),
        .. Mismatches.Where(row => row.Problem == problem && row.Shows(document)).Select(row => row.Text),
        problem == "location" ? Distances.Doubt(document) : NoCost(document),
        PlaceChecks.Strays(document, "customers"),
        PlaceChecks.Strays(document, "sites"),
        PlaceChecks.DegreesOnAPlane(document),
        PlaceChecks.AsParameters(document),
        Periods.Doubt(document),
        StockTwice(document),
        PlaceOnBothSides(document),
        DeadEndHubs(document),
    ]).OfType<string>();

    public static string UnreadSheet(string label, string? table) => table is null
        ? $"{label} has figures that the plan does not heed. To use them, name it after a table, or move them to settings."
        : $"{label} has columns of {table}, and the plan does not heed it. To use it, call it {table} or give --table {table}=FILE#SHEET.";

    public static string PossibleSummary(string label, string? place, bool addsUp) =>
        $"{(label == "" ? "A row" : $"'{label}'")} ({place}) was read as a row of its own, though it "
        + $"{(addsUp ? "holds the sums of other rows" : "is called a total")}. If it is a total, remove it.";

    public static string SecondTable(string place, string table) =>
        $"{place} repeats the header after a gap, and the rows below it were read as {table} too. "
        + "If they are another table, give it a sheet of its own.";

    public static string Skipped(string table, int count, string? first) =>
        $"{Words.Count(count, "row")} of {table} lacked a needed value and {(count == 1 ? "was" : "were")} left out. The first is {first}.";

    private static string? UnheededColumns(Document document, TableSchema schema)
    {
        if (document.FindTable(schema.Name) is not { } table
            || table.UnreadFigures.Where(name => !document.Mentions(name)).ToList() is not [_, ..] headers)
        {
            return null;
        }

        // A column such as "Available" may say the opposite of excluded, so no flag is offered as its meaning.
        Field[] fields = schema.ColumnsIn(document);
        string[] absent =
            [.. fields.Where(field => field.IsNumeric && table.IndexOf(field.Name) < 0).Select(field => field.Name).Except(Schema.Echoed)];
        bool saysYesOrNo = headers.TrueForAll(
            header => table.IndexOf(header) >= 0 && table.Cells(header).All(cell => cell.IsBlank || Vocabulary.SaysYesOrNo(cell)));
        string remedy = headers.Select(header => Advice.For(schema.Name, header)).OfType<string>().FirstOrDefault()
            ?? (saysYesOrNo && fields.Any(field => field.Name == "excluded") ? "To rule a row in or out, add a column required or excluded."
                : saysYesOrNo || absent.Length == 0 ? ""
                : $"If one is {Words.List(absent)}, say so with --column {schema.Name}.COLUMN=HEADER.");
        return $"{schema.Name} has values under {Words.Ids(headers, 8)}, which the plan does not heed. {remedy}".TrimEnd();
    }

    private static string? Implausible(Document document, Oddity oddity)
    {
        if (oddity.Table == "settings")
        {
            return document.Number(oddity.Column) is { } value && oddity.IsOdd(value)
                ? $"{oddity.Column}, {Words.Number(value)}, {oddity.Advice(value)}"
                : null;
        }

        if (document.FindTable(oddity.Table) is not { } table || table.IndexOf(oddity.Column) is not (>= 0 and var column)
            || (oddity.Unless is { } setting && document.IsOn(setting))
            || table.RowsWhere(row => table[row, column].Number is { } number && oddity.IsOdd(number)) is not [int first, ..] rows)
        {
            return null;
        }

        double odd = table[first, column].Number.GetValueOrDefault();
        return $"{oddity.Table}.{oddity.Column}, {Words.Number(odd)} at {table.Place(first, column)}"
            + $"{(rows.Count > 1 ? $" and likewise in {Words.Count(rows.Count - 1, "more row")}" : "")}, {oddity.Advice(odd)}";
    }

    private static bool LacksDistances(Document document, string table) =>
        document.HasValue(table, "from") && document.FindTable(table)!.Cells("distance").All(cell => cell.IsBlank);

    /// <summary>Products that have units in both of the places where stock can be given.</summary>
    private static string? StockTwice(Document document)
    {
        if (document.FindTable("stock") is not { } stock || document.FindTable("products") is not { } products)
        {
            return null;
        }

        ILookup<string, double> units =
            stock.Texts("product").Zip(stock.Cells("quantity").Concat(Enumerable.Repeat(default(Cell), stock.RowCount)))
            .ToLookup(row => row.First, row => CellValues.AsNumber(row.Second) ?? 1);
        string[] twice = [.. products.Texts("id").Zip(products.Cells("initialStock"))
            .Where(row => row.Second.Number > 0 && units.Contains(row.First)).Select(row => row.First)];
        return twice.Length == 0 ? null
            : $"The units of {Words.Ids(twice, 5)} in products.initialStock are added to those in the table stock. If they are the same "
                + "units, clear initialStock. If not, list them in stock with an age of 0.";
    }

    private static string? BlankAmongFilled(Document document, Blank blank)
    {
        if (document.FindTable(blank.Table) is not { } table || table.IndexOf(blank.Column) is not (>= 0 and var column)
            || (blank.Unless is { } unless && (document.FindTable(unless)?.RowCount > 0 || document.FindSetting(unless) is not null)))
        {
            return null;
        }

        int other = blank.OtherColumn is null ? -1 : table.IndexOf(blank.OtherColumn);
        List<int> rows = table.RowsWhere(row => table[row, column].IsBlank && (other < 0 || table[row, other].IsBlank));
        if (rows.Count > 0 && other != column && blank.Table == "routes" && document.FindTable("breakpoints") is { } points)
        {
            HashSet<(string, string)> curved = [.. Enumerable.Range(0, points.RowCount).Select(row => Ends(points, row))];
            rows.RemoveAll(row => curved.Contains(Ends(table, row)));
        }

        if (rows.Count == 0 || table.Cells(blank.Column).All(cell => cell.IsBlank))
        {
            return null;
        }

        string more = rows.Count > 1 ? $" and in {Words.Count(rows.Count - 1, "more row")}" : "";
        return $"{blank.Table}.{blank.Column} is blank at {table.Place(rows[0], column)}{more}, and was read as {blank.ReadAs}. "
            + $"Fill it in, with {blank.ReadAs} if that is meant.";
    }

    private static (string From, string To) Ends(Table table, int row) =>
        (table[row, table.IndexOf("from")].ToString(), table[row, table.IndexOf("to")].ToString());

    private static string? NoCost(Document document)
    {
        IEnumerable<Cell> costs = document.Settings.Where(setting => IsCost(setting.Name)).SelectMany(setting => setting.Values)
            .Concat(document.Tables.SelectMany(table => table.Columns.Except(table.Own).Where(IsCost).SelectMany(table.Cells)));
        if (costs.Any(cell => !cell.IsBlank && CellValues.AsNumber(cell) != 0))
        {
            return null;
        }

        return document.IsOn("maximize")
            ? "maximize seeks the greatest cost per unit of output, and no cost is given, so every plan scores 0. "
                + "To maximize a total, put its figures under cost and leave output out."
            : "No cost is given anywhere, so every plan that meets the requirements is as good as any other.";

        static bool IsCost(string name) => Array.Exists(CostNames, word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
    }

    private static bool NothingLimitsSites(Document document) =>
        !((string[])["sites", "routes", "rules", "plants"]).Any(name => document.FindTable(name)?.RowCount > 0)
        && !((string[])["maxSites", "fixedCost", "capacity", "minLoad"]).Any(name => document.Number(name) is not null);

    private static string? PlaceOnBothSides(Document document)
    {
        HashSet<string> both = [.. Texts("sources", "id").Intersect(Texts("destinations", "id"))];
        if (both.Count == 0 || document.FindTable("routes") is not { } routes)
        {
            return null;
        }

        (string From, string To)[] ends =
            [.. Enumerable.Range(0, routes.RowCount).Select(row => Ends(routes, row)).Where(end => end.From != end.To)];
        both.IntersectWith(ends.Select(end => end.From));
        both.IntersectWith(ends.Select(end => end.To));
        return both.Count == 0 ? null
            : $"As both a source and a destination, {Words.Ids(both, 5)} can ship goods that never arrived there. "
                + "A place that passes goods on belongs in the hubs table.";

        IEnumerable<string> Texts(string table, string column) =>
            document.FindTable(table)?.Cells(column).Select(cell => cell.ToString()) ?? [];
    }

    private static string? DeadEndHubs(Document document)
    {
        if (document.FindTable("hubs") is not { RowCount: > 0 } hubs || document.FindTable("routes") is not { } routes)
        {
            return null;
        }

        string[] dead = [.. hubs.Texts("id").Except(routes.Texts("from").Intersect(routes.Texts("to")))];
        return dead.Length == 0 ? null
            : $"Nothing can pass {Words.Ids(dead, 5)}: a hub needs a route that enters it and one that leaves it. Add them, or remove it.";
    }

    /// <param name="Table">The table.</param>
    /// <param name="Column">The column.</param>
    /// <param name="OtherColumn">A column that takes its place in a row.</param>
    /// <param name="Unless">A setting or a table that makes blanks ordinary.</param>
    /// <param name="ReadAs">What a blank is read as.</param>
    private sealed record Blank(string Table, string Column, string? OtherColumn = null, string? Unless = null, int ReadAs = 0);
}
