using Lineup.Blocks;
using Lineup.Linear.Simplex;
using Lineup.Work;

namespace Lineup.Location.Network;

/// <summary>
/// A solve, and then a choice of the nearer site where the cost leaves one and limits or rules tie the customers together: with the same
/// sites open and no greater cost, the least Σ quantity × distance. That is an LP, or with one source a MIP of a few nodes.
/// </summary>
/// <param name="network">The instance.</param>
/// <param name="options">The checked options.</param>
/// <param name="cheapest">Prepares the solve.</param>
/// <param name="stop">Abandons the building of a model.</param>
internal sealed class NearerSites(
    SupplyNetwork network, SolveOptions options, Func<CancellationToken, SplitWork> cheapest, CancellationToken stop)
    : StagedWork<NearerSites.Stage>(network.Instance, options, new Stage([], 0), stop)
{
    private const string FewNodes = "mip_max_nodes=50";
    private const double Gap = 1e-4;

    private readonly SupplyNetwork network = network;

    protected override StageWork Begin(Stage stage, CancellationToken stop)
    {
        if (stage.Sites.Length == 0)
        {
            return new StageWork(cheapest(stop)) { IsExact = true };
        }

        var stated = new NetworkProgram(network.Instance, stage.Sites.ToHashSet(), stop);
        var work = new SingleStepWork<BlockSolution>(
            new SolvePhase("nearer sites", "The cost leaves a choice between open sites."),
            slice => BlockMip.Solve(ByTravel(stated, stage.Cost), Gap, slice.Stop, FewNodes),
            (writer, solution) => solution.Write(writer),
            BlockSolution.Read);
        return new StageWork(new MappedWork<BlockSolution>(work, stated.ToPlan, _ => []))
        {
            SharesObjective = false,
            Bound = _ => double.NegativeInfinity,
            Admits = plan => Travel((LocationPlan)plan) < Travel((LocationPlan)Plan!),
        };
    }

    protected override Stage? After(Stage stage, Outcome found)
    {
        if (stage.Sites.Length > 0 || Plan is not LocationPlan plan)
        {
            return null;
        }

        int[] open = [.. plan.Sites.Select(site => network.Instance.Index.Sites[site.Id])];
        return plan.Assignments.Any(supply => HasChoice(supply, open)) ? new Stage(open, Objective.GetValueOrDefault()) : null;
    }

    protected override void Write(BinaryWriter writer, Stage stage)
    {
        writer.WriteArray<int>(stage.Sites);
        writer.Write(stage.Cost);
    }

    protected override Stage Read(BinaryReader reader) => new(reader.ReadArray<int>(), reader.ReadDouble());

    private static double Travel(LocationPlan plan) => plan.Assignments.Sum(row => row.Quantity * row.Distance.GetValueOrDefault());

    /// <summary>The same program with every site open, its cost as one more row, and the travel in its place.</summary>
    private static BlockProgram ByTravel(NetworkProgram stated, double mostCost)
    {
        BlockProgram costed = stated.Program;
        var program = new BlockProgram();
        foreach ((double low, double high) in costed.Rows)
        {
            program.AddRow(low, high);
        }

        double scale = mostCost > 0 ? 1e4 / mostCost : 1;
        int row = program.AddRow(double.NegativeInfinity, mostCost * scale);
        foreach ((int item, (double cost, bool isRequired, bool isSite)) in costed.Items.ToArray().Index())
        {
            program.AddItem(0, isRequired || isSite, isSite, [.. costed.EntriesOfItem(item), new Entry(row, cost * scale)]);
        }

        foreach ((int item, double least, double most, int first, int end) in costed.Knapsacks)
        {
            program.AddKnapsack(item, least, most);
            for (int share = first; share < end; share++)
            {
                (double cost, double weight, _, bool isWhole) = costed.Shares[share];
                program.AddShare(stated.TravelOf(share), weight, isWhole, [.. costed.EntriesOfShare(share), new Entry(row, cost * scale)]);
            }
        }

        foreach ((int column, (double high, double cost, bool isWhole)) in costed.Columns.ToArray().Index())
        {
            program.AddColumn(high, 0, isWhole, [.. costed.EntriesOfColumn(column), new Entry(row, cost * scale)]);
        }

        return program;
    }

    /// <summary>Whether a nearer open site costs the same. Where distance costs nothing, an exchange of customers may too.</summary>
    private bool HasChoice(Supply supply, int[] open)
    {
        LocationIndex index = network.Instance.Index;
        (int customer, int product) = (index.Customers[supply.Customer], index.ProductOf(supply.Product));
        double own = Rate(index.Sites[supply.Site]);
        return open.Any(site => network.Outbound.Find(site, customer, product)?.Distance < supply.Distance
            && (network.Rules.CostPerDistance == 0 || Math.Abs(Rate(site) - own) <= 1e-12 * own));

        double Rate(int site) => network.Instance.Sites[site].UnitCost + network.LandedCost(site, product)
            + network.Outbound.FindAtAnyDistance(site, customer, product).GetValueOrDefault().Cost;
    }

    /// <summary>The open sites and the cost of the best plan. The solve itself has no sites.</summary>
    internal sealed record Stage(int[] Sites, double Cost);
}
