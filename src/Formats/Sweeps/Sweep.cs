using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sweeps;

/// <summary>
/// A checked base instance and its scenarios, the base itself first. A scenario's instance is built when it is asked for.
/// </summary>
internal sealed class Sweep
{
    /// <exception cref="InvalidInputException">The base has faults.</exception>
    public Sweep(SweepDefinition definition, Document tables)
    {
        Tables = tables;
        Base = LoadedInstance.From(tables);
        Title = definition.Name ?? Base.Name ?? Base.Format.Question;
        Notes = [.. Base.Warnings.Select(warning => $"Warning: {warning}"), .. definition.Notes, .. Base.Notes];
        Axes = definition.Axes;
        Scenarios = Axes.Count == 0
            ? [Scenario.Base, .. definition.Scenarios]
            : [Scenario.Base, .. definition.Scenarios.Prepend(Scenario.Base).SelectMany(OverGrid)];
    }

    public string Title { get; }

    public LoadedInstance Base { get; }

    /// <summary>The base as it was read.</summary>
    public Document Tables { get; }

    /// <summary>What was guessed or passed over in the definition and the base.</summary>
    public IReadOnlyList<string> Notes { get; }

    public IReadOnlyList<Axis> Axes { get; }

    public IReadOnlyList<Scenario> Scenarios { get; }

    /// <summary>Reads the base from these bytes, or with none from the definition.</summary>
    /// <exception cref="InvalidInputException">There is no base, or it has faults.</exception>
    public static Sweep Read(SweepDefinition definition, byte[]? baseFile) => new(
        definition,
        InstanceFiles.Read(
            baseFile ?? definition.InlineBase
                ?? throw new InvalidInputException("The sweep has no base. Give it one: an instance, or the name of its file."),
            definition.BaseFormat));

    /// <exception cref="InvalidInputException">The scenario's changes do not suit the base, or give an instance with faults.</exception>
    public LoadedInstance Load(int index)
    {
        if (index == 0)
        {
            return Base;
        }

        Scenario scenario = Scenarios[index];
        Document changed = Changes.Apply(Tables, Base.Format.InstanceSchema, scenario.Changes.Concat(scenario.Point));
        return LoadedInstance.From(changed) with { Name = $"{Title}: {scenario.Name}" };
    }

    private IEnumerable<Scenario> OverGrid(Scenario named)
    {
        IEnumerable<Change[]> points = [[]];
        foreach (Axis axis in Axes)
        {
            points = points.SelectMany(point => axis.Steps.Select(step => (Change[])[.. point, step]));
        }

        string prefix = ReferenceEquals(named, Scenario.Base) ? "" : $"{named.Name}, ";
        return points.Select(point => named with
        {
            Name = prefix + string.Join(", ", point.Zip(Axes, (step, axis) => step.Describe(axis.Name))),
            Point = point,
        });
    }
}
