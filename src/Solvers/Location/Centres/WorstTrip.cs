using Lineup.Work;

namespace Lineup.Location.Centres;

/// <summary>
/// Makes the longest trip least. A <see cref="CentreSearch"/> comes first, which is the answer where any open site can serve all in its
/// reach, and otherwise a bound. Then radii are bisected, each by a solve of the whole instance that stops at its first plan. At the end a
/// fixed amount of work goes to the cheapest plan within the least radius.
/// </summary>
internal sealed class WorstTrip(SupplyNetwork network, SolveOptions options, CancellationToken stop) : StagedWork<WorstTrip.Stage>(
    network.Instance, options, new Stage(options.Method == "mip" ? Step.Radius : Step.Centres, double.PositiveInfinity), stop)
{
    private const long TicksForCost = 2 * WorkClock.Second;

    private readonly SupplyNetwork network = network;
    private readonly SolveOptions options = options;

    internal enum Step
    {
        Centres,
        Radius,
        Cheapest,
    }

    public override Outcome Finish() => base.Finish() is var outcome && outcome.Plan is { } plan
        ? outcome with { Statistics = new Dictionary<string, double>(outcome.Statistics) { ["cost"] = CostOf(plan) } }
        : outcome;

    protected override StageWork Begin(Stage stage, CancellationToken stop) => stage.Step switch
    {
        Step.Centres => Centres(),
        Step.Radius when Within(stage.Radius).Start(options, stop) is var work => new StageWork(work)
        {
            SharesObjective = false,
            Bound = bound => double.IsPositiveInfinity(bound) ? NextAbove(stage.Radius) : 0,
            IsEnough = _ => work.Objective is not null,
        },
        _ => Cheapest(stage.Radius),
    };

    protected override Stage? After(Stage stage, Outcome found) =>
        stage.Step == Step.Cheapest ? null
        : IsProven ? Objective is { } radius ? new Stage(Step.Cheapest, radius) : null
        : stage.Step == Step.Radius && !found.IsInfeasible && !(Objective <= stage.Radius) ? null
        : new Stage(Step.Radius, (Objective + Bound.GetValueOrDefault()) / 2 ?? double.PositiveInfinity);

    protected override void Write(BinaryWriter writer, Stage stage)
    {
        writer.Write((int)stage.Step);
        writer.Write(stage.Radius);
    }

    protected override Stage Read(BinaryReader reader) => new((Step)reader.ReadInt32(), reader.ReadDouble());

    private double CostOf(object plan) => network.Instance.CheckUntyped(plan).Breakdown.Sum(row => row.Amount);

    private LocationInstance Within(double radius) =>
        network.Instance.With(network.Rules with { Goal = LocationGoal.Cost, LongestTrip = double.IsFinite(radius) ? radius : null });

    private StageWork Centres()
    {
        var search = new Lazy<CentreSearch>(() => new CentreSearch(network));
        var work = new SingleStepWork<int[]>(
            new SolvePhase("covering", "The longest trip is the least radius within which the sites cover every customer."),
            slice => new CentreSearch(network).Solve(options.Gap, slice),
            (writer, sites) => writer.WriteArray<int>(sites),
            reader => reader.ReadArray<int>());
        return new StageWork(new MappedWork<int[]>(work, sites => search.Value.ToPlan(sites), _ => []))
        {
            IsExact = network is { IsPlain: true, HasCapacities: false },
        };
    }

    private StageWork Cheapest(double radius)
    {
        var work = new SingleStepWork<LocationPlan>(
            new SolvePhase("least cost", "Cost breaks the ties between plans with the same longest trip."),
            Solve,
            LocationPlanBytes.Write,
            LocationPlanBytes.Read);
        return new StageWork(work)
        {
            SharesObjective = false,
            Bound = _ => double.NegativeInfinity,
            Admits = plan => CostOf(plan) <= CostOf(Plan!),
        };

        Outcome Solve(Slice slice)
        {
            try
            {
                return Probe.Run(Within(radius), options.Gap, TicksForCost, slice.Stop);
            }
            catch (InvalidInputException)
            {
                // Too many pairs to list: the plan stays as it is.
                return new Outcome("none");
            }
        }
    }

    /// <summary>The shortest trip that is longer than a radius, in O(sites × needs).</summary>
    private double NextAbove(double radius) => (
        from site in Enumerable.Range(0, network.Instance.Sites.Length)
        from customer in network.Outbound.EndsOf(site)
        from need in network.Instance.Index.NeedsOf(customer)
        let distance = network.Outbound.Find(site, customer, need.Product)?.Distance
        where distance > radius
        select distance).Min() ?? double.PositiveInfinity;

    internal sealed record Stage(Step Step, double Radius);
}
