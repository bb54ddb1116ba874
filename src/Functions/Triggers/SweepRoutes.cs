using Lineup.Formats.Sweeps;
using Lineup.Functions.Http;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Triggers;

/// <summary><c>/api/sweeps</c>.</summary>
internal sealed class SweepRoutes(JobAnswers answers, SweepFolder folder)
{
    /// <summary>The base is a second file of the form, or else what the definition holds or names.</summary>
    [Function(nameof(PostSweep))]
    public async Task<IResult> PostSweep(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "sweeps")] HttpRequest request, [DurableClient] DurableTaskClient client)
    {
        Job job = request.NewJob(JobKind.Sweep);
        Dictionary<string, byte[]> files = await RequestBody.ReadAsync(request, "sweep", "base");
        SweepDefinition definition = SweepReader.Read(files["sweep"]);
        byte[]? baseFile = files.GetValueOrDefault("base") ?? await folder.ReadBaseAsync(definition, "");
        job.Options.Over(Sweep.Read(definition, baseFile).Base);
        return await answers.AcceptAsync(job, files["sweep"], baseFile, client);
    }

    [Function(nameof(ListSweeps))]
    public Task<IResult> ListSweeps([HttpTrigger(AuthorizationLevel.Function, "get", Route = "sweeps")] HttpRequest request) =>
        answers.ListAsync(JobKind.Sweep, request);

    [Function(nameof(GetSweep))]
    public Task<IResult> GetSweep(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "sweeps/{id}")] HttpRequest request,
        string id,
        [DurableClient] DurableTaskClient client) =>
        answers.StatusAsync(JobKind.Sweep, id, client);

    [Function(nameof(CancelSweep))]
    public Task<IResult> CancelSweep(
        [HttpTrigger(AuthorizationLevel.Function, "delete", Route = "sweeps/{id}")] HttpRequest request, string id) =>
        answers.CancelAsync(JobKind.Sweep, id);

    [Function(nameof(GetSweepFile))]
    public Task<IResult> GetSweepFile(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "sweeps/{id}/{file}")] HttpRequest request, string id, string file) =>
        answers.FileAsync(JobKind.Sweep, id, file);
}
