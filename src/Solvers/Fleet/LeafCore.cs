using Lineup.Mip;

namespace Lineup.Fleet;

/// <summary>
/// A leaf's LP on a core of promising pairs. Each job starts on its key, the pair that is cheapest at the expected rents,
/// and a variable moves part of it to another pair. So a job with no rival pair is not in the LP at all, and one with a
/// single rival needs no row. Until enough pairs are priced in, a slot may borrow units at a penalty.
/// </summary>
internal sealed class LeafCore : IDisposable
{
    private readonly FleetModel model;
    private readonly int[] dates;
    private readonly LeafUnits units;
    private readonly Way[] keys;
    private readonly List<(Way Way, int Variable)> rivals = [];
    private readonly HashSet<int> pairs = [];

    /// <summary>By job: its first rival's variable, and the row that it needs from its second on; -1 for none.</summary>
    private readonly (int Variable, int Row)[] moves;
    private readonly List<(int Slot, int Variable, double Penalty)> loans = [];

    /// <param name="model">The instance.</param>
    /// <param name="dates">Each product's first period of building; the number of periods stands for never.</param>
    /// <param name="rents">By slot: what a unit is expected to be worth.</param>
    /// <param name="scale">The money that the model counts as 1, about what a job costs.</param>
    public LeafCore(FleetModel model, int[] dates, double[] rents, double scale)
    {
        (this.model, this.dates) = (model, dates);

        // Without presolve, GLOP starts each round of pricing from the last basis.
        Lp = new LinearModel(Engine.Glop, new CostScaling(scale)) { Settings = "use_preprocessing:false use_dual_simplex:true" };
        units = new LeafUnits(model, dates, Lp);
        moves = [.. Enumerable.Repeat((-1, -1), model.Jobs)];
        keys = Cheapest(rents);
        var loads = new (double Units, double Cost)[rents.Length];
        foreach (Way key in keys.Where(key => key.Exists))
        {
            pairs.Add(key.Pair);
            loads[key.Slot] = (loads[key.Slot].Units + model.Units[key.Pair], loads[key.Slot].Cost + CostAt(rents, key) + scale);
        }

        foreach (int slot in units.Slots.Where(slot => loads[slot].Units > 0))
        {
            double penalty = 2 * units.LotOf(slot) * loads[slot].Cost / loads[slot].Units;
            loans.Add((slot, Lp.AddVariable(0, double.PositiveInfinity, penalty), penalty));
            units.Use(slot, loans[^1].Variable, -units.LotOf(slot));
            units.Reserve(slot, loads[slot].Units);
        }
    }

    public LinearModel Lp { get; }

    /// <summary>Whether some product can do each job. If not, the leaf has no plan, and nothing else may be called.</summary>
    public bool CoversEveryJob => Array.TrueForAll(keys, key => key.Exists);

    /// <summary>Whether the last solution borrows units.</summary>
    public bool Borrows => loans.Exists(loan => Lp.Value(loan.Variable) > 1e-9);

    /// <summary>Adds every pair that is not there yet and whose cost with the rent of its units is below its job's price.</summary>
    /// <returns>Whether there was any.</returns>
    public bool AddPairsBelow(double[] prices, double[] rents)
    {
        int before = rivals.Count;
        foreach (int slot in units.Slots)
        {
            for ((int pair, int end) = model.PairsOf(slot); pair < end; pair++)
            {
                if (CostAt(rents, new Way(slot, pair)) < prices[model.JobOf(pair)] * (1 - 1e-10) && pairs.Add(pair))
                {
                    AddRival(new Way(slot, pair));
                }
            }
        }

        return rivals.Count > before;
    }

    /// <summary>Makes borrowing dearer than it was at first by a factor.</summary>
    public void Penalise(double factor) => loans.ForEach(loan => Lp.SetCost(loan.Variable, factor * loan.Penalty));

    /// <summary>Reads the last solution's duals: the rent of a unit in each slot, and the price of each job.</summary>
    public void ReadDuals(double[] prices, double[] rents)
    {
        units.Slots.ForEach(slot => rents[slot] = units.Rent(slot));
        for (int job = 0; job < keys.Length; job++)
        {
            prices[job] = CostAt(rents, keys[job]);
        }

        foreach ((Way way, _) in rivals)
        {
            prices[model.JobOf(way.Pair)] = Math.Min(prices[model.JobOf(way.Pair)], CostAt(rents, way));
        }
    }

    /// <summary>The plan of the last solution, if its shares make one.</summary>
    public FleetSolution? Solution()
    {
        (int Pair, double Share)[] shares = [.. keys.Select(key => (key.Pair, 1.0)), .. rivals.Select(rival => (rival.Way.Pair, Lp.Value(rival.Variable)))];
        foreach ((int pair, double share) in shares.AsSpan(keys.Length))
        {
            shares[model.JobOf(pair)].Share -= share;
        }

        Array.Sort(shares, (first, second) => first.Pair - second.Pair);
        return FleetSolution.FromShares(model, dates, shares);
    }

    public void Dispose() => Lp.Dispose();

    private double CostAt(double[] rents, Way way) => model.Cost[way.Pair] + (rents[way.Slot] * model.Units[way.Pair]);

    private Way[] Cheapest(double[] rents)
    {
        Way[] cheapest = [.. Enumerable.Repeat(new Way(-1, -1), model.Jobs)];
        double[] least = [.. Enumerable.Repeat(double.PositiveInfinity, model.Jobs + FleetModel.Lanes)];
        foreach (int slot in units.Slots)
        {
            for ((int pair, int end) = model.PairsOf(slot); pair < end; pair++)
            {
                (int job, double cost) = (model.JobOf(pair), CostAt(rents, new Way(slot, pair)));
                if (cost < least[job])
                {
                    (least[job], cheapest[job]) = (cost, new Way(slot, pair));
                }
            }
        }

        return cheapest;
    }

    private void AddRival(Way way)
    {
        int job = model.JobOf(way.Pair);
        Way key = keys[job];
        int moved = Lp.AddVariable(0, 1, model.Cost[way.Pair] - model.Cost[key.Pair]);
        rivals.Add((way, moved));
        units.Use(way.Slot, moved, model.Units[way.Pair]);
        units.Use(key.Slot, moved, -model.Units[key.Pair]);
        ref (int Variable, int Row) move = ref moves[job];
        if (move.Variable < 0)
        {
            move.Variable = moved;
            return;
        }

        move.Row = move.Row < 0 ? Lp.AddRow(double.NegativeInfinity, 1, (move.Variable, 1)) : move.Row;
        Lp.Set(move.Row, moved, 1);
    }

    /// <summary>A pair with its slot.</summary>
    private readonly record struct Way(int Slot, int Pair)
    {
        public bool Exists => Pair >= 0;
    }
}
