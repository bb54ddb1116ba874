using System.Text.Json;
using System.Text.Json.Nodes;
using Lineup.Formats.Files;
using Lineup.Tests;

namespace Lineup.Cli.Tests;

/// <summary><c>new</c>, <c>validate</c>, <c>convert</c>, <c>generate</c> and <c>verify</c>.</summary>
public class FileCommandTests : CommandTest
{
    public static TheoryData<string> Problems => new(ProblemFormats.All.Select(format => format.Name));

    [Theory]
    [MemberData(nameof(Problems))]
    public void Every_form_of_an_example_gives_the_same_result_and_every_form_of_that_verifies(string problem)
    {
        Run("new", problem, At("example.json")).Expect(0);
        Run("new", problem, At("plan.xlsx")).Expect(0);
        Run("convert", At("plan.xlsx"), At("plan.json")).Expect(0);
        Run("new", problem, At("plan/")).Expect(0);
        Run("convert", At("plan.xlsx"), At("plan.zip")).Expect(0);
        Run("convert", At("plan"), At("plan.csv")).Expect(0);
        Run("convert", At("plan.csv"), At("plan.json.gz")).Expect(0);
        string[] results = [At("result.json"), At("result.xlsx"), At("result.csv"), At("result.zip")];

        JsonElement expected = Run(
            ["solve", At("plan.json"), "--json", "--threads", "1", .. results.SelectMany(file => new[] { "--out", file })]).Expect(0).Json;

        Assert.Equal("optimal", expected.GetProperty("status").GetString());

        // The sample rules of a template only report.
        Assert.Empty(expected.GetProperty("warnings").EnumerateArray());
        Near.Equal(
            Run("solve", At("example.json"), "--json").Json.GetProperty("objective").GetDouble(),
            expected.GetProperty("objective").GetDouble());
        Assert.All(["plan.xlsx", "plan", "plan.zip", "plan.csv", "plan.json.gz"], form =>
        {
            JsonElement result = Run("solve", At(form), "--json", "--threads", "1").Expect(0).Json;
            Assert.All(["name", "objective", "plan", "messages"],
                member => Assert.Equal(expected.GetProperty(member).GetRawText(), result.GetProperty(member).GetRawText()));
        });
        Assert.All(
            results, file =>
                Assert.Contains("meets every requirement", Run("verify", At("plan.json"), file).Expect(0).Out, StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Problems))]
    public void A_generated_instance_follows_its_seed_and_has_a_plan(string problem)
    {
        string first = Run("generate", problem, "6", "3", "--seed", "5").Expect(0).Out;
        Run("generate", problem, "6", "3", "--seed", "5", "--out", At("a.xlsx")).Expect(0);

        Assert.Equal(first, Run("generate", problem, "6", "3", "--seed", "5").Out);
        Assert.NotEqual(first, Run("generate", problem, "6", "3", "--seed", "6").Out.Replace("seed 6", "seed 5", StringComparison.Ordinal));
        Assert.Contains($"valid {problem} instance", Run("validate", At("a.xlsx")).Expect(0).Out, StringComparison.Ordinal);
        Run("solve", At("a.xlsx")).Expect(0);
    }

    [Theory]
    [InlineData("'navy' is not a problem", "navy")]
    [InlineData("from 1 to", "fleet", "0")]
    [InlineData("products (20), periods (5)", "fleet", "1", "2", "3", "4")]
    [InlineData("'--sede' is neither", "fleet", "--sede", "3")]
    [InlineData("smaller sizes", "transport", "100000", "100000")]
    public void Generate_refuses_what_it_cannot_make(string expected, params string[] arguments) =>
        Assert.Contains(expected, Run(["generate", .. arguments]).Expect(2).Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("objective", 1, "says that the objective is 1")]
    [InlineData("bound", 1e9, "no plan does better than 1000000000")]
    [InlineData("share", 0.01, "add up to")]
    public void Verify_finds_a_result_that_was_changed(string member, double value, string expected)
    {
        JsonNode result = JsonNode.Parse(Run("solve", Case("fleet-small"), "--json").Out)!;
        (member == "share" ? result["plan"]!["assignments"]![0]! : result)[member] = value;
        File.WriteAllText(At("result.json"), result.ToJsonString());

        Assert.Contains(expected, Run("verify", Case("fleet-small"), At("result.json")).Expect(1).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Verify_refuses_the_wrong_files()
    {
        Run("solve", Case("fleet-small"), "--out", At("result.json")).Expect(0);

        Assert.Contains(
            "The result is for fleet", Run("verify", Case("transport-small"), At("result.json")).Expect(2).Error, StringComparison.Ordinal);
        Assert.Contains(
            "Give the instance first", Run("verify", At("result.json"), Case("fleet-small")).Expect(2).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_Olist_folder_loads_though_its_settings_have_no_header()
    {
        string folder = Repository.PathTo("../shared/benchmarks/olist-cartons");
        Assert.SkipUnless(Directory.Exists(folder), "The benchmark files are not beside the checkout.");

        Assert.Matches(@"Olist catalogue[\s\S]*sizes: 792", Run("validate", folder).Expect(0).Out);
    }
}
