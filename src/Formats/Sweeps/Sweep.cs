using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;
using Lineup.Scenarios;

namespace Lineup.Formats.Sweeps;

/// <summary>
/// A checked base instance and its scenarios, the base itself first. A scenario's instance is built when it is asked for.
/// </summary>
internal sealed class Sweep
{
    /// <summary>A sweep that decides asks for each scenario several times, so it keeps them up to this many cells in all.</summary>
    private const long MostCellsKept = 30_000_000;

    private readonly LoadedInstance?[] kept = [];

    /// <exception cref="InvalidInputException">The base has faults, or the scenarios cannot be decided on as it is asked.</exception>
    public Sweep(SweepDefinition definition, Document tables)
    {
        IEnumerable<Change> changes =
            definition.Scenarios.SelectMany(row => row.Changes).Concat(definition.Axes.SelectMany(axis => axis.Steps));
        tables.Mentioned.AddRange(changes.SelectMany(change => change.Mentions).Distinct());
        Tables = tables;
        Base = LoadedInstance.From(tables);
        Title = definition.Name ?? Base.Name ?? Base.Format.Question;
        Axes = definition.Axes;
        var sheet = ScenarioSheet.Read(tables, Base.Format);
        Deciding deciding = definition.Deciding.Or(sheet.Deciding);
        IReadOnlyList<Scenario> named = definition.Scenarios.Count + Axes.Count > 0 ? definition.Scenarios : sheet.Scenarios;
        string[] unused = ReferenceEquals(named, sheet.Scenarios) || sheet.Scenarios.Count == 0 ? []
            : ["The sweep has scenarios or axes of its own, so those in the base's table were not used."];
        Notes = [.. Base.Warnings.Select(warning => $"Warning: {warning}"), .. definition.Notes, .. unused, .. Base.Notes];
        if (named.Count + Axes.Count == 0 && deciding.Criterion is null)
        {
            throw new InvalidInputException(definition.IsInstance
                ? "This is an instance, not a sweep. Give it a scenarios table, or write a sweep with it as the base."
                : "The sweep has nothing to compare. Add scenarios, axes or samples.");
        }

        Named = named;
        SweepReader.CheckSize(named.Count, Axes);
        Scenario first = Scenario.Base with { Weight = deciding.BaseWeight ?? 1 };
        Scenarios = Axes.Count == 0 ? [first, .. named] : [first, .. named.Prepend(first).SelectMany(OverGrid)];
        if (deciding.Criterion is { } criterion)
        {
            bool areKept = tables.Tables.Sum(table => (long)table.RowCount * table.Columns.Count) * Scenarios.Count <= MostCellsKept;
            kept = new LoadedInstance?[areKept ? Scenarios.Count : 0];
            Study = new Study(
                [.. Scenarios.Select((scenario, index) => new Future(scenario.Name, scenario.Weight, () => InstanceOf(index)))],
                criterion,
                deciding.CommitThrough);
        }
    }

    /// <summary>The search for one plan for all scenarios, if the sweep decides.</summary>
    public Study? Study { get; }

    public string Title { get; }

    public LoadedInstance Base { get; }

    /// <summary>The base as it was read.</summary>
    public Document Tables { get; }

    /// <summary>What was guessed or passed over in the definition and the base.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The scenarios that the grid is laid over, beside the base.</summary>
    public IReadOnlyList<Scenario> Named { get; }

    public IReadOnlyList<Axis> Axes { get; }

    public IReadOnlyList<Scenario> Scenarios { get; }

    /// <summary>Reads the base from these bytes, or with none from the definition.</summary>
    /// <exception cref="InvalidInputException">There is no base, or it has faults.</exception>
    public static Sweep Read(SweepDefinition definition, byte[]? baseFile) => new(definition, BaseOf(definition, baseFile));

    /// <inheritdoc cref="Read"/>
    public static Document BaseOf(SweepDefinition definition, byte[]? baseFile) => InstanceFiles.Read(
        baseFile ?? definition.InlineBase
            ?? throw new InvalidInputException("The sweep has no base. Give it one: an instance, or the name of its file."),
        definition.BaseFormat);

    /// <exception cref="InvalidInputException">The scenario's changes do not suit the base, or give an instance with faults.</exception>
    public LoadedInstance Load(int index)
    {
        if (index == 0)
        {
            return Base;
        }

        LoadedInstance loaded = kept.ElementAtOrDefault(index)
            ?? LoadedInstance.From(TablesOf(index)) with { Name = $"{Title}: {Scenarios[index].Name}" };
        return index < kept.Length ? kept[index] = loaded : loaded;
    }

    /// <summary>A scenario with a plan of it, for that plan's tables.</summary>
    public Solved Holding(int index, object plan)
    {
        LoadedInstance input = Load(index);
        var verdict = new Verdict(SolveStatus.Feasible, null, null, "none", new Dictionary<string, double>(), [], []);
        return new Solved(input, input.Instance.CreateResult(verdict, plan));
    }

    /// <summary>Whether a number is that of the solve of all scenarios as one.</summary>
    public bool IsJoint(int number) => number == Study?.Joint;

    /// <summary>A scenario with no say may be invalid, as in any sweep.</summary>
    private Instance? InstanceOf(int index)
    {
        try
        {
            return Load(index).Instance;
        }
        catch (InvalidInputException bad)
        {
            return Scenarios[index].Weight == 0 ? null : throw new InvalidInputException(
                [.. bad.Faults.Select(fault => fault with { Message = $"In scenario '{Scenarios[index].Name}': {fault.Message}" })]);
        }
    }

    private Document TablesOf(int index) =>
        Changes.Apply(Tables, Base.Format.InstanceSchema, [.. Scenarios[index].Changes, .. Scenarios[index].Point]);

    private IEnumerable<Scenario> OverGrid(Scenario named)
    {
        IEnumerable<Change[]> points = [[]];
        foreach (Axis axis in Axes)
        {
            points = points.SelectMany(point => axis.Steps.Select(step => (Change[])[.. point, step]));
        }

        string prefix = named.Name == Scenario.Base.Name ? "" : $"{named.Name}, ";
        return points.Select(point => named with
        {
            Name = prefix + string.Join(", ", point.Zip(Axes, (step, axis) => step.Describe(axis.Name))),
            Point = point,
        });
    }
}
