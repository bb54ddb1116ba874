using System.Text.Json;

namespace Lineup.Cli.Tests;

/// <summary>With <c>--json</c>, standard output holds one object whatever happens.</summary>
public class JsonFaultTests : CommandTest
{
    [Fact]
    public void A_fault_has_its_place_and_the_same_text_and_code_as_without_the_flag()
    {
        File.WriteAllText(At("towns.csv"), "id,x,y,demand\na,0,0,1\nb,1,0,-5\n");
        string[] solve = ["solve", "--set", "problem=location", "--set", "maxSites=1", "--table", $"customers={At("towns.csv")}"];

        Ran ran = Run([.. solve, "--json"]).Expect(2);

        JsonElement fault = Assert.Single(ran.Json.GetProperty("faults").EnumerateArray());
        Assert.Equal(ran with { Out = "" }, Run(solve));
        Assert.Equal("invalid", ran.Json.GetProperty("status").GetString());
        Assert.Equal("customers 2 demand", $"{fault.GetProperty("table")} {fault.GetProperty("row")} {fault.GetProperty("column")}");
        Assert.Contains(fault.GetProperty("message").GetString()!, ran.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("solve", "absent.json", "--json")]
    [InlineData("solve", "--json", "--threads", "many")]
    [InlineData("sweep", "--json")]
    public void A_missing_file_or_a_bad_flag_is_a_fault_too(params string[] arguments) =>
        Assert.NotEmpty(Run(arguments).Expect(2).Json.GetProperty("faults").EnumerateArray());
}
