using System.Collections.Immutable;
using Lineup.Transport;
using Lineup.Work;

namespace Lineup.Campaign;

/// <summary>Which farm's crop goes to which plant, for the lowest cost per unit of product, when the stored crop spoils.</summary>
public sealed class CampaignInstance : Instance<CampaignPlan>
{
    /// <summary>Checks the tables and builds the instance.</summary>
    /// <param name="season">The calendar, the crop and the prices.</param>
    /// <param name="plants">The plants. Each runs from the start at least until the harvest ends.</param>
    /// <param name="farms">The growers.</param>
    /// <param name="routes">Where a farm has no row for a plant, it cannot deliver there.</param>
    /// <exception cref="InvalidInputException">The tables have faults; it lists all of them.</exception>
    public CampaignInstance(Season season, IEnumerable<Plant> plants, IEnumerable<Farm> farms, IEnumerable<Haul> routes)
    {
        Season = season;
        Plants = [.. plants];
        Farms = [.. farms];
        Routes = [.. routes];
        Index = new CampaignIndex(this);
    }

    /// <inheritdoc/>
    public override string Problem => "campaign";

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => ["exact"];

    /// <summary>The calendar, the crop and the prices.</summary>
    public Season Season { get; }

    /// <summary>The plants.</summary>
    public ImmutableArray<Plant> Plants { get; }

    /// <summary>The growers.</summary>
    public ImmutableArray<Farm> Farms { get; }

    /// <summary>The ways from farms to plants.</summary>
    public ImmutableArray<Haul> Routes { get; }

    internal CampaignIndex Index { get; }

    /// <inheritdoc/>
    public override PlanCheck Check(CampaignPlan plan) => CampaignChecker.Check(this, plan);

    internal override SplitWork Start(SolveOptions options, CancellationToken stop = default) =>
        new FlowStrategy(new CampaignProblem(this), options).Start();
}
