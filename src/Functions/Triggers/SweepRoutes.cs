using Lineup.Formats.Sweeps;
using Lineup.Functions.Http;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Triggers;

/// <summary><c>/api/sweeps</c>.</summary>
internal sealed class SweepRoutes(Settings settings, JobAnswers answers, FileAnswers downloads, SweepFolder folder)
{
    /// <summary>The base is a second file of the form, or else what the definition holds or names.</summary>
    [Function(nameof(PostSweep))]
    public async Task<IResult> PostSweep(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "api/sweeps")] HttpRequest request,
        [DurableClient] DurableTaskClient client)
    {
        Job job = request.NewJob(JobKind.Sweep, settings);
        Dictionary<string, SentFile> files = await RequestBody.ReadAsync(request, "sweep", "base");
        SweepDefinition definition = SweepReader.Read(files["sweep"].Bytes);
        SentFile? sentBase = files.GetValueOrDefault("base");
        byte[]? baseFile = sentBase?.Bytes ?? await folder.ReadBaseAsync(definition, "", team => request.Caller().Sees(null, team));
        Sweep sweep = Inputs.Read(definition, baseFile, job.Options);
        job.Options.Over(sweep.Base);
        job = job with
        {
            File = sentBase?.Name ?? files["sweep"].Name,
            Name = sweep.Title,
            Problem = sweep.Base.Format.Name,
            Warnings = Inputs.WarningsOf(sweep.Base),
        };
        return await answers.AcceptAsync(request, job, files["sweep"].Bytes, baseFile, client);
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
}
