using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using Json.Schema;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Tests;
using Lineup.Work;

namespace Lineup.Formats.Tests;

public partial class SchemaTests
{
    private static readonly JsonSerializerOptions Layout =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
    private static readonly JsonSchema InstanceSchema = JsonSchema.FromText(JsonSchemas.Instance().ToJsonString());
    private static readonly JsonSchema ResultSchema = JsonSchema.FromText(JsonSchemas.Result().ToJsonString());

    public static TheoryData<string> Files => new(
        ProblemFormats.All.Select(format => $"examples/{format.Example}").Concat(
            Repository.Cases.Where(row => row.Status == "infeasible").Select(row => $"tests/cases/{row.File}")));

    [Theory]
    [InlineData("instance")]
    [InlineData("result")]
    public void The_published_schema_is_that_of_the_code(string name)
    {
        string path = Repository.PathTo($"schemas/{name}.schema.json");
        string indented = (name == "instance" ? JsonSchemas.Instance() : JsonSchemas.Result()).ToJsonString(Layout);
        string expected = ListOfWords().Replace(indented,
            list => string.Concat(list.Value.Split('\n').Select(line => line.Trim())).Replace(",", ", ", StringComparison.Ordinal)) + "\n";
        if (Environment.GetEnvironmentVariable("LINEUP_UPDATE_SCHEMAS") is not null)
        {
            File.WriteAllText(path, expected);
        }

        Assert.True(File.ReadAllText(path) == expected, $"{path} is out of date. Run this test with LINEUP_UPDATE_SCHEMAS=1 to write it.");
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void An_instance_and_its_result_fit_their_schemas(string file)
    {
        byte[] instance = File.ReadAllBytes(Repository.PathTo(file));
        var input = LoadedInstance.From(InstanceFiles.Read(instance));
        var solved = new Solved(input, ThreadScheduler.Solve(input.Instance, input.Options, null, TestContext.Current.CancellationToken));

        Assert.True(InstanceSchema.Evaluate(JsonElement.Parse(instance)).IsValid);
        Assert.True(
            ResultSchema.Evaluate(JsonElement.Parse(Samples.Written(stream => ResultFiles.Write(stream, solved, FileKind.Json)))).IsValid);
        Assert.False(ResultSchema.Evaluate(JsonElement.Parse(instance)).IsValid);
    }

    [Theory]
    [InlineData("\"fleet\"", "\"navy\"")]
    [InlineData("\"periods\"", "\"years\"")]
    [InlineData("\"unitCost\"", "\"unitCots\"")]
    [InlineData("\"units\": ", "\"units\": \"many\", \"cost\": ")]
    public void The_instance_schema_refuses_a_mistake(string right, string wrong)
    {
        string json = File.ReadAllText(Repository.PathTo("examples/bus-fleet.json")).Replace(right, wrong, StringComparison.Ordinal);

        Assert.False(InstanceSchema.Evaluate(JsonElement.Parse(json)).IsValid);
    }

    [GeneratedRegex("""\[\n(\s*"\w+",?\n)+\s*\]""")]
    private static partial Regex ListOfWords();
}
