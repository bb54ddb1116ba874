using System.Globalization;

namespace Lineup.Formulas;

/// <summary>
/// Reads a formula by recursive descent. A power binds tighter than a sign and groups to the right, as in mathematics:
/// <code>
/// sum     = product { ("+" | "-") product }
/// product = signed { ("*" | "/") signed }
/// signed  = ("+" | "-") signed | atom [ "^" signed ]
/// atom    = number | variable | [ "exp" | "log" | "sqrt" ] "(" sum ")"
/// </code>
/// </summary>
internal sealed class FormulaParser
{
    private const int Longest = 1000;
    private const int Deepest = 50;

    private readonly string text;
    private readonly IReadOnlyList<string> variables;
    private Func<int, (Formula Variable, int End)?>? takeName;
    private int position;
    private int depth;

    private FormulaParser(string text, IReadOnlyList<string> variables)
    {
        this.text = text.Replace('−', '-');
        this.variables = variables;
    }

    private string Example => variables.Count > 0 ? variables[0] : "x";

    /// <exception cref="FormatException">The text is no formula; the message says where and why.</exception>
    public static Formula Parse(string text, params IReadOnlyList<string> variables)
    {
        if (text.Length > Longest)
        {
            throw new FormatException($"The formula has {text.Length} characters, and the limit is {Longest}. Shorten it.");
        }

        var parser = new FormulaParser(text, variables);
        Formula formula = parser.Sum();
        return parser.AtEnd() ? formula : throw parser.Expected("an operator (+ - * / ^)");
    }

    /// <summary>Reads the formula that starts within a longer text, and says where it ends.</summary>
    /// <param name="text">The text.</param>
    /// <param name="start">Where the formula starts.</param>
    /// <param name="takeName">The variable whose name stands at a position, if one does, and the position after it.</param>
    /// <exception cref="FormatException">No formula starts there.</exception>
    public static (Formula Formula, int End) ParseFrom(string text, int start, Func<int, (Formula Variable, int End)?> takeName)
    {
        var parser = new FormulaParser(text, ["column"]) { position = start, takeName = takeName };
        return (parser.Sum(), parser.position);
    }

    private Formula Sum()
    {
        Formula sum = Product();
        while (Take('+', '-') is { } sign)
        {
            sum = Formula.Of(sign == '+' ? Operation.Add : Operation.Subtract, sum, Product());
        }

        return sum;
    }

    private Formula Product()
    {
        Formula product = Signed();
        while (Take('*', '/') is { } sign)
        {
            product = Formula.Of(sign == '*' ? Operation.Multiply : Operation.Divide, product, Signed());
        }

        return product;
    }

    private Formula Signed()
    {
        if (++depth > Deepest)
        {
            throw new FormatException($"The formula is nested more than {Deepest} deep. Simplify it.");
        }

        Formula formula = Take('+', '-') switch
        {
            '+' => Signed(),
            '-' => Formula.Of(Operation.Negate, Signed()),
            _ => Atom() is var atom && Take('^') is null ? atom : Formula.Of(Operation.Power, atom, Signed()),
        };
        depth--;
        return formula;
    }

    private Formula Atom()
    {
        if (TakeVariable() is { } variable)
        {
            return variable;
        }

        if (AtEnd() || !(char.IsLetter(text[position]) || text[position] == '('))
        {
            return Number();
        }

        int start = position;
        Skip(IsOfName);
        string name = text[start..position];
        return name.ToLowerInvariant() switch
        {
            "" => Bracketed(),
            "exp" => Formula.Of(Operation.Exp, Bracketed()),
            "log" => Formula.Of(Operation.Log, Bracketed()),
            "sqrt" => Formula.Of(Operation.Power, Bracketed(), Formula.Constant(0.5)),
            _ => throw new FormatException(
                $"'{name}' is not known in a formula. Use {string.Join(", ", variables)}, numbers, + - * / ^, exp, log and sqrt."),
        };
    }

    private static bool IsOfName(char character) => char.IsLetterOrDigit(character) || character == '_';

    /// <summary>The longest variable whose name stands next, in any case. A name may hold spaces and signs, as a column's may.</summary>
    private Formula? TakeVariable()
    {
        Skip(char.IsWhiteSpace);
        if (takeName is not null)
        {
            (Formula Variable, int End)? taken = takeName(position);
            position = taken?.End ?? position;
            return taken?.Variable;
        }

        foreach ((int number, string name) in variables.Index().OrderByDescending(variable => variable.Item.Length))
        {
            int end = position + name.Length;
            if (text.AsSpan(position).StartsWith(name, StringComparison.OrdinalIgnoreCase) && (end == text.Length || !IsOfName(text[end])))
            {
                position = end;
                return Formula.Variable(number);
            }
        }

        return null;
    }

    private Formula Bracketed()
    {
        Formula inner = Take('(') is null ? throw Expected("'('") : Sum();
        return Take(')') is null ? throw Expected("an operator or ')'") : inner;
    }

    private Formula Number()
    {
        int start = position;
        Skip(character => char.IsAsciiDigit(character) || character == '.');
        if (text.AsSpan(position) is ['e' or 'E', >= '0' and <= '9', ..] or ['e' or 'E', '+' or '-', >= '0' and <= '9', ..])
        {
            position += 2;
            Skip(char.IsAsciiDigit);
        }

        if (double.TryParse(text.AsSpan(start..position), NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            return Formula.Constant(value);
        }

        position = start;
        throw Expected($"a number, {Example} or '('");
    }

    private char? Take(params ReadOnlySpan<char> wanted) => !AtEnd() && wanted.Contains(text[position]) ? text[position++] : null;

    private bool AtEnd()
    {
        Skip(char.IsWhiteSpace);
        return position == text.Length;
    }

    private void Skip(Func<char, bool> wanted)
    {
        while (position < text.Length && wanted(text[position]))
        {
            position++;
        }
    }

    private FormatException Expected(string what) => new(position == text.Length
        ? $"The formula ends where {what} should follow. Complete it."
        : $"The formula has '{text[position]}' at character {position + 1}, where {what} should be. "
            + $"Write it like 2.5*{Example} + 0.1*{Example}^2.");
}
