using Lineup.Tree;

namespace Lineup.Linear.Cuts;

/// <summary>
/// Chooses the variable whose two branches promise the largest product of gains. A pseudocost is the mean gain for a unit of distance, and
/// until it rests on enough branches each side is solved for a few pivots, which is strong branching (Achterberg, Koch and Martin,
/// <i>Branching rules revisited</i>).
/// </summary>
internal sealed class ReliabilityBranching(NodeLp lp)
{
    private const int Reliable = 4;

    /// <summary>Where a pivot takes more ticks than this, one branch is reliable enough.</summary>
    private const long SlowPivot = 40_000;

    /// <summary>The choice ends after so many variables in a row that are not the best.</summary>
    private const int Lookahead = 8;
    private const int StrongPivots = 40;

    /// <summary>The side of a fractional variable, as the pseudocosts know it. Its gains are in the program's terms.</summary>
    public Branch BranchOf(int variable, bool isUp) => new(lp.DecisionOf(variable), isUp, (float)Math.Max(0.01, Distance(variable, isUp)));

    /// <summary>The variable, and its side that promises the lower bound.</summary>
    /// <param name="fractional">The candidates.</param>
    /// <param name="cutoff">In the search's unit.</param>
    /// <param name="isStrong">Whether strong branching is allowed.</param>
    /// <param name="pseudocosts">The gains so far, which it adds to.</param>
    public (int Variable, bool IsUp) Choose(List<int> fractional, double cutoff, bool isStrong, Pseudocosts pseudocosts)
    {
        cutoff = lp.ToProgram(cutoff);
        double objective = lp.Simplex.Basis.Objective;
        double least = 1e-6 * Math.Clamp(cutoff - objective, 1e-6, Math.Abs(objective) + 1);
        int[] order = [.. fractional];
        Array.Sort(Array.ConvertAll(order, variable => -Score(Expected(variable, false), Expected(variable, true))), order);
        (double Score, int Variable, bool IsUp) best = (-1, order[0], false);
        for (int index = 0, failures = 0; index < order.Length && failures < Lookahead; index++)
        {
            int variable = order[index];
            bool solves = isStrong && order.Length > 1
                && Math.Min(pseudocosts.Count(BranchOf(variable, false)), pseudocosts.Count(BranchOf(variable, true)))
                    < (lp.Simplex.Ticks > SlowPivot * lp.Simplex.Pivots ? 1 : Reliable);
            double down = solves ? Solved(variable, false) : Expected(variable, false);
            double up = solves ? Solved(variable, true) : Expected(variable, true);
            failures = Score(down, up) > best.Score ? 0 : failures + 1;
            best = failures == 0 ? (Score(down, up), variable, up <= down) : best;
        }

        return (best.Variable, best.IsUp);

        double Score(double down, double up) => Math.Max(down, least) * Math.Max(up, least);

        double Expected(int variable, bool isUp) => Distance(variable, isUp) * pseudocosts.Mean(BranchOf(variable, isUp), prior: 0);

        double Solved(int variable, bool isUp)
        {
            BoundChange side = isUp ? lp.Up(variable) : lp.Down(variable);
            double gain = Math.Min(cutoff, lp.Simplex.Probe(variable, side.Low, side.High, cutoff, StrongPivots)) - objective;
            pseudocosts.Note(BranchOf(variable, isUp), gain);
            return gain;
        }
    }

    private double Distance(int variable, bool isUp) =>
        isUp ? Math.Ceiling(lp.Values[variable]) - lp.Values[variable] : lp.Values[variable] - Math.Floor(lp.Values[variable]);
}
