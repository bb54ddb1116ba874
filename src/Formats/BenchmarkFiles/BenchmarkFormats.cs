using Lineup.Formats.Tables;

namespace Lineup.Formats.BenchmarkFiles;

/// <summary>The formats of public benchmark files, each read as the tables of one problem.</summary>
internal static class BenchmarkFormats
{
    private static readonly Dictionary<string,
        (string Problem, Func<NumberStream, double?, Document> Read)> Readers = new(StringComparer.OrdinalIgnoreCase)
        {
            ["orlib-cap"] = ("fleet", (numbers, capacity) => LocationFile.ReadOrLibrary(numbers).AsFleet(capacity)),
            ["orlib-uncap"] = ("unification", (numbers, _) => LocationFile.ReadOrLibrary(numbers).AsUnification()),
            ["ufllib"] = ("unification", (numbers, _) => LocationFile.ReadUflLib(numbers).AsUnification()),
            ["matrix"] = ("transport", (numbers, _) => MatrixFile.Read(numbers)),
            ["tsplib"] = ("location", (numbers, _) => MedianFiles.ReadTspLib(numbers)),
            ["orlib-pmed"] = ("location", (numbers, _) => MedianFiles.ReadOrLibrary(numbers)),
        };

    public static IEnumerable<string> Names => Readers.Keys;

    /// <exception cref="InvalidInputException">The format is unknown, or the file does not follow it.</exception>
    public static Document Read(byte[] bytes, string format, double? capacity)
    {
        if (!Readers.TryGetValue(format, out var reader))
        {
            throw new InvalidInputException($"'{format}' is not a format. Use one of: {string.Join(", ", Names)}.");
        }

        var numbers = new NumberStream(bytes);
        Document document = reader.Read(numbers, capacity);
        numbers.ExpectEnd();
        document.Settings.Insert(0, new Setting("problem", reader.Problem));
        return document;
    }
}
