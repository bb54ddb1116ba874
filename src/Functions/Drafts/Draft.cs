using System.IO.Compression;
using System.Text.Json;
using Lineup.Formats.Csv;
using Lineup.Formats.Files;
using Lineup.Formats.Sheets;
using Lineup.Formats.Streams;
using Lineup.Formats.Sweeps;
using Lineup.Formats.Tables;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Drafts;

/// <summary>A file of a request, with its name if a form gave one.</summary>
internal sealed record SentFile(string? Name, byte[] Bytes);

/// <summary>
/// A planner's files with their <see cref="Drafts.Reading"/>. A job keeps both as its input, and not the instance that they make, so
/// its warnings name the planner's own cells, and it can be opened and changed again.
/// </summary>
internal sealed record Draft(IReadOnlyList<SentFile> Files, Reading Reading)
{
    private const string ReadingName = "lineup-reading.json";

    /// <summary>What a list of jobs calls it.</summary>
    public string? Name => Files is [var only] ? only.Name : $"{Files.Count} files";

    /// <summary>The files of a request. An earlier job's input is unpacked, and gives the reading if none is sent.</summary>
    /// <exception cref="InvalidInputException">Two files have one name, or a packed draft is damaged.</exception>
    public static Draft Of(IEnumerable<SentFile> sent, Reading? reading = null)
    {
        Draft[] parts = [.. sent.Select(Unpack)];
        SentFile[] files = [.. parts.SelectMany(part => part.Files)];
        return files.CountBy(file => file.Name ?? "").FirstOrDefault(name => name.Value > 1) is { Key: { } twice }
            ? throw new InvalidInputException($"Two files are called '{twice}'. Rename one.")
            : new Draft(files, reading ?? parts.Select(part => part.Reading).FirstOrDefault(own => !own.IsEmpty) ?? new Reading());
    }

    /// <summary>One file, as it is or as a zip, from which <see cref="Of"/> makes this draft again.</summary>
    /// <exception cref="InvalidInputException">The files do not belong together.</exception>
    public byte[] Pack() => Reading.IsEmpty
        ? AsOne(Files).Bytes
        : Zip([new SentFile(ReadingName, JsonSerializer.SerializeToUtf8Bytes(Reading, Blobs.Json)), .. Files]);

    /// <exception cref="InvalidInputException">The files cannot be read, or are no instance.</exception>
    public Document Read(ReadOptions options)
    {
        options = options with { Overrides = Over(options.Overrides) };
        SentFile[] whole = [.. Files.Where(file => !Reading.Places(file.Name))];
        Document document = whole is [] ? InstanceFiles.ReadOverrides(options) : ReadWhole(AsOne(whole), options);
        foreach ((string name, Dictionary<string, JsonElement>?[]? rows) in Reading.Rows)
        {
            AddRows(document, name, rows?.OfType<Dictionary<string, JsonElement>>() ?? []);
        }

        return document;
    }

    /// <summary>What a file is, if it is one of Lineup's own but no instance; and what to do.</summary>
    private static string? MisfitOf(SentFile file, Document? document) => (
        document?.FindSetting("status") is not null && document.FindSetting("stoppedBy") is not null
            ? "is a result, and not an instance. Give the instance that it was solved from, and this file as a plan to set beside the best."
        : document?.FindTable("choices") is not null && document.FindTable("scenarios") is not null
            ? "is the comparison of a sweep, and not an instance. Give the base that it was made from."
        : document?.FindSetting("problem") is null && IsSweep(file.Bytes)
            ? "defines a sweep, and is not an instance. Give its base as the instance, and this file as the scenarios."
        : null) is { } what ? $"{file.Name ?? "The file"} {what}" : null;

    private static Document ReadWhole(SentFile file, ReadOptions options)
    {
        Document document;
        try
        {
            document = InstanceFiles.Read(file.Bytes, options with { FileName = file.Name });
        }
        catch (InvalidInputException) when (MisfitOf(file, null) is { } sweep)
        {
            throw new InvalidInputException(sweep);
        }

        return MisfitOf(file, document) is { } misfit ? throw new InvalidInputException(misfit) : document;
    }

