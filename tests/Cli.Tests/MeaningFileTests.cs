using System.Globalization;
using System.Text.Json;
using Lineup.Tests;

namespace Lineup.Cli.Tests;

/// <summary>
/// Files with other units, words and layouts. Each gives the right answer, or a warning or fault that names what is amiss.
/// </summary>
public class MeaningFileTests : CommandTest
{
    public static TheoryData<string, string, string, string> Files => new(
        from line in File.ReadLines(Repository.PathTo("tests/meaning-files/expected.tsv")).Skip(1)
        let cells = line.Split('\t')
        select (cells[0], cells[1], cells[2], cells[3]));

    [Theory]
    [MemberData(nameof(Files))]
    public void A_file_is_read_as_it_is_meant_or_the_doubt_is_named(string arguments, string objective, string remark, string word)
    {
        string folder = Repository.PathTo("tests/meaning-files") + Path.DirectorySeparatorChar;
        Ran ran = Run(["solve", .. arguments.Split(' ').Select(part => part.Replace("./", folder, StringComparison.Ordinal)), "--json"]);
        bool isFault = ran.Json.TryGetProperty("faults", out _);
        string said = isFault ? ran.Error : string.Join(' ', ran.Json.GetProperty("warnings").EnumerateArray());

        Assert.Equal(remark, isFault ? "fault" : said == "" ? "none" : "warning");
        Assert.Contains(word, said, StringComparison.Ordinal);
        if (objective != "")
        {
            Near.Equal(double.Parse(objective, CultureInfo.InvariantCulture), ran.Json.GetProperty("objective").GetDouble());
        }
    }

    [Fact]
    public void Towns_with_one_name_keep_it()
    {
        JsonElement result = Run(
            "solve", "--set", "problem=location", "--set", "maxSites=1", "--json",
            "--table", "customers=" + Repository.PathTo("tests/meaning-files/same-town-name.csv")).Expect(0).Json;

        JsonElement site = result.GetProperty("plan").GetProperty("sites")[0];
        Assert.Equal("Alder (South)", site.GetProperty("id").GetString());
        Assert.Equal(33, site.GetProperty("lat").GetDouble());
        Assert.Equal(300, site.GetProperty("attributes").GetProperty("Population").GetDouble());
    }

    [Fact]
    public void The_advice_on_a_hubs_fixed_cost_leads_to_the_right_plan()
    {
        File.WriteAllText(At("hubs.csv"), "id\nEast\nWest");
        File.WriteAllText(At("routes.csv"), "from,to,cost,fixedCost\nMill,East,1,500\nMill,West,4,20\nEast,Shop,1,\nWest,Shop,4,");

        Ran ran = Run(
            "solve", Repository.PathTo("tests/meaning-files/hub-fixed-cost"), "--json", "--strict",
            "--table", "hubs=" + At("hubs.csv"), "--table", "routes=" + At("routes.csv")).Expect(0);

        Near.Equal(700, ran.Json.GetProperty("objective").GetDouble());
    }

    [Fact]
    public void Validate_says_what_was_read()
    {
        string said = Run("validate", Repository.PathTo("tests/meaning-files/discount-1.05.xlsx")).Expect(0).Out;

        Assert.Contains("periods: 4 periods, from 2027 to 2030", said, StringComparison.Ordinal);
        Assert.Contains("discountRate: 105 % a year", said, StringComparison.Ordinal);
        Assert.Contains("stock: 2 rows; age from 2 to 5; quantity 10 in all, from 4 to 6", said, StringComparison.Ordinal);
        Assert.Contains("all demand must be met", said, StringComparison.Ordinal);
    }
}
