using System.Text;
using ClosedXML.Excel;
using Lineup.Fleet;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Streams;
using Lineup.Formats.Tables;
using Lineup.Transport;

namespace Lineup.Formats.Tests;

/// <summary>What is read from a sheet, and what is passed over with a note.</summary>
public class SheetTests
{
    [Fact]
    public void Matrices_give_their_pairs_and_a_blank_cost_is_no_route()
    {
        var loaded = LoadedInstance.From(Samples.Transport(
            ("routes", null),
            ("routes.cost", "Costs for 2027\n\n,X,Y,Notes\nA,1,,closed in winter\nB,3,4"),
            ("Routes Output", "from \\ to;Y;X\nB;0,5;0,25\nA;7;2"),
            ("routes.max", ",X\nB,9")));

        Assert.Equal([new("A", "X", 1, 2), new("B", "X", 3, 0.25, Max: 9), new Route("B", "Y", 4, 0.5)], Routes(loaded));
        Assert.Contains(loaded.Notes, note => note.Contains("'A' and 'Y' (Routes Output.csv, cell B3)", StringComparison.Ordinal));
    }

    [Fact]
    public void A_list_adds_its_columns_to_a_matrix()
    {
        var loaded = LoadedInstance.From(Samples.Transport(("routes", "from,to,min\nB,Y,2"), ("routes.cost", ",X,Y\nA,1,2\nB,3,4")));

        Assert.Equal([new("B", "Y", 4, Min: 2), new("A", "X", 1), new("A", "Y", 2), new Route("B", "X", 3)], Routes(loaded));
    }

    [Theory]
    [InlineData("id;supply\nA;1,234\nB;20,5", 1.234)]
    [InlineData("id;supply\nA;1,234\nB;20.5", 1234)]
    [InlineData("id;supply\nA;1.234\nB;2.000.000", 1234)]
    [InlineData("id,supply\nA,1.234\nB,20", 1.234)]
    [InlineData("id,Supply (tonnes),Supply notes\nA,7,new\nB,20", 7)]
    [InlineData("```csv\nid,supply\nA,7\nid,supply\nB,20\n```", 7)]
    [InlineData("id,supply\nA,7\nB,20\nTotal:,27", 7)]
    public void A_supply_is_read_as_its_file_means_it(string sources, double first)
    {
        var instance = (TransportInstance)LoadedInstance.From(Samples.Transport(("sources", sources))).Instance;

        Assert.Equal(["A", "B"], instance.Sources.Select(source => source.Id));
        Assert.Equal(first, instance.Sources[0].Supply);
    }

    [Fact]
    public void Only_files_with_the_same_separator_settle_a_decimal_mark()
    {
        (string, string) sources = ("sources", "id;supply\nA;1,234\nB;20");

        var settled = (TransportInstance)LoadedInstance.From(Samples.Transport(sources, ("destinations", "id;demand\nX;0,5\nY;6")))
            .Instance;
        string[] faults = Samples.Faults(() => Samples.Transport(sources, ("destinations", "id,demand\nX,0.5\nY,6")));

        Assert.Equal(1.234, settled.Sources[0].Supply);
        Assert.StartsWith("sources, row 1, column supply (sources.csv, cell B2): '1,234' is ambiguous: it may mean 1234 or 1.234",
            Assert.Single(faults), StringComparison.Ordinal);
    }

    [Fact]
    public void A_source_that_is_only_called_Total_is_kept()
    {
        var instance = (TransportInstance)LoadedInstance.From(Samples.Transport(("sources", "id,supply\nA,7\nB,20\nTotal,500"))).Instance;

        Assert.Equal(new Source("Total", 500), instance.Sources[2]);
    }

    [Fact]
    public void A_formula_may_have_decimal_commas()
    {
        var loaded = LoadedInstance.From(Samples.Transport(("routes", "from;to;costCurve\nA;X;1,5*x+0,125*x^2\nB;Y;1,250*x")));

        Assert.Equal(["1.5*x+0.125*x^2", "1.250*x"], Routes(loaded).Select(route => route.CostCurve));
    }

