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

    /// <summary>The same on Azure, where a round waits for several polls of its queues. It is an estimate, and no measurement.</summary>
    public const double AssumedOnAzure = 1;

    /// <summary>One round that waited out a crash or a cold start must not keep the solve from spreading ever after.</summary>
    private const double LargestSample = 5;

    /// <summary>The most work that a crash can lose, and the longest that parts go without hearing of a better plan.</summary>
    public static TimeSpan LongestSlice { get; } = TimeSpan.FromSeconds(30);

    /// <summary>The seconds that its parts computed, added up.</summary>
    public double PartSeconds { get; init; }

    /// <summary>The seconds in which at least one of its parts computed.</summary>
    public double BusySeconds { get; init; }

    /// <summary>What a round is taken to cost until one is measured.</summary>
    public double AssumedSeconds { get; init; } = AssumedRoundSeconds;

    public double RoundSeconds() => Rounds == 0 ? AssumedSeconds : TotalSeconds / Rounds;

    /// <summary>
    /// Adds a round. Its cost is the time from its deal until now in which none of its parts computed, so a part
    /// that waits for a slot while another computes adds nothing. That shows in <see cref="PartSeconds"/> over <see cref="BusySeconds"/>.
    /// </summary>
    /// <param name="end">The round.</param>
    /// <param name="now">When its outputs were merged.</param>
    /// <param name="hadCompany">
    /// Whether other jobs were under way. Waiting behind those is no cost of the round, so then it can only lower the mean.
    /// </param>
    public Grain After(RoundEnd end, DateTimeOffset now, bool hadCompany)
    {
        if (end.Times.Count == 0)
        {
            return this;
        }

        double busy = 0;
        DateTimeOffset reached = DateTimeOffset.MinValue;
        foreach (PartTime time in end.Times.OrderBy(time => time.Began).Where(time => time.Ended > reached))
        {
            busy += (time.Ended - (time.Began > reached ? time.Began : reached)).TotalSeconds;
            reached = time.Ended;
        }

        double idle = (now - end.Round.Dealt).TotalSeconds - busy;
        return new Grain(Rounds + 1, TotalSeconds + Math.Max(0.001, Math.Min(idle, hadCompany ? RoundSeconds() : LargestSample)))
        {
            PartSeconds = PartSeconds + end.Times.Sum(time => (time.Ended - time.Began).TotalSeconds),
            BusySeconds = BusySeconds + busy,
        };
    }

    /// <summary>How long a part goes on even though another has run out of work.</summary>
    public TimeSpan ShortestSlice() => TimeSpan.FromSeconds(4 * RoundSeconds());

    /// <summary>How long an activity keeps its slot while other jobs want one. Taking turns then costs about a thirtieth.</summary>
    public TimeSpan Turn() => TimeSpan.FromSeconds(Math.Clamp(30 * RoundSeconds(), 8, LongestSlice.TotalSeconds));

    /// <summary>Slices grow with the solve, since plans improve mostly at its start and what has run long tends to run on.</summary>
    public TimeSpan Slice(double secondsSoFar) =>
        TimeSpan.FromSeconds(Math.Min(Math.Max(10 * RoundSeconds(), secondsSoFar / 8), LongestSlice.TotalSeconds));
}
