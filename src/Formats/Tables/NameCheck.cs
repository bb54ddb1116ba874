namespace Lineup.Formats.Tables;

/// <summary>Holds a document's names against its schema, so that nothing misspelled, repeated or missing goes unsaid.</summary>
internal static class NameCheck
{
    /// <summary>Reports faults, and returns what it passed over as a person's notes.</summary>
    public static IReadOnlyList<string> Run(Document document, Schema schema, FaultList faults)
    {
        var notes = new List<string>();
        string[] settings = [.. schema.Settings.Select(field => field.Name)];
        string[] tables =
        [
            .. schema.Tables
                .Where(table => !(table.MayBeNotes && document.MayHoldNotes) || document.FindTable(table.Name)?.Columns.Count > 0)
                .Select(table => table.Name),
        ];
        foreach ((string name, string message, _, _) in Strays(document.Settings.Select(setting => setting.Name), settings, "setting"))
        {
            bool isTable = tables.Any(table => Names.Same(table, name));
            faults.Add(
                "settings", null, name, isTable ? "This is a table, not a setting. Give it as rows."
                : Advice.For("settings", name) ?? message);
        }

        foreach ((string name, string message, string? meant, bool isUnknown) in Strays(
            document.Tables.Select(table => table.Name), tables, "table"))
        {
            if (isUnknown && meant is null && document.MayHoldNotes)
            {
                notes.Add($"'{name}' is not a table of this problem, and was not read.");
            }
            else if (document.FindTable(name)?.RowCount > 0 || !settings.Any(setting => Names.Same(setting, name)))
            {
                // An empty JSON array may be a list setting as well as a table.
                faults.Add(name, null, null, message);
            }
        }

        foreach (TableSchema table in schema.Tables)
        {
            if (document.FindTable(table.Name) is { RowCount: > 0 } found)
            {
                CheckColumns(document, found, table, schema.IsPlan, faults, notes);
            }
        }

        return notes;
    }

    private static void CheckColumns(Document document, Table table, TableSchema schema, bool isPlan, FaultList faults, List<string> notes)
    {
        Field[] fields = schema.ColumnsIn(document);
        var passed = new List<string>();
        foreach (string name in table.Own.Where(name => Array.Exists(fields, field => Names.Same(field.Name, name))))
        {
            faults.Add(schema.Name, null, name,
                "This column has a meaning of its own. Move it out of attributes, or give it another name.");
        }

        // JSON declares its own columns. In a sheet, one may as well be a misspelling.
        bool isTyped = document.MayHoldNotes || table.IsForeign;
        IEnumerable<string> names = table.Columns.Where(name => !table.Own.Contains(name) || (isTyped && !document.Mentions(name)));
        foreach ((string name, string message, string? meant, bool isUnknown) in Strays(
            names, [.. fields.Select(field => field.Name)], "column"))
        {
            string? advice = isUnknown && !isPlan ? Advice.For(schema.Name, name) : null;
            if (isUnknown && isPlan && (Schema.Echoed.Contains(name.Split('.')[^1]) || (isTyped && meant is null)))
            {
                continue;
            }

            if (isUnknown && (table.IsForeign
                || (isTyped && advice is null && !CouldBe(Array.Find(fields, field => field.Name == meant), name, table))))
            {
                passed.AddRange(table.UnreadFigures.Contains(name) ? [] : [name]);
            }
            else
            {
                faults.Add(schema.Name, null, name, advice ?? message);
            }
        }

        notes.AddRange(passed.Count == 0 ? [] : [$"{schema.Name} has your own {Words.Ids(passed)}, which the plan does not depend on."]);
        foreach (Field field in fields.Where(field => field.Required && table.IndexOf(field.Name) < 0))
        {
            faults.Add(schema.Name, null, field.Name, Missing(table, field.Name));
        }
    }

    /// <summary>What to do about a column that is needed and absent.</summary>
    public static string Missing(Table table, string column) =>
        $"The column is missing. Add it, or name yours with --column {table.Name}.{column}=HEADER. Found: {Words.Ids(table.Columns)}.";

    /// <summary>Whether an unread column could be the field that its header resembles: "Cost notes" with no numbers is no cost.</summary>
    private static bool CouldBe(Field? field, string header, Table table) => field is not null
        && (field.Required || table.UnreadFigures.Contains(header)
            || (field.Name.Length > 4 && Names.Closest(header, [field.Name]) is not null));

    /// <summary>The given names that are repeated or unknown. An unknown one that resembles no absent name may be a note.</summary>
    private static IEnumerable<(string Name, string Message, string? Meant, bool IsUnknown)> Strays(
        IEnumerable<string> given, string[] known, string kind)
    {
        ILookup<string, string> byKey = given.ToLookup(Names.Key);
        HashSet<string> knownKeys = [.. known.Select(Names.Key)];
        string[] absent = [.. known.Where(name => !byKey.Contains(Names.Key(name)))];
        foreach (IGrouping<string, string> names in byKey)
        {
            string name = names.First();
            if (!knownKeys.Contains(names.Key))
            {
                // "Fixed cost in euros" is no note while fixedCost is absent: passing it over would cost the plan wrongly.
                string? holds =
                    Array.Find(absent, other => other.Length > 3 && names.Key.Contains(Names.Key(other), StringComparison.Ordinal));
                string? close = Names.Closest(name, absent);
                string remedy = (close ?? (holds is null || Advice.IsOtherThan(name, holds) ? null : holds)) is { } meant
                    ? $"Did you mean '{meant}'?"
                    : $"Remove it, or use one of: {string.Join(", ", known)}.";
                yield return (name, $"There is no such {kind}. {remedy}", close ?? holds, true);
            }
            else if (names.Count() > 1)
            {
                yield return (name, $"The {kind} is given {names.Count()} times. Keep one.", null, false);
            }
        }
    }
}
