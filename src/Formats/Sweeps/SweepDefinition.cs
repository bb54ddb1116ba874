using Lineup.Formats.Files;

namespace Lineup.Formats.Sweeps;

/// <summary>A sweep as its file states it. The base may be in another file, which the caller fetches.</summary>
/// <param name="Name">A title for reports.</param>
/// <param name="Scenarios">The named scenarios.</param>
/// <param name="Axes">The grid, which is laid over the base and over each named scenario.</param>
internal sealed record SweepDefinition(string? Name, IReadOnlyList<Scenario> Scenarios, IReadOnlyList<Axis> Axes)
{
    public const int MostScenarios = 10_000;

    /// <summary>The file of the base instance, relative to the definition's.</summary>
    public string? BasePath { get; init; }

    /// <summary>The base instance's file, where the definition holds it or is it.</summary>
    public byte[]? InlineBase { get; init; }

    public ReadOptions BaseFormat { get; init; } = new();

    /// <summary>Whether the file is an instance, which must then hold its own scenarios.</summary>
    public bool IsInstance { get; init; }

    public Deciding Deciding { get; init; } = new();

    public SweepSchedule? Schedule { get; init; }

    /// <summary>What the reader guessed.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>A variant of the base instance.</summary>
internal sealed record Scenario(string Name, IReadOnlyList<Change> Changes)
{
    public static Scenario Base { get; } = new("base", []);

    /// <summary>How much it counts in one plan for all scenarios.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>Its step on each axis, or none if it is not a point of the grid.</summary>
    public IReadOnlyList<Change> Point { get; init; } = [];
}

/// <summary>One dimension of a grid: the same change with each of several values.</summary>
internal sealed record Axis(string Name, IReadOnlyList<Change> Steps);
