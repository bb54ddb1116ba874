using Lineup.Functions.Http;
using Lineup.Functions.Jobs;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Triggers;

/// <summary><c>/api/solves</c>.</summary>
internal sealed class SolveRoutes(JobAnswers answers, Inputs inputs)
{
    private const JobKind Kind = JobKind.Solve;

    [Function(nameof(PostSolve))]
    public async Task<IResult> PostSolve([HttpTrigger(AuthorizationLevel.Function, "post", Route = "solves")] HttpRequest request, [DurableClient] DurableTaskClient client)
    {
        Job job = request.NewJob(Kind);
        byte[] instance = (await RequestBody.ReadAsync(request, "instance"))["instance"];
        SolveInput input = Inputs.Read(instance, job.Options);
        return await answers.AcceptAsync(job, instance, null, client, () => inputs.Keep(job.Id, input));
    }

    [Function(nameof(ListSolves))]
    public Task<IResult> ListSolves([HttpTrigger(AuthorizationLevel.Function, "get", Route = "solves")] HttpRequest request) => answers.ListAsync(Kind, request);

    [Function(nameof(GetSolve))]
    public Task<IResult> GetSolve(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "solves/{id}")] HttpRequest request, string id, [DurableClient] DurableTaskClient client) =>
        answers.StatusAsync(Kind, id, client);

    [Function(nameof(CancelSolve))]
    public Task<IResult> CancelSolve([HttpTrigger(AuthorizationLevel.Function, "delete", Route = "solves/{id}")] HttpRequest request, string id) =>
        answers.CancelAsync(Kind, id);

    [Function(nameof(GetSolveFile))]
    public Task<IResult> GetSolveFile([HttpTrigger(AuthorizationLevel.Function, "get", Route = "solves/{id}/{file}")] HttpRequest request, string id, string file) =>
        answers.FileAsync(Kind, id, file);
}
