using Lineup.Functions.Drafts;
using Microsoft.AspNetCore.WebUtilities;

namespace Lineup.Functions.Jobs;

/// <summary>An error as RFC 9457 problem details.</summary>
/// <param name="Status">The HTTP status.</param>
/// <param name="Detail">The cause and the remedy.</param>
internal sealed record Problem(int Status, string Detail)
{
    public const string MediaType = "application/problem+json";
    private const int MostInDetail = 10;

    public string Title => ReasonPhrases.GetReasonPhrase(Status);

    /// <summary>For bad input, every fault.</summary>
    public IReadOnlyList<ProblemFault>? Errors { get; init; }

    /// <summary>For a 401, the path at which a browser signs in.</summary>
    public string? SignIn { get; init; }

    public static Problem Of(InvalidInputException bad)
    {
        InputFault[] faults = [.. bad.Faults.Select(Wording.WithoutFlags)];
        string more = faults.Length > MostInDetail ? $"\n{faults.Length - MostInDetail} more are in errors." : "";
        return new Problem(
            bad.IsTooLarge ? StatusCodes.Status413PayloadTooLarge : StatusCodes.Status400BadRequest,
            string.Join("\n", faults.Take(MostInDetail)) + more)
        {
            Errors = [.. faults.Select(ProblemFault.Of)],
        };
    }

    public static Problem Of(Exception failure) => failure switch
    {
        InvalidInputException bad => Of(bad),
        SkippedException => new Problem(StatusCodes.Status409Conflict, failure.Message),
        GivenUpException => new Problem(StatusCodes.Status500InternalServerError, failure.Message),
        _ => new Problem(StatusCodes.Status500InternalServerError, $"Lineup failed, through no fault of the input: {failure.Message}"),
    };
}

/// <summary>An <see cref="InputFault"/>, with <paramref name="Detail"/> as its place and message in one line.</summary>
internal sealed record ProblemFault(string? Table, int? Row, string? Column, string? Place, string Message, string Detail)
{
    public static ProblemFault Of(InputFault fault) =>
        new(fault.Table, fault.Row, fault.Column, fault.Place, fault.Message, fault.ToString());
}

/// <summary>A job is tried no more, for a reason that the message gives the user. The input may be the cause.</summary>
internal sealed class GivenUpException(string message) : Exception(message);

/// <summary>A scheduled run is left out.</summary>
internal sealed class SkippedException() : Exception(
    "This run was skipped: an earlier one of its schedule was still open, and another was waiting for that. "
    + "Schedule it less often, or set overlap to true.");
