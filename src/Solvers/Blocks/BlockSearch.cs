using Lineup.Lagrangian;
using Lineup.Linear.Cuts;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Blocks;

/// <summary>A <see cref="BlockProgram"/> for Lagrangian branch and bound on its items.</summary>
internal sealed class BlockSearch(BlockModel model) : LagrangianProblem
{
    /// <summary>The most shares with which balances go to branch and cut.</summary>
    private const int MostShares = 200_000;
    private const int FewShares = 20_000;

    private readonly BlockProgram program = model.Program;

    public override double Unit => model.Unit;

    public override double Ceiling => model.Ceiling;

    public override bool HasSlowLeaves => true;

    public override bool HasWideGaps => true;

    public override int[][] Families => model.Families;

    public override double StepSecondsPerItem => 1e-9 * program.Shares.Length / Math.Max(1, program.Items.Length);

    /// <summary>Whether its LP is so small that branch and cut may be the faster.</summary>
    public bool IsSmall => program.Shares.Length <= FewShares;

    public override OptionNode Presolve(SearchContext context)
    {
        int most = program.MostItems ?? program.Items.Length;
        bool isLimited = most < program.Items.ToArray().Count(item => item.IsCounted);
        var options = new List<Option>();
        for (int item = 0; item < program.Items.Length; item++)
        {
            (double cost, bool isRequired, bool isCounted) = program.Items[item];
            bool isFree = cost == 0 && !(isLimited && isCounted) && program.EntriesOfItem(item).IsEmpty
                && Array.TrueForAll(model.Knapsacks[item], knapsack => knapsack.Least <= 0);
            bool canOpen = Array.TrueForAll(
                model.Knapsacks[item],
                knapsack => knapsack.Least <= Math.Min(knapsack.Most, program.WeightOf(knapsack)) * (1 + Rounding.Solved));
            options.AddRange(canOpen || isRequired
                ? [new Option(item, 0, isRequired || isFree ? 1 : 0, isRequired || isFree, isCounted)]
                : []);
        }

        options.Add(new Option(model.Columns, 0, 1, Forced: true, Counted: false));
        return new OptionNode
        {
            Options = [.. options],
            Multipliers = [.. model.Priced.First, .. new float[Floats.Padded(model.Multipliers) - model.Priced.First.Length]],
            Most = most,
            Bound = program.Constant / Unit,
        };
    }

    public override Relaxation CreateRelaxation() => new BlockRelaxation(model);

    public override SearchMethod CreateSearch(bool rootOnly, IFanOut fanOut) =>
        new SearchMethod<OptionNode>(_ => new LagrangianNodes(this, new BlockCompletion(model), rootOnly)) { FanOut = fanOut };

    /// <summary>The relaxation takes whole shares as split, and its steps are slow to settle balances, and do not move held rows.</summary>
    public override bool PrefersCuts(OptionNode root) =>
        (model.HasWholeShares && !HasSmallOrders(root)) || model.Priced.HasHeldRows
            || (program.Shares.Length <= MostShares && model.Priced.HasBalances);

    /// <summary>Whether the open items have so many orders each that splitting a few of those changes little.</summary>
    private bool HasSmallOrders(OptionNode root) => program.Shares.Length > FewShares
        && Enumerable.Range(0, program.Rows.Length).Count(model.Priced.IsOrder) > 20 * root.Options.Sum(option => option.Weight);

    public override Formulation Formulate(OptionNode root, double slack, CancellationToken stop) => new BlockFormulation(model, root, stop);

    public override object ReadPlan(byte[] plan) => BlockSolution.Read(Bytes.Read(plan));

    public override IReadOnlyList<string> WhyNoPlan(CancellationToken stop) => [];
}
