using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace Lineup.LocalHost;

/// <summary>Does what a user of the pipeline would: uploads files as blobs, follows their solves and fetches the results.</summary>
/// <param name="api">The pipeline's HTTP address.</param>
/// <param name="storage">Its storage account.</param>
/// <param name="metadata">The options of the solves.</param>
internal sealed class FileRun(HttpClient api, BlobServiceClient storage, IDictionary<string, string> metadata)
{
    /// <summary>The exit code of <c>lineup solve</c> for the first file that has no plan, or 0.</summary>
    public async Task<int> RunAsync(IReadOnlyList<string> files, CancellationToken cancellation)
    {
        var uploads = new List<(string Name, string Version)>();
        foreach (string file in files)
        {
            string name = Path.GetFileName(file);
            name = uploads.Exists(upload => upload.Name == name) ? $"{uploads.Count + 1}/{name}" : name;
            BlobClient blob = storage.GetBlobContainerClient("instances").GetBlobClient(name);
            BlobContentInfo stored = await blob.UploadAsync(file, new BlobUploadOptions { Metadata = metadata }, cancellation);
            uploads.Add((name, stored.ETag.ToString().Trim('"')));
            Console.WriteLine($"Uploaded instances/{name}");
        }

        int exitCode = 0;
        foreach ((string name, string version) in uploads)
        {
            JsonNode solve = await FollowAsync(name, version, cancellation);
            Print(name, solve);
            await SaveAsync(solve["id"]!.ToString(), cancellation);
            exitCode = exitCode != 0 ? exitCode : ExitCode(solve);
        }

        return exitCode;
    }

    private static int ExitCode(JsonNode solve) => solve["status"]?.ToString() switch
    {
        null => (int?)solve["error"]?["status"] < 500 ? 2 : 1,
        "infeasible" => 3,
        "unknown" => 4,
        _ => 0,
    };

    private static string Figures(JsonNode solve) =>
        solve["objective"] is null && solve["bound"] is null
            ? ""
            : $", objective {Figure(solve["objective"])}, bound {Figure(solve["bound"])}";

    private static string Figure(JsonNode? number) => number is null ? "none" : $"{(double)number:G10}";

    private static void Print(string name, JsonNode solve)
    {
        Console.WriteLine($"{Environment.NewLine}{name}: {solve["status"] ?? solve["state"]}{Figures(solve)}");
        IEnumerable<JsonNode?> faults = solve["error"]?["errors"]?.AsArray().Select(fault => fault?["detail"])
            ?? [solve["error"]?["detail"]];
        foreach (JsonNode line in new[] { solve["decision"] }.Concat(solve["messages"]?.AsArray() ?? []).Concat(faults).OfType<JsonNode>())
        {
            Console.WriteLine($"  {string.Concat(line.ToString().Select(letter => char.IsControl(letter) ? ' ' : letter))}");
        }

        if (solve["error"] is null)
        {
            Console.WriteLine(
                $"  Rounds: {solve["rounds"]}. Activities: {solve["activities"]}. Seconds: {(double?)solve["seconds"]:0.00}.");
        }
    }

    private async Task<JsonNode> FollowAsync(string name, string version, CancellationToken cancellation)
    {
        string shown = "";
        while (true)
        {
            JsonNode? page = await api.GetFromJsonAsync<JsonNode>($"/api/solves?upload={Uri.EscapeDataString(name)}", cancellation);
            if (page!["items"]!.AsArray().FirstOrDefault(item => item!["upload"]!["eTag"]!.ToString() == version) is { } solve)
            {
                if (solve["state"]!.ToString() is "completed" or "failed")
                {
                    return solve;
                }

                string progress = $"{name}: {solve["state"]}{Figures(solve)}";
                if (progress != shown)
                {
                    await Console.Error.WriteLineAsync(shown = progress);
                }
            }

            await Task.Delay(250, cancellation);
        }
    }

    private async Task SaveAsync(string id, CancellationToken cancellation)
    {
        BlobContainerClient results = storage.GetBlobContainerClient("results");
        string folder = Directory.CreateDirectory(Path.Combine(Checkout.Local, "results", id)).FullName;
        var names = new List<string>();
        await foreach (BlobItem blob in results.GetBlobsAsync(BlobTraits.None, BlobStates.None, $"{id}/", cancellation))
        {
            string name = Path.GetFileName(blob.Name);
            if (name is not ("input" or "status.json"))
            {
                await results.GetBlobClient(blob.Name).DownloadToAsync(Path.Combine(folder, name), cancellation);
                names.Add(name);
            }
        }

        Console.WriteLine($"  Saved {string.Join(", ", names)} in {Path.GetRelativePath(".", folder)}");
    }
}
