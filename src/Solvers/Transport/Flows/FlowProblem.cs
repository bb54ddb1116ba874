namespace Lineup.Transport.Flows;

/// <summary>An instance as a flow problem, and the way back from flows to its own plans and words.</summary>
internal abstract class FlowProblem
{
    public abstract Instance Instance { get; }

    public abstract FlowModel Model { get; }

    public abstract bool IsRatio { get; }

    /// <summary>Whether demand may go unmet, so that a plan with no output is merely no candidate.</summary>
    public virtual bool MayShipNothing => false;

    /// <summary>Why there is no plan, if that shows without a network.</summary>
    public virtual string? Obstacle => null;

    /// <summary>How closely to follow convex curves, for a solve to this gap.</summary>
    public virtual double DescentGap(double gap) => gap;

    /// <summary>Refuses the instance if plans that the model leaves out beat a bound on its objective.</summary>
    /// <exception cref="InvalidInputException">They do.</exception>
    public virtual void Vet(double bound)
    {
    }

    public abstract string Explain(Shortfall shortfall);

    /// <summary>The fault of a ratio in which this plan's output is not positive.</summary>
    public abstract InvalidInputException NoOutput(CostedFlow witness);

    /// <param name="costed">A feasible flow.</param>
    /// <param name="potentials">The potentials of each node, if they prove the flow.</param>
    public abstract object ToPlan(CostedFlow costed, Pair[]? potentials);

    public abstract IEnumerable<string> Remarks(object plan);

    /// <summary>Reads a plan as a solve of the first saved form holds it.</summary>
    public abstract object ReadFirstFormPlan(BinaryReader reader);
}
