using System.Text;

namespace Lineup.Cli.Terminals;

/// <summary>The standard streams. Lines pass through <see cref="Plain"/>, so that no text of a user's can steer the terminal.</summary>
/// <param name="output">Standard output.</param>
/// <param name="error">Standard error.</param>
/// <param name="isLive">Whether a person is watching standard error, so that a line can be drawn over.</param>
internal sealed class Terminal(Stream output, Stream error, bool isLive)
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public TextWriter Out { get; } = new StreamWriter(output, Utf8) { AutoFlush = true };

    public TextWriter Error { get; } = new StreamWriter(error, Utf8) { AutoFlush = true };

    public bool IsLive => isLive;

    /// <summary>Whether <see cref="WriteData"/> has put anything on standard output.</summary>
    public bool HasData { get; private set; }

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = Utf8;
        }

        var terminal = new Terminal(Console.OpenStandardOutput(), Console.OpenStandardError(), !Console.IsErrorRedirected);
        NativeOutput.Discard();
        return terminal;
    }

    /// <summary>The text on one line, with control characters and changes of direction made visible.</summary>
    public static string Plain(string text) => !text.Any(Steers) ? text : string.Concat(
        text.Select(letter => !Steers(letter) ? letter.ToString() : char.IsWhiteSpace(letter) ? " " : $"\\u{(int)letter:x4}"));

    /// <summary>A line of the answer.</summary>
    public void Print(string line = "") => Out.WriteLine(Plain(line));

    public void PrintList(IEnumerable<string> items)
    {
        foreach (string item in items)
        {
            Print($"- {item}");
        }
    }

    public void PrintWarnings(IEnumerable<string> warnings) => warnings.ToList().ForEach(warning => Print($"Warning: {warning}"));

    /// <summary>A line about the run: an error or a notice.</summary>
    public void Warn(string line) => Error.WriteLine(Plain(line));

    /// <summary>Data for another program, such as JSON, and a line end after it.</summary>
    public void WriteData(Action<Stream> write)
    {
        write(output);
        HasData = true;
        Out.WriteLine();
    }

    private static bool Steers(char letter) =>
        char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
