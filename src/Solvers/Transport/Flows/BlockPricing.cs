using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Lineup.Transport.Flows;

/// <summary>Finds an arc that should enter the basis: the most violated one in the next block of arcs that has any.</summary>
internal sealed class BlockPricing
{
    private const int LongestRun = 128;

    private readonly Network network;
    private readonly Run[] runs;
    private readonly int block;
    private int position;

    public BlockPricing(Network network)
    {
        this.network = network;
        Rise = GC.AllocateUninitializedArray<double>(network.Arcs);
        Fall = GC.AllocateUninitializedArray<double>(network.HasLimits ? network.Arcs : 0);
        block = Math.Max(16, (int)(2 * Math.Sqrt(network.Arcs)));
        int count = 0;
        for (int source = 0; source < network.Nodes; source++)
        {
            count += (network.RowStart[source + 1] - network.RowStart[source] + LongestRun - 1) / LongestRun;
        }

        runs = new Run[count];
        count = 0;
        for (int source = 0; source < network.Nodes; source++)
        {
            for (int start = network.RowStart[source]; start < network.RowStart[source + 1]; start += LongestRun)
            {
                int length = Math.Min(LongestRun, network.RowStart[source + 1] - start);
                runs[count++] = new Run(source, start, length, network.FirstHead[source] < 0 ? -1 : network.Head[start]);
            }
        }
    }

    /// <summary>The weight of the piece above each arc's flow; infinite if the arc is basic or full.</summary>
    public double[] Rise { get; }

    /// <summary>
    /// The weight of the piece below; minus infinity if there is none to enter. Empty if no arc can rest above its least.
    /// </summary>
    public double[] Fall { get; }

    /// <summary>The arc to enter and its source, or an arc of -1. A source's spare supply is the arc <c>Arcs + source</c>.</summary>
    public (int Arc, int Source) Find(double[] potentials, double tolerance)
    {
        (double best, int bestRun, int priced) = (tolerance, -1, 0);
        double root = potentials[^1];
        for (int left = runs.Length; left > 0 && (priced < block || bestRun < 0); left--)
        {
            position = position + 1 == runs.Length ? 0 : position + 1;
            Run run = runs[position];
            double most = Greater(Violation(run, potentials), run.Source < network.Sources ? root - potentials[run.Source] : 0);
            (best, bestRun) = most > best ? (most, position) : (best, bestRun);
            priced = priced >= block ? run.Length : priced + run.Length;
        }

        if (bestRun < 0)
        {
            return (-1, 0);
        }

        (int source, int start, int length, _) = runs[bestRun];
        for (int arc = start; arc < start + length; arc++)
        {
            if (Violation(arc, potentials[network.Head[arc]] - potentials[source]) >= best)
            {
                return (arc, source);
            }
        }

        return (network.Arcs + source, source);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Greater(double first, double second) => double.MaxNative(first, second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Violation(int arc, double difference) =>
        Fall.Length == 0 ? difference - Rise[arc] : Greater(difference - Rise[arc], Fall[arc] - difference);

    /// <summary>The greatest violation in a run. In a dense row the destinations' potentials lie side by side, as the weights do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Violation(Run run, double[] potentials)
    {
        double own = potentials[run.Source];
        double most = 0;
        if (run.FirstHead < 0 || run.Length < Vector<double>.Count)
        {
            for (int arc = run.Start; arc < run.Start + run.Length; arc++)
            {
                most = Greater(most, Violation(arc, potentials[network.Head[arc]] - own));
            }

            return most;
        }

        ref double heads = ref MemoryMarshal.GetReference(potentials.AsSpan(run.FirstHead, run.Length));
        ref double rise = ref MemoryMarshal.GetReference(Rise.AsSpan(run.Start, run.Length));
        ref double fall = ref MemoryMarshal.GetReference(Fall.Length == 0 ? default : Fall.AsSpan(run.Start, run.Length));
        (Vector<double> tail, Vector<double> greatest, bool falls) = (new(own), Vector<double>.Zero, Fall.Length > 0);

        // The last vector overlaps the one before it, which leaves no remainder.
        for (nuint end = (nuint)(run.Length - Vector<double>.Count), index = 0; ; index += (nuint)Vector<double>.Count)
        {
            index = Math.Min(index, end);
            Vector<double> difference = Vector.LoadUnsafe(ref heads, index) - tail;
            Vector<double> violation = difference - Vector.LoadUnsafe(ref rise, index);
            greatest = Vector.MaxNative(
                greatest, falls ? Vector.MaxNative(violation, Vector.LoadUnsafe(ref fall, index) - difference) : violation);
            if (index == end)
            {
                break;
            }
        }

        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            most = Greater(most, greatest[lane]);
        }

        return most;
    }

    /// <summary>Arcs of one source that lie side by side.</summary>
    private readonly record struct Run(int Source, int Start, int Length, int FirstHead);
}
