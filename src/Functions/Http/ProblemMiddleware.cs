using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;
using Microsoft.Azure.Functions.Worker.Middleware;

namespace Lineup.Functions.Http;

/// <summary>Answers for an HTTP function that throws, with problem details and never a stack trace.</summary>
internal sealed class ProblemMiddleware(ILogger<ProblemMiddleware> logger) : IFunctionsWorkerMiddleware
{
    public async Task Invoke(FunctionContext context, FunctionExecutionDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (InvalidInputException bad)
        {
            context.GetInvocationResult().Value = JobAnswers.Error(Problem.Of(bad));
        }
        catch (Exception failure)
        {
            HttpContext http = context.GetHttpContext()!;
            string subject = http.Request.RouteValues["id"] is string id && JobIds.IsValid(id) ? id : context.FunctionDefinition.Name;
            logger.Failed(subject, failure.GetType().Name, failure.StackTrace);
            Problem problem = Problem.Of(failure);
            if (StorageFaults.Include(failure))
            {
                http.Response.Headers.RetryAfter = "5";
                problem = new Problem(StatusCodes.Status503ServiceUnavailable, "Storage cannot be reached. Try again; an Idempotency-Key header makes that safe for a POST.");
            }

            context.GetInvocationResult().Value = JobAnswers.Error(problem);
        }
    }
}