    private static bool IsSweep(byte[] bytes)
    {
        try
        {
            return SweepReader.ReadUnlessInstance(bytes) is { } sweep && sweep.Scenarios.Count + sweep.Axes.Count > 0;
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }

    private static void AddRows(Document document, string name, IEnumerable<Dictionary<string, JsonElement>> rows)
    {
        Table? given = document.FindTable(name);
        Table table = given?.Copy() ?? new Table(name);
        int first = table.RowCount;
        table.Locate = (row, column) => row >= first ? $"added {name}, row {row - first + 1}"
            : given?.Locate?.Invoke(row, column < given.Columns.Count ? column : null);
        foreach (Dictionary<string, JsonElement> cells in rows)
        {
            int row = table.AddRow();
            foreach ((string column, JsonElement value) in cells)
            {
                table[row, table.IndexOf(column) is >= 0 and var found ? found : table.AddColumn(column)] =
                    value.ValueKind == JsonValueKind.Number ? value.GetDouble() : Cell.Typed(Reading.TextOf(value));
            }
        }

        document.Tables.RemoveAll(other => other == given);
        document.Tables.Add(table);
    }

    private static Draft Unpack(SentFile file)
    {
        // The reading is the first entry, and its name follows the 30 bytes of a zip's header.
        if (!Archives.IsZip(file.Bytes) || !file.Bytes.AsSpan(Math.Min(30, file.Bytes.Length)).StartsWith("lineup-reading.json"u8))
        {
            return new Draft([file], new Reading());
        }

        try
        {
            using var zip = new ZipArchive(new MemoryStream(file.Bytes));
            Archives.CheckSize(zip, "The zip", InputLimits.Bytes);
            SentFile[] entries = [.. zip.Entries.Select(entry => new SentFile(entry.FullName, Archives.Unpack(entry)))];
            return entries is [var reading, _, ..]
                ? new Draft(entries[1..], Reading.Parse(reading.Bytes))
                : throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw new InvalidInputException($"{file.Name ?? "The file"} is damaged and cannot be unpacked. Download it again.");
        }
    }

    private static SentFile AsOne(IReadOnlyList<SentFile> files) =>
        files is [var only] ? only
        : files.All(file => file.Name is { } name && CsvFolder.IsTable(name)) ? new SentFile($"{files.Count} files", Zip(files))
        : throw new InvalidInputException("Give one file, or one CSV file for each table. Or say which table each file holds.");

    private static byte[] Zip(IEnumerable<SentFile> files)
    {
        using var zip = new MemoryStream();
        CsvFolder.WriteZip(zip, files.Select(file => (file.Name ?? "instance", (Action<Stream>)(entry => entry.Write(file.Bytes)))));
        return zip.ToArray();
    }

    private Overrides Over(Overrides overrides) => overrides with
    {
        Settings = [.. Reading.Settings.Select(setting => (setting.Key, Reading.TextOf(setting.Value)))],
        Tables = [.. Reading.Tables.Where(table => !string.IsNullOrEmpty(table.Value)).Select(table => TableOf(table.Key, table.Value!))],
        Columns =
        [
            .. from column in Reading.Columns
               let steps = column.Key.Split('.', 2)
               select (steps[0], steps.ElementAtOrDefault(1) ?? "", column.Value ?? ""),
        ],
        SkipsIncomplete = Reading.SkipIncomplete,
    };

    /// <summary>A source only ever names a file of the request, and never one on the server.</summary>
    private TableFile TableOf(string source, string table) =>
        Files.Where(file => source == file.Name || source.StartsWith($"{file.Name}#", StringComparison.Ordinal))
            .MaxBy(file => file.Name?.Length) is { Name: { } name } sent
            ? new TableFile(table, source) { Sent = new NamedBytes(name, sent.Bytes) }
            : throw new InvalidInputException($"No file '{source}' was sent, to read {table} from.");
}
