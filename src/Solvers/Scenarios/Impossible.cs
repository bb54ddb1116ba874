using Lineup.Work;

namespace Lineup.Scenarios;

/// <summary>A scenario that is held to a commitment which it rules out as it stands.</summary>
internal sealed class Impossible<TPlan>(Instance scenario, string reason) : Instance<TPlan>
    where TPlan : class
{
    public override string Problem => scenario.Problem;

    public override IReadOnlyList<string> Methods => scenario.Methods;

    /// <summary>The instance for a commitment that lacks a required item or has an excluded one, if it does.</summary>
    public static Instance? Unless(Instance scenario, IEnumerable<(string Id, bool IsRequired, bool IsExcluded, bool IsOpen)> items) =>
        items.Where(item => item.IsOpen ? item.IsExcluded : item.IsRequired)
            .Select(item => new Impossible<TPlan>(scenario, $"It {(item.IsOpen ? "excludes" : "requires")} '{item.Id}'.")).FirstOrDefault();

    public override PlanCheck Check(TPlan plan) => new(0, [reason]);

    internal override SplitWork Start(SolveOptions options, CancellationToken stop = default) =>
        new SettledWork(Outcome.Infeasible("presolve", [reason]));
}
