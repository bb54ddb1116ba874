using System.IO.Compression;
using Lineup.Formats.BenchmarkFiles;
using Lineup.Formats.Csv;
using Lineup.Formats.Documents;
using Lineup.Formats.Json;
using Lineup.Formats.Problems;
using Lineup.Formats.Results;
using Lineup.Formats.Sheets;
using Lineup.Formats.Streams;
using Lineup.Formats.Tables;
using Lineup.Formats.Workbooks;

namespace Lineup.Formats.Files;

/// <summary>How to read a file whose content does not say.</summary>
/// <param name="Format">One of <see cref="BenchmarkFormats.Names"/>, or <see langword="null"/> for Lineup's own formats.</param>
/// <param name="Capacity">For <c>orlib-cap</c> files that hold the word <c>capacity</c>.</param>
internal sealed record ReadOptions(string? Format = null, double? Capacity = null)
{
    /// <summary>The file's name, for messages only: the content decides how it is read.</summary>
    public string? FileName { get; init; }

    /// <summary>Whether the file holds a result, not an instance.</summary>
    public bool IsResult { get; init; }

    public Overrides Overrides { get; init; } = new();

    /// <summary>For a file of decisions, which need not name its problem: that problem, and what the file may hold.</summary>
    public (ProblemFormat Format, Schema Schema)? Plan { get; init; }

    public Schema SchemaOf(ProblemFormat format) =>
        Plan?.Schema ?? (IsResult ? ResultTables.SchemaOf(format) : LoadedInstance.SchemaOf(format));
}

/// <summary>
/// Turns an instance's bytes into tables, telling the kind of file from its content. <see cref="InputLimits"/> bounds every way in.
/// </summary>
internal static class InstanceFiles
{
    /// <summary>Reads a file, or a folder of CSV files.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read.</exception>
    public static Document ReadPath(string path, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        if (Directory.Exists(path) && options.Format is null)
        {
            return FromCsv(CsvFolder.Read(path), options);
        }

        using Stream file = Archives.Open(path);
        return Read(file, Path.GetFileName(path), options);
    }

    /// <summary>Reads an instance that the overrides alone make up.</summary>
    /// <exception cref="InvalidInputException">A table cannot be read.</exception>
    public static Document ReadOverrides(ReadOptions options) => FromSheets([], [], options);

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <exception cref="InvalidInputException">The stream cannot be read.</exception>
    public static Document Read(Stream stream, string? fileName, ReadOptions? options = null) =>
        Read(Archives.ReadAll(stream), (options ?? new ReadOptions()) with { FileName = fileName });

    /// <exception cref="InvalidInputException">The bytes cannot be read.</exception>
    public static Document Read(byte[] bytes, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        InputLimits.CheckBytes("The input is", bytes.Length);
        if (options.Capacity is not null && !"orlib-cap".Equals(options.Format, StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidInputException(
                "A capacity applies only to the format orlib-cap. Name that format, or leave the capacity out.");
        }

        try
        {
            bytes = Archives.IsGzip(bytes) ? Archives.Gunzip(bytes) : bytes;
            return options.Format is not (null or "json")
                ? WithOverrides(BenchmarkFormats.Read(bytes, options.Format, options.Capacity), options)
                : FromContent(bytes, options, mayHoldWorkbook: true);
        }
        catch (InvalidDataException damage)
        {
            throw new InvalidInputException(
                $"{Name(options)} is damaged and cannot be unpacked. Save or copy it again. ({damage.Message})");
        }
    }

    private static string Name(ReadOptions options) => string.IsNullOrEmpty(options.FileName) ? "The file" : options.FileName;

    private static Document FromContent(byte[] bytes, ReadOptions options, bool mayHoldWorkbook) =>
        WorkbookSheets.Read(bytes, Name(options)) is { } sheets ? FromSheets(sheets, [], options)
        : Archives.IsZip(bytes) ? FromZip(bytes, options, mayHoldWorkbook)
        : FromText(bytes, options);

    private static Document FromZip(byte[] bytes, ReadOptions options, bool mayHoldWorkbook)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        Archives.CheckSize(zip, "The zip", InputLimits.Bytes);
        ZipArchiveEntry[] entries = [.. zip.Entries.Where(entry => !CsvFolder.IsHidden(entry.FullName))];
        if (mayHoldWorkbook && entries is [var only] && FileKinds.Of(only.Name) is FileKind.Json or FileKind.Workbook)
        {
            return FromContent(Archives.Unpack(only), options, mayHoldWorkbook: false);
        }

        NamedBytes[] files =
            [.. entries.Where(entry => CsvFolder.IsTable(entry.FullName)).Select(
                entry => new NamedBytes(entry.FullName, Archives.Unpack(entry)))];
        return files.Length > 0 ? FromCsv(files, options) : throw new InvalidInputException(
            $"{Name(options)} is a zip with no CSV files in it. Pack settings.csv and a file for each table.");
    }

