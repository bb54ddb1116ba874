using Lineup.Formats.Problems;
using Lineup.Functions.Drafts;
using Lineup.Functions.Http;
using Lineup.Functions.Jobs;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Triggers;

/// <summary>The routes that start a solve: for the best plan, or for a <see cref="Question"/> about it.</summary>
internal sealed class QuestionRoutes(Settings settings, JobAnswers answers)
{
    private const int MostOnFrontier = 1000;

    [Function(nameof(PostSolve))]
    public Task<IResult> PostSolve(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "api/solves")] HttpRequest request,
        [DurableClient] DurableTaskClient client) =>
        StartAsync(request, null, null, client);

    [Function(nameof(PostEvaluation))]
    public Task<IResult> PostEvaluation(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "api/evaluations")] HttpRequest request,
        [DurableClient] DurableTaskClient client) =>
        StartAsync(request, new Question(QuestionKind.Evaluate), null, client);

    [Function(nameof(PostExplanation))]
    public Task<IResult> PostExplanation(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "api/explanations")] HttpRequest request,
        [DurableClient] DurableTaskClient client)
    {
        string[] ids = [.. request.Query["force"].OfType<string>().Where(id => id != "")];
        return ids.Length > 0
            ? StartAsync(request, new Question(QuestionKind.Explain) { Ids = ids }, "force", client)
            : throw new InvalidInputException([new InputFault("options", null, "force", "Name a size, product, site or route.")]);
    }

    [Function(nameof(PostFrontier))]
    public Task<IResult> PostFrontier(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "api/frontiers")] HttpRequest request,
        [DurableClient] DurableTaskClient client)
    {
        var faults = new FaultList();
        var values = new OptionValues(request.Options().Where(option => option.Key == "most"), ["most"], faults);
        var question = new Question(QuestionKind.Frontier) { Most = values.WholeNumber("most", MostOnFrontier) };
        faults.ThrowIfAny();
        return StartAsync(request, question, "most", client);
    }

    private async Task<IResult> StartAsync(HttpRequest request, Question? question, string? ownParameter, DurableTaskClient client)
    {
        Job job = request.NewJob(JobKind.Solve, settings, ownParameter);
        bool takesPlan = question?.Kind == QuestionKind.Evaluate;
        RequestBody body = await RequestBody.ReadAsync(request, takesPlan ? ["instance", "plan"] : ["instance"]);
        Draft draft = body.DraftOf("instance");
        LoadedInstance loaded = Inputs.Read(draft, job.Options);
        job.Options.Over(loaded);
        byte[]? plan = body.FileOf("plan")?.Bytes;
        if (takesPlan)
        {
            Question.PlanOf(loaded, plan ?? throw new InvalidInputException("There is no plan. Send a form with an instance and a plan."));
        }

        job = job.Of(loaded) with
        {
            Options = job.Options with { Question = question },
            File = draft.Name,
            Varied = Job.Listed(question?.InWords(), draft.Reading.Changes()),
        };
        return await answers.AcceptAsync(request, job, draft.Pack(), plan, client);
    }
}
