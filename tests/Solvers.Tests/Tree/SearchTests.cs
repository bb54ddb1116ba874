using Lineup.Fleet;
using Lineup.Fleet.Plain;
using Lineup.Lagrangian;
using Lineup.Tests.Fleet;
using Lineup.Tests.Unification;
using Lineup.Tree;
using Lineup.Unification;
using Lineup.Unification.Pairs;
using Lineup.Unification.Presolve;
using Lineup.Work;

namespace Lineup.Tests.Tree;

public sealed class SearchTests
{
    [Fact]
    public void BoundsAndFixingsMatchEveryChoiceOfOptions() => Seeded.Each(500, random =>
    {
        Option[][] items =
            [.. Enumerable.Range(0, random.Next(1, 6)).Select(item => (Item: item, Forced: random.Chance(0.2), Counted: random.Chance(0.8)))
            .Select(item => Enumerable.Range(0, random.Next(1, 3)).Select(kind => new Option(item.Item, kind, 0, item.Forced, item.Counted))
                .ToArray())];
        var node = new OptionNode { Options = [.. items.SelectMany(item => item)], Multipliers = [], Least = random.Next(3) };
        node.Most = node.Least + random.Next(3);
        var values = node.Options.ToDictionary(option => (option.Item, option.Kind), _ => (double)random.Next(-4, 5));
        IEnumerable<Option[]> choices = items.Aggregate<Option[], IEnumerable<Option[]>>(
            [[]], (before, item) =>
                before.SelectMany(choice => item.Select(option => (Option[])[.. choice, option]).Concat(item[0].Forced ? [] : [choice])));
        Option[][] allowed =
            [.. choices.Where(choice => choice.Count(option => option.Counted) is var count && count >= node.Least && count <= node.Most)];
        var selection = new Selection();
        values.Values.ToArray().CopyTo(selection.Values(values.Count));

        double bound = selection.Bound(node, 100);

        Assert.Equal(allowed.Select(Cost).DefaultIfEmpty(double.PositiveInfinity).Min(), bound, 1e-9);
        if (allowed.Length > 0)
        {
            double cutoff = bound + random.Next(4) + 0.5;
            Option[][] cheap = [.. allowed.Where(choice => Cost(choice) < cutoff)];
            selection.FixByReducedCost(node, cutoff, new float[values.Count]);
            Assert.Equal(cheap.SelectMany(choice => choice).Select(option => (option.Item, option.Kind)).Distinct().Order(),
                node.Options.Select(option => (option.Item, option.Kind)));
            Assert.All(
                node.Options, option => Assert.Equal(cheap.All(choice => choice.Any(taken => taken.Item == option.Item)), option.Forced));
        }

        double Cost(Option[] choice) => 100 + choice.Sum(option => values[(option.Item, option.Kind)]);
    });

    [Theory]
    [InlineData("fleet")]
    [InlineData("unification")]
    public void TheStepsOfAnAscentAllocateNothing(string name)
    {
        LagrangianProblem problem = Hard(name) is FleetInstance fleet
            ? new FleetSearch(new FleetModel(fleet))
            : new UnificationSearch(new UnificationModel((UnificationInstance)Hard(name)));
        var best = new Incumbent(new Costing(problem.Unit, problem.Ceiling), 1e-6);
        OptionNode root = problem.Presolve(new SearchContext(best, new Slice(0, CancellationToken.None)))!;
        var ascent = new Ascent(problem.CreateRelaxation());
        ascent.Begin(root, 2 * best.Cutoff, Effort.Root(1));
        ascent.Run(CancellationToken.None);

        ascent.Begin(root, 2 * best.Cutoff, Effort.Root(1));
        long before = GC.GetAllocatedBytesForCurrentThread();
        ascent.Run(CancellationToken.None);

        Assert.Equal((100, 0), (ascent.Steps, GC.GetAllocatedBytesForCurrentThread() - before));
    }

    [Theory]
    [InlineData("fleet")]
    [InlineData("unification")]
    public void AForcedFanOutSpreadsTheFirstStepsAndThenTheNodes(string name)
    {
        (Result result, List<(int Parts, double? Bound)> rounds) = Relay.Solve(Hard(name), 4);

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal([1, 4, 4, 4, 4, 4, 4, 1], rounds.Take(8).Select(round => round.Parts));
        Assert.Contains(rounds.Skip(8), round => round.Parts > 1);
    }

    [Theory]
    [InlineData("fleet")]
    [InlineData("unification")]
    public void AStopAfterAnyRoundGivesAValidBound(string name)
    {
        Instance instance = Hard(name);
        double optimum = ThreadScheduler.Solve(instance, new SolveOptions(), null, CancellationToken.None).Objective!.Value;
        var run = new SolveRun(instance, new SolveOptions());
        for (int round = 0; !run.Work.IsDone; round++)
        {
            // Every other round is stopped before it starts, and must hand back all that it was given.
            IReadOnlyList<byte[]> parts = run.Work.Split(new Schedule(2, 1));
            run.Merge([.. parts.Select(part => run.Work.Run(part, new Slice(TimeSpan.Zero, new CancellationToken(round % 2 == 1))))], 0);
            Result result = run.Finish(() => 0);
            Near.AtMost(optimum, result.Bound, 1e-7);
            Near.AtMost(result.Objective ?? optimum, optimum, 1e-6);
        }

        Assert.Equal(SolveStatus.Optimal, run.Finish(() => 0).Status);
    }

    /// <summary>The first random instance that takes some branching.</summary>
    internal static Instance Hard(string problem) => Enumerable.Range(0, 200)
        .Select(seed => new Seeded((4 * seed) + 2))
        .Select(random =>
            problem == "fleet" ? (Instance)RandomFleet.Create(random, 16, 4, 60) : RandomCatalogue.Create(random, 0, 40, 60, bent: false))
        .First(instance =>
            ThreadScheduler.Solve(instance, new SolveOptions { Threads = 1 }, null,
                CancellationToken.None) is { Objective: not null } result && result.Statistics["nodes"] > 15);
}
