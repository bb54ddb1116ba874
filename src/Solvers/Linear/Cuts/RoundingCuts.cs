using Lineup.Linear.Simplex;
using Lineup.Work;

namespace Lineup.Linear.Cuts;

/// <summary>
/// Mixed-integer rounding of sums of a few rows (Marchand and Wolsey, <i>Aggregation and mixed integer rounding to solve MIPs</i>). Each
/// variable is measured from its nearest bound, which may be u·y, so these include the flow covers of fixed charges and the covers of
/// knapsacks. Of Σ aⱼ·tⱼ ≤ b, divided by some δ and with f the fractional part of b, every plan has
/// Σ (⌊aⱼ⌋ + (fⱼ − f)⁺ / (1 − f))·tⱼ over the whole variables + Σ min(0, aⱼ) / (1 − f)·tⱼ over the others ≤ ⌊b⌋.
/// </summary>
internal sealed class RoundingCuts(NodeLp lp)
{
    private const int MostRows = 6;
    private const int MostDivisors = 12;
    private const double LeastFraction = 0.01;
    private const double Inside = 1e-6;

    private readonly LinearProgram program = lp.Program;
    private readonly CutPool pool = new(lp);
    private readonly SparseVector sum = new();
    private readonly SparseVector wholes = new();
    private readonly List<int> summed = [];
    private readonly List<double> divisors = [];

    /// <summary>The terms whose variables are off their bounds, which alone decide how deep a cut is, and the others.</summary>
    private readonly List<Term> active = [];
    private readonly List<Term> idle = [];
    private double side;
    private double reach;

    /// <summary>
    /// A round that runs out of work is followed by one that goes on from there. The last rows, which hold capacities, come first.
    /// </summary>
    private int cursor;

    /// <inheritdoc cref="CutPool.Take"/>
    public List<Cut> Separate(int most, CancellationToken stop)
    {
        long last = WorkClock.Now + CutPool.RoundTicks;
        for (int tried = 0; tried < lp.OwnRows && WorkClock.Now < last && !stop.IsCancellationRequested; tried++)
        {
            int row = cursor = (cursor + lp.OwnRows - 1) % lp.OwnRows;
            sum.Reset(program.Variables);
            summed.Clear();
            reach = 0;
            for ((int Row, double Factor)? next = IsPromising(row) ? (row, 1) : null; next is var (added, factor); next = NextRow())
            {
                sum.Add(program.ByRow[added], factor);
                sum.Add(program.Columns + added, -factor);
                summed.Add(added);
                reach += Math.Abs(factor) * program.Reach[added];
                if (Round(1) | Round(-1) || summed.Count == MostRows)
                {
                    break;
                }
            }
        }

        return pool.Take(most);
    }

    private static double Rounded(Term term, double divisor, double fraction) => term.Factor / divisor is var value && term.IsWhole
        ? Math.Floor(value) + (Math.Max(0, value - Math.Floor(value) - fraction) / (1 - fraction))
        : Math.Min(0, value) / (1 - fraction);

    /// <summary>Whether a row has a column off its bounds. One that only bounds a column by another is used as that bound.</summary>
    private bool IsPromising(int row)
    {
        WorkClock.Add(program.CoreRows[row].Length);
        foreach (Entry entry in IsVariableBound(row) ? [] : program.CoreRows[row])
        {
            if (lp.Simplex.Basis.Position[entry.Index] >= 0 && Distance(entry.Index) > Inside)
            {
                return true;
            }
        }

        return false;
    }

    private bool IsVariableBound(int row) => program.ByRow[row] is [var one, var other]
        && (lp.Formulation.VariableBoundOf(one.Index)?.Index == other.Index
            || lp.Formulation.VariableBoundOf(other.Index)?.Index == one.Index);

    private double Distance(int variable) => Math.Abs(lp.Values[variable] - lp.NearerEnd(variable).Bound);

    /// <summary>The tightest row that removes the continuous column which lies farthest from its bounds.</summary>
    private (int Row, double Factor)? NextRow()
    {
        (double farthest, (int, double)? next) = (Inside, null);
        foreach (int column in sum.Nonzeros)
        {
            if (column >= program.Columns || program.IsWhole[column] || lp.Values[column] == 0 || Math.Abs(sum.Values[column]) < 1e-9)
            {
                continue;
            }

            double distance = Math.Abs(sum.Values[column]) * Math.Min(Distance(column), BelowVariableBound(column));
            double tightest = double.PositiveInfinity;
            foreach ((int row, double value) in distance > farthest ? program.CoreColumns[column] : [])
            {
                if (row < lp.OwnRows && Distance(program.Columns + row) / Math.Abs(value) is var slack && slack < tightest
                    && Math.Abs(sum.Values[column] / value) < 1e4 && !summed.Contains(row) && !IsVariableBound(row))
                {
                    (farthest, tightest, next) = (distance, slack, (row, -sum.Values[column] / value));
                }
            }
        }

        return next;
    }

    private double BelowVariableBound(int variable) =>
        variable < program.Columns && lp.Formulation.VariableBoundOf(variable) is var (whole, most)
        ? (most * lp.Values[whole]) - lp.Values[variable]
        : double.PositiveInfinity;

