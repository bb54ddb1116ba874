using Lineup.Formats.Problems;
using Lineup.Formats.Results;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Files;

/// <summary>Reads a planner's decisions: the tables of a plan in any form, or a whole result.</summary>
internal static class PlanFiles
{
    /// <exception cref="InvalidInputException">The file cannot be read, or has faults.</exception>
    public static Restricted Read(string path, ProblemFormat format, Decisions decisions) =>
        Read(options => InstanceFiles.ReadPath(path, options), $"'{path}'", format, decisions);

    /// <exception cref="InvalidInputException">The bytes cannot be read, or have faults.</exception>
    public static Restricted Read(byte[] bytes, string name, ProblemFormat format, Decisions decisions) =>
        Read(options => InstanceFiles.Read(bytes, options with { FileName = name }), name, format, decisions);

    private static Restricted Read(Func<ReadOptions, Document> read, string name, ProblemFormat format, Decisions decisions)
    {
        Schema schema = decisions.Schema with { IsPlan = true };
        var whole = new Schema(ResultTables.SchemaOf(format).Settings, schema.Tables) { IsPlan = true };
        Document file = read(new ReadOptions { IsResult = true, Plan = (format, whole) });
        if (file.Settings.FindLast(setting => Names.Same(setting.Name, "problem"))?.Values is [var problem]
            && !Names.Same(problem.ToString(), format.Name))
        {
            throw new InvalidInputException(
                $"The plan is for {problem}, and the instance for {format.Name}. Give a plan of this instance.");
        }

        // A bare list, such as "sizes": ["S", "L"], is the table's first column.
        IEnumerable<Table> lists = from table in schema.Tables
                                   let list = file.FindSetting(table.Name)
                                   where list is not null
                                   select Table.From(table.Name, list.Values, (table.Columns[0].Name, cell => cell));
        var plan = new Document
        {
            Tables = [.. file.Tables.Where(table => !Schema.ResultExtras.Contains(table.Name) && !IsEmptyList(table)), .. lists],
            Faults = file.Faults,
            MayHoldNotes = file.MayHoldNotes,
        };
        return plan.Tables.Exists(table => schema.Tables.Any(known => Names.Same(known.Name, table.Name)))
            ? new DocumentReader(plan, schema).Build(decisions.Given)
            : throw new InvalidInputException(
                $"{name} has none of a plan's tables: {Words.Ids(schema.Tables.Select(table => table.Name))}. "
                + "In JSON, put them under \"plan\".");

        // JSON cannot tell a table with no rows from a list with no values, such as the parameters of a result that has none.
        bool IsEmptyList(Table table) => table.RowCount == 0 && !schema.Tables.Any(known => Names.Same(known.Name, table.Name));
    }
}
