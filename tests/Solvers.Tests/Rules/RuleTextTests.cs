using Lineup.Location;
using Lineup.Tests.Tree;

namespace Lineup.Tests.Rules;

public sealed class RuleTextTests
{
    private static readonly LocationInstance Free = new(
        [new("A", new Place(0, 0), 10) { Attributes = Own("North", 1) }, new("B", new Place(30, 0), 30) { Attributes = Own("South", 1) }],
        [
            new("Leeds", new Place(0, 4)) { FixedCost = 5, Attributes = Own("North", 7) },
            new("St John's", new Place(30, 8)) { FixedCost = 6, Attributes = Own("South", null) },
        ]);

    private static readonly LocationPlan Plan =
        new([new("Leeds", 10), new("St John's", 30)], [new("A", "Leeds", 10), new("B", "St John's", 30)], []);

    public static TheoryData<string, double> Values => new()
    {
        { "count(sites) <= 9", 2 },
        { "SUM( Fixed Cost of Sites ) ≤ 99", 11 },
        { "share(assignments where distance < 5) >= 10 %", 0.25 },
        { "share(distance of assignments where site = 'Leeds') >= 0", 1 / 7.0 },
        { "mean(distance of assignments where not customer in (“A”)) <= 99", 8 },
        { "sum(sqrt(distance) ^ 2 of assignments where site.region = customer.region and customer.demand >= 30) <= 999", 240 },
        { "2 * count(reach where distance <= 8 or site = \"St John's\") - count(sites) + 1 <= 99", 5 },
        { "sum([staff] of sites where staff != '') = 7", 7 },
    };

    [Theory]
    [MemberData(nameof(Values))]
    public void TheCheckerGivesEachRuleItsValue(string rule, double value)
    {
        PlanCheck check = With(new Rule(rule)).Check(Plan);

        Assert.Empty(check.Violations);
        Near.Equal(value, Assert.Single(check.Rules).Value);
    }

    [Theory]
    [InlineData("count(depots) <= 2", "character 7", "sites, assignments")]
    [InlineData("sum(fixedCots of sites) <= 2", "character 5", "fixedCost")]
    [InlineData("count(sites where region = 'East') <= 2", "No row has 'East'", "'North', 'South'")]
    [InlineData("sum(staff of sites) <= 2", "needs a figure for staff", "row 2 of sites")]
    [InlineData("count(sites) * count(sites) <= 2", "character 16", "two totals")]
    [InlineData("sum(assignments where region = 'North') <= 2", "site.region", "customer.region")]
    [InlineData("count(sites) < 2", "character 14", "<=")]
    [InlineData("count(sites) <= limit", "character 17", "limit is blank")]
    [InlineData("count(sites) <= 2,000", "character 18", "a point for decimals")]
    [InlineData("count(sites", "ends where", "')'")]
    public void AFaultNamesThePlaceAndWhatExists(string rule, string place, string remedy)
    {
        InputFault fault = Assert.Single(Assert.Throws<InvalidInputException>(() => With(new("count(sites) <= 2"), new(rule))).Faults);

        Assert.Equal(("rules", 2, "rule"), (fault.Table, fault.Row, fault.Column));
        Assert.Contains(place, fault.Message, StringComparison.Ordinal);
        Assert.Contains(remedy, fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void LengthNestingAndGroupsHaveLimits()
    {
        var towns = new LocationInstance(Enumerable.Range(0, 1001).Select(number => new Customer($"T{number}", new Place(number, 0))));

        Refused("limit is 4000", () => With(new Rule($"count(sites) <= 1{string.Concat(Enumerable.Repeat(" + 1", 1000))}")));
        Refused("50 deep", () => With(new Rule($"count(sites where {new string('(', 900)}) <= 1")));
        Refused("1000000 groups", () => towns.WithOwnRules([new Rule("sum(assignments) <= 1") { Per = ["site", "customer"] }]));

        static void Refused(string words, Func<object> build) =>
            Assert.Contains(words, Assert.Throws<InvalidInputException>(build).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ABrokenRuleIsAViolationOrAPenalty()
    {
        var rule = new Rule("sum(assignments) <= 25") { Id = "Load", Per = ["site.region"] };

        PlanCheck soft = With(rule with { Penalty = 2 }).Check(Plan);

        Assert.Equal("The rule 'Load' is broken for 'South': its value is 30, and must be at most 25.",
            Assert.Single(With(rule).Check(Plan).Violations));
        Assert.Equal((true, Free.Check(Plan).Objective + 10), (soft.IsValid, soft.Objective));
        Assert.Equal([new("Load", "North", 10, 25, 0), new RuleValue("Load", "South", 30, 25, 10)], soft.Rules);
        Assert.False(With(rule with { Penalty = 2 }).Check(Plan with { Rules = [new("Load", "South", 25, 25, 0)] }).IsValid);
    }

    [Fact]
    public void ARuleThatDoesNotBindNeedsNoSolveOfItsOwn()
    {
        Result<LocationPlan> result = With(new Rule("count(sites) <= 2")).Solve(cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(Free.Solve(cancellation: TestContext.Current.CancellationToken).Verdict.Phases, result.Verdict.Phases);
        Assert.Equal(new RuleValue("rule 1", null, 2, 2, 0), Assert.Single(result.Plan!.Rules));
    }

    [Fact]
    public void MangledTextIsReadOrRefused()
    {
        string[] texts = [.. Values.Select(row => row.Data.Item1)];
        string[] pieces =
            ["(", ")", "'", "\"", "[", "%", "-", "/", "^", " of ", " where ", " not ", "limit", "1e999", "0", "sum(", "\ud83d", "."];
        (int read, int refused) = (0, 0);
        Seeded.Each(3000, random =>
        {
            string text = texts[random.Next(texts.Length)];
            for (int change = random.Next(1, 4); change > 0; change--)
            {
                int at = random.Next(text.Length + 1);
                text = text[..at] + (random.Chance(0.3) ? "" : pieces[random.Next(pieces.Length)])
                    + text[Math.Min(text.Length, at + random.Next(4))..];
            }

            try
            {
                Assert.True(double.IsFinite(With(new Rule(text) { Penalty = 1 }).Check(Plan).Objective), text);
                read++;
            }
            catch (InvalidInputException fault)
            {
                Assert.Equal("rules", fault.Faults[0].Table);
                refused++;
            }
        });
        Assert.True(read > 50 && refused > 50, $"{read} were read, and {refused} refused.");
    }

    private static Dictionary<string, object> Own(string region, double? staff) =>
        staff is null ? new() { ["region"] = region } : new() { ["region"] = region, ["staff"] = staff };

    private static LocationInstance With(params Rule[] rules) => Free.With(Free.Rules with { OwnRules = rules });
}
