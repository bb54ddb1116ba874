using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Lineup.Formats.Sheets;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Workbooks;

/// <summary>
/// Streams the worksheets of an <c>.xlsx</c> file (ECMA-376, part 1, section 18). The libraries that stream do not show formulas or
/// struck cells, and those that do build the whole workbook first, in several times the time and memory.
/// </summary>
internal sealed partial class XlsxSheets
{
    private static readonly Style Plain = new(NumberFormats.LookOf(0, null), false);
    private readonly ZipArchive zip;
    private readonly FormulaValues formulas;
    private readonly NumberFormats formats;
    private readonly bool asksForCalculation;
    private readonly List<Cell> strings = [];
    private readonly Style[] styles;
    private readonly (string Name, string Path)[] sheets;

    private XlsxSheets(ZipArchive zip, FormulaValues formulas)
    {
        (this.zip, this.formulas) = (zip, formulas);
        string path = Links("").First(link => link.Kind == "officeDocument").Path;
        XElement book = Load(path);
        List<(string? Id, string Kind, string Path)> links = Links(path);
        formats = new NumberFormats(IsOn(Children(book, "workbookPr").FirstOrDefault()?.Attribute("date1904")?.Value));
        asksForCalculation = IsOn(Children(book, "calcPr").FirstOrDefault()?.Attribute("fullCalcOnLoad")?.Value);
        styles = [.. links.Where(link => link.Kind == "styles").SelectMany(link => StylesOf(Load(link.Path)))];
        links.FindAll(link => link.Kind == "sharedStrings").ForEach(link => ReadStrings(link.Path));
        sheets =
        [
            .. from sheet in Children(book, "sheets", "sheet")
               join link in links on sheet.Attributes().First(id => id.Name.LocalName == "id").Value equals link.Id
               where link.Kind == "worksheet"
               select (sheet.Attribute("name")!.Value, link.Path),
        ];
    }

    public static List<Sheet> Read(ZipArchive zip, byte[] bytes)
    {
        using var formulas = new FormulaValues(bytes);
        var workbook = new XlsxSheets(zip, formulas);
        return [.. workbook.sheets.Select(sheet => workbook.ReadSheet(sheet.Name, sheet.Path))];
    }

    private static bool IsOn(string? flag) => flag is "1" or "true";

    private static IEnumerable<XElement> Children(XElement parent, params string[] path) => path.Aggregate(
        (IEnumerable<XElement>)[parent], (found, name) => found.Elements().Where(child => child.Name.LocalName == name));

    private static IEnumerable<Style> StylesOf(XElement root)
    {
        ILookup<int?, string?> codes = Children(root, "numFmts", "numFmt")
            .ToLookup(format => (int?)format.Attribute("numFmtId"), format => format.Attribute("formatCode")?.Value);
        bool[] struck =
            [.. Children(root, "fonts", "font")
                .Select(font => Children(font, "strike").Any(on => IsOn(on.Attribute("val")?.Value ?? "1")))];
        return from style in Children(root, "cellXfs", "xf")
               let id = (int?)style.Attribute("numFmtId") ?? 0
               select new Style(
                   NumberFormats.LookOf(id, codes[id].FirstOrDefault()), struck.ElementAtOrDefault((int?)style.Attribute("fontId") ?? 0));
    }

    /// <summary>The row, from 1, and the column, from 0, of an address such as <c>B12</c>.</summary>
    private static (int Row, int Column) Address(ReadOnlySpan<char> address)
    {
        (int at, int column) = (0, 0);
        for (; char.IsAsciiLetter(address[at]); at++)
        {
            column = checked((26 * column) + (address[at] & 31));
        }

        return (Whole(address[at..]), column - 1);
    }

    private static int Whole(ReadOnlySpan<char> digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    /// <summary>The text of a string item, without its phonetic hints. The reader ends on the item's last node.</summary>
    private static string ReadText(XmlReader xml)
    {
        string text = "";
        (int depth, bool isHint, bool isText) = (xml.Depth, false, false);
        for (bool hasContent = !xml.IsEmptyElement; hasContent && xml.Read() && xml.Depth > depth;)
        {
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                bool opens = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement;
                (isHint, isText) = (xml.LocalName == "rPh" ? opens : isHint, opens && xml.LocalName == "t");
            }
            else if (isText && !isHint)
            {
                text += xml.Value;
            }
        }

        return text;
    }

    private static string ReadValue(XmlReader xml) => !xml.IsEmptyElement && xml.Read() ? xml.Value : "";

    private static Cell Text(string text) => Cell.Typed(text.Contains("_x", StringComparison.Ordinal)
        ? Escape().Replace(text, code => ((char)Convert.ToInt32(code.Groups[1].Value, 16)).ToString())
        : text);

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();

