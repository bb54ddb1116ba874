using System.Text;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;
using Lineup.Tests;
using Lineup.Work;
using Microsoft.Playwright;

namespace Lineup.Formats.Tests;

public class ReportTests
{
    private const string Hostile = "<script>document.title='run'</script><img src=x>&amp;a_{b}\u0007";

    public static TheoryData<string> Cases =>
        new(Repository.Cases.Select(row => row.File).Where(file => !file.Contains("-40", StringComparison.Ordinal)));

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_case_has_a_report_that_leads_with_its_answer(string file)
    {
        Solved solved = Solve(InstanceFiles.ReadPath(Repository.PathTo("tests/cases/" + file)));

        string html = Report(solved);

        bool hasPlan = solved.Result.Objective is not null;
        Assert.Contains(
            hasPlan ? $">{solved.Figure(solved.Result.Objective)}</dd>" : "Proven impossible", html, StringComparison.Ordinal);
        Assert.Equal(hasPlan, html.Contains("<svg", StringComparison.Ordinal));
        Assert.DoesNotMatch(@"NaN|Infinity", html);
    }

    [Theory]
    [InlineData("transport", 60, 90, "The 20 largest of")]
    [InlineData("campaign", 14, 50, "The 12 largest of 14 plants")]
    [InlineData("unification", 8, 3000, "The 2,500 largest of 3,000 demands")]
    public void A_large_plan_is_drawn_in_part_and_says_so(string problem, int first, int second, string expected)
    {
        string html = Report(Solve(Examples.Generate(ProblemFormats.Find(problem), 1, [first, second])));

        Assert.Contains(expected, html, StringComparison.Ordinal);
        Assert.InRange(html.Length, 0, 1 << 20);
    }

    private const string LabelsOutsideTheirPictures = """
        [...document.querySelectorAll('svg text')].filter(text => {
          const [label, picture] = [text.getBoundingClientRect(), text.closest('svg').getBoundingClientRect()];
          return label.width > 0 && (label.left < picture.left - 1 || label.right > picture.right + 1
            || label.top < picture.top - 1 || label.bottom > picture.bottom + 1);
        }).map(text => text.closest('svg').ariaLabel + ': ' + text.textContent)
        """;

    private const string CutOrTooSmall = """
        [
          ...[...document.querySelectorAll('svg, td, th')].filter(part => part.getBoundingClientRect().right > innerWidth),
          ...[...document.querySelectorAll('svg text')].filter(text => text.getBoundingClientRect().width > 0
            && parseFloat(getComputedStyle(text).fontSize) * Math.hypot(text.getScreenCTM().a, text.getScreenCTM().b) < 10),
        ].map(part => part.ariaLabel ?? part.textContent)
        """;

    [Fact]
    public void A_buyer_is_told_what_to_buy_next_and_which_money_is_discounted()
    {
        Solved solved = Solve(InstanceFiles.ReadPath(Repository.PathTo("tests/meaning-files/buy-not-develop.json")));

        string html = Report(solved);

        Assert.Equal("Change nothing until 2033. Then buy 1 × Electric, and sell 1 × Diesel.", solved.Decision);
        Assert.Equal(["Electric in 2033"], solved.Input.Display.Choices(solved.Result.UntypedPlan!));
        Assert.DoesNotContain("Develop", html, StringComparison.Ordinal);
        Assert.Contains("discounted to 2030 at 10 % a period", html, StringComparison.Ordinal);
        Assert.Contains("as it is paid and not discounted", html, StringComparison.Ordinal);
    }

    [Fact]
    public void A_map_has_land_and_a_scale_and_leaves_out_a_remote_closed_site()
    {
        string html = Report(Solve(Samples.Csv(
            "settings: problem,location / maxSites,1 | customers: id,lat,lon / Leeds,53.8,-1.5 / Dover,51.1,1.3 "
            + "| sites: id,lat,lon / Derby,52.9,-1.5 / Perth,-32,115.9")));

        Assert.Matches("""class="land" d="M[^"]{500}""", html);
        Assert.Contains(">50 km<", html, StringComparison.Ordinal);
        Assert.Contains(">Dover</text>", html, StringComparison.Ordinal);
        Assert.Contains("beyond the map: Perth", html, StringComparison.Ordinal);
    }

    [Fact]
    public void A_transport_with_coordinates_has_a_map() => Assert.Contains(
        "The flows on a map",
        Report(Solve(Samples.Transport(
            ("sources", "id,supply,lat,lon\nA,10,31,121\nB,20,52,4"), ("destinations", "id,demand,lat,lon\nX,5,34,-118\nY,6,-34,151")))),
        StringComparison.Ordinal);

