using System.Globalization;
using System.Reflection;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Reports;

/// <summary>A key figure at the head of a report.</summary>
/// <param name="Label">What it is.</param>
/// <param name="Value">The figure.</param>
/// <param name="Detail">A line below it.</param>
/// <param name="Tone">Its colour.</param>
internal sealed record Fact(string Label, string Value, string? Detail = null, Tone Tone = Tone.Plain);

internal enum Tone
{
    Plain,
    Good,
    Doubtful,
    Bad,
}

/// <summary>One HTML file with no scripts and nothing to fetch. Every text that it is given is encoded, and stays text.</summary>
/// <param name="kicker">A small line above the title, such as the question asked.</param>
/// <param name="title">The title.</param>
internal sealed class HtmlPage(string kicker, string title)
{
    private const int MostRows = 1000;
    private const int MostRowsInView = 30;

    /// <summary>With more, each row becomes a card of named values.</summary>
    private const int MostColumnsOnAPhone = 4;

    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);
    private readonly StringBuilder body = new();
    private int figures;

    /// <summary>The answer in plain words.</summary>
    public void Lead(string text) => Element("p", text, "lead");

    public void Facts(IEnumerable<Fact> facts) => Within("dl", "facts", () =>
    {
        foreach (Fact fact in facts)
        {
            Within("div", fact.Tone.ToString().ToLowerInvariant(), () =>
            {
                Element("dt", fact.Label);
                Element("dd", fact.Value);
                Element("dd", fact.Detail, "detail");
            });
        }
    });

    public void Warnings(IEnumerable<string> warnings) => Messages(warnings.Select(warning => $"Warning: {warning}"), "messages warnings");

    public void Messages(IEnumerable<string> messages, string style = "messages")
    {
        if (messages.ToList() is { Count: > 0 } all)
        {
            Within("ul", style, () => all.ForEach(message => Element("li", message)));
        }
    }

    /// <summary>What only a specialist needs, folded away.</summary>
    public void Aside(string heading, IReadOnlyList<string> messages)
    {
        if (messages.Count > 0)
        {
            Within("details", null, () =>
            {
                Element("summary", heading);
                Messages(messages);
            });
        }
    }

    /// <summary>A few lines of text, each under its subject.</summary>
    public void Lines(string heading, IEnumerable<(string Subject, string Text)> lines) => Within("section", null, () =>
    {
        Heading(heading, null);
        Within("dl", "lines", () =>
        {
            foreach ((string subject, string text) in lines)
            {
                Element("dt", subject);
                Element("dd", text);
            }
        });
    });

    /// <summary>A chart, or only its title and caption if nothing was drawn on it.</summary>
    public void Figure(Picture chart) => Within("figure", null, () =>
    {
        Within("figcaption", null, () => Heading(chart.Title, chart.Caption));
        if (chart.Legend.Count > 0)
        {
            Within("ul", "legend", () => chart.Legend.ForEach(
                key => body.Append($"<li><i style=\"background:{key.Color.Css()}\"></i>" + Encoder.Encode(key.Name) + "</li>")));
        }

        if (chart.ToSvg($"figure{++figures}") is not "" and var svg)
        {
            Within("div", "picture", () => body.Append(svg));
        }
    });

    /// <summary>A table under its own name, unless it is empty. A long one scrolls on a screen, and a very long one is cut short.</summary>
    /// <param name="table">The table.</param>
    /// <param name="caption">A line below its name.</param>
    /// <param name="opens">For a row: a label, and what is shown under the row when the reader opens that.</param>
    /// <param name="mostRows">Where it is cut short.</param>
    public void Table(Table table, string? caption = null, Func<int, (string Label, Action Show)?>? opens = null, int mostRows = MostRows)
    {
        int rows = Math.Min(table.RowCount, Math.Min(mostRows, MostRows));
        string cut = rows < table.RowCount
            ? $" These are the first {Figures.Amount(rows)} of {Figures.Amount(table.RowCount)} rows. The other forms have them all."
            : "";
        if (rows > 0)
        {
            Within("section", null, () =>
            {
                Heading(Figures.Heading(table.Name), caption + cut is { Length: > 0 } text ? text : null);
                Rows(table, rows, opens);
            });
        }
    }

    /// <summary>Writes the page to a stream, which stays open.</summary>
    /// <param name="stream">Where to write.</param>
    /// <param name="footer">How the answer was reached.</param>
    public void Write(Stream stream, string footer = "")
    {
        Assembly assembly = typeof(HtmlPage).Assembly;
        using var style = new StreamReader(assembly.GetManifestResourceStream("report.css")!);
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        writer.Write($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Encoder.Encode(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body><main>
            <p class="kicker">{Encoder.Encode(kicker)}</p>
            <h1>{Encoder.Encode(title)}</h1>
            {body}<footer>{Encoder.Encode(footer)} Made by Lineup {assembly.GetName().Version!.ToString(3)}.</footer>
            </main></body>
            </html>

            """);
    }

    private void Heading(string heading, string? caption)
    {
        Element("h2", heading);
        Element("p", caption, "caption");
    }

    private void Rows(Table table, int rows, Func<int, (string Label, Action Show)?>? opens) =>
        Within("div", rows > MostRowsInView && opens is null ? "rows long" : "rows", () =>
            Within("table", table.Columns.Count > MostColumnsOnAPhone ? "cards" : null, () =>
    {
        (string[] Texts, bool IsNumeric)[] columns = [.. table.Columns.Select((_, column) => Figures.Column(table, column, rows))];
        string[] headings = [.. table.Columns.Select(name => Encoder.Encode(Figures.Heading(name)))];
        Within("thead", null, () => Row("th", column => Figures.Heading(table.Columns[column])));
        Within("tbody", null, () =>
        {
            for (int row = 0; row < rows; row++)
            {
                Row("td", column => columns[column].Texts[row]);
                if (opens?.Invoke(row) is var (label, show))
                {
                    body.Append(CultureInfo.InvariantCulture, $"<tr class=\"more\"><td colspan=\"{columns.Length}\"><details>");
                    Element("summary", label);
                    show();
                    body.Append("</details></td></tr>\n");
                }
            }
        });

        void Row(string tag, Func<int, string> text) => Within("tr", null, () =>
        {
            for (int column = 0; column < columns.Length; column++)
            {
                string name = tag == "td" && columns.Length > MostColumnsOnAPhone ? $" data-name=\"{headings[column]}\"" : "";
                body.Append('<').Append(tag).Append(columns[column].IsNumeric ? " class=\"number\"" : "").Append(name).Append('>')
                    .Append(Encoder.Encode(text(column))).Append("</").Append(tag).Append('>');
            }
        });
    }));

    private void Element(string tag, string? text, string? style = null)
    {
        if (text is not null)
        {
            Within(tag, style, () => body.Append(Encoder.Encode(text)));
        }
    }

    private void Within(string tag, string? style, Action content)
    {
        body.Append('<').Append(tag).Append(style is null ? "" : $" class=\"{style}\"").Append('>');
        content();
        body.Append("</").Append(tag).Append(">\n");
    }
}
