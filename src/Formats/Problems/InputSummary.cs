using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Problems;

/// <summary>One line of what was read, such as "customers" and "8 rows; demand 242 in all, from 13 to 58".</summary>
internal sealed record SummaryLine(string Subject, string Text);

/// <summary>The question as it was read, in a few plain lines, so that a planner can see a misreading before trusting the answer.</summary>
internal static class InputSummary
{
    /// <summary>What it means that a setting is left out, where that shapes the question.</summary>
    private static readonly Dictionary<string, string> Defaults = new()
    {
        ["maxSites"] = "any number of sites",
        ["maxSizes"] = "any number of sizes",
        ["maxDistance"] = "any distance",
        ["costPerDistance"] = "a cost of 1 for each unit and unit of distance",
        ["singleSource"] = "sites may share a customer",
        ["unmetCost"] = "all demand must be met",
        ["discountRate"] = "no discounting",
        ["wholeUnits"] = "fractions of units",
        ["splitJobs"] = "products may share a job",
        ["spoilage"] = "no spoilage",
        ["pulpShare"] = "plants keep 30 % of the pulp",
    };

    /// <summary>The settings, a line for each table, the units, and the defaults that shape the question.</summary>
    public static IReadOnlyList<SummaryLine> Of(Document document, Schema schema)
    {
        ILookup<bool, Field> isGiven =
            schema.Settings.ToLookup(field => document.FindSetting(field.Name)?.Values.Any(cell => !cell.IsBlank) == true);
        IEnumerable<string> defaults = from field in isGiven[false]
                                       where Defaults.ContainsKey(field.Name)
                                           && !document.Tables.Exists(table => document.HasValue(table.Name, field.Name))
                                       select Defaults[field.Name];
        SummaryLine[] lines =
        [
            .. isGiven[true].Select(field => new SummaryLine(field.Name, ValueOf(field, document))),
            .. from known in schema.Tables
               let table = document.FindTable(known.Name)
               where table?.RowCount > 0
               select new SummaryLine(known.Name, Describe(table, known, document)),
            new("units", string.Join("; ", UnitsOf(document))),
            new("defaults", string.Join("; ", defaults)),
        ];
        return [.. lines.Where(line => line.Text != "")];
    }

    private static string ValueOf(Field field, Document document)
    {
        IReadOnlyList<Cell> values = document.FindSetting(field.Name)!.Values;
        return field.Name switch
        {
            "periods" =>
            Words.Count(values.Count, "period") + (values.Count > 1 ? $", from {values[0]} to {values[^1]}" : $", {values[0]}"),
            "discountRate" => $"{Figures.Percent(CellValues.AsNumber(values[0]))} a {Periods.LengthOf(document)?.Name ?? "period"}",
            _ => Words.List(values.Select(cell => Figures.Text(Tidy.Typed(cell, field.Kind))), 8),
        };
    }

    private static string Describe(Table table, TableSchema schema, Document document)
    {
        List<string> parts = [$"{Figures.Amount(table.RowCount)} {(table.RowCount == 1 ? "row" : "rows")}"];
        foreach (Field field in schema.ColumnsIn(document))
        {
            (int count, double sum, double least, double most) = (0, 0, double.PositiveInfinity, double.NegativeInfinity);
            foreach (Cell cell in field.IsNumeric ? table.Cells(field.Name) : [])
            {
                if (!cell.IsBlank && CellValues.AsNumber(cell) is { } value)
                {
                    (count, sum, least, most) = (count + 1, sum + value, Math.Min(least, value), Math.Max(most, value));
                }
            }

            Kind kind = Kinds.Of(schema.Name, field);
            Func<double?, string> show = kind == Kind.Year ? year => Words.Number(year!.Value) : Figures.Amount;
            string total = kind == Kind.Quantity && count > 1 && field.Name != "from" ? $"{show(sum)} in all, " : "";
            string range = least == most ? show(least) + (count > 1 ? " each" : "") : $"from {show(least)} to {show(most)}";
            int flagged = field.Kind == FieldKind.Flag ? table.Cells(field.Name).Count(cell => CellValues.AsFlag(cell) == true) : 0;
            parts.Add(count > 0 ? $"{field.Name} {total}{range}{(count < table.RowCount ? $" ({table.RowCount - count} blank)" : "")}"
                : flagged > 0 ? $"{flagged} {field.Name}"
                : field is { IsExpected: true, Default: { } usual } && !(field.Name == "demand" && document.HasValue("demands", "customer"))
                    ? $"no {field.Name}, so {show(usual)} each"
                : "");
        }

        return string.Join("; ", parts.Where(part => part != ""));
    }

    private static IEnumerable<string> UnitsOf(Document document)
    {
        string? Text(string setting) => document.FindSetting(setting)?.Values is [{ IsBlank: false } cell] ? cell.ToString() : null;
        string?[] stated =
        [
            Text("currency") is { } currency ? $"money in {currency}" : null,
            Text("unit") is { } unit ? $"quantity in {unit}" : null,
            document.HasValue("customers", "lat") && !document.HasValue("routes", "from")
                ? $"distance in {Text("distanceUnit") ?? "km"}, as the crow flies"
                : null,
        ];
        return stated.OfType<string>().Concat(document.Units).DistinctBy(text => text.Split(' ')[0]);
    }
}
