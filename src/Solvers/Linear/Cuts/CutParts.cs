using System.Collections.Concurrent;
using Lineup.Lagrangian;
using Lineup.Search;
using Lineup.Work;

namespace Lineup.Linear.Cuts;

/// <summary>The root of branch and cut.</summary>
/// <param name="Bound">Its bound, which does not pass the cutoff.</param>
/// <param name="Saved">The root as the other parts need it; empty if it has no linear form.</param>
/// <param name="Pivots">The pivots that it took.</param>
internal sealed record CutRoot(double Bound, byte[] Saved, long Pivots)
{
    public static CutRoot Read(BinaryReader reader) => new(reader.ReadDouble(), reader.ReadArray<byte>(), reader.ReadInt64());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Bound);
        writer.WriteArray<byte>(Saved);
        writer.Write(Pivots);
    }
}

/// <summary>
/// Runs the parts of branch and cut. Every part carries its root, with the cuts and the basis, so any thread or activity can take it; one
/// that has that root's LP already goes on with its own.
/// </summary>
internal sealed class CutParts(SearchProblem problem)
{
    private readonly ConcurrentBag<(byte[] Root, CutSearcher Searcher)> idle = [];

    /// <summary>Formulates a root, and adds its cuts for no longer than a limit.</summary>
    public CutRoot Cut(Node root, double slack, Incumbent best, TimeSpan limit, CancellationToken stop)
    {
        if (problem.Formulate(root, slack) is not { } formulation)
        {
            return new CutRoot(double.NegativeInfinity, [], 0);
        }

        var searcher = new CutSearcher(formulation, problem.Unit);
        using var turn = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var deadline = new Deadline(limit, turn);
        double bound = Math.Min(searcher.CutRoot(best, turn.Token), best.Cutoff);
        byte[] saved = Bytes.Write(writer =>
        {
            root.Write(writer);
            writer.Write(slack);
            searcher.Write(writer);
        });
        idle.Add((saved, searcher));
        return new CutRoot(bound, saved, searcher.Pivots);
    }

    public Tally Search(byte[] root, OpenNodes open, Incumbent best, Orders orders, Slice slice)
    {
        CutSearcher searcher = idle.TryTake(out var known) && known.Root.AsSpan().SequenceEqual(root) ? known.Searcher : Restore(root);
        Tally tally = searcher.Search(open, best, orders, slice);
        idle.Add((root, searcher));
        return tally;
    }

    private CutSearcher Restore(byte[] root)
    {
        using BinaryReader reader = Bytes.Read(root);
        var searcher = new CutSearcher(problem.Formulate(Node.Read(reader), reader.ReadDouble())!, problem.Unit);
        searcher.Read(reader);
        return searcher;
    }
}
