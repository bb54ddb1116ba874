using Lineup.Formats.Tables;

namespace Lineup.Formats.Meaning;

/// <summary>
/// The everyday words that are understood in sheets. A name is listed only where it can mean one thing, and it is used
/// only where the proper name is absent. Names are written as <see cref="Names.Key"/> gives them.
/// </summary>
internal static class Vocabulary
{
    private static readonly Dictionary<string, string> Tables = new()
    {
        ["settings"] = "options setup config configuration einstellungen настройки assumptions inputs paramètres parámetros",
        ["sources"] = "origins suppliers supply supplies factories plants quellen werke",
        ["destinations"] = "customers markets demand demands stores shops kunden",
        ["routes"] = "lanes arcs links",
        ["routes.cost"] = "costs costmatrix freightrates tariffs kosten",
        ["routes.distance"] = "distances distancematrix mileage entfernungen distancias расстояния",
        ["hubs"] = "crossdocks transshipment",
        ["production"] = "buildplan productionplan purchases",
        ["products"] = "vehicles vehicletypes",
        ["stock"] = "register fleet fleetregister assetregister",
        ["limits"] = "budget budgets caps",
        ["jobs"] = "tasks duties",
        ["capabilities"] = "capability",
        ["penalties"] = "penalty",
        ["sizes"] = "candidates catalogue catalog",
        ["demands"] = "orders requirements",
        ["sites"] = "depots facilities warehouses candidates dcs locations standorte lager dépôts entrepôts almacenes склады",
        ["customers"] = "clients towns cities stores shops kunden clientes клиенты",
        ["plants"] = "factories",
        ["farms"] = "growers",
    };

    /// <summary>By <c>table.column</c>, or by the column alone where every table agrees.</summary>
    private static readonly Dictionary<string, string> Columns = new()
    {
        ["id"] = "name code nom nombre название",
        ["sources.id"] = "source origin supplier plant",
        ["destinations.id"] = "destination customer market store shop kunde",
        ["hubs.id"] = "hub",
        ["products.id"] = "product vehicle",
        ["jobs.id"] = "job task",
        ["sizes.id"] = "size",
        ["sites.id"] = "site depot facility city town siteid warehouse dc location standort ort",
        ["customers.id"] = "customer city town place customerid store shop client kunde ort stadt ville",
        ["plants.id"] = "plant",
        ["farms.id"] = "farm",
        ["rules.per"] = "foreach each groupby",
        ["rules.among"] = "where filter",
        ["from"] = "source origin von",
        ["to"] = "destination dest nach",
        ["period"] = "year month quarter jahr",
        ["sources.supply"] = "capacity available",
        ["destinations.demand"] = "requirement required need quantity qty bedarf",
        ["routes.cost"] = "price unitcost unitprice costperunit priceperunit freight freightrate tariff shippingcost",
        ["routes.max"] = "capacity maximum limit maxquantity",
        ["routes.fixedCost"] = "fixedcharge setupcost",
        ["hubs.capacity"] = "throughput maxthroughput",
        ["hubs.cost"] = "handlingcost handling unitcost costperunit",
        ["destinations.unmetCost"] = "shortagecost shortagepenalty",
        ["mode"] = "transportmode",
        ["routes.min"] = "minimum minquantity",
        ["routes.distance"] = "km miles mi dist kilometres kilometers entfernung",
        ["sizes.unitCost"] = "costperunit variablecost unitprice",
        ["sizes.fixedCost"] = "setupcost toolingcost tooling",
        ["sizes.demand"] = "quantity qty",
        ["sites.fixedCost"] = "openingcost setupcost rent fixkosten",
        ["quantity"] = "qty count menge anzahl",
        ["demands.quantity"] = "demand",
        ["customers.demand"] = "quantity qty bedarf menge demande demanda спрос",
        ["products.initialStock"] = "stock onhand owned currentstock existingstock",
        ["products.life"] = "lifetime servicelife",
        ["production.developmentCost"] = "r&dcost r&d devcost development",
        ["production.unitCost"] = "price unitprice purchaseprice costperunit",
        ["production.limit"] = "capacity max maximum",
        ["ages.upkeep"] = "maintenance maintenancecost",
        ["ages.resale"] = "resalevalue salvage salvagevalue residualvalue",
        ["limits.budget"] = "capex",
        ["limits.emissions"] = "co2cap emissionscap co2limit",
        ["stock.id"] = "vehicleid assetid fleetno fleetnumber registration plate vin",
        ["stock.product"] = "type vehicletype model",
        ["stock.acquired"] = "yearofpurchase purchaseyear purchased purchasedate bought yearbought yearacquired acquisitiondate inservice",
        ["demands.id"] = "sku article item",
        ["routes.from"] = "site depot warehouse dc",
        ["routes.to"] = "customer client store",
        ["settings.maxSites"] = "numberofsites numberofdepots numberofwarehouses maxdepots maxwarehouses",
        ["settings.maxSizes"] = "numberofsizes",
        ["settings.maxDistance"] = "radius serviceradius",
        ["settings.discountRate"] = "wacc costofcapital",
        ["length"] = "l len",
        ["width"] = "w",
        ["height"] = "h",
        ["x"] = "easting eastings rechtswert",
        ["y"] = "northing northings hochwert",
        ["emissions"] = "co2 co2e",
        ["lat"] = "latitude breite breitengrad latitud широта",
        ["lon"] = "longitude lng long länge längengrad longitud долгота",
    };

