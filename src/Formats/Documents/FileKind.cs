namespace Lineup.Formats.Documents;

/// <summary>The forms in which Lineup writes tables.</summary>
internal enum FileKind
{
    Json,
    Workbook,

    /// <summary>One CSV file. Several tables stand one below another, with a first column that names the table.</summary>
    Csv,

    /// <summary>A zip with a CSV file for each table.</summary>
    Zip,

    /// <summary>A self-contained report.</summary>
    Html,

    /// <summary>A location plan for a map program. It is not among <see cref="FileKinds.All"/>, which suit every result.</summary>
    GeoJson,
}

/// <summary>The extension and the media type of each <see cref="FileKind"/>.</summary>
internal static class FileKinds
{
    public static FileKind[] All => [FileKind.Html, FileKind.Workbook, FileKind.Json, FileKind.Csv, FileKind.Zip];

    public static string Extension(this FileKind kind) => kind switch
    {
        FileKind.Json => ".json",
        FileKind.Workbook => ".xlsx",
        FileKind.Csv => ".csv",
        FileKind.Zip => ".zip",
        FileKind.GeoJson => ".geojson",
        _ => ".html",
    };

    public static string MediaType(this FileKind kind) => kind switch
    {
        FileKind.Json => "application/json",
        FileKind.Workbook => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        FileKind.Csv => "text/csv; charset=utf-8",
        FileKind.Zip => "application/zip",
        FileKind.GeoJson => "application/geo+json",
        _ => "text/html; charset=utf-8",
    };

    public static string Extensions(IEnumerable<FileKind> kinds) => string.Join(", ", kinds.Select(Extension));

    /// <summary>The kind that a file's name asks for, if any.</summary>
    public static FileKind? Of(string name) => Path.GetExtension(name).ToLowerInvariant() switch
    {
        ".json" => FileKind.Json,
        ".gz" when name.EndsWith(".json.gz", StringComparison.OrdinalIgnoreCase) => FileKind.Json,
        ".xlsx" => FileKind.Workbook,
        ".csv" => FileKind.Csv,
        ".zip" => FileKind.Zip,
        ".html" or ".htm" => FileKind.Html,
        ".geojson" => FileKind.GeoJson,
        _ => null,
    };
}
