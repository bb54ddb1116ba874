using System.Text.Json.Nodes;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Pipeline.Rig;
using Lineup.Tests;
using Microsoft.Playwright;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

/// <summary>Raw tables go to a report in a browser, with no command line.</summary>
[Collection(nameof(SharedPipeline))]
public class DraftPageTests(SharedPipeline pipeline)
{
    private PipelineClient Client => pipeline.Client;

    [Fact]
    public async Task A_table_of_towns_goes_to_a_map_and_then_to_each_further_question()
    {
        await using Planner planner = await Planner.ArriveAsync(Client, width: 1100);
        IPage page = planner.Page;
        await planner.EnterKeyAsync();
        await planner.ChooseAsync(Raw("towns.csv"));
        await page.GetByRole(AriaRole.Radio, new() { Name = "depots" }).CheckAsync();
        await page.GetByText("towns.csv is read as this location question").WaitForAsync();
        ILocator pallets = page.GetByLabel("What Pallets is");
        Assert.Equal("demand", await pallets.InputValueAsync());

        // A correction is heeded, and its doubt is put in the page's words.
        await pallets.SelectOptionAsync("A label");
        await page.GetByText("no demand, so 1 each").WaitForAsync();
        Assert.DoesNotContain("--", await page.Locator("#verdict").TextContentAsync(), StringComparison.Ordinal);
        await pallets.SelectOptionAsync("Demand");
        await planner.SetAsync("Max sites", "4");
        await page.GetByText("no demand, so 1 each").WaitForAsync(new() { State = WaitForSelectorState.Detached });
        (_, byte[] clean) = await planner.DownloadAsync("Save as a clean workbook");
        JsonNode best = await planner.RunAsync();

        double optimum = (double)best["objective"]!;
        AssertOptimal(await OptimumAsync(clean), best);
        Assert.Equal(4, best["plan"]!["sites"]!.AsArray().Count);
        (string name, byte[] map) = await planner.DownloadAsync("Download GeoJSON");
        Assert.Equal(("towns, maxSites 4.geojson", "FeatureCollection"), (name, (string?)JsonNode.Parse(map)!["type"]));
        string job = page.Url;

        // On paper the report flows over its pages, and is not cut off with its frame.
        Assert.InRange((await page.PdfAsync()).AsSpan().Count("/Type /Page\n"u8), 3, 10);

        await planner.FollowAsync(job, "Change it and solve again");
        await planner.Button("Add a rule").ClickAsync();
        await planner.SetAsync("Rule", "count(sites) <= 3");
        JsonNode ruled = await planner.RunAsync();
        Assert.Equal(3, ruled["plan"]!["sites"]!.AsArray().Count);

        await planner.FollowAsync(job, "See the frontier");
        await planner.SetAsync("Up to how many", "4");
        JsonNode frontier = (await planner.RunAsync())["frontier"]!;
        Near.Equal((double)ruled["objective"]!, (double?)frontier[2]!["objective"]);
        Near.Equal(optimum, (double?)frontier[3]!["objective"]);

        await planner.FollowAsync(job, "Ask why not");
        await planner.SetAsync("The site, size or product", "Brighton");
        JsonNode forced = await planner.RunAsync();
        Assert.Contains("Brighton", forced["plan"]!["sites"]!.AsArray().Select(site => (string?)site!["id"]));
        Near.Equal(optimum, (double?)forced["statistics"]!["bestObjective"]);

        await planner.FollowAsync(job, "Compare today's plan");
        await page.GetByRole(AriaRole.Checkbox, new() { Name = "Aberdeen" }).CheckAsync();
        JsonNode today = await planner.RunAsync();
        Assert.Equal("Aberdeen", (string?)Assert.Single(today["plan"]!["sites"]!.AsArray())!["id"]);
        Near.Equal(optimum, (double?)today["statistics"]!["bestObjective"]);

        await page.GetByRole(AriaRole.Link, new() { Name = "Solves" }).ClickAsync();
        await page.GetByRole(AriaRole.Searchbox).FillAsync("TOWNS.csv");
        await Assertions.Expect(page.Locator("#list-jobs li")).ToHaveCountAsync(5, new() { Timeout = 60_000 });
        Assert.Contains("count(sites) <= 3", await page.Locator("#list-jobs").TextContentAsync(), StringComparison.Ordinal);
        await planner.AssertSoundAsync();
    }

