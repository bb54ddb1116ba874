using System.Runtime.Intrinsics;

namespace Lineup.Fleet.SingleSource;

/// <summary>One of the two states of a product: developed, or with no more than its stock.</summary>
/// <param name="Cost">Of its development.</param>
/// <param name="Spend">What that takes from the budget, in that row's terms.</param>
/// <param name="Curve">The cost of its units.</param>
internal sealed record ProductState(double Cost, double Spend, UnitCurve Curve);

/// <summary>
/// A fleet of one period whose jobs go whole to one product, with costs in <see cref="Unit"/>. Its rows are the jobs, one for each
/// product (see <see cref="CoverKnapsack"/>), the budget and the emission cap. Leaving a job undone is a pair too, of <see cref="Unmet"/>.
/// </summary>
internal sealed class SingleSourceModel
{
    /// <summary>The kinds of option: a date of development, with the number of periods for never.</summary>
    public const int Developed = 0;
    public const int Undeveloped = 1;

    /// <summary>The lanes of a usage, which is what a decision takes of the side rows, and of their prices.</summary>
    public const int BudgetLane = 0;
    public const int EmissionLane = 1;
    public const int CountLane = 2;

    private readonly FleetIndex index;
    private readonly ProductState?[] states;
    private readonly int[] firstOfJob;
    private readonly int[] pairsByJob;

    public SingleSourceModel(FleetInstance instance)
    {
        Instance = instance;
        index = instance.Index;
        TaskCapability[] pairs =
        [
            .. index.Pairs,
            .. index.Tasks.Select((task, job) => new TaskCapability(Unmet, job, 0, task.UnmetCost, 0))
                .Where(pair => double.IsFinite(pair.Cost)),
        ];
        FirstPair = [.. index.FirstPair, pairs.Length];
        Product = Array.ConvertAll(pairs, pair => pair.Product);
        Job = Array.ConvertAll(pairs, pair => pair.Task);
        Units = Array.ConvertAll(pairs, pair => pair.Units);
        (firstOfJob, pairsByJob) = ListByJob();
        Unit = Math.ScaleB(1, Math.Max(-900, Math.ILogB(TypicalCost(pairs) is > 0 and var typical ? typical : 1)));
        Cost = Array.ConvertAll(pairs, pair => pair.Cost / Unit);
        (double budgetScale, double budget) = LimitOf(index.Budgets[0]);
        (double emissionScale, double cap) = LimitOf(index.EmissionCaps[0]);
        Limits = Vector256.Create(budget, cap, index.MaxProducts, 0);
        Emissions = Array.ConvertAll(pairs, pair => pair.Emissions * emissionScale);
        states = new ProductState?[2 * Products];
        for (int product = 0; product < Products; product++)
        {
            AddStates(product, budgetScale);
        }

        LeastCost = Constant;
        for (int job = 0; job < Jobs; job++)
        {
            double least = double.PositiveInfinity;
            foreach (int pair in PairsOf(job))
            {
                least = Math.Min(least, Cost[pair]);
            }

            LeastCost += least;
        }

        IsSearchable &= Jobs > 0 && LeastCost is >= 0 and < double.PositiveInfinity;
    }

    public FleetInstance Instance { get; }

    /// <summary>
    /// Whether the search can take it: no plan can cost less than 0, no batch pays for itself, and no budget leaves a choice between
    /// keeping a unit and building a cheaper one.
    /// </summary>
    public bool IsSearchable { get; private set; } = true;

    public int Products => index.Products;

    public int Unmet => index.Products;

    public int Jobs => index.Tasks.Length;

    /// <summary>The rows of the jobs and the products, which columns cover.</summary>
    public int CoverRows => Jobs + Products;

    public int BudgetRow => CoverRows;

    public int EmissionRow => CoverRows + 1;

    public int Rows => CoverRows + 2;

    /// <summary>The money that a cost of 1 stands for: a power of two.</summary>
    public double Unit { get; }

    /// <summary>The cost of the stock, with each lot sold at once or kept, whichever is cheaper.</summary>
    public double Constant { get; private set; }

    /// <summary>No plan costs less.</summary>
    public double LeastCost { get; }

    /// <summary>By lane. Where there is no budget or cap, that row's limit and all of its usages are 0.</summary>
    public Vector256<double> Limits { get; }

    /// <summary>By product, <see cref="Unmet"/> included, with one more entry for the end.</summary>
    public int[] FirstPair { get; }

    /// <summary>By pair.</summary>
    public int[] Product { get; }

    /// <inheritdoc cref="Product"/>
    public int[] Job { get; }

    /// <inheritdoc cref="Product"/>
    public double[] Units { get; }

    /// <inheritdoc cref="Product"/>
    public double[] Cost { get; }

    /// <summary>By pair, in the terms of the cap's row.</summary>
    public double[] Emissions { get; }

    public IEnumerable<ProductState> States => states.OfType<ProductState>();

    public int RowOf(int product) => Jobs + product;

