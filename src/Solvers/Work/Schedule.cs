namespace Lineup.Work;

/// <summary>What a scheduler offers, so that the work can choose its grain.</summary>
/// <param name="Parts">How many parts can run at once.</param>
/// <param name="RoundSeconds">What one round costs beyond the work in it.</param>
/// <param name="Forced">Whether to fan out even where that does not repay the rounds.</param>
internal readonly record struct Schedule(int Parts, double RoundSeconds, bool Forced = false)
{
    /// <summary>Whether spreading this much work saves clearly more than the round costs.</summary>
    public bool Repays(double workSeconds) => Parts > 1 && workSeconds * (Parts - 1) / Parts > 4 * RoundSeconds;
}
