using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>
/// Gives typed cells their column's type. A number such as <c>1,234</c> takes the decimal mark that other numbers show:
/// those of its column, else of its sheet, else of the sheets saved in the same way.
/// </summary>
internal sealed class SheetValues
{
    private readonly List<NumberColumn> columns = [];
    private readonly HashSet<string> texts = [];

    /// <summary>The distinct texts of the columns of ids.</summary>
    public IReadOnlyCollection<string> Texts => texts;

    /// <summary>Stores raw cells, by row, in a column of a table. Their values are final after <see cref="Settle"/>.</summary>
    /// <param name="sheet">Where the cells come from.</param>
    /// <param name="figure">Where they go.</param>
    /// <param name="header">What stands above or beside them, which may name a unit.</param>
    public Action<int, Cell> Filler(Sheet sheet, Figure figure, string header)
    {
        (_, Field field, Table table, int index) = figure;
        if (!field.IsNumeric)
        {
            return (row, cell) => table[row, index] = field.Kind != FieldKind.Flag ? Id(cell)
                : CellValues.AsFlag(cell) is { } flag ? flag
                : cell.Text is { } text && Vocabulary.SaysNull(text) ? default(Cell)
                : cell;
        }

        figure.Unit = figure.Kind == Kind.None ? null : Headers.UnitOf(header, figure.Kind);
        columns.Add(new NumberColumn(sheet, figure) { IsReversed = Degrees.IsReversed(header) });
        return columns[^1].Store;
    }

    /// <summary>Stores one of the planner's own columns. Text that is plainly a number becomes one, and all else stays as it is.</summary>
    public Action<int, Cell> OwnFiller(Sheet sheet, Table table, int index)
    {
        if (Vocabulary.NamesAnIdentifier(table.Columns[index]))
        {
            return (row, cell) => table[row, index] = cell;
        }

        var column = new NumberColumn(sheet, new Figure(table.Name, new Field("", FieldKind.Number, ""), table, index)) { IsOwn = true };
        columns.Add(column);
        return (row, cell) =>
        {
            table[row, index] = cell;
            if (cell is { IsDate: false, Text: { Length: <= 15 } text and not (['0', >= '0' and <= '9', ..] or ['+', ..]) }
                && text.AsSpan().ContainsAnyInRange('0', '9') && !text.AsSpan().ContainsAny('e', 'E'))
            {
                column.Store(row, cell);
            }
        };
    }

    /// <summary>The cell as text. Ids repeat on most rows of a pair table, so each is kept once.</summary>
    public Cell Id(Cell cell)
    {
        if (cell.IsBlank || cell.Flaw is not null)
        {
            return cell;
        }

        string text = cell.ToString();
        if (!texts.TryGetValue(text, out string? known))
        {
            texts.Add(known = text);
        }

        return known;
    }

    public void Settle(Document document)
    {
        foreach (NumberColumn column in columns)
        {
            Sheet sheet = column.Sheet;
            DecimalMarks marks = column.Seen;
            marks = marks != DecimalMarks.None ? marks : Among(other => ReferenceEquals(other, sheet));
            column.Settle(marks != DecimalMarks.None ? marks : Among(other => other.Separator == sheet.Separator), document);
        }
    }

    /// <summary>Brings the settled figures to units that agree.</summary>
    public void Convert(Document document)
    {
        new UnitAgreement([.. columns.Where(column => !column.IsOwn).Select(column => column.Figure).Where(IsUsed)], document).Run();

        // A setting that the command line replaces has no say.
        bool IsUsed(Figure figure) =>
            figure.Owner != "settings" || document.FindSetting(figure.Field.Name)?.Place == figure.Table.Locate?.Invoke(0, 0);
    }

    private DecimalMarks Among(Func<Sheet, bool> isNear) =>
        columns.Where(column => !column.IsOwn && isNear(column.Sheet)).Aggregate(DecimalMarks.None, (all, column) => all | column.Seen);
}
