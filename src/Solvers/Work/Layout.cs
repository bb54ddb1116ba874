namespace Lineup.Work;

/// <summary>The tag on a search's state, its parts and their outputs. A build reads only the bytes that bear its own.</summary>
/// <remarks>
/// Raise the number when those bytes change in form or in meaning, as when a strategy's phases or a model's columns are numbered
/// anew. The solves in <c>tests/saved</c> that have this number must go on where they stood, so a change that forgets it fails there.
/// </remarks>
internal static class Layout
{
    private static ReadOnlySpan<byte> Own => "Lineup layout 3."u8;

    public static byte[] Tag(ReadOnlySpan<byte> bytes) => [.. Own, .. bytes];

    /// <summary>The bytes without their tag, or <see langword="null"/> if they are in another layout.</summary>
    public static byte[]? Untag(byte[] tagged) => tagged.AsSpan().StartsWith(Own) ? tagged[Own.Length..] : null;
}

/// <summary>A part was made for a model that differs from the one that this process builds.</summary>
internal sealed class OtherLayoutException() : Exception("The part was made for another model of the instance.");
