using System.Globalization;

namespace Lineup.Rules;

/// <summary>The text of a rule or a condition, with the place up to which it has been read. Its faults point at a place.</summary>
internal sealed class RuleText
{
    public const int Longest = 4000;
    public const int Deepest = 50;

    private const string Quotes = "\"'“”„‘’‚«»`";
    private static readonly string[] Keywords = ["of", "where", "and", "or", "not", "in"];

    /// <exception cref="FormatException">The text is too long.</exception>
    public RuleText(string text) => Text = text.Length <= Longest ? text
        : throw new FormatException($"The text has {text.Length} characters, and the limit is {Longest}. Shorten it.");

    public string Text { get; }

    public int Position { get; set; }

    /// <summary>The place of the next character that is no space.</summary>
    public int Next
    {
        get
        {
            Skip(char.IsWhiteSpace);
            return Position;
        }
    }

    public bool AtEnd => Next == Text.Length;

    /// <summary>A name without its case, spaces and signs.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>An id as a rule would name it.</summary>
    public static string Quoted(string id) => id.Contains('"', StringComparison.Ordinal) ? $"'{id}'" : $"\"{id}\"";

    /// <summary>Takes the first of some signs that stands next.</summary>
    public bool Take(params ReadOnlySpan<string> signs)
    {
        foreach (string sign in signs)
        {
            if (Text.AsSpan(Next).StartsWith(sign, StringComparison.Ordinal))
            {
                Position += sign.Length;
                return true;
            }
        }

        return false;
    }

    public bool TakeWord(string word)
    {
        int start = Next;
        bool isThere = Word().Equals(word, StringComparison.OrdinalIgnoreCase);
        Position = isThere ? Position : start;
        return isThere;
    }

    /// <summary>Takes words up to a sign or a keyword, or anything in square brackets.</summary>
    public string? TakeName()
    {
        int start = Next;
        if (Take("["))
        {
            return TakeUntil(character => character == ']', start, "The name has no closing ].");
        }

        int end = start;
        while (!AtEnd && (end > start || char.IsLetter(Text[Position]) || Text[Position] == '_') && Word() is [_, ..] word
            && !Keywords.Contains(word, StringComparer.OrdinalIgnoreCase))
        {
            end = Position;
        }

        Position = end;
        return end > start ? Text[start..end] : null;
    }

    /// <summary>Takes text in quotes of any kind. An apostrophe may stand within double quotes, and before a letter within any.</summary>
    public string? TakeQuoted()
    {
        if (AtEnd || !Quotes.Contains(Text[Position], StringComparison.Ordinal))
        {
            return null;
        }

        int start = Position++;
        bool isSingle = IsSingle(Text[start]);
        return TakeUntil(
            character => Quotes.Contains(character, StringComparison.Ordinal) && IsSingle(character) == isSingle
                && !(isSingle && Position + 1 < Text.Length && char.IsLetter(Text[Position + 1])),
            start,
            "The text has no closing quote.");

        static bool IsSingle(char quote) => quote is '\'' or '‘' or '’' or '‚' or '`';
    }

    /// <summary>Takes a figure, which may be negative or end in %, or the word <c>limit</c> if that stands for one.</summary>
    public double? TakeNumber(Func<double>? limit)
    {
        int start = Next;
        double sign = Take("-", "−") ? -1 : 1;
        int digits = Next;
        if (limit is not null && Key(TakeName() ?? "") == "limit")
        {
            return sign * limit() / (Take("%") ? 100 : 1);
        }

        Position = digits;
        Skip(character => char.IsAsciiDigit(character) || character == '.');
        if (Position > digits
            && Text.AsSpan(Position) is ['e' or 'E', >= '0' and <= '9', ..] or ['e' or 'E', '+' or '-', >= '0' and <= '9', ..])
        {
            Position += 2;
            Skip(char.IsAsciiDigit);
        }

        if (!double.TryParse(Text.AsSpan(digits..Position), NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            Position = start;
            return null;
        }

        return value <= Limits.Magnitude ? sign * value / (Take("%") ? 100 : 1) : throw Fault(start, "The figure is above 1e100.");
    }

    public FormatException Expected(string what) => AtEnd
        ? new FormatException($"The text ends where {what} should follow. Complete it.")
        : Fault(Position, Text.AsSpan(Position) is [',', >= '0' and <= '9', ..]
            ? "Write figures with a point for decimals and no other marks, as in 2000000.5."
            : $"This should be {what}.");

    public FormatException Fault(int at, string message)
    {
        const int Shown = 24;
        int end = Math.Min(Text.Length, at + Shown);
        end -= end > at && char.IsHighSurrogate(Text[end - 1]) ? 1 : 0;
        return new FormatException($"At character {at + 1}, '{Text[at..end]}{(end < Text.Length ? "…" : "")}': {message}");
    }

    private string Word()
    {
        int start = Position;
        Skip(character => char.IsLetterOrDigit(character) || character is '_' or '.');
        return Text[start..Position];
    }

    private string TakeUntil(Func<char, bool> closes, int opening, string fault)
    {
        int start = Position;
        Skip(character => !closes(character));
        return Position < Text.Length ? Text[start..Position++] : throw Fault(opening, fault);
    }

    private void Skip(Func<char, bool> wanted)
    {
        while (Position < Text.Length && wanted(Text[Position]))
        {
            Position++;
        }
    }
}
