using System.Text.RegularExpressions;
using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>Looks at the cells of a list that no field takes, to tell a person's notes from values that may matter.</summary>
internal sealed partial class UnreadCells(Sheet sheet, Header header, Table table, Document document)
{
    private const int MostFaults = 100;
    private const int Sample = 200;
    private readonly bool[] isRead = [.. header.Row.Cells.Select((_, column) => header.Matches.Any(match => match.Source == column))];
    private readonly List<Tally?> tallies = [];
    private int faults;

    public void Check(SheetRow row, int index)
    {
        for (int column = 0; column < row.Cells.Length; column++)
        {
            if ((column < isRead.Length && isRead[column]) || row[column].IsBlank)
            {
                continue;
            }

            // In a CSV file, a value past the header means that the row's other values may have slipped too.
            if (sheet.Separator is not null && column >= header.Row.Cells.Length)
            {
                if (faults++ < MostFaults)
                {
                    const string Message =
                        "The row has more values than the header has names. Put quotes around a value that holds the separator, or name "
                            + "the column.";
                    document.Faults.Add(new InputFault(table.Name, index + 1, null, Message) { Place = sheet.Place(row.Number, column) });
                }

                return;
            }

            while (tallies.Count <= column)
            {
                tallies.Add(null);
            }

            (tallies[column] ??= new Tally()).Add(row[column]);
        }
    }

    public void Report()
    {
        foreach ((int column, Tally? tally) in tallies.Index().Where(pair => pair.Item is not null))
        {
            string name = header.Row[column].IsBlank ? $"Column {Sheet.Letters(column)}" : header.Row[column].ToString();
            if (tally!.MayMatter && !Vocabulary.NamesAnIdentifier(name) && !header.Matches.Any(match => Names.Same(match.Field.Name, name)))
            {
                table.UnreadFigures.Add(name);
            }
            else if (header.Row[column].IsBlank)
            {
                document.Notes.Add($"{name} of {sheet.Label} has no header, and was not read.");
            }
        }
    }

    /// <summary>A number with a word or two beside it, as in "150 t" or "max. 40", but not a postcode such as "1012 AB".</summary>
    [GeneratedRegex(
        @"^(?:[<>~≤≥]=?|(?:max|min|ca|up to|about|approx)\.?)?\s*\p{Sc}?[0-9][0-9.,' ]*(?<unit>[^0-9]*3?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Amount();

    private sealed class Tally
    {
        private int filled;
        private int numbers;
        private int flags;
        private int inSequence;
        private double first;

        /// <summary>Whether most cells are figures that do not just count the rows, or all say yes or no.</summary>
        public bool MayMatter =>
            (flags > 0 && flags == filled)
                || (numbers > 0 && 2 * numbers >= filled && !(inSequence == filled && filled > 1 && first is 0 or 1));

        public void Add(Cell cell)
        {
            if (filled == Sample)
            {
                return;
            }

            bool isFlag = Vocabulary.SaysYesOrNo(cell) && CellValues.AsNumber(cell) is null;
            if (!isFlag && cell.Text is { } blank && (Vocabulary.SaysNothing(blank) || Vocabulary.SaysNoLimit(blank)))
            {
                return;
            }

            if (!cell.IsDate && cell.Text is not ['0', >= '0' and <= '9', ..] && FigureIn(cell) is { } number)
            {
                first = filled == 0 ? number : first;
                inSequence += number == first + filled ? 1 : 0;
                numbers++;
            }

            flags += isFlag ? 1 : 0;
            filled++;
        }

        private static double? FigureIn(Cell cell)
        {
            var text = NumberText.Parse(cell.ToString());
            return cell.Number ?? text.WithPoint ?? text.WithComma ?? (Amount().Match(cell.ToString()) is { Success: true } match
                && match.Groups["unit"].Value is var unit && (unit == "" || Unit.Parse(unit, Kind.Money) is not null) ? double.NaN : null);
        }
    }
}
