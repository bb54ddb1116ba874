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

    private readonly CutPool pool = new(lp);

    /// <inheritdoc cref="CutPool.Take"/>
    public List<Cut> Separate(int most, CancellationToken stop)
    {
        long last = WorkClock.Now + CutPool.RoundTicks;
        foreach (int variable in lp.Fractional(LeastFraction).TakeWhile(_ => WorkClock.Now < last && !stop.IsCancellationRequested))
        {
            if (lp.Simplex.Basis.Position[variable] >= 0)
            {
                AddCutOf(variable);
            }
        }

        return pool.Take(most);
    }

    private void AddCutOf(int basic)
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
            return;
        }

        double least = 1;
        pool.Begin();
        foreach (int variable in row.Nonzeros)
        {
            (double bound, int sign) = lp.NearerEnd(variable);
            double value = sign * row.Values[variable];
            double part = value - Math.Floor(value);
            double factor = sign * (lp.IsFixedAtRoot(variable) ? 0
                : lp.Program.IsWhole[variable] ? Math.Min(part / fraction, (1 - part) / (1 - fraction))
                : Math.Max(value / fraction, -value / (1 - fraction)));
            least += factor * bound;
            pool.Add(variable, factor);
        }

        WorkClock.Add(30L * row.Count);
        pool.End(least - (lp.Simplex.TableauError() / LeastFraction), magnitude / LeastFraction);
    }
}
