using Lineup.Formats.Tables;

namespace Lineup.Formats.Problems;

/// <summary>
/// An instance and its plans with labels in place of ids, for words and pictures only. A label that two rows share is followed by the id.
/// </summary>
internal sealed class Display(ProblemFormat format, Instance instance, Document source)
{
    private readonly bool hasLabels = source.Tables.Exists(table => !table.Own.Contains("label") && source.HasValue(table.Name, "label"));

    /// <summary>Rules are left out, since their text names ids.</summary>
    public Instance Instance => field ??= !hasLabels ? instance
        : LoadedInstance.From(Labelled(source, table => !Names.Same(table.Name, "rules")), format).Instance;

    private Dictionary<(Table, string), string> Shown => field ??= ListShown();

    public object Of(object plan) => hasLabels ? new DocumentReader(Tables(plan), format.PlanSchema).Build(format.ReadPlan) : plan;

    public Document Tables(object plan) => Labelled(format.WritePlan(plan), _ => true);

    public string Decision(object plan) => format.Decision(Instance, Of(plan));

    public IReadOnlyList<string> Choices(object plan) => format.Choices(Instance, Of(plan));

    /// <summary>A copy of a table, if it names any row that has a label.</summary>
    public Table Labelled(Table table)
    {
        Table shown = hasLabels ? table.Copy() : table;
        foreach (string name in hasLabels ? table.Columns.Except(table.Own) : [])
        {
            Table[] owners = IsFigure(table.Name, name) ? [] : References.TablesOf(table.Name, name, source);
            (int column, bool isId) = (table.IndexOf(name), Names.Same(name, "id"));
            for (int row = 0; row < table.RowCount && owners.Length > 0; row++)
            {
                string id = (isId && table[row, column].IsBlank ? row + 1 : table[row, column]).ToString();
                if (owners.Select(owner => Shown.GetValueOrDefault((owner, id))).OfType<string>().FirstOrDefault() is { } label)
                {
                    shown[row, column] = label;
                }
            }
        }

        return shown;
    }

    private bool IsFigure(string table, string column) => format.InstanceSchema.Tables.Where(known => Names.Same(known.Name, table))
        .Any(known => known.ColumnsIn(source).Any(field => field.IsNumeric && Names.Same(field.Name, column)));

    private Document Labelled(Document document, Func<Table, bool> keeps) =>
        new()
        {
            Settings = document.Settings,
            Tables = [.. document.Tables.Where(keeps).Select(Labelled)],
            MayHoldNotes = document.MayHoldNotes,
        };

    private Dictionary<(Table, string), string> ListShown()
    {
        var rows = (
            from table in source.Tables
            where table.IndexOf("id") >= 0
            from row in References.Ids(table).Zip(table.Cells("label").Concat(Enumerable.Repeat(default(Cell), table.RowCount)))
            select (Table: table, Id: row.First, Label: row.Second.IsBlank ? row.First : row.Second.ToString())).ToList();
        ILookup<string, string> ids = rows.ToLookup(row => row.Label, row => row.Id);
        HashSet<string> shared = [.. ids.Where(same => same.Distinct().Skip(1).Any()).Select(same => same.Key)];
        return rows.DistinctBy(row => (row.Table, row.Id)).ToDictionary(
            row => (row.Table, row.Id), row => shared.Contains(row.Label) && row.Label != row.Id ? $"{row.Label} ({row.Id})" : row.Label);
    }
}
