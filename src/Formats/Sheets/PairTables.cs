using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>Joins the matrices of a pair table, and its list if it has one, into one table.</summary>
internal static class PairTables
{
    /// <summary>
    /// The pairs are those of the list, of the part with the table's foremost column (<c>cost</c> for routes), and of
    /// matrices of formulas. Another matrix only adds values to them, so that blanking a cost is enough to close a route.
    /// </summary>
    public static Table Join(TableSchema schema, Table? list, IReadOnlyList<(Field Field, Table Table)> matrices, Document document)
    {
        if (list is { RowCount: 0 })
        {
            list = null;
        }

        if (list is null && matrices is [var only])
        {
            return only.Table;
        }

        Field[] order = [.. MatrixSheet.Fields(schema)];
        Field foremost = order.First(field => list?.IndexOf(field.Name) >= 0 || matrices.Any(matrix => matrix.Field == field));
        var parts = matrices.Select(
            matrix => (matrix.Table, MakesPairs: matrix.Field == foremost || matrix.Field.Kind == FieldKind.Formula)).ToList();
        if (list is not null)
        {
            parts.Insert(0, (list, true));
        }

        var joined = new Table(schema.Name) { IsForeign = list?.IsForeign == true };
        joined.Own.UnionWith(list?.Own ?? []);
        joined.UnreadFigures.UnionWith(list?.UnreadFigures ?? []);
        var rows = new Dictionary<(string, string), int>();
        var origins = new List<(Table Part, Dictionary<int, int> Rows)>();
        foreach ((Table part, bool makesPairs) in parts.OrderBy(part => !part.MakesPairs))
        {
            origins.Add((part, Add(joined, rows, part, makesPairs, schema, document, foremost.Name)));
        }

        joined.Locate = (row, column) =>
        {
            var holders = origins.Where(origin => row is null || origin.Rows.ContainsKey(row.Value)).ToList();
            int Index(Table part) => column is { } known ? part.IndexOf(joined.Columns[known]) : -1;
            (Table part, Dictionary<int, int> from) = holders.Where(holder => Index(holder.Part) >= 0).Concat(holders).Concat(origins)
                .First();
            return part.Locate?.Invoke(
                row is { } index && from.TryGetValue(index, out int own) ? own : null, Index(part) < 0 ? null : Index(part));
        };
        return joined;
    }

    /// <summary>Exchanges the names of a table's two columns of ids, if only then are they all known.</summary>
    public static bool Turn(
        Table table, (string Side, string Top) pair, IEnumerable<string> sides, IEnumerable<string> tops, Document document)
    {
        (HashSet<string>? forSide, HashSet<string>? forTop) = (Known(pair.Side), Known(pair.Top));
        if ((Fits(sides, forSide) && Fits(tops, forTop)) || !Fits(sides, forTop) || !Fits(tops, forSide))
        {
            return false;
        }

        (int side, int top) = (table.IndexOf(pair.Side), table.IndexOf(pair.Top));
        table.Rename(side, pair.Top);
        table.Rename(top, pair.Side);
        return true;

        HashSet<string>? Known(string column) => References.IdsFor(table.Name, column, document)?.Select(IdSpelling.Key).ToHashSet();

        static bool Fits(IEnumerable<string> ids, HashSet<string>? known) =>
            known is null || ids.Distinct().Select(IdSpelling.Key).All(known.Contains);
    }

    /// <summary>Copies a part into the joined table, and gives the part's row for each joined row that it has.</summary>
    private static Dictionary<int, int> Add(
        Table joined, Dictionary<(string, string), int> rows, Table part, bool makesPairs, TableSchema schema, Document document,
            string foremost)
    {
        (int side, int top) = (part.IndexOf(schema.Pair!.Value.Side), part.IndexOf(schema.Pair.Value.Top));
        int earlier = joined.Columns.Count;
        int[] targets =
            [.. part.Columns.Select(
                name => joined.IndexOf(name) is >= 0 and var known && known < earlier ? known : joined.AddColumn(name))];
        var origin = new Dictionary<int, int>(part.RowCount);
        var unpaired = new List<int>();
        for (int row = 0; row < part.RowCount; row++)
        {
            (string, string) pair = (side < 0 ? "" : part[row, side].ToString(), top < 0 ? "" : part[row, top].ToString());
            bool isKnown = rows.TryGetValue(pair, out int target);
            if (!isKnown && !makesPairs)
            {
                unpaired.Add(row);
                continue;
            }

            // A pair that one part has twice stays two rows, for the instance to refuse.
            if (!isKnown || origin.ContainsKey(target))
            {
                rows.TryAdd(pair, target = joined.AddRow());
            }

            origin[target] = row;
            for (int column = 0; column < targets.Length; column++)
            {
                Cell cell = part[row, column];
                bool isTwice = column != side && column != top && !joined[target, targets[column]].IsBlank;
                joined[target, targets[column]] = isTwice ? Cell.Flawed(cell.ToString(), "Two sheets give this value. Keep one.") : cell;
            }
        }

        if (unpaired is [int first, ..])
        {
            document.Notes.Add(
                $"A pair with no {foremost} is not in {schema.Name}, so {Words.Count(unpaired.Count, "value")} of {part.Columns[2]} went "
                    + "unused. "
                + $"The first is for '{part[first, side]}' and '{part[first, top]}' ({part.Locate?.Invoke(first, 2)}).");
        }

        return origin;
    }
}
