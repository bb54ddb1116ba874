namespace Lineup.Lagrangian;

/// <summary>How hard an <see cref="Ascent"/> tries.</summary>
/// <param name="Steps">The most steps.</param>
/// <param name="Patience">It gives up when so many more windows of steps, gaining as the last did, would not reach the cutoff.</param>
/// <param name="Decay">What a step that gains nothing does to the length of the next.</param>
/// <param name="LongestStep">In the multipliers' own scales. It holds the steps back while the best plan is still poor.</param>
/// <param name="Radius">How far a multiplier may rise, in its own scale. Pairs that cost more than that are never read.</param>
internal readonly record struct Effort(int Steps, float Patience, float Decay, float LongestStep, float Radius)
{
    /// <summary>Below the root, where branching gains more than the last digits of a bound.</summary>
    public static Effort Node => new(60, 0.6f, 0.915f, 0.8f, 1.5f);

    /// <summary>At a leaf that takes as long to solve as hundreds of steps do.</summary>
    public static Effort SlowLeaf => Node with { Patience = 10 };

    /// <summary>No step: the multipliers are only priced.</summary>
    public static Effort None => Node with { Steps = 1 };

    /// <summary>The root's ascents lengthen as the plan that they aim at improves.</summary>
    /// <param name="ascents">How many it has had.</param>
    /// <param name="rootOnly">Whether its bound is the answer. Otherwise they stay short, since striking options between them gains more.</param>
    public static Effort Root(int ascents, bool rootOnly = false)
    {
        int steps = 25 << Math.Min(ascents, rootOnly ? 4 : 1);
        return new Effort(steps, float.PositiveInfinity, MathF.Exp(-5f / steps), 0.4f, ascents == 0 ? Ascent.Largest : 3);
    }
}
