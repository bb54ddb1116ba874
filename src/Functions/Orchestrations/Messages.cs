namespace Lineup.Functions.Orchestrations;

// All that passes through an orchestration's history: ids and a few numbers. Running solves outlive a release, so members
// may be added here, but not renamed.

/// <summary>A round of a solve, as it was dealt. Round 0 is the solve before its first activity.</summary>
internal sealed record Round(string Id, int Number)
{
    public int StateBytes { get; init; }

    /// <summary>The size of each part. With none, the round is only a checkpoint.</summary>
    public IReadOnlyList<int> PartBytes { get; init; } = [];

    /// <summary>Whether its state is the one to publish.</summary>
    public bool IsLast { get; init; }

    /// <summary>The activities up to and including the one that dealt it.</summary>
    public int Activities { get; init; }

    public DateTimeOffset Dealt { get; init; }

    public Grain Grain { get; init; } = new();

    public double SliceSeconds { get; init; }

    public IEnumerable<Part> Parts() => PartBytes.Select((bytes, index) =>
        new Part(
            Id, Number, index, (long)StateBytes + PartBytes.Take(index).Sum(), bytes, SliceSeconds, Grain.ShortestSlice().TotalSeconds));
}

/// <summary>One activity's share of a round: where its bytes are in the deal, and how long it may work and should at least.</summary>
internal sealed record Part(string Id, int Round, int Index, long Offset, int Bytes, double SliceSeconds, double LeastSeconds);

/// <summary>When a part was computing, apart from fetching and storing.</summary>
internal sealed record PartTime(DateTimeOffset Began, DateTimeOffset Ended);

/// <summary>A round whose parts have all run.</summary>
internal sealed record RoundEnd(Round Round, IReadOnlyList<PartTime> Times);

/// <summary>
/// The scenarios <paramref name="Next"/>, <paramref name="Next"/> + <paramref name="Lanes"/> and so on, solved one after another.
/// </summary>
internal sealed record Lane(string Sweep, int Next, int Lanes);

/// <summary>How a batch ended.</summary>
/// <param name="Solved">How many scenarios it finished.</param>
/// <param name="Next">The lane's next scenario, or <see langword="null"/> if the lane is finished.</param>
/// <param name="HandedOver">A scenario that proved too large for a batch.</param>
internal sealed record BatchEnd(int Solved, int? Next, int? HandedOver);

/// <summary>A job whose activity kept failing, and the type of its last error.</summary>
internal sealed record Abandoned(string Id, string ErrorType);