    /// <summary>A sum, a mean or an extreme whose first range lies in one column.</summary>
    [GeneratedRegex(
        @"^(?:(?:SUM|AVERAGE|MAX|MIN)\(|SUBTOTAL\(\d+,)\$?(?<column>[A-Z]+)\$?\d+[:,]\$?\k<column>\$?\d+", RegexOptions.IgnoreCase)]
    private static partial Regex ColumnSum();

    private ZipArchiveEntry? Find(string path) =>
        zip.Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase));

    private XmlReader Open(string path) => XmlReader.Create(
        (Find(path) ?? throw new InvalidDataException($"It has no part {path}.")).Open(),
        new XmlReaderSettings { CloseInput = true, CheckCharacters = false });

    private XElement Load(string path)
    {
        using XmlReader xml = Open(path);
        return XElement.Load(xml);
    }

    /// <summary>The parts that a part refers to.</summary>
    private List<(string? Id, string Kind, string Path)> Links(string path)
    {
        string folder = path[..(path.LastIndexOf('/') + 1)];
        return
        [
            .. from link in Load($"{folder}_rels/{path[folder.Length..]}.rels").Elements()
               let target = link.Attribute("Target")!.Value
               let kind = link.Attribute("Type")!.Value.Split('/')[^1]
               let part = Uri.UnescapeDataString(target.StartsWith('/') ? target[1..] : folder + target)
               where kind is "officeDocument" or "worksheet" || Find(part) is not null
               select (link.Attribute("Id")?.Value, kind, part),
        ];
    }

    private void ReadStrings(string path)
    {
        using XmlReader xml = Open(path);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
            {
                strings.Add(Text(ReadText(xml)));
            }
        }
    }

    private Sheet ReadSheet(string name, string path)
    {
        using XmlReader xml = Open(path);
        var grid = new Grid(name);
        (int row, int column, bool isHidden) = (0, -1, false);
        while (xml.Read())
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
            {
                case "row" when xml.Depth == 2:
                    grid.EndRow(row, isHidden);
                    (row, column) = (xml.GetAttribute("r") is { } number ? Whole(number) : row + 1, -1);
                    isHidden = IsOn(xml.GetAttribute("hidden"));
                    break;
                case "c" when xml.Depth == 3:
                    column = xml.GetAttribute("r") is { } address ? Address(address).Column : column + 1;
                    ReadCell(xml, grid, name, row, column);
                    break;
                case "mergeCell" when xml.GetAttribute("ref")?.Split(':') is [var first, var last]:
                    grid.Merge(Address(first).Row, Address(first).Column, Address(last).Row, Address(last).Column);
                    break;
            }
        }

        grid.EndRow(row, isHidden);
        return grid.ToSheet();
    }

    private void ReadCell(XmlReader xml, Grid grid, string sheet, int row, int column)
    {
        if (xml.IsEmptyElement)
        {
            return;
        }

        string? type = xml.GetAttribute("t");
        Style style = styles.ElementAtOrDefault(xml.GetAttribute("s") is { } index ? Whole(index) : 0) ?? Plain;
        string? value = null, formula = null;
        while (xml.Read() && xml.Depth > 3)
        {
            switch (xml is { NodeType: XmlNodeType.Element, Depth: 4 } ? xml.LocalName : null)
            {
                case "v":
                    value = ReadValue(xml);
                    break;
                case "f":
                    formula = ReadValue(xml);
                    break;
                case "is":
                    value = ReadText(xml);
                    break;
            }
        }

        Cell cell = string.IsNullOrWhiteSpace(value) ? default : type switch
        {
            "s" => strings[Whole(value)],
            "str" or "inlineStr" => Cell.Typed(value.Replace("_x000D_", "\r", StringComparison.Ordinal)),
            "b" => IsOn(value),
            "e" => Cell.FormulaError(value),
            "d" => NumberFormats.OfIso(value),
            _ => (Cell)double.Parse(value, CultureInfo.InvariantCulture),
        };
        if (formula is not null)
        {
            bool isUnsaved = value is null || (value == "" && type != "str") || (asksForCalculation && cell.Number == 0);
            cell = isUnsaved ? formulas.Of(sheet, row, column, formula) : cell;
            grid.SumsItsColumn |= ColumnSum().Match(formula).Groups["column"].Value == Sheet.Letters(column);
        }

        grid.IsStruck |= style.IsStruck && !cell.IsBlank;
        grid.Add(column, cell.Number is { } figure ? formats.Of(figure, style.Look) : cell);
    }

    private sealed record Style(NumberLook Look, bool IsStruck);
}
