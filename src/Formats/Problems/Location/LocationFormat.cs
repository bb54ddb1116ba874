using Lineup.Formats.Reports;
using Lineup.Formats.Tables;
using Lineup.Location;

namespace Lineup.Formats.Problems.Location;

/// <summary>The tables of the location problem.</summary>
internal sealed class LocationFormat : ProblemFormat<LocationInstance, LocationPlan>
{
    public override string Name => "location";

    public override string Question => "Where to put depots";

    public override string Example => "depots-location.json";

    public override Schema InstanceSchema => LocationSchemas.Instance;

    public override Schema PlanSchema => LocationSchemas.Plan;

    public override IReadOnlyList<(string Name, int Default)> Dimensions =>
        [("customers", 500), ("maxSites", 10), ("plants", 0), ("products", 0)];

    public override IReadOnlyList<Rule> SampleRules =>
    [
        new("share(assignments where distance <= limit) >= 90 %") { Id = "Next day", Limit = 150 },
        new("sum(fixedCost of sites) <= limit") { Id = "Rent budget", Limit = 60000 },
    ];

    /// <summary>The unit of the distances from sites to customers, if it is known.</summary>
    public static string? UnitOf(LocationInstance instance) => instance.Rules.DistanceUnit?.ToString().ToLowerInvariant()
        ?? (instance.Rules.IsGeographic && instance.Routes.IsEmpty ? "km" : null);

    public override bool IsDistance(Instance instance) => ((LocationInstance)instance).Rules.Goal == LocationGoal.WorstDistance;

    public override string ObjectiveName(Instance instance) => IsDistance(instance) ? "longest trip" : base.ObjectiveName(instance);

    public override string Figure(LoadedInstance input, double? objective) => IsDistance(input.Instance)
        ? $"{Figures.Amount(objective)} {UnitOf((LocationInstance)input.Instance)}".TrimEnd()
        : base.Figure(input, objective);

    public override LocationInstance ReadInstance(DocumentReader reader) => new LocationReader(reader).Read();

    public override Decisions Decisions(LoadedInstance input, Document source) => new LocationDecisions(input, source);

    public override IEnumerable<BindingLimit> BindingLimits(Instance instance, object plan)
    {
        (var location, IReadOnlyList<OpenSite> open) = ((LocationInstance)instance, ((LocationPlan)plan).Sites);
        IEnumerable<BindingLimit> full = from site in open
                                         let capacity = location.Sites[location.Index.Sites[site.Id]].Capacity ?? location.Rules.Capacity
                                         where site.Load >= capacity * (1 - 1e-9)
                                         select new BindingLimit($"The capacity of {site.Id}", capacity.GetValueOrDefault());
        full = full.Concat(from plant in ((LocationPlan)plan).Plants
                           let capacity = location.Rules.Plants[location.Index.Plants[plant.Id]].Capacity
                           where plant.Quantity >= capacity * (1 - 1e-9)
                           select new BindingLimit($"The capacity of plant {plant.Id}", capacity.GetValueOrDefault()));
        return open.Count == location.Rules.MaxSites ? full.Prepend(new("maxSites", open.Count)) : full;
    }

    public override Document Generate(int seed, IReadOnlyList<int> dimensions) =>
        LocationGenerator.Generate(seed, dimensions[0], dimensions[1], dimensions[2], dimensions[3]);

    public override FrontierResult Frontier(LoadedInstance input, int? most, SolveOptions options, CancellationToken cancellation)
    {
        var instance = (LocationInstance)input.Instance;
        return new(
            input, instance.Frontier(most ?? instance.Rules.MaxSites ?? FrontierResult.DefaultMost, options, cancellation), "site", "open")
        {
            CountOf = plan => ((LocationPlan)plan).Sites.Count,
        };
    }

    public override LocationPlan ReadPlan(DocumentReader reader) => LocationPlanTables.Read(reader);

    protected override IEnumerable<Picture> Draw(LocationInstance instance, LocationPlan plan, Solved solved) =>
        [.. LocationPictures.Of(instance, plan), .. NetworkPictures.Of(instance, plan)];

    protected override Document Write(LocationPlan plan) => LocationPlanTables.Write(plan);

    protected override string Describe(LocationInstance instance, LocationPlan plan)
    {
        string words = plan.Sites.Count == 0
            ? "Open no site."
            : $"Open {plan.Sites.Count} of the {Words.Count(instance.Sites.Length, "site")}: "
                + $"{Words.List(plan.Sites.Select(site => site.Id), 12)}.";
        if (plan.Plants.Count > 0)
        {
            words += $" Supply from {plan.Plants.Count} of the {Words.Count(instance.Rules.Plants.Count, "plant")}: "
                + $"{Words.List(plan.Plants.Select(plant => plant.Id), 12)}.";
        }

        if (plan.Assignments.Max(row => row.Distance) is > 0 and var farthest)
        {
            double mean = plan.Assignments.Sum(row => row.Quantity * row.Distance.GetValueOrDefault()) / plan.Assignments.Sum(
                row => row.Quantity);
            string unit = UnitOf(instance) is { } name ? $" {name}" : "";
            words += $" A unit travels {Figures.Brief(mean)}{unit} on average, and {Figures.Brief(farthest)}{unit} at most.";
        }

        return plan.Unmet.Sum(row => row.Quantity) is > 0 and var unmet
            ? $"{words} Leave {Figures.Amount(unmet)} of the {Figures.Amount(instance.Customers.Sum(row => row.Demand))} units of demand "
                + "unserved."
            : words;
    }

    protected override IEnumerable<string> ListChoices(LocationPlan plan) =>
        [.. plan.Sites.Select(site => site.Id), .. plan.Plants.Select(plant => $"plant {plant.Id}")];
}
