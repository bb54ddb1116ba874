namespace Lineup.Formats.Tables;

/// <summary>Reads a document by its schema, and gathers the faults of its names, its cells and its meaning into one report.</summary>
internal sealed class DocumentReader
{
    private readonly Document document;
    private readonly FaultList faults = new();

    public DocumentReader(Document document, Schema schema)
    {
        this.document = document;
        document.Faults.ForEach(faults.Add);
        Notes = [.. document.Notes, .. NameCheck.Run(document, schema, faults)];
        Settings = new RowReader("settings", (_, name) => SingleValue(name), faults);
    }

    public Document Document => document;

    public RowReader Settings { get; }

    /// <summary>What was passed over as a person's notes, or was guessed, in words.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The values of a list setting; none if it is absent.</summary>
    public string[] List(string setting) => [.. document.FindSetting(setting)?.Values.Select(cell =>
        cell.Flaw is { } flaw ? Settings.Refuse(setting, flaw, cell.ToString()) : cell.ToString()) ?? []];

    /// <summary>Whether the document has a table, even an empty one.</summary>
    public bool Has(string table) => document.FindTable(table) is not null;

    /// <exception cref="InvalidInputException">What has been read so far has faults.</exception>
    public void ThrowIfFaulty() => faults.ThrowIfAny();

    /// <summary>Maps each row of a table; an absent table has none.</summary>
    public T[] Rows<T>(string name, Func<RowReader, T> map)
    {
        if (document.FindTable(name) is not { } table)
        {
            return [];
        }

        RowReader reader = ReaderOf(name, table);
        var rows = new T[table.RowCount];
        for (int row = 0; row < rows.Length; row++)
        {
            reader.Row = row;
            rows[row] = map(reader);
        }

        return rows;
    }

    /// <summary>Builds an object from the document, or throws with every fault placed as the user's file names it.</summary>
    /// <exception cref="InvalidInputException">The document or the object has faults.</exception>
    public T Build<T>(Func<DocumentReader, T> build)
    {
        try
        {
            T built = default!;
            try
            {
                built = build(this);
            }
            catch (InvalidInputException found) when (!found.IsTooLarge && faults.Any)
            {
                foreach (InputFault fault in found.Faults)
                {
                    faults.Add(fault);
                }
            }

            faults.ThrowIfAny();
            return built;
        }
        catch (InvalidInputException found) when (!found.IsTooLarge)
        {
            throw Place(found, document);
        }
    }

    /// <summary>The same faults, each with its place in the file that the document came from.</summary>
    public static InvalidInputException Place(InvalidInputException found, Document document) =>
        new([.. found.Faults.Distinct().Select(fault => Place(fault, document))]) { IsTooLarge = found.IsTooLarge };

    public static InputFault Place(InputFault fault, Document document) => fault with { Place = fault.Place ?? PlaceOf(fault, document) };

    private static string? PlaceOf(InputFault fault, Document document)
    {
        if (fault.Table is "settings" or "options")
        {
            return fault.Column is null ? null : document.FindSetting(fault.Column)?.Place;
        }

        Table? table = fault.Table is null ? null : document.FindTable(fault.Table);
        int column = table is null || fault.Column is null ? -1 : table.IndexOf(fault.Column);
        return table?.Locate?.Invoke(fault.Row - 1, column < 0 ? null : column);
    }

    private RowReader ReaderOf(string name, Table table)
    {
        // A mapping asks for a few columns, by the same strings and in the same order on every row.
        (List<string> asked, List<int> indexes) = ([], []);
        int at = -1;
        return new RowReader(name, Find, faults) { Own = [.. table.OwnInOrder] };

        Cell Find(int? row, string column)
        {
            at = at + 1 < asked.Count ? at + 1 : 0;
            at = at < asked.Count && ReferenceEquals(asked[at], column) ? at : asked.IndexOf(column);
            if (at < 0)
            {
                at = asked.Count;
                asked.Add(column);
                indexes.Add(table.IndexOf(column));
            }

            return indexes[at] < 0 ? default : table[row.GetValueOrDefault(), indexes[at]];
        }
    }

    private Cell SingleValue(string name)
    {
        IReadOnlyList<Cell> values = document.FindSetting(name)?.Values ?? [];
        if (values.Count > 1)
        {
            faults.Add("settings", null, name, $"It has {values.Count} values. Keep one.");
        }

        return values.Count == 0 ? default : values[0];
    }
}
