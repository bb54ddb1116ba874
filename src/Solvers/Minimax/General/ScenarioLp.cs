using Lineup.Linear.Engines;

namespace Lineup.Minimax.General;

/// <summary>
/// The LP that chooses quantities for some sizes against their staircase scenarios. Each size's low and high
/// demand are variables, for the caller to fix or to tie to a choice of intervals. Stock passes down a chain of the sizes,
/// so a scenario has O(m) variables, and m more for each size with ratios of its own. Few scenarios bind, so it
/// starts with the two extremes and adds those that its solution violates.
/// </summary>
internal sealed class ScenarioLp : IDisposable
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>
    /// With ratios of their own, violated scenarios can only be guessed, so up to this many sizes have all from the start.
    /// </summary>
    private const int MostSizesInFull = 150;

    private readonly MinimaxModel model;
    private readonly int[] sizes;
    private readonly List<(double Width, double Rate)>[,] penalties;
    private readonly bool[] hasOwnRatios;
    private readonly double[] surplusLimits;
    private readonly int worst;

    /// <summary>
    /// No best solution has a larger quantity: twice all the high demand, at the ratios of replacement that ask for most.
    /// </summary>
    private readonly double largest;

    /// <summary>The surplus that each size takes, summed over the scenarios, and the rows that sum it.</summary>
    private readonly int[] dumped;
    private readonly int[] dumpRows;
    private readonly bool[] isLacking;

    /// <summary>The scenarios in the LP, by the number of sizes with low demand.</summary>
    private readonly HashSet<int> added = [];

    /// <param name="model">The instance.</param>
    /// <param name="sizes">The sizes, smallest first.</param>
    /// <param name="typicalCost">The cost of some good plan, which sets the scale.</param>
    /// <param name="surplusLimits">The most surplus that each size takes if chosen, or <see langword="null"/> for a whole series.</param>
    /// <param name="stop">Abandons the building.</param>
    public ScenarioLp(MinimaxModel model, int[] sizes, double typicalCost, double[]? surplusLimits, CancellationToken stop)
    {
        (this.model, this.sizes) = (model, sizes);
        Lp = new LinearModel(Engine.Simplex);
        double demand = model.Demands(sizes).High.Sum();
        Amount = demand > 0 ? demand / (10 * sizes.Length) : 1;
        Money = typicalCost > 0 ? typicalCost / (100 * sizes.Length) : 1;
        double[] ratios = [1, .. model.Efficiency.Values];
        double overridden = model.Instance.Intervals.Sum(own => own.DemandHigh * model.Capacity[model.Instance.Index.Positions[own.Last]]);
        largest = 2 * (model.Demands([.. Enumerable.Range(0, model.Count)])
            .High.Sum() + overridden + demand) / Amount * ratios.Max() / ratios.Min();
        Made = [.. sizes.Select(size => Lp.AddVariable(0, largest, model.Unit[size] * Amount / Money))];
        Chosen = [.. sizes.Select(size => Lp.AddVariable(1, 1, model.Fixed[size] / Money))];
        Low = [.. sizes.Select(_ => Lp.AddVariable(0, largest, 0))];
        High = [.. sizes.Select(_ => Lp.AddVariable(0, largest, 0))];
        this.surplusLimits = surplusLimits ?? [.. sizes.Select(_ => Infinity)];
        isLacking = new bool[sizes.Length];
        dumped = [.. sizes.Select(_ => Lp.AddVariable(0, MostDumped, 0))];
        hasOwnRatios = [.. sizes.Select(by => model.Efficiency.Count > 0 && sizes.Any(size => model.Efficiency.ContainsKey((size, by))))];
        penalties = new List<(double, double)>[sizes.Length, 2];
        for (int k = 0; k < sizes.Length; k++)
        {
            penalties[k, 0] = model.Instance.Index.Stretches(sizes[k], PenaltySide.Surplus);
            penalties[k, 1] = model.Instance.Index.Stretches(sizes[k], PenaltySide.Shortage);
        }

        worst = Lp.AddVariable(0, DearestPenalty, 1);
        dumpRows = [.. dumped.Select(sum => Lp.AddRow(0, 0, (sum, -1)))];
        bool needsAll = hasOwnRatios.Contains(true) && (surplusLimits is null || sizes.Length <= MostSizesInFull);
        for (int lowSizes = 0; lowSizes <= sizes.Length && !stop.IsCancellationRequested; lowSizes += needsAll ? 1 : sizes.Length)
        {
            AddScenario(lowSizes);
        }
    }

    public LinearModel Lp { get; }

    /// <summary>The capacity in one unit of the LP's quantities.</summary>
    public double Amount { get; }

    /// <summary>The cost in one unit of the LP's objective.</summary>
    public double Money { get; }

    public int[] Made { get; }

    /// <summary>Whether each size is in the series: fixed at 1, until the caller frees it.</summary>
    public int[] Chosen { get; }

    public int[] Low { get; }

    public int[] High { get; }

    private double MostDumped => largest * (sizes.Length + 1);

    /// <summary>Ten thousand times the typical cost. A series that pays more is only known to do that.</summary>
    private double DearestPenalty => 1e6 * sizes.Length;

    /// <summary>
    /// The best quantities of a series and their cost, or <see langword="null"/> if it was stopped or the LP failed.
    /// </summary>
    public static (double Cost, double[] Quantities)? Solve(MinimaxModel model, int[] series, double typicalCost, CancellationToken stop)
    {
        (double[] low, double[] high) = model.Demands(series);
        using var built = new ScenarioLp(model, series, typicalCost, null, stop);
        foreach ((int k, int size) in series.Index())
        {
            built.Lp.SetVariableRange(built.Low[k], low[size] / built.Amount, low[size] / built.Amount);
            built.Lp.SetVariableRange(built.High[k], high[size] / built.Amount, high[size] / built.Amount);
        }

        return built.Solve(cost => 1e-10 * cost, stop) is { } least
            ? (least, [.. built.Made.Select(made => built.Lp.Value(made) * built.Amount)])
            : null;
    }

    /// <summary>Puts a size in the series, keeps it out, or with <see langword="null"/> leaves that open.</summary>
    public void Choose(int k, bool? isHeld)
    {
        isLacking[k] = isHeld == false;
        Lp.SetVariableRange(Chosen[k], isHeld == true ? 1 : 0, isLacking[k] ? 0 : 1);
        Lp.SetVariableRange(dumped[k], 0, isLacking[k] ? 0 : MostDumped);
    }

    /// <summary>A bound on the least cost, or <see langword="null"/> if the LP was stopped or failed.</summary>
    /// <param name="tolerance">By how much a scenario that is left out may exceed a cost.</param>
    /// <param name="stop">Abandons the LP.</param>
    public double? Solve(Func<double, double> tolerance, CancellationToken stop)
    {
        LinearStatus status;
        while ((status = Lp.Solve(stop: stop)) == LinearStatus.Optimal)
        {
            double cost = Math.Max(0, Lp.Bound * Money);
            if (FindViolated(tolerance(cost) / Money) is not [_, ..] violated)
            {
                return cost;
            }

            Array.ForEach(violated, AddScenario);
        }

        return status == LinearStatus.Infeasible ? DearestPenalty * Money : null;
    }

    public double MeanSurplus(int k) => Lp.Value(dumped[k]) / added.Count;

    public void Dispose() => Lp.Dispose();

    /// <summary>
    /// The worst of the scenarios that are worse than their neighbours. The LP starts afresh after any, so it takes several.
    /// </summary>
    private int[] FindViolated(double tolerance)
    {
        if (double.IsInfinity(tolerance) || added.Count > sizes.Length)
        {
            return [];
        }

        ScenarioPenalties.Size[] found = [.. sizes.Select((_, k) => new ScenarioPenalties.Size(
            Lp.Value(Made[k]), Lp.Value(Low[k]), Lp.Value(High[k]), Stretches(k, PenaltySide.Surplus),
            Stretches(k, PenaltySide.Shortage)))];
        double allowed = Lp.Value(worst) + tolerance;

        // A size with no demand makes the same scenario as the one before it.
        (int LowSizes, double Penalty)[] lacking = [.. Enumerable.Range(1, sizes.Length - 1)
            .Where(lowSizes => found[lowSizes - 1].High > 0)
            .Select(lowSizes => (lowSizes, added.Contains(lowSizes) ? 0 : ScenarioPenalties.Of(found, lowSizes)))];
        return [.. lacking
            .Where((own, index) => own.Penalty > allowed && own.Penalty >= lacking[Math.Max(index - 1, 0)].Penalty
                && (index + 1 == lacking.Length || own.Penalty > lacking[index + 1].Penalty))
            .OrderByDescending(own => own.Penalty).Take(added.Count).Select(own => own.LowSizes)];

        (double, double)[] Stretches(int k, PenaltySide side)
        {
            (double unit, double share) = (model.Capacity[sizes[k]] / Amount, Lp.Value(Chosen[k]));
            double last = side == PenaltySide.Shortage ? Infinity : isLacking[k] ? 0
                : double.IsFinite(surplusLimits[k]) ? surplusLimits[k] * share / Amount
                : Infinity;
            return [.. penalties[k, (int)side].Select(own =>
                (double.IsFinite(own.Width) ? own.Width * unit * share : last, own.Rate / unit / Money))];
        }
    }

    private void AddScenario(int lowSizes)
    {
        added.Add(lowSizes);
        int penaltyRow = Lp.AddRow(0, Infinity, (worst, 1));
        var balances = new int[sizes.Length];

        // What the chain gives each size is not negative: a size cannot pass on a shortage, nor units sent to it at their own ratio.
        var chain = new int[sizes.Length];
        for (int k = 0; k < sizes.Length; k++)
        {
            balances[k] = Lp.AddRow(0, 0, (k < lowSizes ? Low[k] : High[k], -1));
            int taken = Lp.AddVariable(0, largest, 0);
            Lp.Set(balances[k], taken, 1);
            chain[k] = Lp.AddRow(0, 0, (taken, -1), (Made[k], hasOwnRatios[k] ? 0 : 1));
            AddMiss(k, PenaltySide.Surplus, balances[k], penaltyRow).ForEach(surplus => Lp.Set(dumpRows[k], surplus, 1));
            AddMiss(k, PenaltySide.Shortage, balances[k], penaltyRow);
            if (k > 0)
            {
                int passed = Lp.AddVariable(0, largest, 0);
                Lp.Set(chain[k], passed, -1);
                Lp.Set(chain[k - 1], passed, 1);
            }

            int handedOut = hasOwnRatios[k] ? Lp.AddRow(0, 0, (Made[k], -1)) : -1;
            for (int to = 0; to <= k && hasOwnRatios[k]; to++)
            {
                int sent = Lp.AddVariable(0, largest, 0);
                Lp.Set(handedOut, sent, 1);
                Lp.Set(balances[to], sent, model.Efficiency.GetValueOrDefault((sizes[to], sizes[k]), 1));
            }
        }
    }

    private List<int> AddMiss(int k, PenaltySide side, int balanceRow, int penaltyRow)
    {
        var stretches = new List<int>();
        double unit = model.Capacity[sizes[k]] / Amount;
        foreach ((double width, double rate) in penalties[k, (int)side])
        {
            int miss = Lp.AddVariable(0, largest, 0);
            Lp.Set(balanceRow, miss, side == PenaltySide.Surplus ? -1 : 1);
            Lp.Set(penaltyRow, miss, -rate / unit / Money);
            stretches.Add(miss);
            double most = double.IsFinite(width) ? width * unit : side == PenaltySide.Surplus ? surplusLimits[k] / Amount : Infinity;
            if (double.IsFinite(most))
            {
                Lp.AddRow(-Infinity, 0, (miss, 1), (Chosen[k], -most));
            }
        }

        return stretches;
    }
}
