using Lineup.Location;
using Lineup.Location.Network;
using Lineup.Work;

namespace Lineup.Scenarios;

/// <summary>The open sites and plants are committed, and every flow adapts.</summary>
internal sealed class LocationStages(LocationInstance first) : ItemStages<LocationPlan>
{
    public override Instance First => first;

    public static Statement State(LocationInstance scenario, CancellationToken stop)
    {
        var stated = new NetworkProgram(scenario, stop: stop);
        IEnumerable<(int Item, string Name)> items = stated.ItemOfSite.Zip(scenario.Sites.Select(row => $"site {row.Id}"))
            .Concat(stated.ItemOfPlant.Zip(scenario.Rules.Plants.Select(row => $"plant {row.Id}")));
        return new Statement(stated.Program, [.. items.Where(row => row.Item >= 0).Select(row => row.Name)], stated.ToPlan);
    }

    public override string? Obstacle(Instance scenario)
    {
        var other = (LocationInstance)scenario;
        return other.Rules.Goal == LocationGoal.WorstDistance
            ? "One plan for all scenarios is chosen by its cost, and the goal here is worstDistance. Use the goal cost, with maxDistance."
            : Differ("the ids of the sites", first.Sites.Select(row => row.Id), other.Sites.Select(row => row.Id))
                ?? Differ("the ids of the plants", first.Rules.Plants.Select(row => row.Id), other.Rules.Plants.Select(row => row.Id))
                ?? Differ("the ids of the customers", first.Customers.Select(row => row.Id), other.Customers.Select(row => row.Id));
    }

    public override object Committed(object plan) => new LocationPlan([.. SitesOf(plan).Select(id => new OpenSite(id, 0))], [], [])
    {
        Plants = [.. PlantsOf(plan).Select(id => new OpenPlant(id, 0))],
    };

    public override string Describe(object plan) =>
        Opening(SitesOf(plan), "site") + (first.Rules.Plants.Count == 0 ? "" : " " + Opening(PlantsOf(plan), "plant"));

    public override Instance Held(Instance scenario, object plan)
    {
        var other = (LocationInstance)scenario;
        HashSet<string> sites = [.. SitesOf(plan)];
        HashSet<string> plants = [.. PlantsOf(plan)];
        return Impossible<LocationPlan>.Unless(
            scenario,
            [
                .. other.Sites.Select(row => (row.Id, row.Required, row.Excluded, sites.Contains(row.Id))),
                .. other.Rules.Plants.Select(row => (row.Id, row.Required, row.Excluded, plants.Contains(row.Id))),
            ])
            ?? new LocationInstance(
                other.Customers,
                other.Sites.Select(row => row with { Required = sites.Contains(row.Id), Excluded = !sites.Contains(row.Id) }),
                other.Routes,
                other.Rules with
                {
                    Plants =
                    [
                        .. other.Rules.Plants.Select(
                            row => row with { Required = plants.Contains(row.Id), Excluded = !plants.Contains(row.Id) }),
                    ],
                });
    }

    public override SplitWork Join(Instance whole, Joint joint, SolveOptions options, CancellationToken stop) =>
        Join(joint, (row, stop) => State((LocationInstance)joint.Futures[row].Load()!, stop), options, stop);

    protected override Dictionary<string, double> Amounts(object plan) =>
        SitesOf(plan).Select(id => $"site {id}").Concat(PlantsOf(plan).Select(id => $"plant {id}")).ToDictionary(name => name, _ => 1.0);

    protected override LocationPlan[] Aligned(Joint joint, LocationPlan[] plans)
    {
        OpenSite[] sites = [.. plans.SelectMany(SitesOf).Distinct().Select(id => new OpenSite(id, 0) { Cost = 0 })];
        OpenPlant[] plants = [.. plans.SelectMany(PlantsOf).Distinct().Select(id => new OpenPlant(id, 0) { Cost = 0 })];
        return Array.ConvertAll(plans, plan => plan with
        {
            Sites = [.. plan.Sites.UnionBy(sites, site => site.Id)],
            Plants = [.. plan.Plants.UnionBy(plants, plant => plant.Id)],
        });
    }

    private static string[] SitesOf(object plan) => [.. ((LocationPlan)plan).Sites.Select(site => site.Id)];

    private static string[] PlantsOf(object plan) => [.. ((LocationPlan)plan).Plants.Select(plant => plant.Id)];

    private static string Opening(string[] ids, string noun) =>
        ids.Length == 0 ? $"Open no {noun}." : $"Open {Words.Count(ids.Length, noun)}: {Words.List(ids, 12)}.";
}
