namespace Lineup.LocalHost;

/// <summary>The host cannot go on, for a reason that its message explains to the user.</summary>
internal sealed class LocalHostException(string message) : Exception(message);
