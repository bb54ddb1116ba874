using System.IO.Compression;
using ExcelDataReader.Exceptions;
using Lineup.Formats.Sheets;
using Lineup.Formats.Streams;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Workbooks;

/// <summary>Reads the worksheets of a workbook, telling its kind from its content.</summary>
internal static class WorkbookSheets
{
    /// <summary>The sheets, or <see langword="null"/> if the bytes are no workbook.</summary>
    /// <exception cref="InvalidInputException">The workbook is damaged, locked or too large.</exception>
    public static List<Sheet>? Read(byte[] bytes, string name)
    {
        try
        {
            return bytes is [0xD0, 0xCF, 0x11, 0xE0, ..] ? BinarySheets.Read(bytes) : Archives.IsZip(bytes) ? FromZip(bytes, name) : null;
        }
        catch (InvalidPasswordException)
        {
            throw new InvalidInputException($"{name} has a password. Save it as .xlsx, with no password.");
        }
        catch (Exception failure) when (failure is not (OutOfMemoryException or InvalidInputException))
        {
            // A damaged file fails in many ways, and only these two say anything that its owner could use.
            string cause = failure is InvalidDataException or System.Xml.XmlException ? $" ({failure.Message})" : "";
            throw new InvalidInputException($"{name} is damaged, or is not an Excel workbook. Open it and save it again as .xlsx.{cause}");
        }
    }

    private static List<Sheet>? FromZip(byte[] bytes, string name)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        if (FileSignatures.OfZip(zip) is { } other)
        {
            throw FileSignatures.Refusal(name, other);
        }

        ZipArchiveEntry? openDocument = zip.GetEntry("content.xml");
        if (openDocument is null && zip.GetEntry("[Content_Types].xml") is null)
        {
            return null;
        }

        Archives.CheckSize(zip, "The workbook", InputLimits.WorkbookBytes);
        return openDocument is not null ? OdsSheets.Read(openDocument)
            : zip.GetEntry("xl/workbook.bin") is not null ? BinarySheets.Read(bytes)
            : XlsxSheets.Read(zip, bytes);
    }
}
