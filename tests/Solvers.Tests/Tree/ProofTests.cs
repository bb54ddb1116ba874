using Lineup.Fleet;
using Lineup.Lagrangian;
using Lineup.Tests.Fleet;
using Lineup.Tests.Unification;
using Lineup.Tree;
using Lineup.Unification;
using Lineup.Unification.Pairs;
using Lineup.Unification.Presolve;
using Lineup.Work;

namespace Lineup.Tests.Tree;

/// <summary>That what is pruned or fixed never holds the optimum, and that a wrong bound does not go unseen.</summary>
public sealed class ProofTests
{
    private const double Gap = 1e-6;

    public static TheoryData<string> Problems => ["fleet", "unification", "renewal", "single source"];

    [Theory]
    [MemberData(nameof(Problems))]
    public void NothingThatIsDroppedBeatsTheOptimum(string name)
    {
        int tested = 0;
        Seeds.Each(30, seed =>
        {
            if (Create(name, seed) is (var instance, { } problem) && ByMip(instance) is { } optimum)
            {
                FindsTheOptimumUnderACloseCutoff(StrategyOf(problem), optimum);
                tested++;
            }
        });

        Assert.InRange(tested, 10, int.MaxValue);
    }

    /// <summary>The planted fault is that every bound is read as 5 % more money than it is.</summary>
    [Theory]
    [MemberData(nameof(Problems))]
    public void EachPlantedFaultThatChangesAnAnswerIsCaught(string name)
    {
        int changed = 0;
        Seeds.Each(30, seed =>
        {
            if (Create(name, seed) is (var instance, { } problem) && ByMip(instance) is { } optimum)
            {
                Strategy sound = StrategyOf(problem);
                Strategy faulty = sound with { Costing = sound.Costing with { Unit = 1.05 * sound.Costing.Unit } };
                Outcome outcome = Run(new TreeWork(faulty, Gap));
                double most = optimum + (2 * Gap * Math.Abs(optimum));
                if (optimum > 0 && (!(outcome.Objective <= most) || outcome.Bound > most))
                {
                    Assert.NotNull(Record.Exception(() => Audit.Bound(outcome.Bound, outcome.Objective))
                        ?? Record.Exception(() => FindsTheOptimumUnderACloseCutoff(faulty, optimum)));
                    changed++;
                }
            }
        });

        Assert.InRange(changed, 3, int.MaxValue);
    }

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
        Assert.Contains(run.Finish(() => 0).Messages, message => message.Contains("started again", StringComparison.Ordinal));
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

    /// <summary>With a cutoff just above the optimum, any wrong pruning or fixing of its node leaves the search with no plan.</summary>
    private static void FindsTheOptimumUnderACloseCutoff(Strategy strategy, double optimum)
    {
        var work = new TreeWork(strategy, Gap);
        work.StartFrom(optimum + (1e-3 * Math.Abs(optimum)) + 1e-3);
        Outcome outcome = Run(work);
        Near.Equal(optimum, outcome.Objective);
        Near.AtMost(optimum, outcome.Bound, 1e-7);
    }

    private static Strategy StrategyOf(LagrangianProblem problem)
    {
        var phases = new LagrangianPhases(problem);
        return phases.Then(phases.Root, phases.Tree with { When = now => now.HasOpenNodes }, phases.BranchAndCut("", _ => true));
    }

    private static (Instance Instance, LagrangianProblem? Problem) Create(string name, int seed)
    {
        var random = new Seeded((4 * seed) + 2);
        if (name != "unification")
        {
            FleetInstance fleet = name == "fleet" ? RandomFleet.Create(random, 10, 3, 25)
                : name == "renewal" ? RenewalTests.Create(random)
                : RandomFleet.Create(random, 8, 1, 16).With(new() { SplitJobs = false });
            return (fleet, FleetStrategy.Decompose(fleet, CancellationToken.None));
        }

        UnificationInstance catalogue = RandomCatalogue.Create(random, 0, 25, 40, bent: false);
        var model = new UnificationModel(catalogue);
        return (catalogue, Obstacles.Find(model).Count == 0 && model.Demands > 0 ? new UnificationSearch(model) : null);
    }
}
