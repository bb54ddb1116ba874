using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>Restates tables that are kept in their owners' ways: as order lines, with the customer first, or as half a table.</summary>
internal static class KeptTables
{
    public static void Restate(Document document, Schema schema, List<ListSheet> lists, Document? basis)
    {
        foreach (ListSheet list in lists)
        {
            TableSchema known = schema.Tables.First(table => table.Name == list.Table.Name);
            int at = document.Tables.FindIndex(table => table.Name == known.Name);
            Table table = document.Tables[at] = RepeatedRows.Added(document.Tables[at], known, document);
            if (list.HasNamesForIds && list.Fields.Any(field => field is { Name: "id", Required: false } or { Name: "lat" }))
            {
                RepeatedRows.TellApart(table, document);
            }

            if (table.Name == "stock" && table.IndexOf("acquired") < 0
                && table.Cells("age").DefaultIfEmpty().All(age => age.Number >= 1900))
            {
                table.Rename(table.IndexOf("age"), "acquired");
                document.Notes.Add("stock.age holds years, and was read as the year of purchase.");
            }

            if (table.RowCount == 0 && list.IsMeant)
            {
                document.Warnings.Add(
                    $"{table.Locate?.Invoke(null, null)}: {table.Name} has no rows, so the plan is made without that table.");
            }
        }

        if (schema.Tables.Any(table => table.Name == "customers") && basis?.FindTable("routes") is null)
        {
            Distances.Complete(document);
        }

        foreach (TableSchema known in schema.Tables.Where(table => basis?.FindTable(table.Name) is null))
        {
            if (known.Pair is var (side, top) and ("from", "to") && document.FindTable(known.Name) is { RowCount: > 0 } table
                && table.IndexOf(side) >= 0 && table.IndexOf(top) >= 0
                && !References.IdsFor(table.Name, side, document)!.Contains(table.Texts(side).First())
                && PairTables.Turn(table, (side, top), table.Texts(side), table.Texts(top), document))
            {
                document.Notes.Add($"{known.Name} names the receiver first, and was read with from and to exchanged.");
            }
        }
    }
}
