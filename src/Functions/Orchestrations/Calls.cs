using Lineup.Functions.Activities;
using Microsoft.DurableTask;

namespace Lineup.Functions.Orchestrations;

/// <summary>How orchestrations call activities.</summary>
internal static class Calls
{
    /// <summary>An orchestration starts a new history once it has called this many activities.</summary>
    public const int PerHistory = 100;

    /// <summary>Activities let only storage faults escape, so every failure is retried: for about twenty minutes in all.</summary>
    private static readonly TaskOptions Retried = TaskOptions.FromRetryPolicy(
        new RetryPolicy(16, TimeSpan.FromSeconds(1), 2, TimeSpan.FromMinutes(2)));

    public static Task<T> CallAsync<T>(this TaskOrchestrationContext context, string activity, object input) =>
        context.CallActivityAsync<T>(activity, input, Retried);

    public static Task CallAsync(this TaskOrchestrationContext context, string activity, object input) =>
        context.CallActivityAsync(activity, input, Retried);

    /// <summary>Runs an orchestration's body, and fails its job with a report if an activity runs out of retries.</summary>
    public static async Task RunJobAsync(this TaskOrchestrationContext context, Func<Task> body)
    {
        try
        {
            await body();
        }
        catch (TaskFailedException failure)
        {
            await context.CallAsync(nameof(JobActivities.Abandon), new Abandoned(context.InstanceId, failure.FailureDetails.ErrorType));
        }
    }
}