    /// <summary>Words for a total that are also the names of places and people.</summary>
    private static readonly HashSet<string> NamesakeWords = [.. Split("sum somme suma soma summa totale разом")];

    private static readonly HashSet<string> TotalWords =
    [
        .. NamesakeWords,
        .. Split("total totals subtotal subtotals grandtotal summe zwischensumme gesamtsumme gesamt insgesamt ergebnis gesamtergebnis "
            + "subtotale totaal subtotaal eindtotaal totalt totalsumma totalsum totaux razem ogółem celkem součet spolu összesen végösszeg "
            + "yhteensä toplam итого итог всего подытог сумма всього усього σύνολο المجموع"),
    ];

    private static readonly string[] UnspacedTotalWords = Split("合計 合计 小計 小计 总计 總計 総計 합계 소계 총계");

    /// <summary>Words that also name real things, so that only the arithmetic can make a summary of their row.</summary>
    private static readonly HashSet<string> LooseSummaryWords = [.. Split(
        "all overall combined alle tous toutes todos todas tutti все average avg mean mittelwert durchschnitt moyenne promedio среднее "
        + "max maximum largest min minimum smallest")];

    /// <summary>Words that stand beside one for a total, and do not make a name of it.</summary>
    private static readonly HashSet<string> FillerWords =
        [.. Split("grand sub sous general général generale complessivo genel общий of the")];

    /// <summary>The last words of headers whose figures only identify or date a row.</summary>
    private static readonly HashSet<string> IdentifierWords =
    [
        .. Split("id no nr number num nummer code ref reference key index fid objectid geoid geonameid fips zip zipcode postcode postal "
            + "plz phone telephone tel telefon mobile fax ean gtin upc sku barcode vat iban account date timestamp"),
    ];

    private static readonly HashSet<string> StatusWords =
        [.. Split("x ✓ ✔ active inactive open closed available unavailable include exclude included excluded on off")];

    private static readonly HashSet<string> NoteSheets =
        [.. Split("notes note readme about info cover help instructions changelog log history versions contacts legend sketch")];

    private static readonly string[] NothingWords = Split("- -- – — x n/a n.a. na none no null nan inf +inf infinity ∞");

    private static readonly string[] NoLimitWords = Split("- -- – — none inf +inf infinity ∞ unlimited nolimit");

    /// <summary>The columns in which a blank is no limit.</summary>
    private static readonly string[] LimitColumns = Split(
        "routes.max production.limit hubs.capacity sites.capacity limits.budget limits.emissions products.life fit.maxOversize");

