using Lineup.Formats.Tables;

namespace Lineup.Formats.Meaning;

/// <summary>Reads an id that names nothing as the one id that differs from it only in case, spacing, leading zeros or ".0".</summary>
internal static class IdSpelling
{
    /// <param name="document">A document with its tables joined.</param>
    /// <param name="texts">Its distinct texts. Where no two are alike, no row is looked at.</param>
    public static void Mend(Document document, IReadOnlyCollection<string> texts)
    {
        if (texts.Select(Key).Distinct().Count() == texts.Count)
        {
            return;
        }

        var told = new HashSet<string>();
        foreach (Table table in document.Tables)
        {
            foreach ((int column, string name) in table.Columns.Index())
            {
                if (name == "id" || table.Own.Contains(name) || References.IdsFor(table.Name, name, document) is not { } ids)
                {
                    continue;
                }

                ILookup<string, string> alike = ids.ToLookup(Key);
                foreach (int row in table.RowsWhere(row => table[row, column].Text is { } text && !ids.Contains(text)))
                {
                    string typed = table[row, column].ToString();
                    if (alike[Key(typed)].ToList() is [var meant])
                    {
                        table[row, column] = meant;
                        if (told.Count < InputLimits.Remarks && told.Add(typed))
                        {
                            document.Notes.Add($"'{typed}' ({table.Place(row, column)}) was read as '{meant}'.");
                        }
                    }
                }
            }
        }
    }

    public static string Key(string id)
    {
        ReadOnlySpan<char> digits = id is [_, .., '.', '0'] ? id.AsSpan(..^2) : id;
        return !digits.ContainsAnyExceptInRange('0', '9') ? digits.TrimStart('0').ToString()
            : (id.Any(char.IsWhiteSpace) ? string.Concat(id.Where(letter => !char.IsWhiteSpace(letter))) : id).ToUpperInvariant();
    }
}
