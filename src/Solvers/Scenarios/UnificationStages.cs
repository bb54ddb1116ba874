using Lineup.Unification;
using Lineup.Unification.Ruled;
using Lineup.Work;

namespace Lineup.Scenarios;

/// <summary>The sizes in the series are committed. Who gets which, and how many are made, adapt.</summary>
internal sealed class UnificationStages(UnificationInstance first) : ItemStages<UnificationPlan>
{
    public override Instance First => first;

    public override string? Obstacle(Instance scenario)
    {
        var other = (UnificationInstance)scenario;
        return Differ("the ids of the sizes", first.Sizes.Select(row => row.Id), other.Sizes.Select(row => row.Id))
            ?? Differ("the ids of the demands", first.Demands.Select(row => row.Id), other.Demands.Select(row => row.Id))
            ?? Differ(
                "the candidates for proposed sizes",
                CandidatesOf(first).SelectMany(size => size),
                CandidatesOf(other).SelectMany(size => size));
    }

    public override object Committed(object plan) => new UnificationPlan([.. IdsOf(plan).Select(id => new ChosenSize(id, 0, 0))], [])
    {
        Parameters = ((UnificationPlan)plan).Parameters,
        Values = ((UnificationPlan)plan).Values,
    };

    public override string Describe(object plan) =>
        IdsOf(plan) is [_, ..] ids ? $"Make {Words.Count(ids.Length, "size")}: {Words.List(ids, 12)}." : "Make nothing.";

    public override Instance Held(Instance scenario, object plan)
    {
        var other = (UnificationInstance)scenario;
        HashSet<string> series = [.. IdsOf(plan)];
        IEnumerable<Size> proposed = IdsOf(plan).Except(other.Sizes.Select(size => size.Id))
            .Select(id => new Size(id, [.. ((UnificationPlan)plan).Values[id]]));
        Size[] sizes = [.. other.Sizes, .. proposed];
        return Impossible<UnificationPlan>.Unless(
            scenario, sizes.Select(row => (row.Id, row.Required, row.Excluded, series.Contains(row.Id))))
            ?? Listing(other, (sizes is [] ? Proposals(other).Take(1) : sizes)
                .Select(row => row with { Required = series.Contains(row.Id), Excluded = !series.Contains(row.Id) }));
    }

    /// <summary>The closest sizes of a narrowed catalogue are not those of the scenario.</summary>
    public override object Released(object plan) => (UnificationPlan)plan with { ClosestSizeCost = null, Saving = null };

    public override SplitWork Join(Instance whole, Joint joint, SolveOptions options, CancellationToken stop) => new SecantStages(
        whole,
        [.. joint.Futures.Select(future => ((UnificationInstance)future.Load()!).Sizes)],
        (points, own, stop) =>
            Join(joint, (row, stop) => State(Listed(joint, row), points.Where(point => point.Part == row), stop), own, stop),
        options,
        stop).Prepared();

    protected override Dictionary<string, double> Amounts(object plan) => IdsOf(plan).ToDictionary(id => id, _ => 1.0);

    protected override UnificationPlan[] Aligned(Joint joint, UnificationPlan[] plans)
    {
        var values = plans.SelectMany(plan => plan.Values).DistinctBy(size => size.Key).ToDictionary();
        return [.. plans.Select((plan, row) => plan.Sizes.Count == values.Count ? plan : plan with
        {
            Sizes =
            [
                .. plan.Sizes,
                .. from size in Listed(joint, row).Index.Sizes
                   where values.ContainsKey(size.Id) && !plan.Values.ContainsKey(size.Id)
                   select new ChosenSize(size.Id, 0, size.FixedCost),
            ],
            Values = values,
        })];
    }

    private static Statement State(UnificationInstance scenario, IEnumerable<Breakpoint> breakpoints, CancellationToken stop)
    {
        var stated = new SeriesProgram(scenario, breakpoints, stop);
        return new Statement(stated.Program, [.. stated.SizeOfItem.Select(size => scenario.Sizes[size].Id)], stated.ToPlan);
    }

    /// <summary>A scenario with its candidates, if it has any, listed after its own sizes.</summary>
    private static UnificationInstance Listed(Joint joint, int row) => (UnificationInstance)joint.Futures[row].Load()! is var scenario
        && CandidatesOf(scenario) is [] ? scenario : Listing(scenario, [.. scenario.Sizes, .. Proposals(scenario)]);

    private static string[] IdsOf(object plan) => [.. ((UnificationPlan)plan).Sizes.Select(size => size.Id)];

    private static double[][] CandidatesOf(UnificationInstance instance) => instance.Index.Candidates?.Values ?? [];

    private static IEnumerable<Size> Proposals(UnificationInstance instance)
    {
        HashSet<string> taken = [.. instance.Sizes.Select(size => size.Id)];
        return CandidatesOf(instance).Select(values => new Size(Candidates.NameOf(values, taken), [.. values]));
    }

    /// <summary>The instance with these sizes and no others.</summary>
    private static UnificationInstance Listing(UnificationInstance instance, IEnumerable<Size> sizes) => UnificationInstance.Create(
        instance.Parameters,
        sizes.Select(size => size with { Demand = null }),
        instance.Demands,
        instance.Rules with { Propose = false },
        instance.Discounts,
        instance.Substitutions);
}
