using Lineup.Formats.Tables;

namespace Lineup.Formats.Meaning;

/// <summary>
/// Finds totals, subtotals and averages among a list's rows. A row is left out only when its label (or its formula) and its arithmetic
/// leave it nothing else to be. One that may be either stays, with a warning. A row whose id another table names is real.
/// </summary>
internal sealed class SummaryRows
{
    /// <summary>How far a typed total may be from the sum, for its rounding. A row with no label must agree to the last digits.</summary>
    private const double Rounded = 1e-3;
    private const double Exact = 1e-9;

    private readonly Table table;
    private readonly int[] numbers;
    private readonly int[] texts;
    private readonly int[] amounts;
    private readonly int[] coordinates;
    private readonly IReadOnlySet<int> formulas;
    private readonly List<Finding> findings = [];

    /// <param name="table">A list whose values are settled.</param>
    /// <param name="fields">Its fields.</param>
    /// <param name="labels">The texts of the document that may name a summary.</param>
    /// <param name="summed">The rows that hold a formula such as SUM over their own column.</param>
    public SummaryRows(Table table, IReadOnlyList<Field> fields, IReadOnlySet<string> labels, IReadOnlySet<int> summed)
    {
        this.table = table;
        numbers = ColumnsOf(field => field.IsNumeric);
        amounts = ColumnsOf(field => Kinds.Of(table.Name, field) == Kind.Quantity);
        coordinates = ColumnsOf(field => Kinds.Of(table.Name, field).IsCoordinate());
        formulas = summed;
        texts = ColumnsOf(field => field.Kind == FieldKind.Text);
        if (texts.Length == 0)
        {
            // With no ids, a total's label stands in a column of the planner's own.
            texts = [.. table.OwnInOrder.Take(1).Select(table.IndexOf)];
            labels = table.OwnInOrder.Take(1).SelectMany(table.Texts).Distinct().Where(Vocabulary.MaySaySummary).ToHashSet();
        }

        int[] ids = ColumnsOf(field => field.Kind == FieldKind.Text && field.Required);
        List<int> marked = table.RowsWhere(row => IsMarked(row, ids, labels) || summed.Contains(row));

        // A rule says "sum", and its limit may be that of two others together.
        if (numbers.Length > 0 && table.Name is not ("rules" or "scenarios"))
        {
            FindMarked(marked);
            FindUnmarked();
        }

        int[] ColumnsOf(Func<Field, bool> test) =>
            [.. fields.Where(test).Select(field => table.IndexOf(field.Name)).Where(column => column >= 0)];
    }

    private enum Evidence
    {
        LabelAndSums,
        Label,
        Sums,

        /// <summary>One number that is the sum of two others, as happens by chance.</summary>
        OneSum,
    }

    /// <summary>The lists without their summary rows.</summary>
    public static Table[] Remove(IReadOnlyList<SummaryRows> lists, IEnumerable<string> namedElsewhere, Document document) =>
    [
        .. lists.Select(list => list.findings.Count == 0 ? list.table
            : list.Without(
                [.. namedElsewhere, .. lists.Where(other => other != list).SelectMany(other => other.PlainTexts())],
                [.. lists.Where(other => other != list).SelectMany(other => other.table.Texts("id"))],
                document)),
    ];

    private static bool Agree(double value, double sum, double tolerance) => Math.Abs(value - sum) <= tolerance * Math.Abs(value);

    private bool IsMarked(int row, int[] ids, IReadOnlySet<string> labels)
    {
        bool isUnnamed = ids.Length > 0;
        foreach (int column in ids)
        {
            isUnnamed = isUnnamed && table[row, column].IsBlank;
        }

        return isUnnamed || (labels.Count > 0 && HasLabel(row, labels));
    }

    private bool HasLabel(int row, IReadOnlySet<string> labels) =>
        Array.Exists(texts, column => labels.Contains(table[row, column].Text ?? ""));

    private string Label(int row) => string.Join(" ", texts.Select(column => table[row, column].ToString()).Where(text => text != ""));

    private IEnumerable<string> PlainTexts()
    {
        HashSet<int> sums = [.. findings.Where(finding => finding.Evidence == Evidence.LabelAndSums).Select(finding => finding.Row)];
        return from row in Enumerable.Range(0, table.RowCount)
               where !sums.Contains(row)
               from column in texts
               select table[row, column].ToString();
    }

