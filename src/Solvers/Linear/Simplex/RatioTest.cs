namespace Lineup.Linear.Simplex;

/// <summary>
/// The dual ratio test with bound flipping and Harris's tolerance (Koberstein, <i>The dual simplex method, techniques for a
/// fast and stable implementation</i>). Along the dual ray the objective's slope starts at the leaving variable's
/// infeasibility, and falls by |α|·(high − low) at each breakpoint d/α; the variables that are passed flip to their other bound.
/// </summary>
internal sealed class RatioTest
{
    private const double LeastPivot = 1e-11;

    /// <summary>A group of breakpoints is not gone into when its best pivot is this much smaller than an earlier one.</summary>
    private const double PivotShare = 0.05;

    private readonly List<(int Start, int Best)> groups = [];
    private Candidate[] candidates = [];

    /// <summary>The variables to flip before the pivot.</summary>
    public List<int> Flips { get; } = [];

    /// <summary>Whether flipping every candidate would still leave the row infeasible.</summary>
    public bool FallsShort { get; private set; }

    /// <summary>The entering variable, or -1 if there is no candidate.</summary>
    /// <param name="program">The program.</param>
    /// <param name="basis">The basis.</param>
    /// <param name="row">The pivot row α.</param>
    /// <param name="excess">How far the leaving variable lies above its box, or minus how far below.</param>
    /// <param name="tolerance">How far a reduced cost may go to the wrong side.</param>
    public int Choose(LinearProgram program, Basis basis, SparseVector row, double excess, double tolerance)
    {
        Span<Candidate> left = Gather(program, basis, row, excess, tolerance);
        double slope = Math.Abs(excess);
        double largest = 0;
        groups.Clear();
        Flips.Clear();
        for (int start = 0, end; start < left.Length && slope > 0; start = end)
        {
            double step = double.PositiveInfinity;
            foreach (Candidate candidate in left[start..])
            {
                step = double.MinNative(step, candidate.Ratio + (tolerance / candidate.Pivot));
            }

            end = MoveToFront(left, start, step, ref slope);
            int best = start;
            for (int index = start; index < end; index++)
            {
                best = left[index].Pivot > left[best].Pivot ? index : best;
            }

            groups.Add((start, best));
            largest = double.MaxNative(largest, left[best].Pivot);
        }

        FallsShort = slope > 0;
        int last = groups.Count - 1;
        while (last > 0 && left[groups[last].Best].Pivot < PivotShare * Math.Min(largest, 1))
        {
            last--;
        }

        if (last < 0)
        {
            return -1;
        }

        foreach (Candidate candidate in left[..groups[last].Start])
        {
            Flips.Add(candidate.Variable);
        }

        return left[groups[last].Best].Variable;
    }

    /// <summary>Moves the breakpoints up to a step to the front, takes them off the slope, and gives where they end.</summary>
    private static int MoveToFront(Span<Candidate> all, int start, double step, ref double slope)
    {
        for (int index = start; index < all.Length; index++)
        {
            if (!(all[index].Ratio > step))
            {
                slope -= all[index].Fall;
                (all[start], all[index]) = (all[index], all[start]);
                start++;
            }
        }

        return start;
    }

    /// <summary>The breakpoints, as far as about where the slope turns.</summary>
    private Span<Candidate> Gather(LinearProgram program, Basis basis, SparseVector row, double excess, double tolerance)
    {
        Arrays.Reserve(ref candidates, row.Count);
        double sign = Math.Sign(excess);
        double step = double.PositiveInfinity;
        double[] pivots = row.Values;
        sbyte[] direction = basis.Direction;
        int count = 0;
        foreach (int variable in row.Nonzeros)
        {
            double pivot = sign * direction[variable] * pivots[variable];
            if (pivot > LeastPivot)
            {
                double ratio = direction[variable] * basis.ReducedCosts[variable] / pivot;
                candidates[count++] = new Candidate(variable, pivot, ratio, pivot * (program.High[variable] - program.Low[variable]));
                step = double.MinNative(step, ratio + (tolerance / pivot));
            }
        }

        Span<Candidate> all = candidates.AsSpan(0, count);
        int end = 0;
        for (double slope = Math.Abs(excess); end < count && slope > 0; step = (4 * Math.Abs(step)) + 1e-7)
        {
            end = MoveToFront(all, end, 2 * Math.Abs(step), ref slope);
        }

        return all[..end];
    }

    private readonly record struct Candidate(int Variable, double Pivot, double Ratio, double Fall);
}
