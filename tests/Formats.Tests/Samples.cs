using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using ClosedXML.Excel;
using Lineup.Formats.Csv;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Streams;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Tests;

/// <summary>Builds the files that the tests read, and states what was read from them.</summary>
internal static class Samples
{
    public static TheoryData<string> Problems => new(ProblemFormats.All.Select(format => format.Name));

    public static Document Example(string problem) => Restated(InstanceFiles.Read(Examples.Json(ProblemFormats.Find(problem))));

    /// <summary>All that a valid instance holds but a column of remarks, as JSON in its schema's names and order.</summary>
    public static string Content(Document document)
    {
        JsonObject content = JsonNode.Parse(Bytes(Restated(document), FileKind.Json))!.AsObject();
        foreach (JsonObject row in content.Select(member => member.Value).OfType<JsonArray>().SelectMany(rows => rows).OfType<JsonObject>())
        {
            if (row["attributes"] is JsonObject own && (own.Count == 0 || (own.Remove("Remarks") && own.Count == 0)))
            {
                row.Remove("attributes");
            }
        }

        return content.ToJsonString();
    }

    public static byte[] Bytes(Document document, FileKind kind) => Written(stream => DocumentFiles.Write(stream, document, kind));

    public static byte[] Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }

    public static byte[] Zip(IEnumerable<(string Name, byte[] Bytes)> files) =>
        Written(stream =>
            CsvFolder.WriteZip(stream, files.Select(file => (file.Name, (Action<Stream>)(entry => entry.Write(file.Bytes))))));

    /// <summary>A small transport instance as CSV files, with some of them replaced, added or (with no text) left out.</summary>
    public static Document Transport(params (string Name, string? Text)[] changes)
    {
        var files = new Dictionary<string, string?>
        {
            ["settings"] = "problem,transport",
            ["sources"] = "id,supply\nA,10\nB,20",
            ["destinations"] = "id,demand\nX,5\nY,6",
            ["routes"] = "from,to,cost\nA,X,1\nA,Y,2\nB,X,3\nB,Y,4",
        };
        Array.ForEach(changes, change => files[change.Name] = change.Text);
        return InstanceFiles.Read(
            Zip(files.Where(file => file.Value is not null).Select(file => (file.Key + ".csv", Encoding.UTF8.GetBytes(file.Value!)))));
    }

    /// <summary>
    /// CSV files, written as "name: row / row | name: row". A later file replaces an earlier one, and an empty one removes it.
    /// </summary>
    public static Document Csv(string files) => InstanceFiles.Read(Zip(
        from file in files.Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        let parts = file.Split(':', 2, StringSplitOptions.TrimEntries)
        group parts[1] by parts[0] into texts
        where texts.Last() != ""
        select (texts.Key + ".csv", Encoding.UTF8.GetBytes(texts.Last().Replace(" / ", "\n", StringComparison.Ordinal)))));

    /// <summary>A problem's example as a workbook, after a person has been at it.</summary>
    public static byte[] Workbook(string problem, Action<XLWorkbook> edit)
    {
        using var workbook = new XLWorkbook(new MemoryStream(Bytes(Example(problem), FileKind.Workbook)));
        edit(workbook);
        return Written(workbook.SaveAs);
    }

    /// <summary>The same workbook with this XML as the saved value of every formula.</summary>
    public static byte[] WithSavedValues(byte[] workbook, string saved)
    {
        using var zip = new ZipArchive(new MemoryStream(workbook));
        return Zip(zip.Entries.Select(entry =>
            (entry.FullName, Encoding.UTF8.GetBytes(
                Encoding.UTF8.GetString(Archives.Unpack(entry)).Replace("</x:f>", "</x:f>" + saved, StringComparison.Ordinal)))));
    }

    /// <summary>Puts text before every id, in its own table and wherever another refers to it.</summary>
    public static Document WithIdsPrefixed(Document document, string prefix)
    {
        var ids = document.Tables.SelectMany(table => table.Columns[0] == "id" ? table.Lines().Skip(1).Select(row => row[0].Text) : [])
            .ToHashSet();
        foreach (Table table in document.Tables)
        {
            foreach ((int row, Cell[] cells) in table.Lines().Skip(1).Index())
            {
                foreach ((int column, Cell cell) in cells.Index().Where(cell => ids.Contains(cell.Item.Text)))
                {
                    table[row, column] = prefix + cell.Text;
                }
            }
        }

        return document;
    }

    public static string[] Faults(Func<Document> read) =>
        [.. Assert.Throws<InvalidInputException>(() => LoadedInstance.From(read())).Faults.Select(fault => fault.ToString())];

    private static Document Restated(Document document) => Tidy.Of(document, LoadedInstance.SchemaOf(LoadedInstance.From(document).Format));
}