    /// <summary>Holds each marked row against the runs of rows that end just above it or start just below, and against all rows.</summary>
    private void FindMarked(List<int> marked)
    {
        if (marked.Count == 0)
        {
            return;
        }

        var all = new Block(this);
        Enumerable.Range(0, table.RowCount).Except(marked).ToList().ForEach(all.Add);
        (Fit Whole, Fit Run)[] fits =
        [
            .. marked.Select((row, index) => (all.FitOf(row), Runs(row, -1, index == 0 ? -1 : marked[index - 1])
                .Concat(Runs(row, 1, index + 1 == marked.Count ? table.RowCount : marked[index + 1]))
                .Where(fit => fit.Sums > 0).DefaultIfEmpty().MinBy(fit => (fit.Others, fit.Rows == 1)))),
        ];
        bool hasSeveral = fits.Count(fit => fit.Run.Sums > 0 && fit.Run.Others == 0) > 1;
        foreach ((int row, (Fit whole, Fit run)) in marked.Zip(fits))
        {
            if (Judge(row, whole, run, hasSeveral) is { } evidence)
            {
                findings.Add(new Finding(row, evidence));
            }
        }
    }

    private IEnumerable<Fit> Runs(int row, int step, int end)
    {
        var run = new Block(this);
        for (int other = row + step; other != end; other += step)
        {
            run.Add(other);
            yield return run.FitOf(row);
        }
    }

    /// <summary>
    /// A short run of rows adds up by chance, and "Total Dover" or "Somme" may be a name. So the less a label says, the more the
    /// arithmetic must show.
    /// </summary>
    private Evidence? Judge(int row, Fit whole, Fit run, bool hasSeveral)
    {
        string label = Label(row);
        bool isTotal = Vocabulary.SaysTotal(label), isFormula = formulas.Contains(row);
        IEnumerable<string> groups = from other in (int[])[row - 1, row + 1]
                                     where other >= 0 && other < table.RowCount
                                     from column in texts.Length > 1 ? texts.Union(table.Own.Select(table.IndexOf))
                                         : table.Own.Select(table.IndexOf)
                                     select table[other, column].ToString();
        bool isBare = Vocabulary.SaysOnlySummary(label, [table.Name, .. table.Columns, .. groups]);
        bool hasPlace = coordinates.Length > 0 && !table[row, coordinates[0]].IsBlank;
        bool isPlain = isBare || isFormula || whole.Gaps > 0;
        bool sumsAll = whole.Sums > 0 && (whole.Others == 0
            ? whole.Rows > 2 || ((isPlain || whole.Sums > 1) && (whole.Rows > 1 || isTotal))
            : isTotal && whole.Rows > 1 && (isPlain || (whole.Rows > 2 && !hasPlace)));
        bool describesAll =
            whole is { Others: 0, Means: > 0, Rows: > 1 } && (isFormula || (isBare && whole.Means > 1) || whole.IsExactMean);
        bool sumsARun = run.Sums > 0 && (run.Others == 0
            ? (isTotal && (isPlain || hasSeveral)) || (run.Rows > 1 && (isFormula || label == ""))
            : isTotal && run.Rows > 1 && isPlain && !hasPlace);
        return sumsAll || describesAll || sumsARun ? Evidence.LabelAndSums
            : whole.Sums > 0 && whole.Rows > 2 ? Evidence.Sums
            : run is { Sums: > 0, Others: 0, Rows: > 1 } ? Evidence.Sums
            : (isTotal && (isPlain || !hasPlace)) || (isBare && label != "" && whole.Means > 0) ? Evidence.Label
            : null;
    }

    /// <summary>Holds every other row against the rows since the last summary, and the first and the last row against the rest.</summary>
    private void FindUnmarked()
    {
        HashSet<int> known = [.. findings.Select(finding => finding.Row)];
        var group = new Block(this);
        var rest = new Block(this);
        for (int row = 0; row < table.RowCount; row++)
        {
            if ((known.Count > 0 && known.Contains(row)) || Note(row, group))
            {
                group = new Block(this);
                continue;
            }

            if (row > 0 && row == table.RowCount - 1)
            {
                NoteAmount(row, group);
            }

            group.Add(row);
            if (row > 0)
            {
                rest.Add(row);
            }
        }

        if (table.RowCount > 0 && !known.Contains(0) && !Note(0, rest))
        {
            NoteAmount(0, rest);
        }
    }

    /// <summary>A country above its towns has a place of its own, and only its demand gives it away.</summary>
    private void NoteAmount(int row, Block block)
    {
        if (block.Count > 3 && block.ExactSums(row) == 0 && Array.Exists(amounts, column => block.IsSumOf(row, column)))
        {
            findings.Add(new Finding(row, Evidence.Sums));
        }
    }

    private bool Note(int row, Block block)
    {
        int columns = block.ExactSums(row);
        bool isAtAnEnd = row == 0 || row == table.RowCount - 1;
        if (columns > 0)
        {
            bool isStrong = (columns > 1 && (isAtAnEnd || block.Count > 2 || Label(row) == "")) || (block.Count > 2 && isAtAnEnd);
            findings.Add(new Finding(row, isStrong ? Evidence.Sums : Evidence.OneSum));
        }

        return columns > 1;
    }

