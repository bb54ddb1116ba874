using System.Text.Json.Nodes;
using Lineup.Tests;

namespace Lineup.Pipeline.Tests;

[Collection(nameof(SharedPipeline))]
public class CaseTests(SharedPipeline pipeline)
{
    public static TheoryData<string> Cases => new(Repository.Cases.Select(known => known.File));

    public static TheoryData<string> Searches =>
        new(Repository.Cases.Select(known => known.File).Where(file => file.Split('-')[0] is "fleet" or "network" or "rules"));

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Each_case_gives_its_expected_answer(string file) =>
        AssertExpected(file, await pipeline.Client.SolveAsync(Samples.Case(file)));

    [Theory]
    [MemberData(nameof(Searches))]
    public async Task With_partitions_each_fleet_network_and_rule_gives_the_same_answer(string file)
    {
        JsonNode result = await pipeline.Client.SolveAsync(Samples.Case(file), "partitions=2");

        AssertExpected(file, result);
        JsonNode statistics = result["statistics"]!;
        Assert.Equal(
            (int)statistics["activities"]! - (int)statistics["rounds"]!,
            (int)statistics["subproblemActivities"]! + (int)statistics["nodeActivities"]!);
    }

    private static void AssertExpected(string file, JsonNode result)
    {
        Case known = Repository.Cases.Single(row => row.File == file);
        Assert.Equal(known.Status, (string?)result["status"]);
        Assert.Contains(known.Names, string.Join(" ", result["messages"]!.AsArray()), StringComparison.Ordinal);
        if (known.Objective is { } objective)
        {
            Near.Equal(objective, (double?)result["objective"]);
        }
    }
}
