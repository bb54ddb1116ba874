using System.Globalization;
using System.Text.RegularExpressions;
using Lineup.Fleet;
using Lineup.Location;
using Lineup.Unification;

namespace Lineup.Tests.Rules;

/// <summary>Changes an instance exactly as a sentence of advice says, as a planner would.</summary>
internal static partial class FollowedAdvice
{
    public const string Opening = "It would do to ";

    /// <summary>The changed instance, or <see langword="null"/> if the advice is to let an equation miss, which no figure says.</summary>
    public static Instance? Apply(Instance instance, string advice) => advice.Contains(" miss by ", StringComparison.Ordinal)
        ? null
        : advice[Opening.Length..^1].Split(", and to ").Aggregate(instance, Change);

    private static Instance Change(Instance instance, string change)
    {
        string[] ids = [.. Quoted().Matches(change).Select(match => match.Groups[1].Value)];
        double[] figures = [.. Figure().Matches(change).Select(match => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))];
        bool Says(string words) => change.Contains(words, StringComparison.Ordinal);
        double? For(string id, double? old) => ids.IndexOf(id) is >= 0 and var at ? figures[at] : old;
        return instance switch
        {
            _ when Says("the rule") => instance.WithOwnRules([.. instance.OwnRules.Select((rule, row) => $"rule {row + 1}" != ids[0] ? rule
                : rule with { Limit = Says("right side") ? rule.Limit + (Says("raise") ? figures[0] : -figures[0]) : figures[0] })]),
            UnificationInstance own => own.WithMaxSizes((int)figures[0]),
            FleetInstance own when Says("maxProducts") => own.With(own.Rules with { MaxProducts = (int)figures[0] }),
            FleetInstance own when Says("production limit") => own.With(own.Rules, own.Production.Select(row => row with
            {
                Limit = ids.Chunk(2).Zip(figures).Where(batch => batch.First.SequenceEqual([row.Product, row.Period]))
                    .Select(batch => (double?)batch.Second).FirstOrDefault(row.Limit),
            })),
            FleetInstance own => own.With(own.Rules with
            {
                Limits = [.. own.Rules.Limits.Select(row => Says("budget")
                    ? row with { Budget = row.Budget + For(row.Period, 0) }
                    : row with { Emissions = row.Emissions + For(row.Period, 0) })],
            }),
            LocationInstance own when Says("maxSites") => own.With(own.Rules with { MaxSites = (int)figures[0] }),
            LocationInstance own when Says("maxDistance") => own.With(own.Rules with { MaxDistance = figures[0] }),
            LocationInstance own when Says("singleSource") => own.With(own.Rules with { SingleSource = false }),
            LocationInstance own when Says("of plant") => own.With(own.Rules with
            {
                Plants = [.. own.Rules.Plants.Select(row => row with { Capacity = After($"plant '{row.Id}' to") ?? row.Capacity })],
                Supplies = [.. own.Rules.Supplies.Select(
                    row => row with { Capacity = After($"'{row.Plant}' for '{row.Product}' to") ?? row.Capacity })],
            }),
            LocationInstance own => new LocationInstance(
                own.Customers,
                own.Sites.Select(row =>
                    Says("minLoad") ? row with { MinLoad = For(row.Id, row.MinLoad) } : row with { Capacity = For(row.Id, row.Capacity) }),
                own.Routes,
                own.Rules),
            _ => throw new ArgumentException(change),
        };

        double? After(string words) => Says(words)
            ? double.Parse(
                Figure().Match(change, change.IndexOf(words, StringComparison.Ordinal)).Groups[1].Value, CultureInfo.InvariantCulture)
            : null;
    }

    [GeneratedRegex("'([^']*)'")]
    private static partial Regex Quoted();

    [GeneratedRegex(@" (?:to|by) (-?[\d.]+(?:E[-+]\d+)?)")]
    private static partial Regex Figure();
}
