using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Json;

/// <summary>Writes settings and tables as a JSON object.</summary>
internal static class JsonDocumentWriter
{
    private const int FlushBytes = 1 << 16;

    /// <summary>Letters of any script stay readable; characters that matter to HTML or a terminal are escaped.</summary>
    public static JsonWriterOptions Options { get; } =
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    public static void Write(Stream stream, Document document)
    {
        using var json = new Utf8JsonWriter(stream, Options);
        Write(json, document);
    }

    public static void Write(Utf8JsonWriter json, Document document)
    {
        json.WriteStartObject();
        ILookup<bool,
            Setting> isOption = document.Settings.ToLookup(setting => Schema.Options.Any(option => Names.Same(option.Name, setting.Name)));
        WriteSettings(json, isOption[false]);
        if (isOption[true].Any())
        {
            json.WriteStartObject("options");
            WriteSettings(json, isOption[true]);
            json.WriteEndObject();
        }

        foreach (Table table in document.Tables)
        {
            WriteTable(json, table);
        }

        json.WriteEndObject();
    }

    public static void WriteTable(Utf8JsonWriter json, Table table)
    {
        json.WriteStartArray(table.Name);
        int[] own = [.. Enumerable.Range(0, table.Columns.Count).Where(column => table.Own.Contains(table.Columns[column]))];
        int[] fields = [.. Enumerable.Range(0, table.Columns.Count).Except(own)];
        for (int row = 0; row < table.RowCount; row++)
        {
            json.WriteStartObject();
            WriteCells(json, table, row, fields);
            if (own.Length > 0)
            {
                json.WriteStartObject("attributes");
                WriteCells(json, table, row, own);
                json.WriteEndObject();
            }

            json.WriteEndObject();
            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    public static void WriteCell(Utf8JsonWriter json, Cell cell)
    {
        if (cell.Number is { } number && double.IsFinite(number))
        {
            json.WriteNumberValue(number);
        }
        else if (cell.Flag is { } flag)
        {
            json.WriteBooleanValue(flag);
        }
        else
        {
            json.WriteStringValue(cell.IsBlank ? null : cell.ToString());
        }
    }

    private static void WriteCells(Utf8JsonWriter json, Table table, int row, int[] columns)
    {
        foreach (int column in columns)
        {
            if (table[row, column] is { IsBlank: false } cell)
            {
                json.WritePropertyName(table.Columns[column]);
                WriteCell(json, cell);
            }
        }
    }

    private static void WriteSettings(Utf8JsonWriter json, IEnumerable<Setting> settings)
    {
        foreach (Setting setting in settings)
        {
            json.WritePropertyName(setting.Name);
            if (setting is { IsList: false, Values: [var value] })
            {
                WriteCell(json, value);
                continue;
            }

            json.WriteStartArray();
            foreach (Cell cell in setting.Values)
            {
                WriteCell(json, cell);
            }

            json.WriteEndArray();
        }
    }
}