    [Fact]
    public void All_that_is_passed_over_is_named()
    {
        var loaded = LoadedInstance.From(Samples.Transport(
            ("settings", "Author,Anna\nproblem,transport\nfixedCost,5,the depot's rent"),
            ("sources", ",id,supply,Owner\n0,A,10,Bo\n1,B,20,Cy\n,Total,30"), ("sketch", "1,2")));

        Assert.Equal(5, ((TransportInstance)loaded.Instance).FixedCost);
        Assert.All(
            ["'Author' (settings.csv, cell A1)", "'the depot's rent' (settings.csv, cell C3)", "Column A of sources.csv", "'Owner'",
                "total of sources", "'sketch'"],
            name => Assert.Single(loaded.Notes, note => note.Contains(name, StringComparison.Ordinal)));
    }

    [Fact]
    public void A_code_page_is_guessed_once_for_all_files_and_named()
    {
        Encoding cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        var notes = new List<string>();

        ArraySegment<byte>[] texts =
            TextEncodings.ToUtf8([new("a.csv", cyrillic.GetBytes("Склад,Ч")), new("b.csv", cyrillic.GetBytes("Ч,1"))], notes);

        Assert.Equal("Ч,1", Encoding.UTF8.GetString(texts[1]));
        Assert.Contains(
            "a.csv, b.csv: the text is not UTF-8, and was read as Windows-1251", Assert.Single(notes), StringComparison.Ordinal);
    }

    [Fact]
    public void A_cell_merged_down_holds_for_each_row()
    {
        byte[] workbook = Samples.Workbook("fleet", book => book.Worksheet("stock").Range("C2:C3").Merge());

        var instance = (FleetInstance)LoadedInstance.From(InstanceFiles.Read(workbook)).Instance;

        Assert.True(instance.Rules.Stock[0].Quantity > 0);
        Assert.Equal(instance.Rules.Stock[0].Quantity, instance.Rules.Stock[1].Quantity);
    }

    [Theory]
    [InlineData("<x:v>12</x:v>", false, 12)]
    [InlineData("<x:v>0</x:v>", false, 0)]
    [InlineData("<x:v>0</x:v>", true, 14)]
    [InlineData("<x:v></x:v>", false, 14)]
    [InlineData("", false, 14)]
    public void A_formula_gives_its_saved_value_or_is_worked_out(string saved, bool asksForCalculation, double expected)
    {
        byte[] workbook = Samples.Workbook("fleet", book =>
        {
            book.FullCalculationOnLoad = asksForCalculation;
            book.AddWorksheet("Workings").Cell("A1").FormulaA1 = "3+4";
            book.Worksheet("stock").Cell("C2").FormulaA1 = "Workings!A1*2";
        });

        var instance = (FleetInstance)LoadedInstance.From(InstanceFiles.Read(Samples.WithSavedValues(workbook, saved))).Instance;

        Assert.Equal(expected, instance.Rules.Stock[0].Quantity);
    }

    [Theory]
    [InlineData("=1+1")]
    [InlineData("'=1+1")]
    [InlineData("@SUM(A1); \"x\", y")]
    [InlineData("-5")]
    [InlineData("007")]
    [InlineData("<script>\n</script>")]
    [InlineData("_x0041_ 👩‍🎨")]
    public void Text_stays_text_in_every_form(string id)
    {
        Document document = Samples.Transport();
        Table sources = document.FindTable("sources")!;
        int row = sources.AddRow();
        (sources[row, 0], sources[row, 1]) = (id, 1);

        using var workbook = new XLWorkbook(new MemoryStream(Samples.Bytes(document, FileKind.Workbook)));

        Assert.False(workbook.Worksheet("sources").Cell("A4").HasFormula);
        Assert.DoesNotMatch("(?m)(^|,)\"?[=+@-]", Encoding.UTF8.GetString(Samples.Bytes(document, FileKind.Csv)));
        Assert.All(DocumentFiles.Kinds,
            kind => Assert.Equal(id, InstanceFiles.Read(Samples.Bytes(document, kind)).FindTable("sources")![row, 0].Text));
    }

    private static Route[] Routes(LoadedInstance loaded) => [.. ((TransportInstance)loaded.Instance).Routes];
}
