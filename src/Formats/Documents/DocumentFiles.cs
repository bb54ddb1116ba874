using Lineup.Formats.Csv;
using Lineup.Formats.Json;
using Lineup.Formats.Tables;
using Lineup.Formats.Workbooks;

namespace Lineup.Formats.Documents;

/// <summary>Writes settings and tables in any form but a report.</summary>
internal static class DocumentFiles
{
    public static FileKind[] Kinds => [FileKind.Workbook, FileKind.Json, FileKind.Zip, FileKind.Csv];

    /// <summary>Writes to a stream, which need not seek and stays open.</summary>
    /// <param name="stream">Where to write.</param>
    /// <param name="document">What to write. One table with no settings makes a plain CSV file.</param>
    /// <param name="kind">One of <see cref="Kinds"/>.</param>
    /// <param name="schema">If given, a workbook explains its columns and settings in notes.</param>
    /// <exception cref="InvalidInputException">A table is too large for a workbook.</exception>
    public static void Write(Stream stream, Document document, FileKind kind, Schema? schema = null)
    {
        switch (kind)
        {
            case FileKind.Json:
                JsonDocumentWriter.Write(stream, document);
                break;
            case FileKind.Workbook:
                WorkbookWriter.Write(stream, document, schema);
                break;
            case FileKind.Zip:
                CsvFolder.WriteZip(stream, document);
                break;
            case FileKind.Csv:
                CsvRows.Write(stream, document is { Settings: [], Tables: [var only] } ? only.Lines() : StackedCsv.Rows(document));
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(kind), kind, "Only a result can be written as a report.");
        }
    }
}