    private Table Without(HashSet<string> named, HashSet<string> listed, Document document)
    {
        var dropped = new HashSet<int>();
        bool namesOthers = PlainTexts().Any(named.Contains);
        foreach ((int row, Evidence evidence) in findings)
        {
            bool isReal = Label(row) != "" && texts.Select(column => table[row, column].Text).OfType<string>()
                .All(text => named.Contains(text) || (evidence == Evidence.Label && listed.Contains(text)));
            if (isReal || (evidence == Evidence.OneSum && !namesOthers))
            {
                continue;
            }

            if (evidence == Evidence.LabelAndSums)
            {
                dropped.Add(row);
            }
            else if (document.Warnings.Count < InputLimits.Remarks)
            {
                document.Warnings.Add(Warnings.PossibleSummary(Label(row), table.Place(row, null), evidence != Evidence.Label));
            }
        }

        if (dropped.Count == 0)
        {
            return table;
        }

        IEnumerable<string> places = dropped.Select(row => $"{(Label(row) is "" ? "" : $"'{Label(row)}' ")}({table.Place(row, null)})");
        document.Notes.Add($"The total of {table.Name} was not read as a row: {Words.List(places, 5)}.");
        return table.Without(dropped);
    }

    private readonly record struct Finding(int Row, Evidence Evidence);

    /// <summary>How a row's numbers stand to those of a block.</summary>
    /// <param name="Rows">The rows of the block.</param>
    /// <param name="Sums">The numbers that are their column's sum.</param>
    /// <param name="Means">Those that are its mean, as far as their digits go, or its greatest or least.</param>
    /// <param name="Others">Those that are neither.</param>
    /// <param name="Gaps">The cells that are blank where every row of the block has a value.</param>
    /// <param name="IsExactMean">Whether one is a mean to more digits than chance allows.</param>
    private readonly record struct Fit(int Rows, int Sums, int Means, int Others, int Gaps, bool IsExactMean);

    /// <summary>The sums of some rows, by column.</summary>
    private sealed class Block(SummaryRows list)
    {
        private readonly double[] sums = new double[list.numbers.Length];
        private readonly (int Filled, double Least, double Most)[] ranges = new (int, double, double)[list.numbers.Length];

        public int Count { get; private set; }

        public void Add(int row)
        {
            Count++;
            for (int at = 0; at < sums.Length; at++)
            {
                if (list.table[row, list.numbers[at]].Number is { } value)
                {
                    sums[at] += value;
                    (int filled, double least, double most) = ranges[at];
                    ranges[at] = filled == 0 ? (1, value, value) : (filled + 1, Math.Min(least, value), Math.Max(most, value));
                }
            }
        }

        /// <summary>How many of a row's numbers are these sums, if all of them are.</summary>
        public int ExactSums(int row)
        {
            int count = 0;
            for (int at = 0; at < sums.Length && Count > 1; at++)
            {
                if (list.table[row, list.numbers[at]].Number is { } value)
                {
                    if (!Agree(value, sums[at], Exact))
                    {
                        return 0;
                    }

                    count += value == 0 ? 0 : 1;
                }
            }

            return count;
        }

        public bool IsSumOf(int row, int column) =>
            list.table[row, column].Number is > 0 and var value && Agree(value, sums[Array.IndexOf(list.numbers, column)], Exact);

        public Fit FitOf(int row)
        {
            var fit = new Fit(Count, 0, 0, 0, 0, false);
            for (int at = 0; at < sums.Length && Count > 0; at++)
            {
                (int filled, double least, double most) = ranges[at];
                double mean = sums[at] / filled;
                fit = list.table[row, list.numbers[at]].Number switch
                {
                    null => fit with { Gaps = fit.Gaps + (filled == Count ? 1 : 0) },
                    0 => fit,
                    double value when Agree(value, sums[at], Rounded) => fit with { Sums = fit.Sums + 1 },
                    double value when Count > 1 && Math.Abs(value - mean) <= HalfADigit(value) => fit with
                    {
                        Means = fit.Means + 1,
                        IsExactMean = fit.IsExactMean || (least < most && HalfADigit(value) < 1e-4 * (most - least)),
                    },
                    double value when Count > 1 && (value == least || value == most) && SpeaksOfExtremes() =>
                        fit with { Means = fit.Means + 1 },
                    _ => fit with { Others = fit.Others + 1 },
                };
            }

            return fit;

            bool SpeaksOfExtremes() => list.formulas.Contains(row) || !Vocabulary.SaysTotal(list.Label(row));
        }

        /// <summary>Half of a number's last decimal, by which it may have been rounded.</summary>
        private static double HalfADigit(double value)
        {
            int decimals = 0;
            while (decimals < 9 && Math.Round(value, decimals) != value)
            {
                decimals++;
            }

            return 0.5000001 * Math.Pow(10, -decimals);
        }
    }
}
