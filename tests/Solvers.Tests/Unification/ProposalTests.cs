using Google.OrTools.LinearSolver;
using Lineup.Tests.Tree;
using Lineup.Unification;
using Lineup.Unification.Chains;
using Lineup.Unification.Proposals;
using Lineup.Work;

namespace Lineup.Tests.Unification;

public sealed class ProposalTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };
    private static readonly string[] Names = ["a", "b", "c"];

    /// <summary>Formulas that rise, ignore a parameter, and fall.</summary>
    private static readonly (string Text, Func<double[], double> Value)[] Costs =
    [
        ("0", _ => 0),
        ("3", _ => 3),
        ("a*b/10", size => size[0] * size[1] / 10),
        ("1 + a^2/20", size => 1 + (size[0] * size[0] / 20)),
        ("(a - 6)^2 + b", size => Math.Pow(size[0] - 6, 2) + size[1]),
    ];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void EveryMixOfFeaturesMatchesAMipOverTheWholeGrid(bool listsPairs) => Seeded.Each(120, random =>
    {
        UnificationInstance instance = Create(random);
        using PlainMip oracle = Oracle(instance);

        oracle.Confirm(
            listsPairs || instance.Index.Candidates is not { } candidates ? instance.Solve(OneThread) : Unlisted(instance, candidates));
    });

    [Fact]
    public void OneParameterIsSolvedWithoutPairsAsItIsWithThem() => Seeded.Each(150, random =>
    {
        var instance = new UnificationInstance(
            ["a"],
            Enumerable.Range(0, random.Next(2, 9)).Select(number => new Size(
                $"S{number}", [random.Next(1, 12)], random.Next(30), random.Next(1, 6), random.Chance(0.3)
                    ? 0.7
                    : 1, Required: random.Chance(0.1))),
            Enumerable.Range(0, 8).Select(number => new Demand($"D{number}", [random.Next(8)], random.Next(9))),
            maxSizes: random.Chance(0.5) ? random.Next(1, 4) : null);

        Outcome line = new SizeLine(instance).Solve(CancellationToken.None);

        Result<UnificationPlan> paired = instance.Solve(OneThread with { Method = "mip" });
        Assert.Equal(paired.Status == SolveStatus.Infeasible, line.IsInfeasible);
        if (line.Plan is UnificationPlan plan)
        {
            Assert.Empty(instance.Check(plan).Violations);
            Near.Equal(paired.Objective.GetValueOrDefault(), instance.Check(plan).Objective);
            Near.Equal(paired.Objective.GetValueOrDefault(), line.Bound);
        }
    });

    [Theory]
    [InlineData("a*b", "all conceivable sizes")]
    [InlineData("(a - 6)^2", "covers only")]
    [InlineData("a*(100 - a)", "covers only")]
    public void TheClaimReachesOnlyAsFarAsCostIsShownToRise(string cost, string claim)
    {
        var instance = UnificationInstance.Create(["a", "b"], [], [new("1", [2, 3], 1), new("2", [9, 1], 1)], new() { UnitCost = cost });

        Assert.Contains(
            claim, instance.Solve(OneThread, null, TestContext.Current.CancellationToken).Messages[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a*d", 1, 1, "'d' is not known")]
    [InlineData("a - 5", 1, 1, "negative")]
    [InlineData("1/(b - 1)", 1, 1, "not finite")]
    [InlineData("1", 1, 2, "their fit differs")]
    [InlineData("1", 0, 0, "step")]
    public void BadRulesAreFaultsThatNameTheCause(string cost, double stepOfA, double stepOfB, string cause)
    {
        var rules = new UnificationRules { UnitCost = cost, Rotate = ["a", "b"], Fit = [new("a", stepOfA), new("b", stepOfB)] };

        var fault = Assert.Throws<InvalidInputException>(
            () => UnificationInstance.Create(["a", "b"], [], [new("1", [2, 3], 1), new("2", [9, 1], 1)], rules));

        Assert.Contains(cause, fault.Faults[0].ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void TooManyCandidatesAreRefusedWithAStepThatWouldDo()
    {
        Demand[] demands =
            [.. Enumerable.Range(0, 400).Select(number => new Demand($"{number}", [number, number * 7 % 400, number * 11 % 400], 1))];

        var fault = Assert.Throws<InvalidInputException>(() => UnificationInstance.Create(Names, [], demands, new()));

        Assert.Contains("A step of 5 for each parameter", fault.Faults[0].Message, StringComparison.Ordinal);
        Assert.True(UnificationInstance.Create(Names, [], demands, new() { Fit = [.. Names.Select(name => new Fit(name, 5))] }).Proposes);
    }

    private static Result Unlisted(UnificationInstance instance, Candidates candidates)
    {
        var work = new ExplainedWork(new ProposalSolver(instance, candidates) { FewPairs = 0 }.Start(OneThread.CheckedFor(instance)));
        while (!work.IsDone)
        {
            work.Merge(
                [.. work.Split(new Schedule(1, 0)).Select(
                    part => work.Run(part, new Slice(TimeSpan.FromSeconds(1), CancellationToken.None)))]);
        }

        Outcome outcome = work.Finish();
        double? cost = outcome.Plan is null ? null : Audit.Objective(instance, outcome.Plan, outcome.Objective);
        SolveStatus status = cost is null ? SolveStatus.Infeasible : Audit.StatusOf(cost.Value, Audit.Bound(outcome.Bound, cost), 1e-6);
        return instance.CreateResult(
            new Verdict(status, cost, outcome.Bound, outcome.Method, outcome.Statistics, outcome.Messages, []), outcome.Plan);
    }

    private static UnificationInstance Create(Seeded random)
    {
        string[] names = Names[..random.Next(2, 4)];
        bool rotates = random.Chance(0.4), lists = random.Chance(0.4);
        Fit shared = FitOf("");
        return UnificationInstance.Create(
            names,
            Enumerable.Range(0, lists ? 5 : 0).Select(number => new Size(
                $"S{number}", [.. names.Select(_ => (double)random.Next(5, 13))], UnitCost: random.Next(3),
                    Required: number == 0 && random.Chance(0.4))
            { Excluded = number == 1 && random.Chance(0.4) }),
            Enumerable.Range(0, random.Next(1, names.Length == 2 ? 24 : 9)).Select(number => new Demand(
                $"D{number}", [.. names.Select(_ => (double)random.Next(2, 11))], random.Next(5))
            { UnmetCost = random.Chance(0.15) ? random.Next(20) : null }),
            new UnificationRules
            {
                MaxSizes = random.Chance(0.8) ? random.Next(1, 5) : null,
                Rotate = rotates ? names[..2] : [],
                UnitCost = Costs[random.Next(Costs.Length)].Text,
                FixedCost = Costs[random.Next(Costs.Length)].Text,
                Propose = !lists || random.Chance(0.6),
                UnmetCost = random.Chance(0.4) ? random.Next(1, 25) : null,
                Fit = [.. names.Select((name, at) => rotates && at < 2 ? shared with { Parameter = name } : FitOf(name))],
            });

        Fit FitOf(string name) =>
            new(name, random.Chance(0.5) ? random.Next(2, 4) : null, random.Next(2), random.Chance(0.3) ? random.Next(1, 6) : null);
    }

    private static PlainMip Oracle(UnificationInstance instance)
    {
        UnificationRules rules = instance.Rules;
        (Func<double[], double> unit, Func<double[], double> once) =
            (Costs.First(cost => cost.Text == rules.UnitCost).Value, Costs.First(cost => cost.Text == rules.FixedCost).Value);
        Demand[] demands = [.. instance.Demands.Where(demand => demand.Quantity > 0)];
        IEnumerable<double[]> grid = rules.Fit.Index().Aggregate<(int At, Fit Fit), IEnumerable<double[]>>([[]], (before, axis) =>
            from size in before
            from value in demands.Select(demand => Turned(demand.Parameters)[axis.At] - axis.Fit.MaxUndersize)
                .Select(least => axis.Fit.Step is { } step ? Math.Ceiling(least / step) * step : least).Distinct()
            select (double[])[.. size, value]);
        Size[] sizes =
        [
            .. instance.Sizes.Where(size => !size.Excluded),
            .. grid.Where(size => instance.Proposes && size.SequenceEqual(Turned(size))).Select(size => new Size("", [.. size])),
        ];
        var mip = new PlainMip();
        Variable[] made = Array.ConvertAll(sizes, size => mip.Add(once([.. size.Parameters]), 1, whole: true, size.Required ? 1 : 0));
        mip.AtMost(rules.MaxSizes, made.Select(variable => (variable, 1.0)));
        foreach (Demand demand in demands)
        {
            List<(Variable, double)> shares = (demand.UnmetCost ?? rules.UnmetCost) is { } price
                ? [(mip.Add(price * demand.Quantity), 1)]
                : [];
            foreach ((Size size, Variable variable) in sizes.Zip(made).Where(
                pair => Turned(pair.First.Parameters).Zip(Turned(demand.Parameters), rules.Fit)
                .All(side => side.First - side.Second >= -side.Third.MaxUndersize && !(side.First - side.Second > side.Third.MaxOversize))))
            {
                shares.Add((mip.Add(demand.Quantity * (size.UnitCost > 0 ? size.UnitCost : unit([.. size.Parameters]))), 1));
                mip.AtMost(0, shares[^1], (variable, -1));
            }

            mip.Row(1, 1, shares);
        }

        return mip;

        double[] Turned(IReadOnlyList<double> values) =>
            [.. values.Take(rules.Rotate.Count).OrderDescending(), .. values.Skip(rules.Rotate.Count)];
    }
}
