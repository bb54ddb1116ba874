using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Lineup.Blocks;
using Lineup.Linear.Simplex;

namespace Lineup.Scenarios;

/// <summary>
/// <see cref="FreeRows"/> that rank the items alike go to the same one whatever is open, so they are one row, whichever scenarios they
/// are from. Where only demands move and nothing has a capacity, the joint program then has no more shares than one scenario.
/// </summary>
internal sealed class Pools
{
    /// <summary>By ranking: each scenario's row of costs, or -1 for the objective, with what each way costs there.</summary>
    private readonly OrderedDictionary<int[], List<(int Row, double[] Costs)>> pools = new(EqualityComparer<int[]>.Create(
        (one, other) => one.AsSpan().SequenceEqual(other),
        ranking => ranking.Aggregate(0, (hash, item) => (31 * hash) + item)));

    /// <summary>How many costs it holds.</summary>
    public long Size { get; private set; }

    /// <param name="ways">A row's ways, the cheapest first.</param>
    /// <param name="items">By its scenario's item: the joint one.</param>
    /// <param name="costRow">The row that its costs count in, or -1 for the objective.</param>
    /// <param name="factor">What they are multiplied by.</param>
    public void Add(Way[] ways, int[] items, int costRow, double factor)
    {
        int[] ranking = Array.ConvertAll(ways, way => way.Item < 0 ? -1 : items[way.Item]);
        double[] costs = Array.ConvertAll(ways, way => factor * way.Cost);
        pools.TryAdd(ranking, [], out int place);
        List<(int Row, double[] Costs)> pool = pools.GetAt(place).Value;
        if (pool is [.., var last] && last.Row == costRow)
        {
            TensorPrimitives.Add(last.Costs, costs, last.Costs);
            return;
        }

        pool.Add((costRow, costs));
        Size += costs.Length;
    }

    /// <summary>Adds a row for each pool, and a further knapsack with no limit to each item.</summary>
    public void AddTo(BlockProgram program)
    {
        int[] rows = [.. pools.Select(_ => program.AddRow(1, 1))];
        var entries = new List<Entry>();
        var byItem = pools.Keys.SelectMany((ranking, pool) => ranking.Select((item, rank) => (Item: item, Pool: pool, Rank: rank)))
            .GroupBy(way => way.Item, way => (way.Pool, way.Rank)).OrderBy(ways => ways.Key);
        foreach (IGrouping<int, (int Pool, int Rank)> ways in byItem)
        {
            if (ways.Key >= 0)
            {
                program.AddKnapsack(ways.Key, 0, double.PositiveInfinity);
            }

            foreach ((int pool, int rank) in ways)
            {
                double cost = 0;
                entries.Clear();
                entries.Add(new Entry(rows[pool], 1));
                foreach ((int row, double[] costs) in pools.GetAt(pool).Value)
                {
                    cost += row < 0 ? costs[rank] : 0;
                    if (row >= 0 && costs[rank] > 0)
                    {
                        entries.Add(new Entry(row, costs[rank]));
                    }
                }

                _ = ways.Key < 0
                    ? program.AddColumn(1, cost, false, CollectionsMarshal.AsSpan(entries))
                    : program.AddShare(cost, 1, false, CollectionsMarshal.AsSpan(entries));
            }
        }
    }
}
