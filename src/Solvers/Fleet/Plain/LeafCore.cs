using Lineup.Linear.Engines;
using Lineup.Work;

namespace Lineup.Fleet.Plain;

/// <summary>
/// A leaf's LP on a core of promising pairs. Each job starts on its key, the pair that is cheapest at the expected capacity duals,
/// and a variable moves part of it to another pair. So a job with no candidate pair is not in the LP at all, and one with a
/// single candidate needs no row. Until enough pairs are priced in, a slot may borrow units at a penalty.
/// </summary>
internal sealed class LeafCore : IDisposable
{
    /// <summary>As a multiple of what a job costs.</summary>
    private const double LargestCost = 1e9;

    private readonly FleetModel model;
    private readonly int[] dates;
    private readonly LeafUnits units;
    private readonly Candidate[] keys;
    private readonly List<(Candidate Candidate, int Variable)> candidates = [];
    private readonly HashSet<int> pairs = [];

    /// <summary>By job: its first candidate's variable, and the row that it needs from its second on; -1 for none.</summary>
    private readonly (int Variable, int Row)[] moves;
    private readonly List<(int Slot, int Variable, double Penalty)> artificials = [];

    /// <param name="model">The instance.</param>
    /// <param name="dates">Each product's first period of building; the number of periods stands for never.</param>
    /// <param name="capacityDuals">By slot: what a unit is expected to be worth.</param>
    /// <param name="scale">The money that the model counts as 1, about what a job costs.</param>
    public LeafCore(FleetModel model, int[] dates, double[] capacityDuals, double scale)
    {
        (this.model, this.dates) = (model, dates);
        Lp = new LinearModel(Engine.Simplex, new CostScaling(scale, LargestCost));
        units = new LeafUnits(model, dates, Lp);
        moves = [.. Enumerable.Repeat((-1, -1), model.Jobs)];
        keys = Cheapest(capacityDuals);
        var loads = new (double Units, double Cost)[capacityDuals.Length];
        foreach (Candidate key in keys.Where(key => key.Exists))
        {
            pairs.Add(key.Pair);
            loads[key.Slot] = (loads[key.Slot].Units + model.Units[key.Pair], loads[key.Slot].Cost + CostAt(capacityDuals, key) + scale);
        }

        foreach (int slot in units.Slots.Where(slot => loads[slot].Units > 0))
        {
            double penalty = 2 * units.LotOf(slot) * loads[slot].Cost / loads[slot].Units;
            artificials.Add((slot, Lp.AddVariable(0, 2 * loads[slot].Units / units.LotOf(slot), penalty), penalty));
            units.Use(slot, artificials[^1].Variable, -units.LotOf(slot));
            units.Reserve(slot, loads[slot].Units);
        }
    }

    public LinearModel Lp { get; }

    /// <summary>Whether some product can do each job. If not, the leaf has no plan, and nothing else may be called.</summary>
    public bool CoversEveryJob => Array.TrueForAll(keys, key => key.Exists);

    /// <summary>Whether the last solution borrows units.</summary>
    public bool UsesArtificials => artificials.Exists(artificial => Lp.Value(artificial.Variable) > 1e-9);

    /// <summary>Adds every pair that is not there yet and whose cost with the price of its units is below its job's price.</summary>
    /// <returns>Whether there was any.</returns>
    public bool AddPairsBelow(double[] prices, double[] capacityDuals)
    {
        int before = candidates.Count;
        WorkClock.Add((2L * model.Cost.Length) + (100L * model.Jobs));
        foreach (int slot in units.Slots)
        {
            for ((int pair, int end) = model.PairsOf(slot); pair < end; pair++)
            {
                if (CostAt(capacityDuals, new Candidate(slot, pair)) < prices[model.JobOf(pair)] * (1 - 1e-10) && pairs.Add(pair))
                {
                    AddCandidate(new Candidate(slot, pair));
                }
            }
        }

        return candidates.Count > before;
    }

    /// <summary>Makes borrowing dearer than it was at first by a factor.</summary>
    public void Penalise(double factor) => artificials.ForEach(artificial => Lp.SetCost(artificial.Variable, factor * artificial.Penalty));

    /// <summary>Reads the last solution's duals: the capacity dual of a unit in each slot, and the price of each job.</summary>
    public void ReadDuals(double[] prices, double[] capacityDuals)
    {
        units.Slots.ForEach(slot => capacityDuals[slot] = units.CapacityDual(slot));
        for (int job = 0; job < keys.Length; job++)
        {
            prices[job] = CostAt(capacityDuals, keys[job]);
        }

        foreach ((Candidate choice, _) in candidates)
        {
            prices[model.JobOf(choice.Pair)] = Math.Min(prices[model.JobOf(choice.Pair)], CostAt(capacityDuals, choice));
        }
    }

    /// <summary>The plan of the last solution, if its shares make one.</summary>
    public FleetSolution? Solution()
    {
        (int Pair, double Share)[] shares =
            [.. keys.Select(key => (key.Pair, 1.0)),
                .. candidates.Select(candidate => (candidate.Candidate.Pair, Lp.Value(candidate.Variable)))];
        foreach ((int pair, double share) in shares.AsSpan(keys.Length))
        {
            shares[model.JobOf(pair)].Share -= share;
        }

        Array.Sort(shares, (first, second) => first.Pair - second.Pair);
        return FleetSolution.FromShares(model, dates, shares);
    }

    public void Dispose() => Lp.Dispose();

    private double CostAt(double[] capacityDuals, Candidate choice) =>
        model.Cost[choice.Pair] + (capacityDuals[choice.Slot] * model.Units[choice.Pair]);

    private Candidate[] Cheapest(double[] capacityDuals)
    {
        Candidate[] cheapest = [.. Enumerable.Repeat(new Candidate(-1, -1), model.Jobs)];
        double[] least = [.. Enumerable.Repeat(double.PositiveInfinity, model.Jobs + FleetModel.Lanes)];
        foreach (int slot in units.Slots)
        {
            for ((int pair, int end) = model.PairsOf(slot); pair < end; pair++)
            {
                (int job, double cost) = (model.JobOf(pair), CostAt(capacityDuals, new Candidate(slot, pair)));
                if (cost < least[job])
                {
                    (least[job], cheapest[job]) = (cost, new Candidate(slot, pair));
                }
            }
        }

        return cheapest;
    }

    private void AddCandidate(Candidate choice)
    {
        int job = model.JobOf(choice.Pair);
        Candidate key = keys[job];
        int moved = Lp.AddVariable(0, 1, model.Cost[choice.Pair] - model.Cost[key.Pair]);
        candidates.Add((choice, moved));
        units.Use(choice.Slot, moved, model.Units[choice.Pair]);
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
    private readonly record struct Candidate(int Slot, int Pair)
    {
        public bool Exists => Pair >= 0;
    }
}
