using System.Diagnostics;
using Lineup.Formats.Sweeps;
using Lineup.Functions.Drafts;
using Lineup.Functions.Http;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Triggers;

/// <summary><c>/api/sweeps</c>.</summary>
internal sealed class SweepRoutes(Settings settings, JobAnswers answers, FileAnswers downloads, SweepFolder folder)
{
    private const int MostShown = 50;
    private static readonly TimeSpan LongestCheck = TimeSpan.FromSeconds(3);

    /// <summary>The base is a second file of the form, or else what the definition holds or names.</summary>
    [Function(nameof(PostSweep))]
    public async Task<IResult> PostSweep(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "api/sweeps")] HttpRequest request,
        [DurableClient] DurableTaskClient client)
    {
        (Job job, Sweep _, byte[] definition, byte[]? baseFile) = await ReadAsync(request);
        return await answers.AcceptAsync(request, job, definition, baseFile, client);
    }

    /// <summary>The scenarios that a sweep would solve. The first of them are built, so that a change that cannot work shows now.</summary>
    [Function(nameof(PostScenarios))]
    public async Task<IResult> PostScenarios(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "api/scenarios")] HttpRequest request)
    {
        (_, Sweep sweep, _, _) = await ReadAsync(request);
        var clock = Stopwatch.StartNew();
        var items = sweep.Scenarios.Take(MostShown)
            .Select((scenario, index) => new { scenario.Name, fault = clock.Elapsed < LongestCheck ? FaultOf(sweep, index) : null });
        return Results.Json(new { count = sweep.Scenarios.Count, items = items.ToArray() }, Blobs.Json);
    }

    [Function(nameof(ListSweeps))]
    public Task<IResult> ListSweeps([HttpTrigger(AuthorizationLevel.Function, "get", Route = "api/sweeps")] HttpRequest request) =>
        answers.ListAsync(request, JobKind.Sweep);

    [Function(nameof(GetSweep))]
    public Task<IResult> GetSweep(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "api/sweeps/{id}")] HttpRequest request,
        string id,
        [DurableClient] DurableTaskClient client) =>
        answers.StatusAsync(request, JobKind.Sweep, id, client);

    [Function(nameof(CancelSweep))]
    public Task<IResult> CancelSweep(
        [HttpTrigger(AuthorizationLevel.Function, "delete", Route = "api/sweeps/{id}")] HttpRequest request, string id) =>
        answers.CancelAsync(request, JobKind.Sweep, id);

    [Function(nameof(GetSweepFile))]
    public Task<IResult> GetSweepFile(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "api/sweeps/{id}/{file}")] HttpRequest request, string id, string file) =>
        downloads.FileAsync(request, JobKind.Sweep, id, file);

    [Function(nameof(DeleteSweep))]
    public Task<IResult> DeleteSweep(
        [HttpTrigger(AuthorizationLevel.Function, "delete", Route = "api/sweeps/{id}/data")] HttpRequest request,
        string id,
        [DurableClient] DurableTaskClient client) =>
        answers.DeleteAsync(request, JobKind.Sweep, id, client);

    private static string? FaultOf(Sweep sweep, int scenario)
    {
        try
        {
            sweep.Load(scenario);
            return null;
        }
        catch (InvalidInputException bad)
        {
            return Wording.WithoutFlags(bad.Faults[0]).ToString();
        }
    }

    private async Task<(Job Job, Sweep Sweep, byte[] Definition, byte[]? Base)> ReadAsync(HttpRequest request)
    {
        Job job = request.NewJob(JobKind.Sweep, settings);
        RequestBody body = await RequestBody.ReadAsync(request, "sweep", "base");
        SentFile file = body.FileOf("sweep")!;
        SweepDefinition definition = SweepReader.Read(file.Bytes);
        Draft? sentBase = body.Has("base") ? body.DraftOf("base") : null;
        byte[]? baseFile = sentBase?.Pack() ?? await folder.ReadBaseAsync(definition, "", team => request.Caller().Sees(null, team));
        Sweep sweep = Inputs.Read(definition, baseFile, job.Options);
        job.Options.Over(sweep.Base);
        string[] varied = [.. sweep.Named.Select(scenario => scenario.Name), .. sweep.Axes.Select(axis => axis.Name)];
        job = job.Of(sweep.Base) with
        {
            File = sentBase?.Name ?? file.Name,
            Name = sweep.Title,
            Varied = Job.Listed(varied is [] ? null : Words.List(varied, 4), sentBase?.Reading.Changes()),
        };
        return (job, sweep, file.Bytes, baseFile);
    }
}