    public ReadOnlySpan<int> PairsOf(int job) => pairsByJob.AsSpan(firstOfJob[job]..firstOfJob[job + 1]);

    /// <summary>Whether some best plan may have a product in this state.</summary>
    public bool HasState(int product, int kind) => states[(2 * product) + kind] is not null;

    public ProductState StateOf(int product, int kind) => states[(2 * product) + kind]!;

    /// <summary>What a product takes of the side rows, for a load and the emissions of its jobs.</summary>
    public Vector256<double> Usage(int product, int kind, double load, double emissions)
    {
        ProductState state = StateOf(product, kind);
        return Vector256.Create(state.Spend + state.Curve.Spend(load), emissions, kind == Developed ? 1 : 0, 0);
    }

    /// <summary>Whether a product works without being developed.</summary>
    public bool HasStock(int product) => Array.Exists(index.Lives[product].Stock, lot => index.Lives[product].LastSaleOfStock(lot.Age) > 0);

    /// <summary>What keeping a unit of a lot for the period costs more than selling it at once.</summary>
    public static double KeepingCost(UnitLife life, int age) => life.HoldingCostOfStock(age, 1) - life.HoldingCostOfStock(age, 0);

    private (int[] First, int[] Pairs) ListByJob()
    {
        var first = new int[Jobs + 1];
        foreach (int job in Job)
        {
            first[job + 1]++;
        }

        for (int job = 0; job < Jobs; job++)
        {
            first[job + 1] += first[job];
        }

        int[] next = [.. first];
        var pairs = new int[Job.Length];
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            pairs[next[Job[pair]]++] = pair;
        }

        return (first, pairs);
    }

    /// <summary>Each job by its cheapest product, as if that were developed for it alone.</summary>
    private double TypicalCost(TaskCapability[] pairs)
    {
        var least = new double[Jobs];
        Array.Fill(least, double.PositiveInfinity);
        foreach (TaskCapability pair in pairs)
        {
            SlotTerms terms = pair.Product == Unmet ? default : index.Terms[pair.Product];
            double development = double.IsFinite(terms.DevelopmentCost) ? terms.DevelopmentCost : 0;
            least[pair.Task] = Math.Min(least[pair.Task], pair.Cost + development + (terms.UnitCost * pair.Units));
        }

        return least.Where(double.IsFinite).Sum();
    }

    /// <summary>
    /// A limit's row is scaled to √jobs, so that its multiplier is of a size with theirs.
    /// </summary>
    private (double Scale, double Limit) LimitOf(double limit)
    {
        if (!double.IsFinite(limit))
        {
            return (0, 0);
        }

        double scale = Math.Sqrt(Jobs) / (limit > 0 ? limit : 1);
        return (scale, scale * limit * (1 + Rounding.Solved));
    }

    private void AddStates(int product, double budgetScale)
    {
        UnitLife life = index.Lives[product];
        SlotTerms terms = index.Terms[product];
        List<UnitPiece> stock = StockOf(life);
        double need = 0;
        bool wholeLoads = true;
        foreach (double units in Units.AsSpan(FirstPair[product]..FirstPair[product + 1]))
        {
            need += units;
            wholeLoads &= double.IsInteger(units);
        }

        double rate = (terms.UnitCost + life.HoldingCost(0, 1)) / Unit;
        var batch = new UnitPiece(Math.Min(terms.Limit, Math.Ceiling(need)), rate, terms.UnitCost * budgetScale, null);
        IsSearchable &= terms.Limit == 0 || (rate >= 0 && (batch.Spend == 0 || stock.TrueForAll(lot => lot.Rate <= rate)));
        bool mayDevelop = double.IsFinite(terms.DevelopmentCost) && (batch.Amount > 0 || index.Required[product]);
        if (mayDevelop)
        {
            states[2 * product] =
                new ProductState(terms.DevelopmentCost / Unit, terms.DevelopmentCost * budgetScale, CurveOf([.. stock, batch]));
        }

        bool isFree = mayDevelop && terms.DevelopmentCost == 0 && index.MaxProducts == Products;
        if (!index.Required[product] && !isFree)
        {
            states[(2 * product) + Undeveloped] = new ProductState(0, 0, CurveOf(stock));
        }

        UnitCurve CurveOf(List<UnitPiece> pieces) =>
            new([.. pieces.Where(piece => piece.Amount > 0).OrderBy(piece => piece.Rate)], index.WholeUnits, wholeLoads);
    }

    private List<UnitPiece> StockOf(UnitLife life)
    {
        var pieces = new List<UnitPiece>();
        foreach ((int age, double quantity) in life.Stock)
        {
            Constant += quantity * life.HoldingCostOfStock(age, 0) / Unit;
            if (life.LastSaleOfStock(age) > 0)
            {
                double rate = KeepingCost(life, age) / Unit;
                Constant += quantity * Math.Min(0, rate);
                pieces.Add(new UnitPiece(quantity, Math.Max(0, rate), 0, age));
            }
        }

        return pieces;
    }
}
