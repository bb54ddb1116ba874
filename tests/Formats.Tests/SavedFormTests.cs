using System.Globalization;
using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Tables;
using Lineup.Tests;

namespace Lineup.Formats.Tests;

/// <summary>Every example, saved as people really save it, reads as the clean one does, to the last digit.</summary>
public class SavedFormTests
{
    private static readonly NumberFormatInfo German = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };
    private static readonly NumberFormatInfo Russian = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "\u00A0" };

    private static readonly Dictionary<string, CsvForm> CsvForms = new()
    {
        ["UTF-8 with no mark and old Mac line ends"] = new() { LineEnd = "\r" },
        ["Excel's Unicode text"] = new() { Encoding = Encoding.Unicode, Separator = "\t", Prefix = "Склад " },
        ["big-endian UTF-16 with no mark"] = new() { Encoding = new UnicodeEncoding(true, false) },
        ["American Excel"] = new() { Encoding = Encoding.UTF8, Number = value => "$" + Grouped(value, NumberFormatInfo.InvariantInfo) },
        ["German Excel"] =
            new() { Encoding = CodePage(1252), Separator = ";", Prefix = "Größe ", Number = value => Grouped(value, German) + " €" },
        ["Russian Excel"] =
            new() { Encoding = CodePage(1251), Separator = ";", Prefix = "Склад ", Number = value => Grouped(value, Russian) },
        ["decimal commas in quotes"] = new() { Number = value => value.ToString("R", German) },
        ["a space after each comma"] = new() { Separator = ", ", Prefix = "North, " },
        ["a declared separator"] = new() { Separator = "|", Above = "sep=|\r\n" },
        ["titles, notes and blank rows"] = new() { Above = "Plan for the board, draft 2\r\n\r\n", IsAnnotated = true },
    };

    private static readonly Dictionary<string, Action<IXLWorksheet>> SheetForms = new()
    {
        ["titles, margins and blank rows"] = sheet =>
        {
            sheet.Row(3).InsertRowsAbove(2);
            sheet.Column(1).InsertColumnsBefore(1);
            sheet.Row(1).InsertRowsAbove(3);
            sheet.Range("A1:D1").Merge().Value = "Plan for the board";
            sheet.Name = sheet.Name.ToUpperInvariant();
        },
        ["headers as words, and a column of notes"] = sheet =>
        {
            int last = sheet.LastColumnUsed()!.ColumnNumber();
            sheet.Row(1).CellsUsed().ToList().ForEach(cell => cell.Value = Figures.Heading(cell.GetText()) + " ");
            (sheet.Cell(1, last + 2).Value, sheet.Cell(2, last + 2).Value) = ("Remarks", "ask Anna");
        },
        ["numbers as text"] = sheet =>
            Each(sheet, cell => cell.Value.IsNumber, cell => cell.Value = cell.GetDouble().ToString("0.0000########", German)),
        ["years as numbers"] = sheet =>
            Each(sheet, cell => cell.Value.IsText && int.TryParse(cell.GetText(), out _), cell => cell.Value = cell.GetValue<int>()),
        ["currency formats"] = sheet => Each(sheet, cell => cell.Value.IsNumber, cell => cell.Style.NumberFormat.Format = "#,##0 [$€-407]"),
        ["formulas that were never worked out"] = sheet => Each(
            sheet, cell => cell.Value.IsNumber && cell.Address.RowNumber < 9, cell =>
                cell.FormulaA1 = FormattableString.Invariant($"SUM({cell.GetDouble() / 2:R})*2")),
    };

    public static TheoryData<string, string> CsvCases =>
        new(ProblemFormats.All.SelectMany(_ => CsvForms.Keys, (format, form) => (format.Name, form)));

    public static TheoryData<string, string> WorkbookCases =>
        new(ProblemFormats.All.SelectMany(_ => SheetForms.Keys, (format, form) => (format.Name, form)));

    public static TheoryData<string> Problems => Samples.Problems;

    [Theory]
    [MemberData(nameof(Problems))]
    public void Every_form_that_Lineup_writes_reads_back_the_same(string problem)
    {
        Document example = Samples.Example(problem);

        Assert.All(DocumentFiles.Kinds,
            kind => Assert.Equal(Samples.Content(example), Samples.Content(InstanceFiles.Read(Samples.Bytes(example, kind)))));
    }

    [Theory]
    [MemberData(nameof(CsvCases))]
    public void Saved_CSV_files_read_as_the_clean_instance(string problem, string form)
    {
        CsvForm saved = CsvForms[form];
        Document example = Samples.WithIdsPrefixed(Samples.Example(problem), saved.Prefix);

        Document read = InstanceFiles.Read(
            Samples.Zip(example.Sheets().Select(sheet => ($"plan/{sheet.Name}.CSV", saved.Save(sheet.Name, sheet.Rows)))));

        Assert.Equal(Samples.Content(example), Samples.Content(read));
    }

    [Theory]
    [MemberData(nameof(WorkbookCases))]
    public void An_edited_workbook_reads_as_the_clean_instance(string problem, string form)
    {
        byte[] workbook = Samples.Workbook(problem, book =>
        {
            book.Worksheets.ToList().ForEach(SheetForms[form]);
            book.AddWorksheet("Read me", 1).Cell(1, 1).Value = "Figures from the spring survey";
        });

        Assert.Equal(Samples.Content(Samples.Example(problem)), Samples.Content(InstanceFiles.Read(workbook)));
    }

    [Fact]
    public void A_workbook_with_notes_that_LibreOffice_saved_reads_as_the_clean_instance() => Assert.Equal(
        Samples.Content(InstanceFiles.ReadPath(Repository.PathTo("tests/cases/unification-boxes-required.json"))),
        Samples.Content(InstanceFiles.ReadPath(Repository.PathTo("tests/Formats.Tests/Files/boxes-saved-by-libreoffice.xlsx"))));

    [Fact]
    public void JSON_may_have_a_mark_comments_and_trailing_commas_and_be_packed()
    {
        Document example = Samples.Example("fleet");
        string json = "// the spring plan\n" + Encoding.UTF8.GetString(Samples.Bytes(example, FileKind.Json))[..^1] + ", /* no more */ }";
        byte[] marked = [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(json)];
        byte[][] forms =
        [
            marked,
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(json)],
            Samples.Zip([("plan.json", marked), ("__MACOSX/._plan.json", [0, 5])]),
            Samples.Written(stream =>
            {
                using var packed = new GZipStream(stream, CompressionLevel.Fastest, leaveOpen: true);
                packed.Write(marked);
            }),
        ];

        Assert.All(forms, bytes => Assert.Equal(Samples.Content(example), Samples.Content(InstanceFiles.Read(bytes))));
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        string[] Everything() =>
            [.. DocumentFiles.Kinds.Select(kind => Samples.Content(InstanceFiles.Read(Samples.Bytes(Samples.Example("campaign"), kind))))];
        string[] expected = Everything();
        CultureInfo before = CultureInfo.CurrentCulture;
        var other = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (other.NumberFormat, other.TextInfo.ListSeparator) = (German, ";");
        try
        {
            CultureInfo.CurrentCulture = other;
            Assert.Equal(expected, Everything());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    private static string Grouped(double value, NumberFormatInfo format) => value.ToString("#,0.00##########", format);

    private static void Each(IXLWorksheet sheet, Func<IXLCell, bool> chosen, Action<IXLCell> change) =>
        sheet.CellsUsed().Where(chosen).ToList().ForEach(change);

    private sealed record CsvForm
    {
        public Encoding Encoding { get; init; } = new UTF8Encoding(false);

        public string Separator { get; init; } = ",";

        public string LineEnd { get; init; } = "\r\n";

        public string Prefix { get; init; } = "";

        public string Above { get; init; } = "";

        public bool IsAnnotated { get; init; }

        public Func<double, string> Number { get; init; } = value => value.ToString(CultureInfo.InvariantCulture);

        public byte[] Save(string name, IEnumerable<Cell[]> rows)
        {
            if (IsAnnotated && name != "settings")
            {
                rows = rows.SelectMany((row, index) => new Cell[][]
                {
                    index == 0 ? ["Remarks", .. row.Select(cell => (Cell)Figures.Heading(cell.Text!).ToUpperInvariant())]
                        : ["see \"memo\"; old", .. row],
                    new Cell[index % 3],
                });
            }

            string text = Above + string.Join(LineEnd, rows.Select(row => string.Join(Separator, row.Select(Field))));
            return [.. Encoding.Preamble, .. Encoding.GetBytes(text)];
        }

        private string Field(Cell cell)
        {
            string text = cell.Number is { } number ? Number(number) : cell.ToString();
            return text.Contains(Separator[0], StringComparison.Ordinal) || text.Contains('"', StringComparison.Ordinal)
                ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                : text;
        }
    }
}
