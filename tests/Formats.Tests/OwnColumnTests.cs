using System.Text;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;
using Lineup.Work;

namespace Lineup.Formats.Tests;

/// <summary>The planner's own columns, labels and registers, from the file to the result.</summary>
public class OwnColumnTests
{
    private const string Depots = "settings: problem,location / maxSites,1 / groupBy,region "
        + "| customers: id,label,x,y,region,Cost,Zip / c1,Ashby,0,0,North,high,01730 / c2,Ashby,1,0,South,low,02110 "
        + "| sites: id,label,x,y,region / s1,Leeds,0,0,West / s2,York,9,9,East";

    private const string Vans =
        "settings: problem,fleet / periods,2027,2028,2029 / wholeUnits,yes | products: id,life / Van,5 | jobs: id / Town "
        + "| production: product,unitCost / Van,100 | capabilities: product,job,units / Van,Town,4 "
        + "| stock: id,product,acquired,depot / V1,Van,2024,Leeds / V2,Van,2023,York / V3,Van,2026,York / V4,Van,2023,Leeds";

    [Fact]
    public void They_come_back_beside_their_rows_under_names_that_are_free()
    {
        Table assignments = Solve(Samples.Csv(Depots)).PlanTables()!.FindTable("assignments")!;

        Assert.Equal(["North", "South"], assignments.Texts("customer.region"));
        Assert.Equal(["West", "West"], assignments.Texts("site.region"));
        Assert.Equal(["high", "low"], assignments.Texts("customer.Cost"));
        Assert.Equal(["01730", "02110"], assignments.Texts("Zip"));
        Assert.Equal(["0", "1"], assignments.Texts("customer.x"));
        Assert.Equal(["s1", "s1"], assignments.Texts("site"));
    }

    [Fact]
    public void People_see_labels_and_groups()
    {
        Solved solved = Solve(Samples.Csv(Depots));
        string report = Encoding.UTF8.GetString(Samples.Written(stream => ResultFiles.Write(stream, solved, FileKind.Html)));

        Assert.StartsWith("Open 1 of the 2 sites: Leeds.", solved.Decision, StringComparison.Ordinal);
        Assert.Equal(["Ashby (c1)", "Ashby (c2)"], solved.ShownTables()!.FindTable("assignments")!.Texts("customer"));
        Assert.Contains("Sites by region", report, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Depots)]
    [InlineData(Vans)]
    public void They_survive_every_form_of_instance_and_result(string files)
    {
        Solved solved = Solve(Samples.Csv(files));
        Document tidy = Tidy.Of(solved.Input.Source, LoadedInstance.SchemaOf(solved.Input.Format));

        Assert.All(DocumentFiles.Kinds, kind =>
        {
            byte[] result = Samples.Written(stream => ResultFiles.Write(stream, solved, kind));
            Assert.Empty(
                SavedResult.From(InstanceFiles.Read(result, new ReadOptions { IsResult = true })).Verify(solved.Input.Instance).Violations);
            Assert.Equal(
                Solve(InstanceFiles.Read(Samples.Bytes(tidy, kind))).PlanTables()!.Tables.SelectMany(Cells).Order(),
                solved.PlanTables()!.Tables.SelectMany(Cells).Order());
        });

        static IEnumerable<string> Cells(Table table) => table.Lines().Skip(1).SelectMany(line => line).Select(cell => cell.ToString());
    }

    [Theory]
    [MemberData(nameof(Samples.Problems), MemberType = typeof(Samples))]
    public void Every_problem_takes_labels(string problem)
    {
        Document document = Samples.Example(problem);
        foreach (Table table in document.Tables.Where(table => table.IndexOf("id") >= 0 && table.Name != "rules"))
        {
            int label = table.AddColumn("label");
            table.RowsWhere(_ => true).ForEach(row => table[row, label] = $"Shown {table.Name} {row}");
        }

        Solved solved = Solve(document);
        string report = Encoding.UTF8.GetString(Samples.Written(stream => ResultFiles.Write(stream, solved, FileKind.Html)));

        Assert.Contains("<td>Shown ", report, StringComparison.Ordinal);
    }

    [Fact]
    public void A_register_says_which_vehicles_to_replace()
    {
        Table replacements = Solve(Samples.Csv(Vans)).PlanTables()!.FindTable("replacements")!;

        Assert.Equal(
            ["V2 2028 York", "V4 2028 Leeds", "V1 2029 Leeds"], replacements.Lines().Skip(1).Select(line => string.Join(' ', line)));
    }

    private static Solved Solve(Document document)
    {
        var input = LoadedInstance.From(document);
        return new Solved(input, ThreadScheduler.Solve(input.Instance, input.Options, null, TestContext.Current.CancellationToken));
    }
}