    private static Document FromText(byte[] bytes, ReadOptions options)
    {
        FileSignatures.Check(bytes, Name(options));
        var notes = new List<string>();
        ArraySegment<byte> text = TextEncodings.ToUtf8([new(Name(options), bytes)], notes)[0];
        ReadOnlySpan<byte> start = text.AsSpan().TrimStart(" \t\r\n"u8);
        if (start.IsEmpty)
        {
            throw new InvalidInputException($"{Name(options)} is empty. Save or copy it again.");
        }

        if (start[0] is (byte)'{' or (byte)'[' or (byte)'/' || FileKinds.Of(Name(options)) == FileKind.Json)
        {
            Document document = JsonDocumentReader.Read(text, options.IsResult);
            document.Notes.AddRange(notes);
            return WithOverrides(document, options);
        }

        Sheet file = CsvSheets.Open(Name(options), text);
        IEnumerable<Sheet>? sheets = StackedCsv.Split(file);
        if (sheets is null && options.Plan?.Schema.Tables is { } tables)
        {
            sheets = [tables.Any(table => Names.Same(table.Name, file.Name)) ? file : file with { Name = tables[0].Name }];
        }

        return sheets is not null ? FromSheets(sheets, notes, options) : throw new InvalidInputException(
            $"{Name(options)} is not JSON, a workbook or a zip. If it is one CSV table, give the folder or a zip with all of them, "
            + "or name it with --table NAME=FILE; "
            + $"if it is a benchmark file, name its format: {string.Join(", ", BenchmarkFormats.Names)}.");
    }

    private static Document FromCsv(NamedBytes[] files, ReadOptions options)
    {
        var notes = new List<string>();
        ArraySegment<byte>[] texts = TextEncodings.ToUtf8(files, notes);
        return FromSheets(files.Select((file, index) => CsvSheets.Open(file.Name, texts[index])), notes, options);
    }

    private static Document FromSheets(IEnumerable<Sheet> sheets, List<string> notes, ReadOptions options, Document? basis = null)
    {
        basis ??= options.Plan is var (format, _) ? new Document { Settings = [new Setting("problem", format.Name)] } : null;
        List<Sheet> own = [.. options.Overrides.Tables.Select(TableFiles.Open)];
        Document document = SheetsReader.Read(own, sheets, name => options.SchemaOf(ProblemFormats.Find(name)), options.Overrides, basis);
        document.Notes.AddRange(notes);
        document.Faults.AddRange(basis?.Faults ?? []);
        document.IsStrict = options.Overrides.IsStrict;
        options.Overrides.Finish(document, options.SchemaOf(LoadedInstance.FormatOf(document)));
        return document;
    }

    /// <summary>Changes a document that was not read from sheets. Its own names are still held to the letter.</summary>
    private static Document WithOverrides(Document document, ReadOptions options)
    {
        Document changed = options.Overrides.ChangeContent ? FromSheets([], document.Notes, options, document) : document;
        changed.MayHoldNotes = document.MayHoldNotes;
        changed.IsStrict = options.Overrides.IsStrict;
        return changed;
    }
}
