namespace Lineup.Functions;

/// <summary>Every line that the app logs. Each has the job's id; none has a message that might quote an instance.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "{JobId} is queued.")]
    public static partial void Queued(this ILogger logger, string jobId);

    [LoggerMessage(LogLevel.Information, "{JobId} was asked for again, and is left as it is.")]
    public static partial void Repeated(this ILogger logger, string jobId);

    [LoggerMessage(LogLevel.Information, "{JobId} is completed.")]
    public static partial void Completed(this ILogger logger, string jobId);

    [LoggerMessage(LogLevel.Information, "{JobId} was refused. Faults in its input: {Faults}.")]
    public static partial void Refused(this ILogger logger, string jobId, int faults);

    [LoggerMessage(LogLevel.Warning, "{JobId} has no {File}, because of {ErrorType}.")]
    public static partial void LeftOut(this ILogger logger, string jobId, string file, string errorType);

    [LoggerMessage(LogLevel.Error, "{JobId} failed with {ErrorType}. {StackTrace}")]
    public static partial void Failed(this ILogger logger, string jobId, string errorType, string? stackTrace);
}
