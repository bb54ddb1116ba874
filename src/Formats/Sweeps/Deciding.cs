using System.Text.Json;
using Lineup.Formats.Tables;
using Lineup.Scenarios;

namespace Lineup.Formats.Sweeps;

/// <summary>What a sweep is asked to decide. Each member is absent where its source says nothing.</summary>
internal sealed record Deciding(Criterion? Criterion = null, double? BaseWeight = null, string? CommitThrough = null)
{
    public static string NameOf(Criterion criterion) => JsonNamingPolicy.CamelCase.ConvertName(criterion.ToString());

    /// <summary>The criterion of a name, in any case and spacing.</summary>
    public static Criterion? Read(string? name, Action<string> refuse)
    {
        Criterion[] all = Enum.GetValues<Criterion>();
        Criterion[] named = Array.FindAll(all, criterion => name is not null && Names.Same(NameOf(criterion), name));
        if (name is not null && named is [])
        {
            refuse($"'{name}' is not a way to decide. Use one of: {string.Join(", ", all.Select(NameOf))}.");
        }

        return named is [var only] ? only : null;
    }

    public static double? Weight(double? weight, Action<string> refuse)
    {
        if (weight is < 0 or > Limits.Magnitude)
        {
            refuse("A weight is 0 or more, and up to 1e100.");
        }

        return weight;
    }

    /// <summary>These members, and another's where they are absent.</summary>
    public Deciding Or(Deciding other) =>
        new(Criterion ?? other.Criterion, BaseWeight ?? other.BaseWeight, CommitThrough ?? other.CommitThrough);
}
