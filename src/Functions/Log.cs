namespace Lineup.Functions;

/// <summary>Every line that the app logs. Each has the job's id; none has a message that might quote an instance.</summary>
internal static partial class Log
{
    /// <summary>The line that says who had a job queued, cancelled or deleted.</summary>
    [LoggerMessage(LogLevel.Information, "{JobId} is {Audit} by {Actor}.")]
    public static partial void Audit(this ILogger logger, string jobId, string audit, string actor);

    [LoggerMessage(LogLevel.Information, "{JobId} was asked for again, and is left as it is.")]
    public static partial void Repeated(this ILogger logger, string jobId);

    [LoggerMessage(LogLevel.Information, "{JobId} has started.")]
    public static partial void Started(this ILogger logger, string jobId);

    [LoggerMessage(LogLevel.Warning, "{JobId} had stalled, and is restarted. Restarts: {Restarts}.")]
    public static partial void Restarted(this ILogger logger, string jobId, int restarts);

    [LoggerMessage(LogLevel.Warning, "{JobId} lost its worker in the step {Step}. This is attempt {Attempt}.")]
    public static partial void Retried(this ILogger logger, string jobId, string step, int attempt);

    [LoggerMessage(LogLevel.Warning, "{JobId} is an upload whose event has not come. The watchdog took it in.")]
    public static partial void Recovered(this ILogger logger, string jobId);

    [LoggerMessage(LogLevel.Information, "{JobId} is skipped, since an earlier run of its schedule is open.")]
    public static partial void Skipped(this ILogger logger, string jobId);

    [LoggerMessage(LogLevel.Warning, "{JobId} has ended, and its notice is not yet delivered. {Reason}.")]
    public static partial void Undelivered(this ILogger logger, string jobId, string reason);

    [LoggerMessage(LogLevel.Error, "{JobId} has a notice that could not be delivered for a week, and is given up.")]
    public static partial void GaveUpNotice(this ILogger logger, string jobId);

    [LoggerMessage(LogLevel.Information, "{JobId} is completed.")]
    public static partial void Completed(this ILogger logger, string jobId);

    [LoggerMessage(LogLevel.Information, "{JobId} was refused. Faults in its input: {Faults}.")]
    public static partial void Refused(this ILogger logger, string jobId, int faults);

    [LoggerMessage(LogLevel.Warning, "{JobId} has no {File}, because of {ErrorType}.")]
    public static partial void LeftOut(this ILogger logger, string jobId, string file, string errorType);

    [LoggerMessage(LogLevel.Error, "{JobId} failed with {ErrorType}. {StackTrace}")]
    public static partial void Failed(this ILogger logger, string jobId, string errorType, string? stackTrace);
}