    /// <summary>
    /// Rounds the sum, times a sign, with the divisor and the bounds that give the deepest cut. Says whether that is deep.
    /// </summary>
    private bool Round(int sign)
    {
        Substitute(sign);
        divisors.Clear();
        foreach (Term term in active.Concat(idle.Where(term => term.Inward < 0))
            .Where(term => term.IsWhole && Math.Abs(term.Factor) > 1e-6))
        {
            divisors.AddRange(divisors.Count < MostDivisors && !divisors.Contains(Math.Abs(term.Factor)) ? [Math.Abs(term.Factor)] : []);
        }

        if (!active.Exists(term => term.IsWhole) || divisors.Count == 0)
        {
            return false;
        }

        double first = divisors.MaxBy(Depth);
        double divisor = ((double[])[first, first / 2, first / 4, first / 8]).MaxBy(Depth);
        double depth = Depth(divisor);
        for (int index = 0; index < active.Count && active.Count < 40; index++)
        {
            if (active[index] is { IsWhole: true, Inward: not 0 } && Complement(index) && Depth(divisor) is var other)
            {
                depth = other > depth || !Complement(index) ? other : depth;
            }
        }

        return depth > 1e-3 && AddCut(divisor);
    }

    private void Substitute(int sign)
    {
        WorkClock.Add(200 + (25L * sum.Count));
        active.Clear();
        idle.Clear();
        wholes.Reset(program.Variables);
        side = 0;
        foreach (int variable in sum.Nonzeros)
        {
            (double factor, double below) = (sign * sum.Values[variable], BelowVariableBound(variable));
            if (below <= Distance(variable) + 1e-9 && (lp.Values[variable] > Inside || factor < 0) && !lp.IsFixedAtRoot(variable))
            {
                (int whole, double most) = lp.Formulation.VariableBoundOf(variable)!.Value;
                wholes.Add(whole, factor * most);
                Keep(new Term(variable, -factor, below, program.IsWhole[variable] && double.IsInteger(most), 0, 0));
            }
            else if (program.IsWhole[variable])
            {
                wholes.Add(variable, factor);
            }
            else
            {
                Measure(variable, factor);
            }
        }

        foreach (int variable in wholes.Nonzeros)
        {
            Measure(variable, wholes.Values[variable]);
        }

        void Measure(int variable, double factor)
        {
            (double bound, int inward) = lp.NearerEnd(variable);
            side -= factor * bound;
            if (!lp.IsFixedAtRoot(variable))
            {
                Keep(new Term(variable, inward * factor, Distance(variable), program.IsWhole[variable], inward, bound));
            }
        }

        void Keep(Term term) => (term.Value > Inside ? active : idle).Add(term);
    }

    /// <summary>Measures a whole variable from its other bound, unless that is far away.</summary>
    private bool Complement(int index)
    {
        Term term = active[index];
        (double low, double high) = lp.RootBox(term.Variable);
        if (high - low > 100)
        {
            return false;
        }

        side -= term.Factor * (high - low);
        active[index] = new Term(term.Variable, -term.Factor, high - low - term.Value, true, -term.Inward, term.Inward > 0 ? high : low);
        return true;
    }

    private double Depth(double divisor)
    {
        double fraction = (side / divisor) - Math.Floor(side / divisor);
        (double violation, double norm) = (-Math.Floor(side / divisor), 1e-9);
        WorkClock.Add(20 + (8L * active.Count));
        foreach (Term term in active)
        {
            double value = Rounded(term, divisor, fraction);
            violation += value * term.Value;
            norm += value * value;
        }

        return fraction is < LeastFraction or > 1 - LeastFraction || Math.Abs(side) > 1e6 * divisor ? -1 : violation / Math.Sqrt(norm);
    }

    private bool AddCut(double divisor)
    {
        double fraction = (side / divisor) - Math.Floor(side / divisor);
        (double least, double magnitude) = (-Math.Floor(side / divisor), 1 + Math.Abs(side / divisor));
        pool.Begin();
        foreach (Term term in active.Concat(idle))
        {
            // A term that only tightens the cut is left out while its column is out of the core, which keeps the cut short.
            double value = -Rounded(term, divisor, fraction) is var rounded && rounded < 0 && !program.InCore[term.Variable] ? 0 : rounded;
            if (term.Inward == 0 && lp.Formulation.VariableBoundOf(term.Variable) is var (whole, most))
            {
                pool.Add(whole, value * most);
            }

            pool.Add(term.Variable, term.Inward == 0 ? -value : value * term.Inward);
            least += value * term.Inward * term.Bound;
            magnitude += Math.Abs(value * term.Bound);
        }

        return pool.End(least - (1e-14 * reach / (divisor * (1 - fraction))), magnitude / (1 - fraction));
    }

    /// <summary>The factor of t = inward·(x − bound), and the value of t. With an inward of 0, t = u·y − x.</summary>
    private readonly record struct Term(int Variable, double Factor, double Value, bool IsWhole, int Inward, double Bound);
}
