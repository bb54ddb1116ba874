using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using AnyAscii;

namespace Lineup.Functions.Jobs;

/// <summary>
/// Makes the ids of jobs. An id is also a folder and an orchestration's name, so it has only small letters, digits and
/// hyphens, and whatever a user names reaches it only as such.
/// </summary>
internal static partial class JobIds
{
    private const int LongestSlug = 48;

    public static bool IsValid(string id) => Valid().IsMatch(id);

    public static string Fresh() => $"{Stamp(DateTimeOffset.UtcNow)}-{RandomNumberGenerator.GetHexString(16, lowercase: true)}";

    public static string ForKey(JobKind kind, string idempotencyKey) => $"key-{Hash($"{kind}\n{idempotencyKey}", 32)}";

    /// <summary>The same for every event of one upload, and found in a listing by the upload's name.</summary>
    public static string ForUpload(Upload upload, DateTimeOffset modified) =>
        $"{Slug(upload.Name)}-{Stamp(modified)}-{Hash($"{upload.Name}\n{upload.ETag}", 16)}";

    /// <summary>The same for every attempt to start a definition for one due time.</summary>
    public static string ForDueTime(string definition, DateTimeOffset due) => $"{Slug(definition)}-{Stamp(due)}-{Hash(definition, 16)}";

    public static string ForScenario(ScenarioOf scenario) => $"{scenario.Sweep}-{scenario.Scenario}";

    public static string Hash(string text, int digits) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..digits];

    private static string Stamp(DateTimeOffset time) => time.UtcDateTime.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture);

    /// <summary>A name in Latin letters. Of a long one it keeps the end, where the file's own name is.</summary>
    private static string Slug(string name)
    {
        string slug = Separators().Replace(name.Transliterate().ToLowerInvariant(), "-").Trim('-');
        return slug == "" ? "upload" : slug[Math.Max(0, slug.Length - LongestSlug)..].TrimStart('-');
    }

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex Separators();

    [GeneratedRegex(@"\A[a-z0-9][a-z0-9-]{0,99}\z")]
    private static partial Regex Valid();
}
