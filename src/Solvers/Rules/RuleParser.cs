using Lineup.Formulas;

namespace Lineup.Rules;

/// <summary>
/// Reads the text of a rule:
/// <code>
/// rule     = side relation side | ("share" | "mean") total relation side
/// side     = [ "-" ] term { ("+" | "-") term }
/// term     = factor { ("*" | "/") factor }
/// factor   = number | ("sum" | "count") total
/// total    = "(" [ formula "of" ] measure [ "where" condition ] ")"
/// </code>
/// A term has at most one total, and does not divide by it.
/// </summary>
/// <param name="text">The text.</param>
/// <param name="measures">What the problem can add up.</param>
/// <param name="limit">The figure that <c>limit</c> stands for, if the rule has one.</param>
internal sealed class RuleParser<TFact>(RuleText text, IReadOnlyList<Measure<TFact>> measures, Func<double>? limit)
{
    private const string Alone = "A share or a mean stands alone on the left, with a figure on the right.";
    private readonly List<Total<TFact>> totals = [];

    /// <exception cref="FormatException">The text is no rule; the message says where and why.</exception>
    public ParsedRule<TFact> Parse()
    {
        RuleForm form = text.TakeWord("share") ? RuleForm.Share : text.TakeWord("mean") ? RuleForm.Mean : RuleForm.Sum;
        totals.AddRange(form == RuleForm.Sum ? [] : [Total()]);
        double left = form == RuleForm.Sum ? Side(isRight: false) : 0;
        int at = text.Next;
        Relation relation = text.Take("<=", "≤") ? Relation.AtMost
            : text.Take(">=", "≥") ? Relation.AtLeast
            : text.Take("==", "=") ? Relation.Exactly
            : text.Take("<", ">", "!=") ? throw text.Fault(at, "A rule compares with <=, >= or =. Write one of those.")
            : form != RuleForm.Sum && text.Take("+", "-", "*", "/") ? throw text.Fault(at, Alone)
            : throw text.Expected("<=, >= or =");
        at = text.Next;
        double right = Side(isRight: true);
        return !text.AtEnd ? throw text.Expected("+, - or the end of the rule, which makes one comparison")
            : form != RuleForm.Sum && totals.Count > 1 ? throw text.Fault(at, Alone)
            : totals.Count == 0 ? throw text.Fault(0, $"The rule adds up nothing. Write a total, such as count({measures[0].Name}).")
            : new ParsedRule<TFact>(form, relation, [.. totals], left, right);
    }

    /// <summary>Takes in a side's totals, and gives the sum of its plain numbers.</summary>
    private double Side(bool isRight)
    {
        double constant = 0;
        for (int sign = TakeSign() ?? 1; sign != 0; sign = TakeSign() ?? 0)
        {
            (double factor, Total<TFact>? total) = Term();
            constant += total is null ? sign * factor : 0;
            totals.AddRange(total is null ? [] : [total with { Factor = sign * factor, IsOnRight = isRight }]);
        }

        return constant;

        int? TakeSign() => text.Take("+") ? 1 : text.Take("-", "−") ? -1 : null;
    }

    private (double Factor, Total<TFact>? Total) Term()
    {
        double factor = 1;
        Total<TFact>? total = null;
        bool divides = false;
        do
        {
            int at = text.Next;
            if (text.TakeNumber(limit) is { } number)
            {
                factor = divides ? factor / number : factor * number;
                _ = Math.Abs(factor) <= Limits.Magnitude ? 0 : throw text.Fault(at, "This gives no figure of a usable size.");
            }
            else if (text.TakeWord("sum") || text.TakeWord("count"))
            {
                total = divides ? throw text.Fault(at, "A rule cannot divide by a total. Use share or mean, or multiply the other side.")
                    : total is not null ? throw text.Fault(at, "A rule cannot multiply two totals. It must be linear.")
                    : Total();
            }
            else
            {
                throw text.TakeWord("share") || text.TakeWord("mean") ? text.Fault(at, Alone)
                    : limit is null && text.TakeWord("limit") ? text.Fault(at, "The rule's limit is blank. Fill it in, or write a figure.")
                    : text.Expected("a figure, sum(…), count(…), share(…) or mean(…)");
            }
        }
        while ((divides = text.Take("/")) || text.Take("*", "×"));

        return (factor, total);
    }

    private Total<TFact> Total()
    {
        int start = text.Take("(") ? text.Next : throw text.Expected("'('");
        var names = new List<(string Name, int At)>();
        bool isBare = text.TakeName() is not null && (text.AtEnd || text.Take(")") || text.TakeWord("where"));
        text.Position = start;
        Formula? formula = isBare ? null : TakeFormula(names);
        string written = text.Text[start..text.Position].Trim();
        Measure<TFact> measure = isBare || text.TakeWord("of") ? TakeMeasure() : throw text.Expected("'of', 'where' or ')'");
        var parser = new ConditionParser<TFact>(text, measure, limit);
        Column<TFact>[] columns = [.. names.Select(name => parser.Bind(name.Name, name.At))];
        bool hasCondition = text.TakeWord("where");
        Func<TFact, bool> where = hasCondition ? parser.Any() : _ => true;
        return !text.Take(")") ? throw text.Expected(hasCondition ? "'and', 'or' or ')'" : "'where' or ')'")
            : new Total<TFact>(measure, formula is null ? _ => 1 : Figure, where)
            {
                Columns = parser.Columns,
                MayFail =
                    parser.MayFail || (formula is not null && !(names is [var only] && only.Name == written && columns[0].IsComplete)),
            };

        double Figure(TFact fact)
        {
            Span<double> values = stackalloc double[columns.Length];
            for (int column = 0; column < values.Length; column++)
            {
                values[column] = columns[column].Figure(fact);
            }

            return formula.At(values) is var figure && Math.Abs(figure) <= Limits.Magnitude ? figure : throw NoFigure(fact);
        }

        FormatException NoFigure(TFact fact) => text.Fault(
            start,
            $"{written} has no finite value for {columns.Select(column => column.PlaceOf(fact)).FirstOrDefault("any row")}. "
            + "Give it one, or leave the row out with a condition.");
    }

    private Formula TakeFormula(List<(string Name, int At)> names)
    {
        (Formula formula, text.Position) = FormulaParser.ParseFrom(text.Text, text.Position, position =>
        {
            text.Position = position;
            string? name = text.TakeName();
            int end = text.Position;
            if (name is null || (RuleText.Key(name) is "exp" or "log" or "sqrt" && text.Take("(")))
            {
                return null;
            }

            if (RuleText.Key(name) is "sum" or "count" && text.Take("("))
            {
                throw text.Fault(position, "A total cannot stand within another. A rule must be linear.");
            }

            bool isLimit = limit is not null && RuleText.Key(name) == "limit";
            names.AddRange(isLimit ? [] : [(name, position)]);
            return (isLimit ? Formula.Constant(limit!()) : Formula.Variable(names.Count - 1), end);
        });
        return formula;
    }

    private Measure<TFact> TakeMeasure()
    {
        int at = text.Next;
        string known = string.Join(", ", measures.Select(measure => measure.Name));
        string name = text.TakeName() ?? throw text.Expected($"one of {known}");
        return measures.FirstOrDefault(measure => measure.Name == RuleText.Key(name))
            ?? throw text.Fault(at, $"'{name}' is not something that a rule can add up here. Use one of: {known}.");
    }
}
