using Lineup.Formats.Documents;
using Lineup.Formats.Reports;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Problems;

/// <summary>The best cost for each limit on the number of sizes or sites, as a table and as a report.</summary>
/// <param name="Input">The instance.</param>
/// <param name="Points">A result for each limit from 1.</param>
/// <param name="Noun">What is counted: <c>size</c> or <c>site</c>.</param>
/// <param name="Verb">What is done with one.</param>
internal sealed record FrontierResult(LoadedInstance Input, IReadOnlyList<Result> Points, string Noun, string Verb)
{
    /// <summary>The last limit, where neither the command nor the instance gives one.</summary>
    public const int DefaultMost = 20;

    /// <summary>How many of what is counted a plan has.</summary>
    public required Func<object, int> CountOf { get; init; }

    /// <summary>That of the highest limit, unless a lower one has a plan and it has none.</summary>
    public SolveStatus Status => (Points.LastOrDefault(point => point.UntypedPlan is not null) ?? Points[^1]).Status;

    public string Decision => Points.LastOrDefault(point => point.UntypedPlan is not null) is { UntypedPlan: { } plan } best
        ? $"With up to {Words.Count(Points.Count, Noun)}, the best plan {Verb}s {CountOf(plan)} "
            + $"and {(Input.Format.IsDistance(Input.Instance) ? "has a longest trip of" : "costs")} "
            + $"{Input.Format.Figure(Input, best.Objective)}."
        : $"No plan was found with up to {Words.Count(Points.Count, Noun)}. {string.Join(' ', Points[^1].Messages)}";

    public Table Table => Table.From(
        "frontier",
        Points.Index(),
        ($"max{Figures.Capitalize(Noun)}s", point => point.Index + 1),
        ("status", point => point.Item.Status.ToString().ToLowerInvariant()),
        ("objective", point => point.Item.Objective),
        ("bound", point => point.Item.Bound),
        ("saving", point => point.Index == 0 ? null : Points[point.Index - 1].Objective - point.Item.Objective),
        ($"{Noun}s", point => point.Item.UntypedPlan is { } plan ? string.Join(", ", Input.Display.Choices(plan)) : null));

    public void Write(Stream stream, FileKind kind)
    {
        if (kind == FileKind.Html)
        {
            var page = new HtmlPage($"How many {Noun}s to {Verb}", Input.Name
                ?? $"The frontier of {Input.Format.ObjectiveName(Input.Instance)} against the number of {Noun}s");
            page.Lead(Decision);
            page.Warnings(Input.Warnings);
            page.Messages(Input.Notes);
            page.Figure(FrontierPicture.Of(Points, null, Noun, Input.Format.ObjectiveName(Input.Instance)));
            page.Table(
                Input.Format.IsDistance(Input.Instance) ? Table : Input.Labels.Of(Table), $"The saving is against one {Noun} fewer.");
            page.Write(stream);
            return;
        }

        List<Setting> settings =
        [
            new("formatVersion", LoadedInstance.FormatVersion),
            new("problem", Input.Format.Name),
            new("name", Input.Name),
            new("currency", Input.Labels.Currency),
            new("decision", Decision),
            new("warnings", [.. Input.Warnings.Select(warning => (Cell)warning)], IsList: true),
            new("messages", [.. Input.Warnings.Concat(Input.Notes).Select(message => (Cell)message)], IsList: true),
        ];
        DocumentFiles.Write(stream, new Document { Settings = kind == FileKind.Csv ? [] : settings, Tables = [Table] }, kind);
    }
}
