namespace Lineup.Transport.Flows;

/// <summary>The straight pieces that stand for each arc in the simplex. A straight route is one piece.</summary>
internal abstract class Pieces
{
    /// <summary>Stands for an infinite slope, and leaves room for sums of many.</summary>
    protected const double Steepest = 1e250;

    /// <summary>What makes one number of cost and output.</summary>
    public Pair Weights { get; protected set; }

    /// <summary>The first break above a flow that is below the arc's most.</summary>
    public abstract long After(int arc, long flow);

    /// <summary>The last break below a flow that is above the arc's least.</summary>
    public abstract long Before(int arc, long flow);

    /// <summary>The weighted slope between two breaks that follow each other.</summary>
    public abstract double Weight(int arc, long start, long end);
}
