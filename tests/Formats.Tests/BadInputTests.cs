using System.IO.Compression;
using System.Text;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Tests;

/// <summary>Bad input is refused with its place and its cause.</summary>
public class BadInputTests
{
    [Theory]
    [InlineData("sources", "Title\n\nid,supply\nA,10\n\nB,-1", "sources, row 2, column supply (sources.csv, cell B6): -1 is negative")]
    [InlineData("sources", "id,supply\nA,NaN\nB,1", "(sources.csv, cell B2): The value is missing")]
    [InlineData("sources", "id,supply\nA,12 or so\nB,1", "(sources.csv, cell B2): '12 or so' is not a number")]
    [InlineData("sources", "id,supply\nA,\"1,234\"\nB,1", "(sources.csv, cell B2): '1,234' is ambiguous")]
    [InlineData("sources", "id;supply\nA;1.5\nB;1,234\nC;1,5", "(sources.csv, cell B3): '1,234' is ambiguous")]
    [InlineData("sources", "id,supply\nA,10,5\nB,1", "(sources.csv, cell C2): The row has more values than the header")]
    [InlineData("sources", "id,supply\n\"A,10\nB,1", "sources.csv, row 2: A value opens a quote")]
    [InlineData("sources", "id,supply\nA,1\nB,1\nA,2", "(sources.csv, cell A4): 'A' is already the id")]
    [InlineData("sources", "id\nA\nB", "sources, column supply (sources.csv, row 1): The column is missing")]
    [InlineData("sources", "id,supply,Supply\nA,1,1\nB,1,1", "The column is given 2 times")]
    [InlineData("sources", "", "sources (sources.csv): The table is missing or empty")]
    [InlineData("Sources ", "id,supply\nA,1", "sources.csv and Sources .csv are the same table")]
    [InlineData("routes", "from,to,cots\nA,X,1", "(routes.csv, cell C1): There is no such column. Did you mean 'cost'?")]
    [InlineData("routes", "from,to,Cost for us\nA,X,1", "Did you mean 'cost'?")]
    [InlineData("routes", "from,to,max\nA,X,#REF!", "(routes.csv, cell C2): The cell's formula gives the error #REF!")]
    [InlineData("routes", ",X,Y\nA,1,two", "If it is a matrix, name it after its values: routes.cost")]
    [InlineData("routes.max", ",X,Y\nA,1,-2", "routes, row 2, column max (routes.max.csv, cell C2): -2 is negative")]
    [InlineData("routes.cost", ",X,Z\nA,,2", "(routes.cost.csv, cell C1): 'Z' is not in destinations")]
    [InlineData("routes.cost", ",X\nA,2", "Two sheets give this value")]
    [InlineData("routes.price", ",X\nA,2", "(routes.price.csv): There is no such matrix")]
    [InlineData("breakpionts", "from,to", "Did you mean 'breakpoints'?")]
    [InlineData("settings", "maximise,yes\nproblem,transport",
        "settings, maximise (settings.csv, cell A1): There is no such setting. Did you mean 'maximize'?")]
    [InlineData("settings", "problem,transport\ngap,0,01", "settings, gap (settings.csv, cell B2): It has 2 values")]
    [InlineData("settings", "problem,shipping", "(settings.csv, cell B1): 'shipping' is not a problem")]
    [InlineData("settings", null, "There is no sheet or CSV file called 'settings'")]
    public void A_fault_in_a_CSV_file_is_named(string file, string? text, string expected) =>
        Assert.Contains(Samples.Faults(() => Samples.Transport((file, text))), fault => fault.Contains(expected, StringComparison.Ordinal));

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("{\n\"problem\": fleet }", "The JSON is broken at line 2")]
    [InlineData("[1]", "must be one object")]
    [InlineData("id,supply\nA,1", "give the folder or a zip")]
    [InlineData("table,name,value,id\nsettings,problem,minimax\nsises,,,A", "sises (The file, cell A3): There is no such table")]
    [InlineData("PK\u0003\u0004 and no more", "is damaged")]
    [InlineData("\u001F\u008B and no more", "is damaged")]
    [InlineData("\u00D0\u00CF\u0011\u00E0", "is damaged")]
    [InlineData("{ \"name\": \"\u00C3\u00A9\u00C3\u00A9\",\n\"\u00FF\": 1 }", "line 2 has a byte that is not")]
    [InlineData("\u0089PNG\r\n\u0000", "is a picture")]
    public void A_file_that_cannot_be_read_says_why(string bytes, string expected) =>
        Assert.Contains(Samples.Faults(() => InstanceFiles.Read(Encoding.Latin1.GetBytes(bytes))),
            fault => fault.Contains(expected, StringComparison.Ordinal));

    [Fact]
    public void All_the_faults_of_a_workbook_come_at_once_with_their_cells()
    {
        byte[] workbook = Samples.Workbook("fleet", book =>
        {
            book.Worksheet("products").Cell("B3").FormulaA1 = "1/0";
            book.Worksheet("production").Cell("D4").Value = new DateTime(2027, 5, 1);
            book.Worksheet("capabilities").Cell("A7").Value = "Tram";
        });

        string[] faults = Samples.Faults(() => InstanceFiles.Read(workbook));

        Assert.Collection(
            faults,
            fault => Assert.Contains(
                "(sheet 'products', cell B3): The cell's formula gives the error #DIV/0!", fault, StringComparison.Ordinal),
            fault => Assert.Contains("(sheet 'production', cell D4): '2027-05-01' is a date", fault, StringComparison.Ordinal),
            fault => Assert.Contains("(sheet 'capabilities', cell A7): 'Tram' is not in products", fault, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("C5+1")]
    [InlineData("NOSUCHFUNCTION(2)")]
    public void A_formula_that_cannot_be_worked_out_is_never_read_as_blank(string formula)
    {
        byte[] workbook = Samples.Workbook("fleet", book => book.Worksheet("production").Cell("C5").FormulaA1 = formula);

        string fault = Assert.Single(Samples.Faults(() => InstanceFiles.Read(Samples.WithSavedValues(workbook, "<x:v/>"))));

        Assert.Contains("(sheet 'production', cell C5): The cell's formula", fault, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("zip")]
    [InlineData("xlsx")]
    public void A_damaged_file_is_read_or_refused_and_never_crashes(string extension)
    {
        FileKind kind = FileKinds.Of("a." + extension)!.Value;
        byte[] clean = Samples.Bytes(Samples.Example("campaign"), kind);
        var random = new Random(7);
        int refused = 0;
        for (int trial = 0; trial < (kind == FileKind.Workbook ? 40 : 300); trial++)
        {
            byte[] bytes = trial % 5 == 0 ? clean[..random.Next(1, clean.Length)] : [.. clean];
            bytes[random.Next(bytes.Length)] = trial % 2 == 0 ? (byte)random.Next(256) : "\",;\n-{]"u8[random.Next(7)];
            Exception? failure = Record.Exception(() => LoadedInstance.From(InstanceFiles.Read(bytes)));
            Assert.True(failure is null or InvalidInputException, failure?.ToString());
            refused += failure is null ? 0 : 1;
        }

        Assert.True(refused > 10);
    }

    [Theory]
    [InlineData("routes.csv", InputLimits.Bytes, "The zip unpacks to more than the limit of 512 MB")]
    [InlineData("[Content_Types].xml", InputLimits.WorkbookBytes, "The workbook unpacks to more than the limit of 256 MB")]
    [InlineData(null, InputLimits.Bytes, "The file unpacks to more than the limit of 512 MB")]
    public void A_file_that_unpacks_past_the_limit_is_refused_before_memory_is_spent(string? entry, int limit, string expected)
    {
        byte[] packed = Samples.Written(stream =>
        {
            using ZipArchive? zip = entry is null ? null : new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            using Stream content = zip?.CreateEntry(entry!, CompressionLevel.Fastest).Open()
                ?? new GZipStream(stream, CompressionLevel.Fastest, leaveOpen: true);
            byte[] block = new byte[1 << 20];
            for (int written = 0; written <= limit; written += block.Length)
            {
                content.Write(block);
            }
        });

        AssertTooLarge(() => InstanceFiles.Read(packed), expected, mostBytes: 1 << 20);
    }

    [Fact]
    public void A_CSV_file_with_too_many_rows_is_refused_before_they_are_parsed()
    {
        byte[] zip =
            Samples.Zip(
                [("settings.csv", "problem,minimax"u8.ToArray()),
                    ("sizes.csv", Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("a\n", InputLimits.Rows + 2))))]);

        AssertTooLarge(() => InstanceFiles.Read(zip), "limit of 10000000 rows", mostBytes: 25 << 20);
    }

    [Fact]
    public void JSON_whose_rows_each_have_new_names_is_refused()
    {
        byte[] json = Encoding.ASCII.GetBytes(
            $"{{ \"sizes\": [{string.Join(",", Enumerable.Range(0, 50_000).Select(row => $"{{\"c{row}\":1}}"))}] }}");

        AssertTooLarge(() => InstanceFiles.Read(json), "1000 different names", mostBytes: 200 << 20);
    }

    [Fact]
    public void A_table_that_was_saved_as_the_settings_is_refused() => AssertTooLarge(
        () => Samples.Transport(("settings", "problem,transport\n" + string.Concat(Enumerable.Repeat("a,1\n", 100_000)))), "1000 rows",
            mostBytes: 20 << 20);

    [Fact]
    public void An_instance_that_implies_too_many_pairs_is_refused_before_they_are_made()
    {
        string rows =
        string.Join(",", Enumerable.Range(0, 10_001).Select(row => $"{{\"id\":{row},\"a\":{row},\"b\":{row % 97},\"demand\":1}}"));
        byte[] json = Encoding.ASCII.GetBytes($"{{ \"problem\": \"unification\", \"parameters\": [\"a\", \"b\"], \"sizes\": [{rows}] }}");

        AssertTooLarge(() => LoadedInstance.From(InstanceFiles.Read(json)), "100020001 pairs", mostBytes: 30 << 20);
    }

    private static void AssertTooLarge(Func<object> read, string expected, long mostBytes)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();

        InvalidInputException refusal = Assert.Throws<InvalidInputException>(read);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, mostBytes);
        Assert.True(refusal.IsTooLarge);
        Assert.Contains(expected, refusal.Message, StringComparison.Ordinal);
    }
}
