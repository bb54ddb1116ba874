using System.Net;
using System.Text.Json.Nodes;
using Lineup.Functions.Drafts;
using Lineup.Pipeline.Rig;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

[Collection(nameof(SharedPipeline))]
public class DraftTests(SharedPipeline pipeline)
{
    private PipelineClient Client => pipeline.Client;

    [Fact]
    public async Task A_result_a_comparison_and_a_definition_are_named_for_what_they_are()
    {
        byte[] sweep = Text(
            $$"""{ "base": {{JsonNode.Parse(Small)}}, "axes": [{ "table": "capabilities", "column": "cost", "scale": [2] }] }""");
        string[] jobs = [await Client.PostAsync("/api/solves", Small), await Client.PostAsync("/api/sweeps", sweep)];
        await Task.WhenAll(jobs.Select(Client.EndOfAsync));
        (byte[] File, string What)[] misfits =
        [
            (await Client.Http.GetByteArrayAsync($"{jobs[0]}/result", Stop), "is a result"),
            (await Client.Http.GetByteArrayAsync($"{jobs[0]}/workbook", Stop), "is a result"),
            (await Client.Http.GetByteArrayAsync($"{jobs[1]}/result", Stop), "is the comparison of a sweep"),
            (sweep, "defines a sweep"),
        ];

        foreach ((byte[] file, string what) in misfits)
        {
            Assert.Contains(what, await RefusalAsync("/api/previews", file, "{}"), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task A_raw_table_beside_a_whole_instance_is_placed_in_it()
    {
        using var form = new MultipartFormDataContent
        {
            { new ByteArrayContent(Small), "instance", "fleet.json" },
            { new StringContent("Period;Budget\n2027;9000,5"), "instance", "limits.csv" },
        };

        using HttpResponseMessage response = await Client.Http.PostAsync("/api/previews", form, Stop);

        JsonNode preview = JsonNode.Parse(await response.Content.ReadAsStringAsync(Stop))!;
        Assert.Equal("limits", (string?)preview["reading"]!["tables"]!["limits.csv"]);
        Assert.Contains("budget 9,000.5", $"{preview["check"]!["summary"]}", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{ "setings": {} }""", "reading: It is broken at $.setings")]
    [InlineData("""{ "tables": null }""", "reading: It is broken")]
    [InlineData("""{ "rows": { "products": [{ "id": "New", "life": "long" }] } }""", "added products, row 1")]
    [InlineData("""{ "tables": { "host.json": "jobs" } }""", "No file 'host.json' was sent")]
    public async Task A_bad_reading_is_refused_with_its_place(string reading, string fault) =>
        Assert.Contains(fault, await RefusalAsync("/api/solves", Small, reading), StringComparison.Ordinal);

    [Theory]
    [InlineData("If one is demand, say so with --column customers.COLUMN=HEADER.", "If one is demand, say which column it is.")]
    [InlineData("Add it, or name yours with --column sites.id=HEADER. Found: a, b.", "Add it, or say which column it is. Found: a, b.")]
    [InlineData("It has no sites table. Give it with --table sites=FILE.", "It has no sites table. Add a file that holds it.")]
    [InlineData("It is fleet. To vary one of its settings, use lineup sweep.", "It is fleet.")]
    [InlineData("'A --b' is not a site.", "'A --b' is not a site.")]
    public void Advice_is_given_without_the_flags_of_the_command(string advice, string expected) =>
        Assert.Equal(expected, Wording.WithoutFlags(advice));

    private async Task<string> RefusalAsync(string path, byte[] file, string reading)
    {
        using var form = new MultipartFormDataContent
        {
            { new ByteArrayContent(file), "instance", "file" },
            { new StringContent(reading), "reading" },
        };
        using HttpResponseMessage response = await Client.Http.PostAsync(path, form, Stop);
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        return (string)JsonNode.Parse(await response.Content.ReadAsStringAsync(Stop))!["detail"]!;
    }
}
