namespace Lineup.Rules;

/// <summary>
/// Reads a condition on the rows of a measure, by recursive descent:
/// <code>
/// any        = all { "or" all }
/// all        = one { "and" one }
/// one        = "not" one | "(" any ")" | operand [ relation operand | [ "not" ] "in" "(" operand { "," operand } ")" ]
/// operand    = column | number | text | "true" | "false"
/// </code>
/// </summary>
/// <param name="text">The text, which is read from where it stands.</param>
/// <param name="measure">Whose columns it may name.</param>
/// <param name="limit">The figure that <c>limit</c> stands for, if any does.</param>
internal sealed class ConditionParser<TFact>(RuleText text, Measure<TFact> measure, Func<double>? limit = null)
{
    private int depth;

    /// <summary>The columns that have been named so far.</summary>
    public List<Column<TFact>> Columns { get; } = [];

    /// <summary>Whether the condition can throw, since it compares figures that some rows lack.</summary>
    public bool MayFail { get; private set; }

    /// <summary>Reads a condition that is the whole text.</summary>
    /// <exception cref="FormatException">It is malformed, or names what does not exist.</exception>
    public Func<TFact, bool> Whole() => Any() is var condition && text.AtEnd ? condition : throw text.Expected("'and' or 'or'");

    /// <inheritdoc cref="Whole"/>
    public Func<TFact, bool> Any() => Chain("or", () => Chain("and", One, decides: false), decides: true);

    /// <summary>The one column that a name at a place in the text means.</summary>
    /// <exception cref="FormatException">It means none, or two.</exception>
    public Column<TFact> Bind(string name, int at, string hint = "")
    {
        Column<TFact> column = measure.Find(name) switch
        {
            [var only] => only,
            [] => throw text.Fault(at, $"'{name}' is not a column of {measure.Name}. {hint}Use one of: {Words.List(measure.Names, 60)}."),
            var several => throw text.Fault(at, $"'{name}' can mean "
                + $"{string.Join(" or ", several.Select(each => $"{each.Source?.Noun}.{each.Name}"))}. Write one of those."),
        };
        if (column.IsOwn && SpeltTwice(column) is [var one, var other, ..])
        {
            throw text.Fault(at, $"In {column.Source?.Table}, {column.Name} has both '{one}' and '{other}'. Spell them alike.");
        }

        Columns.Add(column);
        return column;
    }

    private static string Loosely(Value value) =>
        string.Concat(value.ToString().Where(character => !char.IsWhiteSpace(character))).ToLowerInvariant();

    private static string[] SpeltTwice(Column<TFact> column) => column.Values!.Value.Where(value => value.IsText)
        .DistinctBy(value => value.ToString()).GroupBy(Loosely, value => value.ToString())
        .Select(same => same.ToArray()).FirstOrDefault(same => same.Length > 1, []);

    /// <summary>Parts that are tested from the left, until one gives the answer that decides.</summary>
    private static Func<TFact, bool> FirstOf(List<Func<TFact, bool>> parts, bool decides) => parts is [var only] ? only : fact =>
    {
        foreach (Func<TFact, bool> part in parts)
        {
            if (part(fact) == decides)
            {
                return decides;
            }
        }

        return !decides;
    };

    private static Func<TFact, bool> Not(Func<TFact, bool> condition) => fact => !condition(fact);

    private Func<TFact, bool> Chain(string word, Func<Func<TFact, bool>> read, bool decides)
    {
        List<Func<TFact, bool>> parts = [read()];
        while (text.TakeWord(word))
        {
            parts.Add(read());
        }

        return FirstOf(parts, decides);
    }

    private Func<TFact, bool> One()
    {
        if (++depth > RuleText.Deepest)
        {
            throw text.Fault(text.Next, $"The condition is nested more than {RuleText.Deepest} deep. Simplify it.");
        }

        Func<TFact, bool> condition = text.TakeWord("not") ? Not(One())
            : !text.Take("(") ? Comparison()
            : Any() is var inner && text.Take(")") ? inner
            : throw text.Expected("'and', 'or' or ')'");
        depth--;
        return condition;
    }

    private Func<TFact, bool> Comparison()
    {
        Operand left = TakeOperand("");
        return text.Take("<=", "≤") ? Ordering(left, order => order <= 0)
            : text.Take(">=", "≥") ? Ordering(left, order => order >= 0)
            : text.Take("!=", "<>", "≠") ? Not(Equality(left))
            : text.Take("<") ? Ordering(left, order => order < 0)
            : text.Take(">") ? Ordering(left, order => order > 0)
            : text.Take("==", "=") ? Equality(left)
            : text.TakeWord("in") ? List(left)
            : text.TakeWord("not") ? Not(text.TakeWord("in") ? List(left) : throw text.Expected("'in'"))
            : left.Column?.Values?.Value.All(value => value.ToString() is "true" or "false" or "") == true
                ? fact => left.Read(fact).Number == 1
            : throw text.Expected("a comparison (=, !=, <, <=, >, >= or in)");
    }

