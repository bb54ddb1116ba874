using System.Collections.Concurrent;
using Lineup.Lagrangian;
using Lineup.Linear.Cuts;
using Lineup.Work;

namespace Lineup.Search;

/// <summary>The kinds of part of a <see cref="SearchWork"/>: how each is written, and how it runs.</summary>
internal sealed class SearchParts(SearchProblem problem, double gap)
{
    private readonly ConcurrentBag<Searcher> idle = [];
    private readonly CutParts cutParts = new(problem);

    private enum Kind : byte
    {
        Presolve,
        Share,
        Search,
        Mip,
        Cut,
    }

    public static PartKind KindOf(byte[] part) => (Kind)part[0] switch
    {
        Kind.Presolve or Kind.Mip or Kind.Cut => PartKind.Whole,
        Kind.Share => PartKind.Subproblems,
        _ => PartKind.Nodes,
    };

    /// <summary>The presolve and a first plan.</summary>
    public static byte[] Presolve() => [(byte)Kind.Presolve];

    /// <summary>A general MIP's turn at the root, against the cost of the best plan. With no root, it settles the whole instance.</summary>
    public static byte[] Mip(Node? root, double cost, double seconds) => Bytes.Write(writer =>
    {
        writer.Write((byte)Kind.Mip);
        writer.Write(cost);
        writer.Write(seconds);
        Node.WriteOptional(writer, root);
    });

    /// <summary>The root of branch and cut, with the best plan to search around.</summary>
    public static byte[] Cut(Node root, Incumbent best, double seconds) => Bytes.Write(writer =>
    {
        writer.Write((byte)Kind.Cut);
        WritePlan(writer, best);
        writer.Write(best.Cost);
        writer.Write(seconds);
        root.Write(writer);
    });

    /// <summary>The subproblems of a range of the root's options, for one step of its ascent.</summary>
    public static byte[] Share(Node root, Ascent ascent, int from, int to) => Bytes.Write(writer =>
    {
        writer.Write((byte)Kind.Share);
        ascent.WriteShare(root, from..to, writer);
    });

    /// <summary>Some nodes to search.</summary>
    /// <param name="nodes">The nodes.</param>
    /// <param name="cost">The cost of the best plan.</param>
    /// <param name="budget">The bytes of open nodes past which it goes depth first.</param>
    /// <param name="orders">How far to go.</param>
    /// <param name="cutRoot">For nodes of branch and cut, their root as <see cref="CutParts"/> saved it; otherwise empty.</param>
    public static byte[] Search(List<Node> nodes, double cost, long budget, Orders orders, byte[] cutRoot) => Bytes.Write(writer =>
    {
        writer.Write((byte)Kind.Search);
        writer.Write(cost);
        writer.Write(budget);
        orders.Write(writer);
        writer.WriteArray<byte>(cutRoot);
        writer.WriteList(nodes, node => node.Write(writer));
    });

    public static void WritePlan(BinaryWriter writer, Incumbent best)
    {
        writer.Write(best.Plan is null ? double.PositiveInfinity : best.Cost);
        writer.WriteArray<byte>(best.Plan);
    }

    public static void OfferPlan(BinaryReader reader, Incumbent best)
    {
        (double cost, byte[] plan) = (reader.ReadDouble(), reader.ReadArray<byte>());
        best.Offer(cost, () => plan);
    }

    public static void WritePresolve(BinaryWriter writer, PresolveResult presolve)
    {
        writer.WriteList(presolve.Reasons, writer.Write);
        writer.WriteStatistics(presolve.Statistics);
        Node.WriteOptional(writer, presolve.Root);
    }

    public static PresolveResult ReadPresolve(BinaryReader reader)
    {
        (List<string> reasons, Dictionary<string, double> statistics) = (reader.ReadList(reader.ReadString), reader.ReadStatistics());
        return new PresolveResult(Node.ReadOptional(reader)) { Reasons = reasons, Statistics = statistics };
    }

    /// <summary>Reads a plan and then a cost, which stands alone where the plan is known elsewhere.</summary>
    public Incumbent ReadIncumbent(BinaryReader reader)
    {
        var best = new Incumbent(problem, gap);
        OfferPlan(reader, best);
        return reader.ReadDouble() is var cost && best.Plan is null ? new Incumbent(problem, gap, cost) : best;
    }

    public byte[] Run(byte[] part, Slice slice) => Bytes.Write(writer =>
    {
        using BinaryReader reader = Bytes.Read(part);
        var kind = (Kind)reader.ReadByte();
        if (kind == Kind.Presolve)
        {
            var best = new Incumbent(problem, gap);
            WritePresolve(writer, problem.Presolve(best, slice.Stop));
            WritePlan(writer, best);
            return;
        }

        Searcher searcher = idle.TryTake(out Searcher? known) ? known : new Searcher(problem);
        if (kind == Kind.Share)
        {
            searcher.Ascent.RunShare(reader, writer);
        }
        else if (kind == Kind.Mip)
        {
            (var best, TimeSpan limit) = (new Incumbent(problem, gap, reader.ReadDouble()), TimeSpan.FromSeconds(reader.ReadDouble()));
            Node? root = Node.ReadOptional(reader);
            writer.Write(searcher.SolveByMip(root, best, slice.Left < limit ? slice.Left : limit, slice.Stop));
            WritePlan(writer, best);
        }
        else if (kind == Kind.Cut)
        {
            Incumbent best = ReadIncumbent(reader);
            TimeSpan limit = TimeSpan.FromSeconds(reader.ReadDouble());
            (Node root, double cutoff) = (Node.Read(reader), best.Cutoff);
            double slack = searcher.Fix(root, cutoff, slice.Stop);
            CutRoot found = slack > 0 ? cutParts.Cut(root, slack, best, limit, slice.Stop) : new CutRoot(cutoff, [], 0);
            WritePlan(writer, best);
            found.Write(writer);
        }
        else
        {
            (var best, var open, Orders orders) =
                (new Incumbent(problem, gap, reader.ReadDouble()), new OpenNodes(reader.ReadInt64()), Orders.Read(reader));
            byte[] cutRoot = reader.ReadArray<byte>();
            open.Add(reader);
            Tally tally = cutRoot is [] ? searcher.Search(open, best, orders, slice) : cutParts.Search(cutRoot, open, best, orders, slice);
            tally.Write(writer);
            WritePlan(writer, best);
            open.Write(writer);
        }

        idle.Add(searcher);
    });
}
