using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Lineup.Formats.Sheets;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Workbooks;

/// <summary>Streams the sheets of an OpenDocument spreadsheet (OASIS OpenDocument 1.3, part 3, section 9), a row at a time.</summary>
internal sealed partial class OdsSheets
{
    private const int MostSpaces = 100;
    private static readonly XNamespace Office = "urn:oasis:names:tc:opendocument:xmlns:office:1.0";
    private static readonly XNamespace Tables = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";
    private static readonly XNamespace Texts = "urn:oasis:names:tc:opendocument:xmlns:text:1.0";
    private static readonly XNamespace Styles = "urn:oasis:names:tc:opendocument:xmlns:style:1.0";
    private readonly HashSet<string?> struck = [];
    private readonly List<Grid> grids = [];
    private int row;

    public static List<Sheet> Read(ZipArchiveEntry content)
    {
        using Stream stream = content.Open();
        using var xml = XmlReader.Create(stream);
        var reader = new OdsSheets();
        while (!xml.EOF)
        {
            reader.Step(xml);
        }

        return [.. reader.grids.Select(grid => grid.ToSheet())];
    }

    private static int Count(XElement element, string name) => (int?)element.Attribute(Tables + name) ?? 1;

    private static string TextOf(XElement part) => string.Concat(part.Nodes().Select(node => node switch
    {
        XText text => text.Value,
        XElement { Name.LocalName: "s" } spaces => new string(' ', Math.Min((int?)spaces.Attribute(Texts + "c") ?? 1, MostSpaces)),
        XElement { Name.LocalName: "tab" or "line-break" } => " ",
        XElement span => span.Value,
        _ => "",
    }));

    private static Cell ValueOf(XElement cell)
    {
        string text = string.Join('\n', cell.Elements(Texts + "p").Select(TextOf));
        string? type = cell.Attribute(Office + "value-type")?.Value;
        return type switch
        {
            _ when cell.Attributes().Any(other => other is { Name.LocalName: "value-type", Value: "error" }) => Cell.FormulaError(text),
            "percentage" or "float" when text.EndsWith('%') => Cell.OfPercent(Number()),
            "percentage" or "float" or "currency" => Number(),
            "boolean" => (bool)cell.Attribute(Office + "boolean-value")!,
            "date" => NumberFormats.OfIso(cell.Attribute(Office + "date-value")!.Value),
            "time" => Cell.OfDate(text),
            null when !cell.HasElements && cell.Attribute(Tables + "formula") is { } formula =>
                Cell.Flawed(formula.Value, "The cell's formula has no saved value. Open the spreadsheet, and save it."),
            _ => Cell.Typed(cell.Attribute(Office + "string-value")?.Value ?? text),
        };

        double Number() => double.Parse(cell.Attribute(Office + "value")!.Value, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(@"=(?:(?:SUM|AVERAGE|MAX|MIN)\(|SUBTOTAL\(\d+;)\[\.\$?(?<column>[A-Z]+)\$?\d+:\.\$?\k<column>\$?\d+")]
    private static partial Regex ColumnSum();

    private void Step(XmlReader xml)
    {
        switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
        {
            case "style":
                var style = (XElement)XNode.ReadFrom(xml);
                bool isStruck = style.Elements().Attributes(Styles + "text-line-through-style").Any(line => line.Value != "none");
                struck.UnionWith(isStruck ? [style.Attribute(Styles + "name")?.Value] : []);
                return;
            case "table-row":
                ReadRow((XElement)XNode.ReadFrom(xml), grids[^1]);
                return;
            case "table":
                grids.Add(new Grid(xml.GetAttribute("name", Tables.NamespaceName) ?? ""));
                row = 1;
                break;
        }

        xml.Read();
    }

    private void ReadRow(XElement source, Grid grid)
    {
        int column = 0;
        foreach (XElement cell in source.Elements())
        {
            int end = checked(column + Count(cell, "number-columns-repeated"));
            Cell value = cell.Name.LocalName == "table-cell" ? ValueOf(cell) : default;
            if (!value.IsBlank)
            {
                grid.IsStruck |= struck.Contains(cell.Attribute(Tables + "style-name")?.Value);
                grid.SumsItsColumn |=
                    ColumnSum().Match(cell.Attribute(Tables + "formula")?.Value ?? "").Groups["column"].Value == Sheet.Letters(column);
                if ((Count(cell, "number-rows-spanned"), Count(cell, "number-columns-spanned")) is var (rows, columns) and not (1, 1))
                {
                    grid.Merge(row, column, row + rows - 1, column + columns - 1);
                }

                for (; column < end; column++)
                {
                    grid.Add(column, value);
                }
            }

            column = end;
        }

        int repeats = Count(source, "number-rows-repeated");
        grid.EndRow(row, source.Attribute(Tables + "visibility")?.Value is "collapse" or "filter", repeats);
        row = checked(row + repeats);
    }
}