    [Fact]
    public async Task On_a_phone_parcels_give_cartons_a_register_gives_its_renewal_and_three_tables_give_shipments()
    {
        await using Planner planner = await Planner.ArriveAsync(Client, width: 390);
        IPage page = planner.Page;
        await planner.EnterKeyAsync();
        await planner.ChooseAsync(Raw("parcels.csv"));
        await page.GetByRole(AriaRole.Radio, new() { Name = "sizes" }).First.CheckAsync();
        await planner.SetAsync("Max sizes", "3");
        Assert.Equal("quantity", await page.GetByLabel("What Orders is").InputValueAsync());
        await planner.AssertSoundAsync();
        JsonNode cartons = await planner.RunAsync();
        Assert.Equal(("optimal", 3), ((string?)cartons["status"], cartons["plan"]!["sizes"]!.AsArray().Count));

        // A van lasts 8 years, and each is bought again once within the ten that are planned.
        int year = DateTime.Now.Year;
        await page.GetByRole(AriaRole.Link, new() { Name = "New plan" }).ClickAsync();
        await planner.ChooseAsync(
            ("register.csv", Text($"Plate,Type,Year bought,Mileage\nA1,Van,{year - 4},80000\nB2,Van,{year - 2},9000")));
        await page.GetByRole(AriaRole.Radio, new() { Name = "buy or build" }).CheckAsync();
        await planner.SetAsync("Price of Van", "30000");
        await planner.SetAsync("Years of service of Van", "8");
        await page.GetByText("is read as this fleet question").WaitForAsync();
        JsonNode renewal = await planner.RunAsync();
        AssertOptimal((30000 / Math.Pow(1.03, 3)) + (30000 / Math.Pow(1.03, 5)), renewal);
        Assert.Equal(
            [$"A1 {year + 4}", $"B2 {year + 6}"],
            renewal["plan"]!["replacements"]!.AsArray().Select(row => $"{row!["id"]} {row["period"]}"));

        await page.GetByRole(AriaRole.Link, new() { Name = "New plan" }).ClickAsync();
        await planner.ChooseAsync(Raw("mills.csv"), Raw("bakeries.csv"), Raw("lanes.csv"));
        await page.GetByRole(AriaRole.Radio, new() { Name = "ship" }).CheckAsync();
        Assert.Equal("optimal", (string?)(await planner.RunAsync())["status"]);
        await planner.AssertSoundAsync();
    }

    [Fact]
    public async Task A_workbook_with_scenarios_goes_to_a_recommendation()
    {
        // West alone costs 10 + 1 × 10 as things are, and 10 + 5 × 10 if the east grows. East alone costs 10 + 2 × 10 in both.
        var workbook = new MemoryStream();
        DocumentFiles.Write(workbook, InstanceFiles.Read(Text("""
            { "problem": "location", "maxSites": 1, "fixedCost": 10,
              "customers": [{ "id": "West", "x": 0, "y": 0, "demand": 2 }, { "id": "East", "x": 10, "y": 0, "demand": 1 }],
              "scenarios": [{ "scenario": "The east grows", "table": "customers", "column": "demand", "where": "x > 5", "scale": 5 }] }
            """)), FileKind.Workbook);
        await using Planner planner = await Planner.ArriveAsync(Client, width: 1100);
        IPage page = planner.Page;
        await planner.EnterKeyAsync();
        await planner.ChooseAsync(("futures.xlsx", workbook.ToArray()));
        await page.GetByLabel("scenarios in this file").CheckAsync();
        await page.GetByLabel("Recommend one plan").SelectOptionAsync("worst");
        await page.Locator("#scenarios").GetByText("The east grows").WaitForAsync();

        JsonNode comparison = await planner.RunAsync();

        AssertOptimal(20, comparison["scenarios"]![0]!);
        AssertOptimal(30, comparison["recommendation"]!);
        Assert.Contains("East", await planner.Report.Locator(".lead").First.TextContentAsync(), StringComparison.Ordinal);
        Assert.Equal(workbook.ToArray(), (await planner.DownloadAsync("Download Base")).Bytes);
        await planner.AssertSoundAsync();
    }

    private static (string, byte[]) Raw(string name) => (name, File.ReadAllBytes(Repository.PathTo($"examples/raw/{name}")));
}
