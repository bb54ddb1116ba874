using Lineup.Linear.Simplex;
using Lineup.Work;

namespace Lineup.Linear.Cuts;

/// <summary>
/// Gomory's mixed-integer cuts (<i>An algorithm for the mixed integer problem</i>). With each variable measured from its nearer bound, a
/// row of the tableau is Σ aⱼ·xⱼ = b. Where f and fⱼ are the fractional parts of b and aⱼ, every plan has
/// Σ min(fⱼ / f, (1 − fⱼ) / (1 − f))·xⱼ over the whole variables + Σ max(aⱼ / f, −aⱼ / (1 − f))·xⱼ over the others ≥ 1.
/// </summary>
/// <remarks>
/// The row is summed anew from the program's own rows, so it holds however inexact the basis inverse is. The right side is lowered by
/// more than the sums can round, anywhere in the box.
/// </remarks>
internal sealed class GomoryCuts(NodeLp lp)
{
    /// <summary>A row whose f is nearer than this to 0 or 1 gives a cut with huge coefficients.</summary>
    private const double LeastFraction = 0.02;

    /// <summary>A coefficient below this share of the largest is given up, at its variable's best bound.</summary>
    private const double LeastCoefficient = 1e-5;
    private const double Margin = 1e-11;
    private const double LeastEfficacy = 1e-3;

    private readonly SparseVector sum = new();
    private readonly LinearProgram program = lp.Program;

    /// <summary>So many of the deepest cuts, of which no two are nearly parallel.</summary>
    public List<Cut> Separate(int most, CancellationToken stop)
    {
        var found = new List<(Cut Cut, double Norm, double Efficacy)>();
        foreach (int variable in lp.Fractional(LeastFraction).TakeWhile(_ => !stop.IsCancellationRequested))
        {
            if (lp.Simplex.Basis.Position[variable] >= 0 && CutOf(variable) is { Terms.Length: <= Cut.MostTerms } cut)
            {
                double norm = Math.Sqrt(cut.Terms.Sum(term => term.Value * term.Value));
                found.Add((cut, norm, (cut.Least - cut.Terms.Sum(term => term.Value * lp.Values[term.Index])) / norm));
            }
        }

        var chosen = new List<(Cut Cut, double Norm, double Efficacy)>();
        foreach ((Cut cut, double norm, double efficacy) in found.OrderByDescending(entry => entry.Efficacy))
        {
            sum.Reset(program.Columns);
            sum.Add(cut.Terms, 1 / norm);
            if (efficacy > LeastEfficacy && chosen.Count < most && !chosen.Exists(other => Dot(other.Cut) > 0.9 * other.Norm))
            {
                chosen.Add((cut, norm, efficacy));
            }
        }

        return chosen.ConvertAll(entry => entry.Cut);
    }

    private double Dot(Cut cut)
    {
        double total = 0;
        foreach (Entry term in cut.Terms)
        {
            total += term.Value * sum.Values[term.Index];
        }

        return total;
    }

    private Cut? CutOf(int basic)
    {
        SparseVector row = lp.Simplex.TableauRow(basic);
        double side = 0;
        double magnitude = 1;
        foreach (int variable in row.Nonzeros)
        {
            double value = row.Values[variable];
            side -= value * lp.NearerEnd(variable).Bound;
            magnitude += Math.Abs(value) * (1 + Math.Abs(lp.Values[variable]));
        }

        double fraction = side - Math.Floor(side);
        if (fraction is < LeastFraction or > 1 - LeastFraction || magnitude > 1e6)
        {
            return null;
        }

        double least = 1;
        sum.Reset(program.Columns);
        foreach (int variable in row.Nonzeros)
        {
            (double bound, int sign) = lp.NearerEnd(variable);
            double value = sign * row.Values[variable];
            double part = value - Math.Floor(value);
            double factor = sign * (lp.IsFixedAtRoot(variable) ? 0
                : program.IsWhole[variable] ? Math.Min(part / fraction, (1 - part) / (1 - fraction))
                : Math.Max(value / fraction, -value / (1 - fraction)));
            least += factor * bound;
            if (factor != 0)
            {
                sum.Add(variable < program.Columns ? [new Entry(variable, 1)] : program.ByRow[variable - program.Columns], factor);
            }
        }

        WorkClock.Add(30L * (row.Count + sum.Count));
        return Tidy(least - (lp.Simplex.TableauError() / LeastFraction), magnitude / LeastFraction);
    }

    /// <summary>The summed cut without its fixed columns and tiny coefficients. One that is whole but for rounding is made whole.</summary>
    private Cut? Tidy(double least, double magnitude)
    {
        double largest = 0;
        bool isWhole = true;
        foreach (int column in sum.Nonzeros)
        {
            double value = lp.IsFixedAtRoot(column) ? 0 : sum.Values[column];
            largest = double.MaxNative(largest, Math.Abs(value));
            isWhole &= Math.Abs(value - (program.IsWhole[column] ? Math.Round(value) : 0)) < 1e-9;
        }

        var terms = new List<Entry>();
        foreach (int column in sum.Nonzeros)
        {
            double value = sum.Values[column];
            double kept = lp.IsFixedAtRoot(column) ? 0
                : isWhole ? Math.Round(value)
                : Math.Abs(value) < LeastCoefficient * largest ? 0
                : value;
            (double low, double high) = lp.RootBox(column);
            least -= ((value - kept) * (value > kept ? high : low)) + (1e-14 * largest * Math.Max(-low, high));
            if (kept != 0)
            {
                terms.Add(new Entry(column, kept));
            }
        }

        least -= Margin * magnitude;
        return terms.Count == 0 ? null : new Cut([.. terms], isWhole ? Math.Ceiling(least) : least);
    }
}
