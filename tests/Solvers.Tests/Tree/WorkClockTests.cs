using Lineup.Fleet;
using Lineup.Lagrangian;
using Lineup.Tests.Fleet;
using Lineup.Tree;
using Lineup.Unification;
using Lineup.Unification.Pairs;
using Lineup.Unification.Presolve;
using Lineup.Work;

namespace Lineup.Tests.Tree;

/// <summary>That a solve goes by its work and by what an instance means, and stops when it is told to.</summary>
public sealed class WorkClockTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("fleet", 1)]
    [InlineData("fleet", 3)]
    [InlineData("unification", 3)]
    [InlineData("whole units", 3)]
    [InlineData("single source", 3)]
    public void ASolveGivesTheSamePlanBoundAndCountsHoweverItIsDelayed(string name, int threads)
    {
        Instance instance = name switch
        {
            "whole units" => RandomFleet.Create(new Seeded(6), 12, 4, 50, wholeUnits: true),
            "single source" => RandomFleet.Create(new Seeded(6), 12, 1, 50).With(new() { SplitJobs = false }),
            _ => SearchTests.Hard(name),
        };
        var options = new SolveOptions { Threads = threads };

        Result first = ThreadScheduler.Solve(instance, options, null, Token);
        Result delayed = ThreadScheduler.Solve(instance, options, new Delaying(), Token);

        Assert.True(first.Statistics["work"] > 0);
        Assert.Equal(Text(first), Text(delayed));
    }

    [Fact]
    public void ALimitThatCannotBindDoesNotChangeThePath()
    {
        var plain = (FleetInstance)SearchTests.Hard("fleet");
        var options = new SolveOptions { Threads = 1 };

        Result limited = plain.With(new() { MaxProducts = plain.Products.Length }).Solve(options, null, Token);

        Assert.Equal(Text(plain.Solve(options, null, Token)), Text(limited));
    }

    [Fact]
    public void AModelIsNotBuiltAfterACancel()
    {
        Result result = ((FleetInstance)SearchTests.Hard("fleet")).Solve(cancellation: new CancellationToken(true));

        Assert.Equal((SolveStatus.Unknown, StopReason.Cancelled, "none"), (result.Status, result.StoppedBy, result.Method));
    }

    [Fact]
    public void AnExplanationCanBeStoppedAndTheProofStands()
    {
        var instance = new FleetInstance(["1"], [new("P")], [new("P", "1", 1, 1, 2)], [new("J", "1")], [new("P", "J", 3, 0)]);
        var run = new SolveRun(instance, new SolveOptions(), Token);
        Round(Token);
        Round(new CancellationToken(true));

        Result stopped = run.Finish(() => 0);
        Round(Token);

        Assert.Equal(SolveStatus.Infeasible, stopped.Status);
        Assert.Contains("stopped before it could say why", stopped.Messages[0], StringComparison.Ordinal);
        Assert.Contains("In period '1'", run.Finish(() => 0).Messages[0], StringComparison.Ordinal);

        void Round(CancellationToken stop) => run.Merge([run.Work.Run(run.Work.Split(new Schedule(1, 0))[0], new Slice(0, stop))], 0);
    }

    [Theory]
    [InlineData("exact", "lineup", "presolve")]
    [InlineData("mip", "SCIP", "general MIP")]
    public void AResultSaysWhoseBoundItHasAndWhatRan(string method, string source, string firstPhase)
    {
        Result result = ((FleetInstance)SearchTests.Hard("fleet")).Solve(new SolveOptions { Method = method }, null, Token);

        Assert.Equal((source, firstPhase), (result.BoundBy, result.Phases[0].Name));
        Assert.Equal(method == "mip", result.Messages.Any(message => message.Contains("rests on SCIP", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(null, 101)]
    [InlineData("HiGHS", 100.0000001)]
    public void OnlyOurOwnBoundsAreRoundedUp(string? source, double expected) =>
        Assert.Equal(expected, new Incumbent(new Costing(AreWhole: true), 0).InMoney(new Bound(100.0000001, source)));

    [Theory]
    [InlineData("fleet")]
    [InlineData("unification")]
    public void EachHandOverFromAStalledTreeKeepsTheOptimum(string name)
    {
        Instance instance = SearchTests.Hard(name);
        var phases = new LagrangianPhases(instance is FleetInstance fleet
            ? FleetStrategy.Decompose(fleet, Token)!
            : new UnificationSearch(new UnificationModel((UnificationInstance)instance)));
        Phase oneNode = phases.ShortTree(0) with { Budget = _ => 1 };
        Phase trial = phases.TrialOfCuts with { Budget = _ => 1 };
        Phase cuts = phases.BranchAndCut("", _ => true);
        double optimum = ThreadScheduler.Solve(instance, new SolveOptions { Method = "mip" }, null, Token).Objective!.Value;
        foreach (Phase[] later in (Phase[][])[[oneNode, cuts], [oneNode, trial, phases.Tree], [cuts with { Budget = _ => 1 }, phases.Tree]])
        {
            Outcome outcome = ProofTests.Run(new TreeWork(phases.Then([phases.Root, .. later]), 1e-6));

            Assert.Equal(later.Select(phase => phase.Name), outcome.Phases.Skip(2).Select(phase => phase.Name));
            Near.Equal(optimum, outcome.Objective);
            Near.Equal(optimum, outcome.Bound);
        }
    }

    private static string Text(Result result) => System.Text.Json.JsonSerializer.Serialize<object?[]>(
        [((dynamic)result).Plan, result.Bound, result.Phases, result.Statistics.Where(entry => entry.Key != "seconds").ToArray()]);

    private sealed class Delaying : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => Thread.Sleep(3);
    }
}
