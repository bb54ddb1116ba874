using Lineup.Functions.Http;
using Lineup.Functions.Jobs;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Triggers;

/// <summary><c>/api/solves</c>, but for the start of one, which is in <see cref="QuestionRoutes"/>.</summary>
internal sealed class SolveRoutes(JobAnswers answers, FileAnswers downloads)
{
    [Function(nameof(ListSolves))]
    public Task<IResult> ListSolves([HttpTrigger(AuthorizationLevel.Function, "get", Route = "api/solves")] HttpRequest request) =>
        answers.ListAsync(request, JobKind.Solve);

    [Function(nameof(GetSolve))]
    public Task<IResult> GetSolve(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "api/solves/{id}")] HttpRequest request,
        string id,
        [DurableClient] DurableTaskClient client) =>
        answers.StatusAsync(request, JobKind.Solve, id, client);

    [Function(nameof(CancelSolve))]
    public Task<IResult> CancelSolve(
        [HttpTrigger(AuthorizationLevel.Function, "delete", Route = "api/solves/{id}")] HttpRequest request, string id) =>
        answers.CancelAsync(request, JobKind.Solve, id);

    [Function(nameof(GetSolveFile))]
    public Task<IResult> GetSolveFile(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "api/solves/{id}/{file}")] HttpRequest request, string id, string file) =>
        downloads.FileAsync(request, JobKind.Solve, id, file);

    [Function(nameof(DeleteSolve))]
    public Task<IResult> DeleteSolve(
        [HttpTrigger(AuthorizationLevel.Function, "delete", Route = "api/solves/{id}/data")] HttpRequest request,
        string id,
        [DurableClient] DurableTaskClient client) =>
        answers.DeleteAsync(request, JobKind.Solve, id, client);
}
