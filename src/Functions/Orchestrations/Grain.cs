namespace Lineup.Functions.Orchestrations;

/// <summary>
/// What a round of activities costs beyond the work in it, as this solve has measured it. The solver spreads only work
/// that repays that cost, and slices are long enough to make it small.
/// </summary>
/// <param name="Rounds">How many rounds were measured.</param>
/// <param name="TotalSeconds">Their cost in all.</param>
internal sealed record Grain(int Rounds = 0, double TotalSeconds = 0)
{
    /// <summary>Until the first round is measured: what the pipeline benchmark measures on the local host, rounded up.</summary>
    public const double AssumedRoundSeconds = 0.25;

    /// <summary>One round that waited out a crash or a long queue must not keep the solve from spreading ever after.</summary>
    private const double LargestSample = 5;

    /// <summary>The most work that a crash can lose, and the longest that parts go without hearing of a better plan.</summary>
    public static TimeSpan LongestSlice { get; } = TimeSpan.FromSeconds(30);

    public double RoundSeconds() => Rounds == 0 ? AssumedRoundSeconds : TotalSeconds / Rounds;

    /// <summary>Adds a round: the time from its deal until a part began, and from the last part's end until now.</summary>
    public Grain After(RoundEnd end, DateTimeOffset now)
    {
        if (end.Times.Count == 0)
        {
            return this;
        }

        TimeSpan idle = end.Times.Min(time => time.Began) - end.Round.Dealt + (now - end.Times.Max(time => time.Ended));
        return new Grain(Rounds + 1, TotalSeconds + Math.Clamp(idle.TotalSeconds, 0.001, LargestSample));
    }

    /// <summary>How long a part goes on even though another has run out of work.</summary>
    public TimeSpan ShortestSlice() => TimeSpan.FromSeconds(4 * RoundSeconds());

    /// <summary>Slices grow with the solve, since plans improve mostly at its start and what has run long tends to run on.</summary>
    public TimeSpan Slice(double secondsSoFar) =>
        TimeSpan.FromSeconds(Math.Min(Math.Max(10 * RoundSeconds(), secondsSoFar / 8), LongestSlice.TotalSeconds));
}
