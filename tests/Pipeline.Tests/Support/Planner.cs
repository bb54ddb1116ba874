using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Lineup.Pipeline.Rig;
using Lineup.Tests;
using Microsoft.Playwright;

namespace Lineup.Pipeline.Tests;

/// <summary>Someone at the page in a real browser, with a record of all that it fetched and all that went wrong in it.</summary>
internal sealed class Planner : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> requests = [];
    private readonly ConcurrentQueue<string> errors = [];
    private readonly IPlaywright playwright;
    private readonly IBrowser browser;
    private readonly Uri address;

    private Planner(IPlaywright playwright, IBrowser browser, IPage page, Uri address)
    {
        this.playwright = playwright;
        this.browser = browser;
        this.address = address;
        Page = page;
        page.SetDefaultTimeout((float)Wait.Longest.TotalMilliseconds);
        page.Request += (_, request) => requests.Enqueue(request.Url);
        page.PageError += (_, error) => errors.Enqueue(error);
        page.Console += (_, message) =>
        {
            // The browser logs every answer such as 400 and 401, which the page expects.
            if (message.Type == "error" && !message.Text.Contains("responded with a status of 4", StringComparison.Ordinal))
            {
                errors.Enqueue(message.Text);
            }
        };
    }

    public IPage Page { get; }

    public IFrameLocator Report => Page.FrameLocator("iframe");

    public static async Task<Planner> ArriveAsync(PipelineClient client, int width)
    {
        string chromium = Chromium.Require();
        IPlaywright playwright = await Playwright.CreateAsync();
        IBrowser browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        IPage page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = 800 } });
        var planner = new Planner(playwright, browser, page, client.Http.BaseAddress!);
        await page.GotoAsync($"{client.Http.BaseAddress}");
        return planner;
    }

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name });

    /// <summary>By keyboard alone: the question takes the focus.</summary>
    public async Task EnterKeyAsync(string key = HostProcess.Key)
    {
        await Page.GetByRole(AriaRole.Dialog).WaitForAsync();
        await Page.Keyboard.TypeAsync(key);
        await Page.Keyboard.PressAsync("Enter");
    }

    public Task ChooseAsync(params (string Name, byte[] Bytes)[] files) => Page.GetByLabel("Drop your files").SetInputFilesAsync(
        files.Select(file => new FilePayload { Name = file.Name, MimeType = "application/octet-stream", Buffer = file.Bytes }));

    /// <summary>Tabs to a button and presses it.</summary>
    public async Task PressAsync(string name)
    {
        await Button(name).WaitForAsync();
        for (int tabs = 0; !await Button(name).EvaluateAsync<bool>("button => button === document.activeElement"); tabs++)
        {
            Assert.True(tabs < 60, $"The keyboard does not reach '{name}'.");
            await Page.Keyboard.PressAsync("Tab");
        }

        await Page.Keyboard.PressAsync("Enter");
    }

    public async Task<(string Name, byte[] Bytes)> DownloadAsync(string button)
    {
        IDownload download = await Page.RunAndWaitForDownloadAsync(() => Button(button).ClickAsync());
        return (download.SuggestedFilename, await File.ReadAllBytesAsync(await download.PathAsync()));
    }

    /// <summary>Types into a field, and leaves it.</summary>
    public async Task SetAsync(string label, string text)
    {
        ILocator field = Page.GetByLabel(new Regex($"^{Regex.Escape(label)}")).And(Page.Locator("input")).First;
        await field.FillAsync(text);
        await field.BlurAsync();
    }

    /// <summary>Takes one of the next steps of a job.</summary>
    public async Task FollowAsync(string job, string step)
    {
        await Page.GotoAsync(job);
        await Page.GetByRole(AriaRole.Link, new() { Name = step }).ClickAsync();
        await Button("Start").WaitForAsync();
    }

    /// <summary>Presses Start, waits for the report, and gives the result.</summary>
    public async Task<JsonNode> RunAsync()
    {
        await Button("Start").ClickAsync();
        await Page.Locator("#job iframe:visible, #refusal .bad, #verdict .bad, #job-remarks .bad:visible").WaitForAsync();
        Assert.Empty(await Page.Locator(".bad:visible").AllTextContentsAsync());
        await Report.Locator(".lead").First.WaitForAsync();
        return JsonNode.Parse((await DownloadAsync("Download JSON")).Bytes)!;
    }

    /// <summary>The page fits its window, has broken no policy, has asked only the app, and has put the key in no address.</summary>
    public async Task AssertSoundAsync()
    {
        Assert.True(await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), "The page is too wide.");
        Assert.Empty(errors);
        Assert.All(requests.Append(Page.Url), url =>
        {
            Assert.StartsWith($"{address}", url, StringComparison.Ordinal);
            Assert.DoesNotContain(HostProcess.Key, url, StringComparison.Ordinal);
        });
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
