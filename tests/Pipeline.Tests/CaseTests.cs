using System.Text.Json.Nodes;
using Lineup.Tests;

namespace Lineup.Pipeline.Tests;

[Collection(nameof(SharedPipeline))]
public class CaseTests(SharedPipeline pipeline)
{
    public static TheoryData<string> Cases => new(Repository.Cases.Select(known => known.File));

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Each_case_gives_its_expected_answer(string file)
    {
        Case known = Repository.Cases.Single(row => row.File == file);

        JsonNode result = await pipeline.Client.SolveAsync(Samples.Case(file));

        Assert.Equal(known.Status, (string?)result["status"]);
        Assert.Contains(known.Names, string.Join(" ", result["messages"]!.AsArray()), StringComparison.Ordinal);
        if (known.Objective is { } objective)
        {
            Near.Equal(objective, (double?)result["objective"]);
        }
    }
}
