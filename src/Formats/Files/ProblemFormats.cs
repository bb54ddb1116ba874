using Lineup.Formats.Problems;
using Lineup.Formats.Problems.Campaign;
using Lineup.Formats.Problems.Fleet;
using Lineup.Formats.Problems.Location;
using Lineup.Formats.Problems.Minimax;
using Lineup.Formats.Problems.Transport;
using Lineup.Formats.Problems.Unification;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Files;

/// <summary>The problems that Lineup solves.</summary>
internal static class ProblemFormats
{
    public static IReadOnlyList<ProblemFormat> All { get; } =
    [
        new UnificationFormat(),
        new FleetFormat(),
        new MinimaxFormat(),
        new TransportFormat(),
        new CampaignFormat(),
        new LocationFormat(),
    ];

    extension(LoadedInstance)
    {
        /// <exception cref="InvalidInputException">The document names no known problem.</exception>
        public static ProblemFormat FormatOf(Document document) =>
            Find(document.FindSetting("problem")?.Values is [var problem, ..] ? problem.ToString() : null);

        /// <exception cref="InvalidInputException">The document has faults; it lists all of them.</exception>
        public static LoadedInstance From(Document document) => LoadedInstance.From(document, FormatOf(document));
    }

    /// <exception cref="InvalidInputException">There is no such problem.</exception>
    public static ProblemFormat Find(string? name)
    {
        string known = string.Join(", ", All.Select(format => format.Name));
        return All.FirstOrDefault(format => format.Name.Equals(name?.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidInputException(
                [new InputFault("settings", null, "problem",
                    $"{(string.IsNullOrEmpty(name) ? "It is missing" : $"'{name}' is not a problem")}. Use one of: {known}.")]);
    }
}
