using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>The figures along the edges of a matrix, such as the supplies and demands of a textbook's tableau.</summary>
internal static class Margins
{
    /// <summary>The column of a list that a title on the edge of a matrix names.</summary>
    public static Field? FieldOf(string title, TableSchema owner) => char.IsAsciiDigit(title.LastOrDefault('0')) ? null
        : new Headers(owner.Name, owner.Columns).FieldOf(title) is { IsNumeric: true, Name.Length: > 1 } field ? field
        : null;

    /// <summary>Puts a margin into the list that has such a column, and makes that list if it is absent.</summary>
    /// <param name="title">What heads the margin.</param>
    /// <param name="figures">Its figures, with their ids and places.</param>
    /// <param name="owners">The lists whose ids the matrix may name.</param>
    /// <param name="document">The instance.</param>
    /// <returns>Whether it is a margin, and not an id of the matrix.</returns>
    public static bool Take(string title, List<(string Id, Cell Value, string Place)> figures, TableSchema[] owners, Document document)
    {
        var candidates = (
            from owner in owners
            let field = FieldOf(title, owner)
            where field is not null
            orderby !owner.Required, !Names.Same(field.Name, title)
            select (Owner: owner, Field: field)).ToList();
        if (figures.Count == 0 || candidates.Find(candidate => Fits(candidate.Owner)) is not ({ } schema, { } column))
        {
            return false;
        }

        Table? table = document.FindTable(schema.Name);
        if (table is null)
        {
            document.Tables.Add(table = Table.From(schema.Name, figures, ("id", figure => figure.Id)));
            table.Locate = (row, _) => figures[row ?? 0].Place;
        }

        int index = table.IndexOf(column.Name) is >= 0 and var known ? known : table.AddColumn(column.Name);
        ILookup<string, int> rows = References.Ids(table).Index().ToLookup(row => row.Item, row => row.Index);
        foreach ((string id, Cell value, string place) in figures)
        {
            int row = rows[id].First();
            table[row, index] = table[row, index].IsBlank || table[row, index].Number == value.Number ? value
                : Cell.Flawed(value.ToString(), $"It is {table[row, index]} here, and {value} at {place}. Keep one.");
        }

        bool hasUnit = Headers.UnitText(title) != "";
        (hasUnit ? document.Warnings : document.Notes).Add(
            $"'{title}', from {figures[0].Place} on, was read "
                + $"as {schema.Name}.{column.Name}.{(hasUnit ? " Its unit was not converted." : "")}");
        return true;

        bool Fits(TableSchema owner) => document.FindTable(owner.Name) is { } list
            ? References.Ids(list).ToHashSet().IsSupersetOf(figures.Select(figure => figure.Id))
            : (owner.Required || owner.Name == "sites") && (owner.Name == "sites" || !owners.Any(other => Lists(other, figures[0].Id)));

        bool Lists(TableSchema owner, string id) => document.FindTable(owner.Name)?.Texts("id").Contains(id) == true;
    }
}
