using Lineup.Functions.Http;
using Lineup.Functions.Jobs;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Triggers;

/// <summary><c>/api/solves</c>.</summary>
internal sealed class SolveRoutes(JobAnswers answers, Inputs inputs)
{
    [Function(nameof(PostSolve))]
    public async Task<IResult> PostSolve(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "solves")] HttpRequest request, [DurableClient] DurableTaskClient client)
    {
        Job job = request.NewJob(JobKind.Solve);
        byte[] instance = (await RequestBody.ReadAsync(request, "instance"))["instance"];
        inputs.Keep(job, Inputs.Read(instance, job.Options));
        return await answers.AcceptAsync(job, instance, null, client);
    }

    [Function(nameof(ListSolves))]
    public Task<IResult> ListSolves([HttpTrigger(AuthorizationLevel.Function, "get", Route = "solves")] HttpRequest request) =>
        answers.ListAsync(JobKind.Solve, request);

    [Function(nameof(GetSolve))]
    public Task<IResult> GetSolve(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "solves/{id}")] HttpRequest request,
        string id,
        [DurableClient] DurableTaskClient client) =>
        answers.StatusAsync(JobKind.Solve, id, client);

    [Function(nameof(CancelSolve))]
    public Task<IResult> CancelSolve(
        [HttpTrigger(AuthorizationLevel.Function, "delete", Route = "solves/{id}")] HttpRequest request, string id) =>
        answers.CancelAsync(JobKind.Solve, id);

    [Function(nameof(GetSolveFile))]
    public Task<IResult> GetSolveFile(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "solves/{id}/{file}")] HttpRequest request, string id, string file) =>
        answers.FileAsync(JobKind.Solve, id, file);
}