    private Func<TFact, bool> List(Operand left)
    {
        List<Func<TFact, bool>> members = text.Take("(") ? [Equality(left)] : throw text.Expected("'('");
        while (text.Take(",", ";"))
        {
            members.Add(Equality(left));
        }

        return text.Take(")") ? FirstOf(members, decides: true) : throw text.Expected("',' or ')'");
    }

    private Func<TFact, bool> Equality(Operand left)
    {
        Operand right = TakeOperand("Put text in quotes. ");
        left = AsIn(right.Column, left);
        right = AsIn(left.Column, right);
        return fact => left.Read(fact).Matches(right.Read(fact));
    }

    private Func<TFact, bool> Ordering(Operand left, Func<int, bool> holds)
    {
        Operand right = TakeOperand("");
        Column<TFact>? ordered = left.Column?.IsOrdered == true ? left.Column : right.Column?.IsOrdered == true ? right.Column : null;
        Func<TFact, double> first = ordered is null ? FigureOf(left) : RankOf(left, ordered);
        Func<TFact, double> second = ordered is null ? FigureOf(right) : RankOf(right, ordered);
        return fact => holds(Value.Compare(first(fact), second(fact)));
    }

    private Func<TFact, double> FigureOf(Operand operand)
    {
        MayFail |= operand.Column?.IsComplete == false;
        return operand.Column is { } column ? column.Figure
            : operand.Constant.Number is { } number ? _ => number
            : throw text.Fault(operand.At, "Only figures and periods have an order. Compare text with =, != or in.");
    }

    private Func<TFact, double> RankOf(Operand operand, Column<TFact> ordered)
    {
        Dictionary<string, int> ranks = ordered.Values!.Value.Index().ToDictionary(row => row.Item.ToString(), row => row.Index);
        operand = AsIn(ordered, operand);
        MayFail |= operand.Column != ordered;
        return fact => ranks.TryGetValue(operand.Read(fact).ToString(), out int rank) ? rank : throw text.Fault(
            operand.At, $"'{operand.Read(fact)}'{(operand.Column is { } column ? $", in {column.PlaceOf(fact)}," : "")} "
            + $"is not one of the {ordered.Source?.Table}: {Words.Ids(ranks.Keys)}.");
    }

    /// <summary>A constant as the column that it is held against spells it.</summary>
    private Operand AsIn(Column<TFact>? column, Operand operand)
    {
        Value wanted = operand.Constant;
        if (column is null || operand.Column is not null || wanted.IsBlank || (!column.HoldsNames && wanted.Number is not null))
        {
            return operand;
        }

        Value[] values = [.. (column.Values?.Value ?? []).Where(value => !value.IsBlank).DistinctBy(value => value.ToString())];
        Value[] found = Array.FindAll(values, wanted.Matches) is [_, ..] same ? same
            : Array.FindAll(values, value => Loosely(value) == Loosely(wanted));
        return found switch
        {
            [var only] => operand with { Constant = only },
            _ when Array.Exists(values, value => value.ToString() is "true" or "false") && wanted.ToString() is "true" or "false" =>
                operand,
            [] when values.Length == 0 => throw text.Fault(operand.At, $"No row has '{wanted}' as its {NameOf(column)}."),
            [] => throw text.Fault(operand.At,
                $"No row has '{wanted}' as its {NameOf(column)}. Use one of: {Words.Ids(values.Select(value => value.ToString()))}."),
            _ => throw text.Fault(operand.At, $"It can mean any of {Words.Ids(found.Select(value => value.ToString()))}. Quote one."),
        };

        static string NameOf(Column<TFact> column) => column == column.Source?.Id ? column.Source.Noun : column.Name;
    }

    private Operand TakeOperand(string hint)
    {
        int at = text.Next;
        return text.TakeQuoted() is { } quoted ? new Operand(null, quoted, at)
            : text.TakeNumber(limit) is { } number ? new Operand(null, number, at)
            : text.TakeName() is not { } name ? throw text.Expected("a column, a figure or text in quotes")
            : RuleText.Key(name) is "true" or "false" ? new Operand(null, RuleText.Key(name) == "true", at)
            : new Operand(Bind(name, at, hint), default, at);
    }

    /// <summary>A column, or else a constant, with its place in the text.</summary>
    private sealed record Operand(Column<TFact>? Column, Value Constant, int At)
    {
        public Value Read(TFact fact) => Column is null ? Constant : Column.Read(fact);
    }
}
