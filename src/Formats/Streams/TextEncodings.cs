using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Lineup.Formats.Streams;

/// <summary>A file in memory, with its name for messages.</summary>
internal sealed record NamedBytes(string Name, byte[] Bytes);

/// <summary>Turns text files into UTF-8, from UTF-8, UTF-16 or UTF-32 with or without a mark, or from Windows-1251 or 1252.</summary>
internal static class TextEncodings
{
    /// <summary>
    /// Recodes files that were saved together. They share one guess at a code page, so that an id reads the same in each.
    /// </summary>
    /// <param name="files">The files.</param>
    /// <param name="notes">Told of a guess.</param>
    /// <exception cref="InvalidInputException">A file is damaged, or is not text.</exception>
    public static ArraySegment<byte>[] ToUtf8(IReadOnlyList<NamedBytes> files, List<string> notes)
    {
        var texts = new ArraySegment<byte>[files.Count];
        var legacy = new List<NamedBytes>();
        for (int index = 0; index < texts.Length; index++)
        {
            if (FromUnicode(files[index].Name, files[index].Bytes) is { } text)
            {
                texts[index] = text;
            }
            else
            {
                legacy.Add(files[index]);
            }
        }

        if (legacy.Count == 0)
        {
            return texts;
        }

        Encoding page = CodePagesEncodingProvider.Instance.GetEncoding(legacy.Sum(file => CyrillicLead(file.Bytes)) > 0 ? 1251 : 1252)!;
        notes.Add(
            $"{Words.List(legacy.Select(file => file.Name))}: the text is not UTF-8, and was read as Windows-{page.CodePage}. If names "
                + "look wrong, save it as UTF-8.");
        return [.. files.Select((file, index) => legacy.Contains(file) ? Encoding.Convert(page, Encoding.UTF8, file.Bytes) : texts[index])];
    }

    private static ArraySegment<byte>? FromUnicode(string name, byte[] bytes)
    {
        (Encoding? wide, int mark) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => ((Encoding?)null, 0),
        };
        ArraySegment<byte> text = wide is null
            ? new(bytes, mark, bytes.Length - mark)
            : new(Encoding.Convert(wide, Encoding.UTF8, bytes, mark, bytes.Length - mark));
        if (text.AsSpan().IndexOf((byte)0) is >= 0 and var zero)
        {
            throw new InvalidInputException(
                $"{name} is not text: line {LineAt(text, zero)} has a zero byte. Give JSON, a workbook, or CSV files.");
        }

        if (Utf8.IsValid(text))
        {
            return text;
        }

        (int good, int bad, int firstBad) = CountSequences(text);
        return mark == 0 && good <= bad
            ? default(ArraySegment<byte>?)
            : throw new InvalidInputException(
                $"{name} is UTF-8, but line {LineAt(text, firstBad)} has a byte that is not. Type that line again, and save it as UTF-8.");
    }

    private static int LineAt(ReadOnlySpan<byte> text, int position) => text[..position].Count((byte)'\n') + 1;

    /// <summary>Counts the characters beyond ASCII that are good UTF-8, and those that are not.</summary>
    private static (int Good, int Bad, int FirstBad) CountSequences(ReadOnlySpan<byte> text)
    {
        (int good, int bad, int firstBad) = (0, 0, 0);
        for (int at = 0, length; at < text.Length; at += length)
        {
            if (Rune.DecodeFromUtf8(text[at..], out _, out length) != OperationStatus.Done)
            {
                firstBad = bad++ == 0 ? at : firstBad;
            }
            else if (length > 1)
            {
                good++;
            }
        }

        return (good, bad, firstBad);
    }

    /// <summary>
    /// Above 0 if the letters beyond ASCII keep to themselves, as Cyrillic ones do; below 0 if they stand among ASCII
    /// letters, as accented ones do. General detectors need more text than the few ids of a table.
    /// </summary>
    private static long CyrillicLead(byte[] text)
    {
        long lead = 0;
        for (int at = 0; at < text.Length; at++)
        {
            if (text[at] >= 0xC0)
            {
                (byte before, byte after) = (at > 0 ? text[at - 1] : default, at + 1 < text.Length ? text[at + 1] : default);
                bool isAmongLatin = char.IsAsciiLetter((char)before) || char.IsAsciiLetter((char)after);

                // In Windows-1252 these stand alone: 30×40, Ø 12, à, ÷.
                bool isLoneSign = before < 0xC0 && after < 0xC0 && text[at] is 0xD7 or 0xD8 or 0xE0 or 0xF7;
                lead += isAmongLatin || isLoneSign ? -1 : 1;
            }
        }

        return lead;
    }
}
