using System.Globalization;

namespace Lineup;

/// <summary>Numbers and lists in messages, the same in every locale.</summary>
internal static class Words
{
    public static string Number(double value) => value.ToString("G10", CultureInfo.InvariantCulture);

    /// <summary>Quoted ids with commas; a long list ends in "and 12 more".</summary>
    public static string Ids(IEnumerable<string> ids, int most = 20) => List(ids.Select(id => $"'{id}'"), most);

    public static string List(IEnumerable<string> items, int most = 20)
    {
        string[] all = [.. items];
        return all.Length <= most ? string.Join(", ", all) : $"{string.Join(", ", all[..most])} and {all.Length - most} more";
    }

    /// <summary>"1 size" or "3 sizes".</summary>
    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
