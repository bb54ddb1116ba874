using Lineup.Linear.Simplex;
using Lineup.Work;

namespace Lineup.Linear.Cuts;

/// <summary>Sums up general cuts over the variables of an LP, one at a time, and keeps the deepest.</summary>
internal sealed class CutPool(NodeLp lp)
{
    /// <summary>The work that one kind of cut may take in a round.</summary>
    public const long RoundTicks = 20 * WorkClock.Millisecond;

    /// <summary>A coefficient below this share of the largest is given up, at its variable's best bound.</summary>
    private const double LeastCoefficient = 1e-5;
    private const double Margin = 1e-11;
    private const double LeastEfficacy = 1e-3;

    private readonly SparseVector sum = new();
    private readonly LinearProgram program = lp.Program;
    private readonly List<(Cut Cut, double Norm, double Efficacy)> found = [];

    public void Begin() => sum.Reset(program.Columns);

    /// <summary>Adds a multiple of a column, or of the row that a logical stands for.</summary>
    public void Add(int variable, double factor)
    {
        if (factor != 0)
        {
            sum.Add(variable < program.Columns ? [new Entry(variable, 1)] : program.ByRow[variable - program.Columns], factor);
        }
    }

    /// <summary>Ends the cut that the sum is at least so much, and says whether it is worth keeping.</summary>
    /// <param name="least">Its right side.</param>
    /// <param name="magnitude">The size of the terms whose rounding the right side must allow for.</param>
    public bool End(double least, double magnitude)
    {
        WorkClock.Add(40L * sum.Count);
        if (Tidy(least, magnitude) is not { Terms.Length: <= Cut.MostTerms } cut)
        {
            return false;
        }

        double norm = Math.Sqrt(cut.Terms.Sum(term => term.Value * term.Value));
        double efficacy = (cut.Least - cut.Terms.Sum(term => term.Value * lp.Values[term.Index])) / norm;
        found.AddRange(efficacy > LeastEfficacy ? [(cut, norm, efficacy)] : []);
        return efficacy > LeastEfficacy;
    }

    /// <summary>So many of the deepest cuts, of which no two are nearly parallel.</summary>
    public List<Cut> Take(int most)
    {
        var chosen = new List<(Cut Cut, double Norm)>();
        foreach ((Cut cut, double norm, _) in found.OrderByDescending(entry => entry.Efficacy).TakeWhile(_ => chosen.Count < most))
        {
            sum.Reset(program.Columns);
            sum.Add(cut.Terms, 1 / norm);
            chosen.AddRange(chosen.Exists(other => Dot(other.Cut) > 0.9 * other.Norm) ? [] : [(cut, norm)]);
        }

        found.Clear();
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
