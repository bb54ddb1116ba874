namespace Lineup.Lagrangian;

/// <summary>How hard an <see cref="Ascent"/> tries.</summary>
/// <param name="Steps">The most steps.</param>
/// <param name="Patience">It gives up when so many more windows of steps, gaining as the last did, would not reach the cutoff.</param>
/// <param name="Decay">What a step that gains nothing does to the length of the next.</param>
/// <param name="LongestStep">In the multipliers' own scales. It holds the steps back while the best plan is still poor.</param>
/// <param name="Radius">How far a multiplier may rise, in its own scale. Pairs that cost more than that are never read.</param>
/// <param name="WatchesOverlap">Whether the preconditioner follows the moving options. It costs a fifth of the time.</param>
internal readonly record struct Effort(int Steps, float Patience, float Decay, float LongestStep, float Radius, bool WatchesOverlap)
{
    private const int ShortestRoot = 25;

    /// <summary>Below the root, where branching gains more than the last digits of a bound.</summary>
    public static Effort Node => new(Steps: 60, Patience: 0.6f, Decay: 0.915f, LongestStep: 0.8f, Radius: 1.5f, WatchesOverlap: false);

    /// <summary>At a leaf that takes as long to solve as hundreds of steps do, and where branches are chosen by what they gain.</summary>
    public static Effort Patient => Node with { Patience = 10 };

    /// <summary>Below the root, where short ascents keep gaining nothing.</summary>
    public static Effort Stalled => Root(4);

    /// <summary>No step: the multipliers are only priced.</summary>
    public static Effort None => Node with { Steps = 1 };

    /// <summary>An ascent of the root, twice as long for each doubling. If no step gains, the last is e⁻⁵ as long as the first.</summary>
    public static Effort Root(int doublings)
    {
        int steps = ShortestRoot << doublings;
        float radius = doublings == 0 ? AscentParameters.Largest : 3;
        return new Effort(
            steps, Patience: float.PositiveInfinity, Decay: MathF.Exp(-5f / steps), LongestStep: 0.4f, radius, WatchesOverlap: true);
    }
}