    [Fact]
    public void Fractions_come_with_a_rounding_and_its_cost()
    {
        Solved solved = Solve(Samples.Example("minimax"));

        Assert.Matches(
            @"^In whole units, make \d+ of .* at worst, or [\d.]+ % more\.$", Assert.Single(solved.Input.Format.Caveats(solved)));
    }

    [Fact]
    public void Long_names_stay_apart() => Assert.Distinct(Figures.Distinguish(
        ["Heavy refuse truck, rear loader, diesel", "Heavy refuse truck, rear loader, electric", "Heavy refuse truck, side loader, diesel"],
            20));

    [Fact]
    public async Task In_a_browser_each_report_shows_its_pictures_and_runs_none_of_the_users_text()
    {
        string chromium = Chromium.Require();
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });

        // The page's own policy is set aside, so that the encoding alone is what keeps the text from running.
        IPage page =
            await browser.NewPageAsync(new() { Offline = true, BypassCSP = true, ViewportSize = new() { Width = 1000, Height = 800 } });
        var requests = new List<string>();
        page.Request += (_, request) => requests.Add(request.Url);
        (string Problem, string[] Pictures)[] reports =
        [
            ("fleet", ["Units owned and used", "When to buy and sell", "The fleet by age", "Emissions"]),
            ("location", ["Who serves whom", "How much each site serves"]),
            ("unification", ["The chosen sizes over the demand", "What fewer or more sizes would cost"]),
            ("minimax", ["Quantities against demand", "What it costs as demand turns out"]),
            ("transport", ["What goes where"]),
            ("campaign", ["The stock at each plant", "When each plant finishes"]),
        ];
        foreach ((string problem, string[] pictures) in reports)
        {
            Solved solved = Solve(WithHostileText(Samples.Example(problem)));

            await page.SetContentAsync(Report(solved));

            Assert.Equal(Hostile, await page.Locator("h1").TextContentAsync());
            Assert.Equal(solved.Decision, await page.Locator(".lead").TextContentAsync());
            Assert.Contains("Proven best", await page.Locator(".facts").InnerTextAsync(), StringComparison.Ordinal);
            Assert.Equal(0, await page.Locator("script, img").CountAsync());
            Assert.True(await page.Locator("svg text", new() { HasText = "<s" }).CountAsync() > 0);
            Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
            foreach (string picture in pictures)
            {
                ILocator svg = page.GetByRole(AriaRole.Img, new() { Name = picture });
                Assert.True((await svg.BoundingBoxAsync())?.Height > 60);
                Assert.True(await svg.Locator("rect, polygon, polyline, ellipse, path").CountAsync() > 5);
            }

            string[] ids = await page.EvaluateAsync<string[]>("[...document.querySelectorAll('[id]')].map(element => element.id)");
            Assert.Distinct(ids);
            Assert.Empty(await page.EvaluateAsync<string[]>(LabelsOutsideTheirPictures));

            await page.SetViewportSizeAsync(390, 800);
            await page.SetContentAsync(Report(Solve(Samples.Example(problem))));
            Assert.Equal(await page.Locator(".picture").CountAsync(), await page.Locator("svg:visible").CountAsync());
            Assert.Empty(await page.EvaluateAsync<string[]>(LabelsOutsideTheirPictures));
            Assert.Empty(await page.EvaluateAsync<string[]>(CutOrTooSmall));
            await page.SetViewportSizeAsync(1000, 800);
        }

        // A long plan at a phone's width, and then on paper.
        await page.SetContentAsync(Report(Solve(Examples.Generate(ProblemFormats.Find("location"), 1, [120, 5]))));
        await page.SetViewportSizeAsync(375, 700);
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        Assert.True((await page.Locator("svg text:visible").First.BoundingBoxAsync())?.Height >= 9);
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        Assert.Equal(120, await page.Locator(".long tbody tr:visible").CountAsync());
        Assert.True(await page.Locator(".long").EvaluateAsync<bool>("rows => rows.clientHeight >= rows.scrollHeight"));

        Assert.Empty(requests);
    }

    private static Solved Solve(Document document)
    {
        var input = LoadedInstance.From(document);
        return new Solved(input, ThreadScheduler.Solve(input.Instance, input.Options, null, TestContext.Current.CancellationToken));
    }

    private static string Report(Solved solved) =>
        Encoding.UTF8.GetString(Samples.Written(stream => ResultFiles.Write(stream, solved, FileKind.Html)));

    private static Document WithHostileText(Document document)
    {
        document.Settings[document.Settings.FindIndex(setting => setting.Name == "name")] = new Setting("name", Hostile);
        return Samples.WithIdsPrefixed(document, Hostile);
    }
}