    /// <summary>Whether a sheet's name is a table's in the singular, or another word for it.</summary>
    public static bool MeansTable(string name, string table) => Names.Key(name.Split('(', '[')[0]) is var key
        && (key + "s" == Names.Key(table) || key == Names.Key(table) || Split(Tables.GetValueOrDefault(table, "")).Contains(key));

    /// <summary>The other names of a column, the surest first.</summary>
    public static string[] NamesOf(string table, string column) =>
        Split($"{Columns.GetValueOrDefault($"{table}.{column}")} {Columns.GetValueOrDefault(column)}");

    /// <summary>Whether a label says nothing but that it is a summary, perhaps of a table, a year or a group.</summary>
    public static bool SaysOnlySummary(string label, IEnumerable<string> subjects)
    {
        HashSet<string> others = [.. subjects.SelectMany(WordsOf).Select(word => word.TrimEnd('s'))];
        return WordsOf(label).All(word => (MaySaySummary(word) && !NamesakeWords.Contains(word)) || FillerWords.Contains(word)
            || others.Contains(word.TrimEnd('s')));
    }

    public static bool NamesAnIdentifier(string header) => header.Contains('#', StringComparison.Ordinal)
        || IdentifierWords.Contains(header[Math.Max(0, header.AsSpan().LastIndexOfAnyInRange('A', 'Z'))..].ToLowerInvariant())
        || IdentifierWords.Contains(WordsOf(header).LastOrDefault(""));

    public static bool SaysYesOrNo(Cell cell) =>
        CellValues.AsFlag(cell) is not null || StatusWords.Contains(cell.ToString().ToLowerInvariant());

    /// <summary>Whether a sheet's name marks it as another version of a table, and so as no part of it.</summary>
    public static bool NamesACopy(string sheet) =>
        WordsOf(sheet).Any(word => word is "old" or "new" or "copy" or "backup" or "draft" or "previous");

    public static bool NamesNotes(string sheet) => WordsOf(sheet).Any(NoteSheets.Contains) || NoteSheets.Contains(Names.Key(sheet));

    /// <summary>Whether text below a table reads as a remark, and not as a name like the one above it.</summary>
    public static bool IsFootnote(string text, string above) => text is ['*' or '†' or '(' or '©', ..]
        || text.Contains(':', StringComparison.Ordinal) || WordsOf(text).Count() > (above.Any(char.IsAsciiDigit) ? 2 : 5);

    /// <summary>Whether text is how a database or a data frame writes a missing value.</summary>
    public static bool SaysNull(string text) => text is "nan" or "NaN" or "NAN" or "NULL" or "null" or "Null" or "NA" or "<NA>" or @"\N";

    public static bool SaysTotal(string text) =>
        WordsOf(text).Any(TotalWords.Contains) || Array.Exists(UnspacedTotalWords, word => text.Contains(word, StringComparison.Ordinal));

    public static bool MaySaySummary(string text) => SaysTotal(text) || WordsOf(text).Any(LooseSummaryWords.Contains);

    /// <summary>Whether text stands where there is no value, as a dash does.</summary>
    public static bool SaysNothing(string text) => text.Length <= 8 && NothingWords.Contains(text, StringComparer.OrdinalIgnoreCase);

    public static bool IsLimit(string table, string column) => LimitColumns.Contains($"{table}.{column}");

    public static bool SaysNoLimit(string text) =>
        text.Length <= 9 && !char.IsDigit(text[^1])
            && NoLimitWords.Contains(text.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant());

    private static string[] Split(string words) => words.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static IEnumerable<string> WordsOf(string text)
    {
        for (int start = 0, end = 0; end <= text.Length; end++)
        {
            if (end == text.Length || !char.IsLetter(text[end]))
            {
                if (end > start)
                {
                    yield return text[start..end].ToLowerInvariant();
                }

                start = end + 1;
            }
        }
    }
}
