namespace Lineup.Tree;

/// <summary>When a part hands back, beside the end of its slice.</summary>
/// <param name="Nodes">After it has processed so many.</param>
/// <param name="Ticks">After this much work, which is what is left of its phase's budget.</param>
/// <param name="IdleWorkers">How many workers have no part. It hands back once it has nodes for them.</param>
/// <param name="LeastTicks">The work that it does before it hands back for their sake.</param>
/// <param name="ShareTicks">The work that it does before it hands back a better plan, which the other parts are searching without.</param>
internal readonly record struct SearchLimits(long Nodes, long Ticks, int IdleWorkers, long LeastTicks, long ShareTicks)
{
    public static SearchLimits None => new(long.MaxValue, long.MaxValue, 0, 0, long.MaxValue);
}
