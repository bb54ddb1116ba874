using Fastenshtein;

namespace Lineup.Formats.Tables;

/// <summary>Compares the names of tables, columns and settings as people type them.</summary>
internal static class Names
{
    /// <summary>Whether two names differ only in case, spaces, hyphens and underscores.</summary>
    public static bool Same(string first, string second) => first == second || Key(first) == Key(second);

    public static string Key(string name) =>
        string.Concat(name.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('_' or '-'))).ToLowerInvariant();

    /// <summary>What to do about an unknown name, in a sentence.</summary>
    public static string Remedy(string name, IReadOnlyList<string> known) =>
        Closest(name, known) is { } meant ? $"Did you mean '{meant}'?" : $"Use one of: {string.Join(", ", known)}.";

    /// <summary>The known name that this one is most likely a misspelling of, if any is close. An opposite is not.</summary>
    public static string? Closest(string name, IEnumerable<string> known)
    {
        string key = Key(name);
        return (from candidate in known
                let other = Key(candidate)
                let allowed = other.Length == 1 ? 0 : other.Length <= 4 ? 1 : 2
                where !(key.Contains("min", StringComparison.Ordinal) && other.Contains("max", StringComparison.Ordinal))
                where !(key.Contains("max", StringComparison.Ordinal) && other.Contains("min", StringComparison.Ordinal))
                where Math.Abs(other.Length - key.Length) <= allowed
                let distance = Levenshtein.Distance(key, other)
                where distance <= allowed || key.Order().SequenceEqual(other.Order())
                orderby distance
                select candidate).FirstOrDefault();
    }
}
