using System.Text.RegularExpressions;

namespace Lineup.Functions.Drafts;

/// <summary>The readers advise the command's flags. A caller of the pipeline has none, so this gives the advice without them.</summary>
internal static partial class Wording
{
    /// <summary>Each pattern and what takes its place, in order. The last takes out any sentence that still names a flag.</summary>
    private static readonly (Regex Pattern, string Replacement)[] Advice =
    [
        (new(@"^--(set|column|table) "), "$1 "),
        (new(@"^set "), "setting "),
        (new(@"(name yours|say so|choose) with --column (""[^""]*""|\S+=HEADER)"), "say which column it is"),
        (new(@"( or give| Give it with) --table \S+=FILE(#SHEET)?"), " or say which table it holds"),
        (new(@"table\. or say which table it holds"), "table. Add a file that holds it"),
        (new(@"(?<=^|[.;] )[^.;]*?(?<!\S)(--[a-z]+|lineup [a-z]+)\b.*?(\. |\.?$)"), ""),
    ];

    public static string WithoutFlags(string text) => NamesAFlag().IsMatch(text)
        ? Advice.Aggregate(text, (said, advice) => advice.Pattern.Replace(said, advice.Replacement)).TrimEnd()
        : text;

    public static InputFault WithoutFlags(InputFault fault) =>
        fault with { Message = WithoutFlags(fault.Message), Place = fault.Place is { } place ? WithoutFlags(place) : null };

    [GeneratedRegex(@"(?<!\S)(--(set|column|table|skip-incomplete|capacity)|lineup (new|solve|sweep|frontier))\b")]
    private static partial Regex NamesAFlag();
}
