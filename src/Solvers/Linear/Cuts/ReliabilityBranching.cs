using Lineup.Lagrangian;

namespace Lineup.Linear.Cuts;

/// <summary>
/// Chooses the variable whose two branches promise the largest product of gains. A pseudocost is the mean gain for a unit of distance, and
/// until it rests on enough branches the variable is tried for a few pivots (Achterberg, Koch and Martin, <i>Branching rules
/// revisited</i>).
/// </summary>
internal sealed class ReliabilityBranching(NodeLp lp)
{
    private const int Reliable = 4;

    /// <summary>Trying ends after so many variables in a row that are not the best.</summary>
    private const int Lookahead = 8;
    private const int PivotsOfATry = 40;

    /// <summary>By variable and side, in the program's terms.</summary>
    private readonly (double Sum, int Count)[] gains = new (double, int)[2 * lp.Program.Variables];
    private (double Sum, int Count) all;

    /// <summary>Notes what a branch has raised the program's bound by.</summary>
    public void Note(BoundChange branch, double gain)
    {
        double rate = Math.Max(0, gain) / Math.Max(0.01, Math.Abs(branch.Distance));
        ref (double Sum, int Count) own = ref GainsOf(branch);
        own = (own.Sum + rate, own.Count + 1);
        all = (all.Sum + rate, all.Count + 1);
    }

    /// <summary>The two branches, the one that promises the lower bound first.</summary>
    /// <param name="fractional">The candidates.</param>
    /// <param name="cutoff">In the search's unit.</param>
    /// <param name="mayTry">Whether candidates may be tried.</param>
    public (BoundChange First, BoundChange Second) Choose(List<int> fractional, double cutoff, bool mayTry)
    {
        cutoff = lp.ToProgram(cutoff);
        double objective = lp.Simplex.Basis.Objective;
        double least = 1e-6 * Math.Clamp(cutoff - objective, 1e-6, Math.Abs(objective) + 1);
        var scores = new double[fractional.Count];
        int[] order = [.. fractional];
        for (int index = 0; index < order.Length; index++)
        {
            scores[index] = -Score(Expected(lp.Down(order[index])), Expected(lp.Up(order[index])));
        }

        Array.Sort(scores, order);
        (double Score, int Variable, bool IsUp) best = (-1, order[0], false);
        for (int index = 0, failures = 0; index < order.Length && failures < Lookahead; index++)
        {
            int variable = order[index];
            bool tries = mayTry && order.Length > 1 && Math.Min(gains[2 * variable].Count, gains[(2 * variable) + 1].Count) < Reliable;
            double down = tries ? Try(lp.Down(variable)) : Expected(lp.Down(variable));
            double up = tries ? Try(lp.Up(variable)) : Expected(lp.Up(variable));
            failures = Score(down, up) > best.Score ? 0 : failures + 1;
            best = failures == 0 ? (Score(down, up), variable, up <= down) : best;
        }

        return best.IsUp ? (lp.Up(best.Variable), lp.Down(best.Variable)) : (lp.Down(best.Variable), lp.Up(best.Variable));

        double Score(double down, double up) => Math.Max(down, least) * Math.Max(up, least);

        double Try(BoundChange branch)
        {
            double gain = Math.Min(cutoff, lp.Simplex.Try(branch.Column, branch.Low, branch.High, cutoff, PivotsOfATry)) - objective;
            Note(branch, gain);
            return gain;
        }
    }

    private ref (double Sum, int Count) GainsOf(BoundChange branch) => ref gains[(2 * branch.Column) + (branch.Distance > 0 ? 1 : 0)];

    private double Expected(BoundChange branch)
    {
        (double sum, int count) = GainsOf(branch);
        return Math.Abs(branch.Distance) * (count > 0 ? sum / count : (all.Sum + 1) / (all.Count + 1));
    }
}
