using System.IO.Compression;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Streams;
using Lineup.Pipeline.Rig;
using Lineup.Tests;
using Microsoft.Playwright;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

[Collection(nameof(SharedPipeline))]
public class PageTests(SharedPipeline pipeline)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private PipelineClient Client => pipeline.Client;

    [Fact]
    public async Task A_workbook_goes_from_its_template_to_its_report_and_is_found_again()
    {
        await using Planner planner = await Planner.ArriveAsync(Client, width: 1280);
        IPage page = planner.Page;
        await page.GetByLabel("Key", new() { Exact = true }).FillAsync(HostProcess.Key);
        await page.Keyboard.PressAsync("Escape");
        await page.GetByText("Nothing can be shown without the key").WaitForAsync();
        await page.ReloadAsync();
        await planner.EnterKeyAsync("a-wrong-key");
        await page.GetByText("That key was refused").WaitForAsync();
        await planner.EnterKeyAsync();

        (string name, byte[] template) = await planner.DownloadAsync("Excel template for fleet");
        await planner.ChooseAsync(($"{Markup}{name}", template));
        await page.GetByText($"{Markup}fleet.xlsx is read as this fleet question").WaitForAsync();
        await planner.PressAsync("Start");
        string? lead = await planner.Report.Locator(".lead").TextContentAsync();

        string job = $"/api/{new Uri(page.Url).Fragment[1..]}";
        JsonNode result = JsonNode.Parse((await planner.DownloadAsync("Download JSON")).Bytes)!;
        AssertOptimal(await OptimumAsync(template), result);
        Assert.Equal((string?)result["decision"], lead);
        Assert.Equal("19px", await planner.Report.Locator(".lead").EvaluateAsync<string>("lead => getComputedStyle(lead).fontSize"));
        (name, byte[] workbook) = await planner.DownloadAsync("Download Excel");
        Assert.Equal($"{result["name"]}.xlsx", name);
        Assert.Equal(await Client.Http.GetByteArrayAsync($"{job}/workbook", Stop), workbook);

        // The key is not asked for again.
        await page.ReloadAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "Solves" }).ClickAsync();
        await page.GetByRole(AriaRole.Listitem).Filter(new() { HasText = Markup }).GetByRole(AriaRole.Link).ClickAsync();
        Assert.Equal(lead, await planner.Report.Locator(".lead").TextContentAsync());
        Assert.Equal(0, await page.Locator("img").CountAsync());

        page.Dialog += async (_, question) => await question.AcceptAsync();
        await planner.PressAsync("Delete");
        await page.GetByRole(AriaRole.Heading, new() { Name = "Solves" }).WaitForAsync();
        Assert.Equal(HttpStatusCode.NotFound, (await Client.Http.GetAsync(job, Stop)).StatusCode);
        await planner.AssertSoundAsync();
    }

    [Fact]
    public async Task On_a_phone_a_bad_workbook_shows_its_faults_by_cell_and_a_doubtful_one_its_warnings()
    {
        await using Planner planner = await Planner.ArriveAsync(Client, width: 360);
        await planner.EnterKeyAsync();
        ILocator remarks = planner.Page.Locator("#verdict > div li");

        await planner.ChooseAsync(("bad.xlsx", WorkbookWith(("A4", Markup), ("C6", -1))));
        await planner.Page.GetByText("Correct bad.xlsx").WaitForAsync();

        Assert.Collection(
            await remarks.AllTextContentsAsync(),
            fault => Assert.Matches($"sheet 'capabilities', cell A4.*{Regex.Escape(Markup)}", fault),
            fault => Assert.Contains("sheet 'capabilities', cell C6", fault, StringComparison.Ordinal));
        Assert.False(await planner.Button("Start").IsVisibleAsync());
        await planner.AssertSoundAsync();

        await planner.ChooseAsync(("doubtful.xlsx", WorkbookWith(("D3", Blank.Value))));
        string? doubt = await planner.Page.Locator("#verdict .doubtful li").TextContentAsync();
        await planner.Button("Start").ClickAsync();
        string? warning = await planner.Report.Locator(".warnings li").TextContentAsync();

        Assert.Contains("capabilities.cost is blank at sheet 'capabilities', cell D3", warning, StringComparison.Ordinal);
        Assert.Equal(warning, $"Warning: {doubt}");
        await planner.AssertSoundAsync();
    }

    [Fact]
    public async Task A_long_solve_is_watched_and_cancelled_and_CSV_files_are_swept()
    {
        await using Planner planner = await Planner.ArriveAsync(Client, width: 800);
        IPage page = planner.Page;
        await planner.EnterKeyAsync();

        await planner.ChooseAsync(("long.json", Endless));
        await planner.PressAsync("Start");
        await page.GetByRole(AriaRole.Img, new() { Name = "Plan and bound" }).WaitForAsync();
        Assert.Matches(@"^Best plan[\d,.]+Bound[\d,.]+Gap[\d.]+ %", await page.Locator("#job-facts").TextContentAsync());
        await page.ReloadAsync();
        await page.GetByRole(AriaRole.Img, new() { Name = "Plan and bound" }).WaitForAsync();
        await planner.PressAsync("Cancel");
        await planner.Report.Locator(".lead").WaitForAsync();
        Assert.Equal("Cancelled. Plan found", await page.Locator("#job-state").TextContentAsync());

        await page.GetByRole(AriaRole.Link, new() { Name = "New plan" }).ClickAsync();
        await planner.ChooseAsync(CsvFiles());
        await page.GetByLabel("as one figure varies").CheckAsync();
        await page.GetByRole(AriaRole.Combobox, new() { Name = "Figure" }).SelectOptionAsync("Capabilities: cost");
        (string Typed, string Shown)[] readings =
        [
            ("2,5", "'2,5' is not a number"),
            ("10 000", "2 scenarios will be solved"),
            ("100 200 300", "4 scenarios will be solved"),
            ("80% 120%", "0.8"),
            ("-50 %, +100 %", "0.5"),
        ];
        foreach ((string typed, string shown) in readings)
        {
            await planner.SetAsync("What to try", typed);
            await page.Locator("#scenarios").GetByText(shown).WaitForAsync();
        }

        // The first answer is lost on its way, and the second press finds the same job.
        int before = (await Client.ListAsync("/api/sweeps")).Count;
        await page.EvaluateAsync("""
            () => {
              const real = fetch;
              window.fetch = (...request) => real(...request).then((answer) => {
                window.fetch = answer.status === 202 ? real : window.fetch;
                return answer.status === 202 ? Promise.reject(new TypeError()) : answer;
              });
            }
            """);
        await planner.PressAsync("Start");
        await page.GetByText("It may have started").WaitForAsync();
        await planner.PressAsync("Start");
        await page.GetByText("3 of 3 scenarios run").WaitForAsync();
        Assert.Equal(before + 1, (await Client.ListAsync("/api/sweeps")).Count);

        JsonArray rows = JsonNode.Parse((await planner.DownloadAsync("Download JSON")).Bytes)!["scenarios"]!.AsArray();
        byte[] doubled = Edited(
            Small, json => json["capabilities"]!.AsArray().ToList().ForEach(row => row!["cost"] = 2 * (double)row["cost"]!));
        Near.Equal(SmallOptimum, (double?)rows[0]!["objective"]);
        Near.Equal(await OptimumAsync(doubled), (double?)rows[2]!["objective"]);
        await planner.AssertSoundAsync();
    }

    [Fact]
    public async Task A_file_that_is_saved_again_after_it_was_read_is_not_solved_as_it_was()
    {
        await using Planner planner = await Planner.ArriveAsync(Client, width: 800);
        await planner.EnterKeyAsync();
        string path = Path.Combine(Directory.CreateTempSubdirectory("lineup-").FullName, "edited.json");
        await File.WriteAllBytesAsync(path, Small, Stop);
        await planner.Page.GetByLabel("Drop your files").SetInputFilesAsync(path);
        await planner.Button("Start").WaitForAsync();
        File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddMinutes(1));

        await planner.PressAsync("Start");

        Assert.Contains(
            "has changed since it was read", await planner.Page.Locator("#refusal li").TextContentAsync(), StringComparison.Ordinal);
        Directory.Delete(Path.GetDirectoryName(path)!, recursive: true);
    }

    [Theory]
    [InlineData("/", HttpStatusCode.OK)]
    [InlineData("/main.js", HttpStatusCode.OK)]
    [InlineData("/openapi.json", HttpStatusCode.NotFound)]
    [InlineData("/api/solves", HttpStatusCode.Unauthorized)]
    [InlineData("/api/templates", HttpStatusCode.Unauthorized)]
    public async Task Without_the_key_only_the_page_is_served_and_under_a_strict_policy(string path, HttpStatusCode expected)
    {
        using HttpClient stranger = LocalHost.Hosting.Loopback.Client(Client.Http.BaseAddress!);

        using HttpResponseMessage response = await stranger.GetAsync(path, Stop);

        Assert.Equal(expected, response.StatusCode);
        if (response.IsSuccessStatusCode)
        {
            string policy = Assert.Single(response.Headers.GetValues("Content-Security-Policy"));
            Assert.StartsWith("default-src 'none'; script-src 'self';", policy, StringComparison.Ordinal);
            Assert.DoesNotContain("unsafe", policy, StringComparison.Ordinal);
        }
    }

    private static MemoryStream SmallAs(FileKind kind)
    {
        var content = new MemoryStream();
        DocumentFiles.Write(content, InstanceFiles.Read(Small), kind);
        return content;
    }

    private static byte[] WorkbookWith(params (string Cell, XLCellValue Value)[] capabilities)
    {
        using var workbook = new XLWorkbook(SmallAs(FileKind.Workbook));
        foreach ((string cell, XLCellValue value) in capabilities)
        {
            workbook.Worksheet("capabilities").Cell(cell).Value = value;
        }

        using var saved = new MemoryStream();
        workbook.SaveAs(saved);
        return saved.ToArray();
    }

    private static (string, byte[])[] CsvFiles()
    {
        using var zip = new ZipArchive(SmallAs(FileKind.Zip));
        return [.. zip.Entries.Select(entry => (entry.Name, Archives.Unpack(entry)))];
    }
}
