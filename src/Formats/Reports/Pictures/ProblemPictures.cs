using Lineup.Fleet;
using Lineup.Formats.Results;
using Lineup.Unification;

namespace Lineup.Formats.Reports.Pictures;

/// <summary>The charts that are made for each problem.</summary>
internal static class ProblemPictures
{
    public static IEnumerable<Chart> Of(Solved solved) => (solved.Input.Instance, solved.Result.UntypedPlan) switch
    {
        (FleetInstance instance, FleetPlan plan) => FleetPictures.Of(instance, plan),
        (UnificationInstance instance, UnificationPlan plan) => UnificationPictures.Of(instance, plan, solved.Result),
        _ => [],
    };

    /// <summary>A sentence for a caption, if only some of the things are drawn.</summary>
    public static string Shown(int shown, int all, string things) => shown < all ? $" The {shown} largest of {Figures.Amount(all)} {things} are shown." : "";
}
