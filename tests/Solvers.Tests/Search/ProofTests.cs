using Lineup.Fleet;
using Lineup.Fleet.Plain;
using Lineup.Lagrangian;
using Lineup.Search;
using Lineup.Tests.Fleet;
using Lineup.Tests.Unification;
using Lineup.Unification;
using Lineup.Unification.Pairs;
using Lineup.Unification.Presolve;
using Lineup.Work;

namespace Lineup.Tests.Search;

/// <summary>That what is pruned or fixed never holds the optimum, and that a wrong bound does not go unseen.</summary>
public sealed class ProofTests
{
    private const double Gap = 1e-6;

    [Theory]
    [InlineData("fleet")]
    [InlineData("unification")]
    public void NothingThatIsDroppedBeatsTheOptimum(string name) => Seeds.Each(40, seed =>
    {
        (Instance instance, SearchProblem? problem) = Create(name, seed);
        if (problem is not null && ByMip(instance) is { } optimum)
        {
            // With a cutoff just above the optimum, any wrong pruning or fixing of its node leaves the search with no plan.
            var work = new SearchWork(problem, Gap);
            work.StartFrom(new object(), (optimum * 1.001) + 1);
            Outcome outcome = Run(work);
            Near.Equal(optimum, outcome.Objective);
            Near.AtMost(optimum, outcome.Bound, 1e-7);
        }
    });

    [Theory]
    [InlineData("fleet")]
    [InlineData("unification")]
    public void ABoundInflatedByFivePercentIsCaught(string name)
    {
        int caught = 0;
        foreach (SearchProblem problem in Enumerable.Range(0, 20).Select(seed => Create(name, seed).Problem).OfType<SearchProblem>())
        {
            Outcome outcome = Run(new SearchWork(new Inflated(problem), Gap));
            caught += Record.Exception(() => Audit.Bound(outcome.Bound, outcome.Objective)) is InvalidOperationException ? 1 : 0;
        }

        Assert.InRange(caught, 5, 20);
    }

    [Theory]
    [InlineData("fleet")]
    [InlineData("unification")]
    public void TheMipFloorReachesTheOptimumFromTheRootAlone(string name) => Seeds.Each(25, seed =>
    {
        (Instance instance, SearchProblem? problem) = Create(name, seed);
        if (problem is not null && ByMip(instance) is { } optimum)
        {
            Node root = problem.Presolve(new Incumbent(problem, Gap), CancellationToken.None).Root!;
            var best = new Incumbent(problem, Gap, (optimum * 1.2) + 1);

            double bound = new Searcher(problem).SolveByMip(root, best, TimeSpan.FromMinutes(1), CancellationToken.None);

            Near.Equal(optimum, instance.CheckUntyped(problem.ReadPlan(best.Plan!)).Objective);
            Near.Equal(optimum, best.InMoney(bound));
        }
    });

    [Theory]
    [InlineData("fleet")]
    [InlineData("unification")]
    public void ASolveInAnotherLayoutGoesOnFromItsPlan(string name) => Seeds.Each(8, seed =>
    {
        Instance instance = Create(name, seed).Instance;
        var run = new SolveRun(instance, new SolveOptions());
        run.Collect(
            [.. run.Deal(new Schedule(1, 0)).Parts.Select(part => run.RunPart(part, new Slice(TimeSpan.Zero, CancellationToken.None)))], 0);
        double? before = run.Finish(() => 0).Objective;

        run.Collect([[1, 2, 3]], 0);

        Assert.True(run.HasRestarted);
        Assert.Equal(before, run.Finish(() => 0).Objective);
        Run(run.Work);
        if (ByMip(instance) is { } optimum)
        {
            Assert.Equal(SolveStatus.Optimal, run.Finish(() => 0).Status);
            Near.Equal(optimum, run.Finish(() => 0).Objective);
        }
    });

    private static double? ByMip(Instance instance) =>
        ThreadScheduler.Solve(instance, new SolveOptions { Method = "mip" }, null, CancellationToken.None).Objective;

    internal static Outcome Run(SplitWork work)
    {
        while (!work.IsDone)
        {
            work.Merge(
                [.. work.Split(new Schedule(1, 0)).Select(
                    part => work.Run(part, new Slice(TimeSpan.FromSeconds(1), CancellationToken.None)))]);
        }

        return work.Finish();
    }

    private static (Instance Instance, SearchProblem? Problem) Create(string name, int seed)
    {
        var random = new Seeded((4 * seed) + 2);
        if (name == "fleet")
        {
            FleetInstance fleet = RandomFleet.Create(random, 10, 3, 25);
            return (fleet, new FleetSearch(new FleetModel(fleet)));
        }

        UnificationInstance catalogue = RandomCatalogue.Create(random, 0, 25, 40, bent: false);
        var model = new UnificationModel(catalogue);
        return (catalogue, Obstacles.Find(model).Count == 0 && model.Demands > 0 ? new UnificationSearch(model) : null);
    }

    /// <summary>A planted fault: every bound is read as 5 % more money than it is.</summary>
    private sealed class Inflated(SearchProblem inner) : SearchProblem
    {
        public override double Unit => 1.05 * inner.Unit;

        public override double Ceiling => inner.Ceiling;

        public override double StepSecondsPerItem => 0;

        public override PresolveResult Presolve(Incumbent best, CancellationToken stop) => inner.Presolve(best, stop);

        public override (Relaxation Relaxation, Completion Completion) CreateWorker() => inner.CreateWorker();

        public override object ReadPlan(byte[] plan) => inner.ReadPlan(plan);

        public override string WhyNoPlan() => "";
    }
}
