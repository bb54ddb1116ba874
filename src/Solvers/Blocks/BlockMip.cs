using Lineup.Linear.Engines;
using Lineup.Linear.Simplex;
using Lineup.Work;

namespace Lineup.Blocks;

/// <summary>A <see cref="BlockProgram"/> in HiGHS, with a row x ≤ y for each share: the cross-check of <c>--method mip</c>.</summary>
internal sealed class BlockMip
{
    /// <summary>A value below this is the engine's rounding.</summary>
    private const double Negligible = 1e-11;

    /// <summary>Tighter than the checkers, which forgive a millionth.</summary>
    private const string Tolerances = "mip_feasibility_tolerance=1e-8\nprimal_feasibility_tolerance=1e-8\nmip_abs_gap=0";

    private readonly BlockProgram program;
    private readonly LinearModel mip;
    private readonly int firstShare;
    private readonly int firstColumn;

    /// <summary>States the program in an empty model, less its constant cost.</summary>
    public BlockMip(BlockProgram program, LinearModel mip)
    {
        this.program = program;
        this.mip = mip;
        firstShare = program.Items.Length;
        firstColumn = firstShare + program.Shares.Length;
        foreach ((double low, double high) in program.Rows)
        {
            mip.AddRow(low, high);
        }

        AddItems();
        foreach (BlockProgram.Knapsack knapsack in program.Knapsacks)
        {
            AddShares(knapsack);
        }

        for (int column = 0; column < program.Columns.Length; column++)
        {
            (double high, double cost, bool isWhole) = program.Columns[column];
            AddVariable(0, high, cost, isWhole, program.EntriesOfColumn(column));
        }
    }

    /// <summary>The outcome's plan is a <see cref="BlockSolution"/>.</summary>
    public static Outcome Solve(BlockProgram program, double gap, CancellationToken stop, string settings = "") =>
        MipMethod.Solve(TypicalCost(program), gap, scaling =>
        {
            using var mip = new LinearModel(Engine.Highs, scaling) { Settings = $"{Tolerances}\n{settings}".TrimEnd() };
            return new BlockMip(program, mip).Solve(gap, stop);
        }, stop);

    /// <summary>A guess at what a good plan costs: a middling item, and a middling share for each row.</summary>
    private static double TypicalCost(BlockProgram program)
    {
        double guess = Median(program.Items.ToArray().Select(item => item.Cost))
            + (program.Rows.Length * Median(program.Shares.ToArray().Select(share => share.Cost)) / 4);
        return guess > 0 ? guess : Math.Max(1, Median(program.Columns.ToArray().Select(column => column.Cost)));

        static double Median(IEnumerable<double> costs) =>
            costs.Where(cost => cost > 0).Order().ToArray() is [_, ..] sorted ? sorted[sorted.Length / 2] : 0;
    }

    private Outcome Solve(double gap, CancellationToken stop)
    {
        LinearStatus status = mip.Solve(0.5 * gap, stop: stop);
        if (status is LinearStatus.Infeasible or LinearStatus.Unknown)
        {
            return new Outcome("mip") { IsInfeasible = status == LinearStatus.Infeasible };
        }

        int[] items = [.. Enumerable.Range(0, firstShare).Where(item => mip.Value(item) > 0.5)];
        var solution = new BlockSolution(
            items,
            Nonzeros(program.Shares.Length, share => mip.Value(program.Knapsacks[program.Shares[share].Knapsack].Item) < 0.5 ? 0
                : ValueOf(firstShare + share, program.Shares[share].IsWhole)),
            Nonzeros(program.Columns.Length, column => ValueOf(firstColumn + column, program.Columns[column].IsWhole)));
        double bound = program.Constant + Math.Max(0, mip.Bound);
        return new Outcome("mip") { Plan = solution, Objective = program.CostOf(solution), Bound = bound };

        static Entry[] Nonzeros(int count, Func<int, double> value) =>
            [.. Enumerable.Range(0, count).Select(index => new Entry(index, value(index))).Where(entry => entry.Value > Negligible)];
    }

    private double ValueOf(int variable, bool isWhole) => isWhole ? Math.Round(mip.Value(variable)) : mip.Value(variable);

    private void AddItems()
    {
        int count = mip.AddRow(0, program.MostItems ?? double.PositiveInfinity);
        for (int item = 0; item < firstShare; item++)
        {
            (double cost, bool isRequired, bool isCounted) = program.Items[item];
            mip.Set(count, AddVariable(isRequired ? 1 : 0, 1, cost, true, program.EntriesOfItem(item)), isCounted ? 1 : 0);
        }
    }

    private void AddShares(BlockProgram.Knapsack knapsack)
    {
        var load = new List<(int, double)>();
        for (int share = knapsack.First; share < knapsack.End; share++)
        {
            (double cost, double weight, _, bool isWhole) = program.Shares[share];
            int variable = AddVariable(0, 1, cost, isWhole, program.EntriesOfShare(share));
            mip.AddRow(double.NegativeInfinity, 0, (variable, 1), (knapsack.Item, -1));
            load.Add((variable, weight));
        }

        if (double.IsFinite(knapsack.Most))
        {
            mip.AddRow(double.NegativeInfinity, 0, [(knapsack.Item, -knapsack.Most), .. load]);
        }

        if (knapsack.Least > 0)
        {
            mip.AddRow(0, double.PositiveInfinity, [(knapsack.Item, -knapsack.Least), .. load]);
        }
    }

    private int AddVariable(double low, double high, double cost, bool isWhole, ReadOnlySpan<Entry> entries)
    {
        int variable = mip.AddVariable(low, high, cost, isWhole);
        foreach ((int row, double value) in entries)
        {
            mip.Set(row, variable, value);
        }

        return variable;
    }
}
