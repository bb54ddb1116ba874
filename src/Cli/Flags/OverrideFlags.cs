using System.CommandLine;
using Lineup.Formats.Sheets;

namespace Lineup.Cli.Flags;

/// <summary>The flags that make an instance of a planner's own tables.</summary>
internal sealed class OverrideFlags
{
    private readonly Option<string[]> settings = new("--set")
    {
        HelpName = "NAME=VALUE",
        Description = "A setting, problem included. A list is separated by commas. May be repeated.",
    };

    private readonly Option<string[]> tables = new("--table")
    {
        HelpName = "NAME=FILE",
        Description = "A table from a CSV file, or from a sheet as FILE#SHEET. May be repeated.",
    };

    private readonly Option<string[]> columns = new("--column")
    {
        HelpName = "TABLE.COLUMN=HEADER",
        Description = "Your header for a column. May be repeated.",
    };

    private readonly Option<bool> skip =
        new("--skip-incomplete") { Description = "Leave out rows that lack a needed value, and count them." };
    private readonly Option<bool> strict = new("--strict") { Description = "Treat warnings as faults." };

    public OverrideFlags(Command command) => Array.ForEach<Option>([settings, tables, columns, skip, strict], command.Add);

    /// <exception cref="InvalidInputException">A flag's value does not have its form.</exception>
    public Overrides Read(ParseResult parsed) => new()
    {
        Settings = [.. Pairs(parsed, settings)],
        Tables = [.. Pairs(parsed, tables).Select(pair => new TableFile(pair.Name, pair.Value))],
        Columns =
        [
            .. Pairs(parsed, columns).Select(pair =>
                pair.Name.Split('.', 2) is [var table, var column] ? (table, column, pair.Value) : throw Malformed(columns, pair.Name)),
        ],
        SkipsIncomplete = parsed.GetValue(skip),
        IsStrict = parsed.GetValue(strict),
    };

    private static IEnumerable<(string Name, string Value)> Pairs(ParseResult parsed, Option<string[]> flag) =>
        (parsed.GetValue(flag) ?? [])
        .Select(text => text.Split('=', 2) is [not "" and var name, var value] ? (name.Trim(), value) : throw Malformed(flag, text));

    private static InvalidInputException Malformed(Option flag, string text) =>
        new($"{flag.Name} takes {flag.HelpName}, and '{text}' is not that.");
}
