using System.Text.Json;
using System.Text.Json.Serialization;

namespace Lineup.Cli.Pipeline;

/// <summary>What a pipeline says of a solve or a sweep.</summary>
internal sealed record RemoteJob(
    string? Id, string? State, string? Status, double? Objective, double? Bound, string? Decision, IReadOnlyList<string>? Messages,
    RemoteProblem? Error, int? Scenarios, int? Solved);

/// <summary>The result of a sweep, as far as the exit code needs it.</summary>
internal sealed record RemoteComparison(IReadOnlyList<RemoteRow>? Scenarios, RemoteRow? Recommendation);

internal sealed record RemoteRow(string? Status);

/// <summary>RFC 9457 problem details, with the faults of a bad input.</summary>
internal sealed record RemoteProblem(int Status, string? Detail, IReadOnlyList<InputFault>? Errors)
{
    public Exception ToException() =>
        Errors is { Count: > 0 } ? new InvalidInputException(Errors)
        : Status is 400 or 413 or 422 ? new InvalidInputException(Detail ?? $"The pipeline refused the input with status {Status}.")
        : new PipelineException($"The pipeline answered {Status}. {Detail ?? "Check the URL, and see its logs."}");
}

/// <summary>A pipeline cannot be reached, refuses the key, or fails.</summary>
internal sealed class PipelineException(string message) : Exception(message);

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(RemoteJob))]
[JsonSerializable(typeof(RemoteComparison))]
internal sealed partial class RemoteJson : JsonSerializerContext;
