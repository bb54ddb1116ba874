using Lineup.Formats.Tables;

namespace Lineup.Formats.Problems;

/// <summary>An instance with some decisions made, whose best plan is that of the original with those decisions.</summary>
/// <param name="Instance">What is left to solve, or <see langword="null"/> if nothing is.</param>
/// <param name="ToPlan">The original's plan, from that of what is left.</param>
internal sealed record Restricted(Instance? Instance, Func<object?, object> ToPlan)
{
    /// <summary>Where the instance turns out to have no plan: the requirements that the decisions break as they stand.</summary>
    public Func<IEnumerable<string>> Breaches { get; init; } = () => [];

    /// <summary>An instance with the same ids and costs, whose plans are the original's.</summary>
    public static Restricted To(Instance instance) => new(instance, plan => plan!);
}

/// <summary>A limit that a plan uses up.</summary>
/// <param name="Name">What is limited.</param>
/// <param name="Value">The limit.</param>
/// <param name="Worth">What one more unit would gain, where that is known.</param>
internal sealed record BindingLimit(string Name, double Value, double? Worth = null);

/// <summary>How a planner's own decisions are put to one problem.</summary>
/// <param name="input">The instance.</param>
/// <param name="source">The tables that it was read from.</param>
internal abstract class Decisions(LoadedInstance input, Document source)
{
    /// <summary>The plan's tables, with only their ids required.</summary>
    public virtual Schema Schema => new([], [.. input.Format.PlanSchema.Tables.Select(table => table with
    {
        ColumnsFrom = null,
        Columns =
            [.. table.Columns.Select(
                column => column with { Required = column is { Required: true, Kind: FieldKind.Text, Name: not "period" } })],
    })]);

    protected LoadedInstance Input => input;

    protected Document Source => source;

    /// <summary>The decisions of a plan's tables, with all else left open.</summary>
    /// <exception cref="InvalidInputException">A row names what the instance does not have.</exception>
    public abstract Restricted Given(DocumentReader plan);

    /// <summary>The instance with each of some choices forced the other way than in a plan.</summary>
    /// <param name="ids">The choices, as the user names them.</param>
    /// <param name="best">The plan.</param>
    /// <param name="forced">Takes each choice, and whether it is forced in.</param>
    /// <exception cref="InvalidInputException">An id is unknown.</exception>
    public abstract Restricted Reverse(IReadOnlyList<string> ids, object best, List<(string Name, bool IsIn)> forced);

    protected static InvalidInputException Unknown(string id, string noun, IEnumerable<string> known) =>
        new($"'{id}' is not a {noun} of this instance. Use one of: {Words.Ids(known, 12)}.");

    /// <summary>A row's id, which must be one of some.</summary>
    protected static string Known(RowReader row, string column, Func<string, bool> isKnown, string noun) =>
        row.Text(column) is var id && (id == "" || isKnown(id))
            ? id
            : row.Refuse(column, $"'{id}' is not a {noun} of this instance. Correct it.", "");

    protected static double? Amount(RowReader row, string column) =>
        row.OptionalNumber(column) is var amount && amount < 0 ? row.Refuse(column, "It is negative. Use 0 or more.", 0) : amount;

    /// <summary>The instance of the source with some tables replaced.</summary>
    protected Instance With(params Table[] tables) => LoadedInstance.From(new Document
    {
        Settings = source.Settings.FindAll(setting => !Names.Same(setting.Name, "groupBy")),
        Tables = [.. source.Tables.Where(table => !tables.Any(other => Names.Same(other.Name, table.Name))), .. tables],
        MayHoldNotes = source.MayHoldNotes,
    }, input.Format).Instance;
}
