using Lineup.Work;

namespace Lineup.Tests.Tree;

/// <summary>Runs a solve as the pipeline does: every call is on a new object that knows only the instance and the bytes.</summary>
internal static class Relay
{
    /// <summary>Solves with a forced fan-out and slices of one step, and gives each round's number of parts and bound.</summary>
    public static (Result Result, List<(int Parts, double? Bound)> Rounds) Solve(Instance instance, int parts)
    {
        var rounds = new List<(int, double?)>();
        var run = new SolveRun(instance, new SolveOptions());
        while (!run.Work.IsDone)
        {
            IReadOnlyList<byte[]> dealt = run.Work.Split(new Schedule(parts, 0.2, Forced: true));
            Assert.True(Enum.IsDefined(run.Work.KindOf(dealt[0])));
            run = Moved(run);
            run.Merge(
                [.. dealt.Select(
                    part => new SolveRun(instance, run.Options).Work.Run(part, new Slice(TimeSpan.Zero, CancellationToken.None)))], 0);
            run = Moved(run);
            rounds.Add((dealt.Count, run.Work.Bound));
        }

        return (run.Finish(() => 0), rounds);

        SolveRun Moved(SolveRun from)
        {
            var to = new SolveRun(instance, from.Options);
            to.Restore(from.Save());
            return to;
        }
    }
}
