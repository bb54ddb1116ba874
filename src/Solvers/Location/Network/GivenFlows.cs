using Lineup.Blocks;

namespace Lineup.Location.Network;

/// <summary>The flows of a planner's own plan as rows of a program. A need that it mentions is served only as it says.</summary>
internal sealed class GivenFlows
{
    private readonly HashSet<(int Customer, int Product)> mentioned;

    public GivenFlows(LocationInstance instance, BlockProgram program)
    {
        LocationIndex index = instance.Index;
        LocationPlan plan = instance.Rules.Given ?? new LocationPlan([], [], []);
        ((int Site, int Customer, int Product) Key, double)[] served =
        [
            .. plan.Assignments.Select(
                row => ((index.Sites[row.Site], index.Customers[row.Customer], index.ProductOf(row.Product)), row.Quantity)),
            .. plan.Unmet.Select(row => ((-1, index.Customers[row.Customer], index.ProductOf(row.Product)), row.Quantity)),
        ];
        mentioned = [.. served.Select(row => (row.Key.Customer, row.Key.Product))];
        Served = new(program, served);
        Sent = new(program,
            plan.Inbound.Select(row => ((index.Plants[row.Plant], index.Sites[row.Site], index.ProductOf(row.Product)), row.Quantity)));
    }

    /// <summary>The site -1 stands for leaving it unmet.</summary>
    public GivenAmounts<(int Site, int Customer, int Product)> Served { get; }

    public GivenAmounts<(int Plant, int Site, int Product)> Sent { get; }

    public bool Allows(int site, Need need) =>
        mentioned.Count == 0 || !mentioned.Contains((need.Customer, need.Product)) || Served.Has((site, need.Customer, need.Product));
}
