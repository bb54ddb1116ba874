namespace Lineup.Fleet.Plain;

/// <summary>Takes a subproblem's solution, times a weight, off the rows.</summary>
internal readonly ref struct Covering(Span<float> uncovered, float weight) : IJobVisitor
{
    private readonly Span<float> uncovered = uncovered;

    public void Visit(int job, double share) => uncovered[job] -= weight * (float)share;
}

/// <summary>Sums a figure of each row over the magnitudes in a subproblem's solution.</summary>
internal ref struct Summing(ReadOnlySpan<float> figures) : IJobVisitor
{
    private readonly ReadOnlySpan<float> figures = figures;

    public double Sum { get; private set; }

    public void Visit(int job, double share) => Sum += figures[job] * Math.Abs(share);
}
