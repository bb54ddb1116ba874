using Lineup.Linear.Simplex;
using Lineup.Tree;

namespace Lineup.Linear.Cuts;

/// <summary>The inequality Σ value·x ≥ least, over columns.</summary>
internal readonly record struct Cut(Entry[] Terms, double Least)
{
    /// <summary>A general cut with more entries slows the pivots by more than it gains.</summary>
    public const int MostTerms = 500;
}

/// <summary>
/// The plans of a root as a mixed-integer program, for branch and cut on one thread. The same root always gives the same program.
/// </summary>
internal abstract class Formulation
{
    /// <summary>Costs above this, in the program's terms, may be lowered to it. That keeps its bounds valid.</summary>
    protected const double LargestCost = 1e8;

    public LinearProgram Program { get; } = new();

    /// <summary>The whole variables to branch on. Any other whole column is branched on only when these are all whole.</summary>
    public List<int> Choices { get; } = [];

    /// <summary>
    /// Whether <see cref="Offer"/> makes the best plan of any whole choices, so that other whole columns only serve the cuts.
    /// </summary>
    public bool ChoicesSuffice { get; protected set; }

    /// <summary>Other whole columns that a search near the best plan may fix, as it does the choices.</summary>
    public List<int> Assignments { get; } = [];

    /// <summary>
    /// Whether <see cref="RoundingCuts"/> repay their time below the root, as they do on fixed charges and on many knapsacks.
    /// </summary>
    public bool RoundsAtNodes => ChoicesSuffice || Assignments.Count > 500;

    /// <summary>Columns that start in the basis, each in the place of a row's logical.</summary>
    public List<(int Row, int Column)> Crash { get; } = [];

    /// <summary>Cuts that the LP starts with, each with the column that takes its logical's place in the basis.</summary>
    public List<(Cut Cut, int Column)> FirstCuts { get; } = [];

    /// <summary>What every plan pays beside the program's objective, in money.</summary>
    public double Constant { get; protected set; }

    /// <summary>The money that the program counts as 1.</summary>
    public double Scale { get; protected set; } = 1;

    /// <summary>Adds inequalities that a solution breaks and no plan does. A whole solution that breaks none is a plan.</summary>
    public abstract void Separate(ReadOnlySpan<double> values, List<Cut> cuts);

    /// <summary>The whole column y and the u of a column's bound x ≤ u·y, if every plan keeps one.</summary>
    public virtual Entry? VariableBoundOf(int column) => null;

    /// <summary>Offers the plan of a whole solution.</summary>
    public abstract void Offer(ReadOnlySpan<double> values, Incumbent best, CancellationToken stop);

    /// <summary>The values of the first columns in a plan that was found by other means, where they can be told.</summary>
    public virtual double[]? ValuesIn(byte[] plan) => null;

    /// <summary>Looks for a good plan near a fractional solution, by the problem's own means.</summary>
    public virtual void Improve(ReadOnlySpan<double> values, Incumbent best, CancellationToken stop)
    {
    }
}
