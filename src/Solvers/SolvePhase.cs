namespace Lineup;

/// <summary>One of the phases that a solve went through.</summary>
/// <param name="Name">What it did, such as <c>branch and cut</c>.</param>
/// <param name="Reason">Why it ran.</param>
public sealed record SolvePhase(string Name, string Reason)
{
    internal const string Asked = "The method was asked for.";
}
