using Lineup.Lagrangian;
using Lineup.Linear.Cuts;
using Lineup.Linear.Simplex;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Blocks;

/// <summary>
/// A <see cref="BlockProgram"/> for branch and cut, on the items that a node has left. Only shares that the node's multipliers favour
/// start in the core, and other rows x ≤ y than theirs are added when they are broken.
/// </summary>
/// <remarks>
/// The simplex starts at the node's multipliers. Each row that shares enter is an equation, with a slack column if need be, and its price
/// is taken off the costs, which changes no plan's total. Each knapsack's solution is in the first basis.
/// </remarks>
internal sealed class BlockFormulation : Formulation
{
    private const double LeastViolation = 1e-5;

    /// <summary>A value below this is the simplex's rounding.</summary>
    private const double Noise = 1e-11;

    private readonly BlockModel model;
    private readonly BlockProgram source;
    private readonly Option[] options;

    /// <summary>The knapsacks that are left, each with its item's column and that of its first share.</summary>
    private readonly List<(BlockProgram.Knapsack Knapsack, int Item, int First)> knapsacks = [];
    private readonly List<int> itemOfShare = [];
    private readonly SparseLists rows = new();
    private readonly int firstColumn;

    /// <summary>By row, in money.</summary>
    private readonly double[] prices;

    /// <summary>By knapsack that is left: its share whose ratio is critical, or -1, and those that are better.</summary>
    private readonly List<(int Critical, List<int> Taken)> solutions = [];

    public BlockFormulation(BlockModel model, OptionNode node, CancellationToken stop)
    {
        this.model = model;
        source = model.Program;
        options = Array.FindAll(node.Options, option => option.Item < model.Columns);
        Scale = Math.ScaleB(model.Unit, Math.ILogB(Math.Max(Math.Abs(node.Bound), 1e-3) / Math.Max(1, source.Rows.Length)));
        prices = new double[source.Rows.Length];
        model.Priced.ToPrices(node.Multipliers, prices);
        prices = [.. prices.Select((price, row) => model.IsOnItems[row] ? 0 : price)];
        Constant = source.Constant + model.Priced.Paid(prices);
        rows.Reset(source.Rows.Length);
        foreach (Option option in options)
        {
            int column = AddColumn(option.Forced ? 1 : 0, 1, source.Items[option.Item].Cost, true, true, source.EntriesOfItem(option.Item));
            Choices.AddRange(option.Forced ? [] : [column]);
        }

        AddShares(stop);
        firstColumn = Program.Columns;
        for (int column = 0; column < source.Columns.Length; column++)
        {
            (double high, double cost, bool isWhole) = source.Columns[column];
            AddColumn(0, high, cost, isWhole, true, source.EntriesOfColumn(column));
        }

        BlockProgram.Row[] sides = [.. Enumerable.Range(0, prices.Length).Select(AddSlack)];
        int[] keys = Choices.Count == 0 ? ChooseKeys() : [];
        Program.AddToCore([.. keys.Where(key => key >= 0)]);
        foreach ((int row, (double low, double high)) in sides.Index())
        {
            Program.AddRow(low, high, rows[row]);
            Crash.AddRange(row < keys.Length && keys[row] >= 0 ? [(row, keys[row])] : []);
        }

        for (int knapsack = 0; knapsack < knapsacks.Count; knapsack++)
        {
            AddLoads(knapsacks[knapsack], Choices.Count == 0 ? -1 : solutions[knapsack].Critical);
        }

        FirstCuts.AddRange(
            from own in knapsacks.Zip(solutions)
            where !options[own.First.Item].Forced
            from share in own.Second.Taken
            select (Link(share, own.First.Item), share));
        AddCounts();
        WorkClock.Add(120L * Program.Variables);
    }

    public override void Separate(ReadOnlySpan<double> values, List<Cut> cuts)
    {
        foreach ((BlockProgram.Knapsack knapsack, int item, int first) in knapsacks)
        {
            for (int share = first; share < first + knapsack.End - knapsack.First && values[item] is > 0 and < 1 - LeastViolation; share++)
            {
                if (values[share] > values[item] + LeastViolation)
                {
                    cuts.Add(Link(share, item));
                }
            }
        }
    }

    public override Entry? VariableBoundOf(int column) =>
        column >= options.Length && column < firstColumn ? new Entry(itemOfShare[column - options.Length], 1) : null;

    public override void Offer(ReadOnlySpan<double> values, Incumbent best, CancellationToken stop)
    {
        (List<int> items, List<Entry> shares, List<Entry> columns) = ([], [], []);
        for (int column = 0; column < options.Length; column++)
        {
            items.AddRange(values[column] > 0.5 ? [options[column].Item] : []);
        }

        foreach ((BlockProgram.Knapsack knapsack, int item, int first) in knapsacks)
        {
            for (int share = knapsack.First; share < knapsack.End && values[item] > 0.5; share++)
            {
                Note(shares, share, first + share - knapsack.First, values);
            }
        }

        for (int column = 0; column < source.Columns.Length; column++)
        {
            Note(columns, column, firstColumn + column, values);
        }

        var solution = new BlockSolution([.. items], [.. shares.OrderBy(share => share.Index)], [.. columns]);
        if (source.CostOf(solution) is var cost && cost < best.Cost && solution.Meets(source))
        {
            best.Offer(cost, () => Bytes.Write(solution.Write));
        }

        void Note(List<Entry> list, int index, int column, ReadOnlySpan<double> all)
        {
            double value = Program.IsWhole[column] ? Math.Round(all[column]) : all[column];
            list.AddRange(value > Noise ? [new Entry(index, value)] : []);
        }
    }

    public override double[] ValuesIn(byte[] plan)
    {
        var solution = BlockSolution.Read(Bytes.Read(plan));
        HashSet<int> open = [.. solution.Items];
        var values = new double[Program.Columns];
        foreach ((int column, Option option) in options.Index())
        {
            values[column] = open.Contains(option.Item) ? 1 : 0;
        }

        Dictionary<int, int> shifts = knapsacks.Where(own => own.Knapsack.End > own.Knapsack.First)
            .ToDictionary(own => own.Knapsack.First, own => own.First - own.Knapsack.First);
        foreach ((int share, double value) in solution.Shares)
        {
            if (shifts.TryGetValue(source.Knapsacks[source.Shares[share].Knapsack].First, out int shift))
            {
                values[share + shift] = value;
            }
        }

        Array.ForEach(solution.Columns, column => values[firstColumn + column.Index] = column.Value);
        return values;
    }

    private static Cut Link(int share, int item) => new([new Entry(item, 1), new Entry(share, -1)], 0);

    /// <summary>Makes a row that has a price an equation, and gives its sides.</summary>
    private BlockProgram.Row AddSlack(int row)
    {
        (double low, double high) = source.Rows[row];
        if (prices[row] == 0 || low == high)
        {
            return source.Rows[row];
        }

        (double side, int sign) = prices[row] > 0 ? (low, -1) : (high, 1);
        double reach = Math.Abs(side);
        foreach ((int column, double value) in rows[row])
        {
            reach += Math.Abs(value) * Program.High[column];
        }

        double unit = Math.ScaleB(1, Math.ILogB(rows[row].ToArray().Select(term => Math.Abs(term.Value)).Append(1e-100).Max()));
        AddColumn(0, Math.Min(high - low, reach) / unit, 0, false, true, [new Entry(row, sign * unit)]);
        return new BlockProgram.Row(side, side);
    }

    private int AddColumn(double low, double high, double cost, bool isWhole, bool isCore, ReadOnlySpan<Entry> entries)
    {
        int column =
            Program.AddColumn(low, high, Math.Min(ItemValuer.ReducedCost(cost, entries, prices) / Scale, LargestCost), isWhole, isCore);
        foreach ((int row, double value) in entries)
        {
            rows.Append(row, column, value);
        }

        return column;
    }

    private void AddShares(CancellationToken stop)
    {
        var valuer = new ItemValuer(source);
        foreach ((int item, Option option) in options.Index())
        {
            stop.ThrowIfCancellationRequested();
            foreach (BlockProgram.Knapsack knapsack in model.Knapsacks[option.Item])
            {
                knapsacks.Add((knapsack, item, Program.Columns));
                double ratio = valuer.Solve(knapsack, prices).Ratio;
                (int critical, List<int> taken) = (-1, []);
                for (int share = knapsack.First; share < knapsack.End; share++)
                {
                    (double cost, double weight, _, bool isWhole) = source.Shares[share];
                    ReadOnlySpan<Entry> entries = source.EntriesOfShare(share);
                    double margin = entries.IsEmpty ? 0 : 0.03 * Math.Abs(entries[0].Value * prices[entries[0].Index]);
                    double reduced = valuer.Costs[share - knapsack.First] - (ratio * weight);
                    bool isCritical = ratio != 0 && critical < 0 && Math.Abs(reduced) <= 1e-12 * Math.Abs(ratio * weight);
                    int column = AddColumn(0, 1, cost, isWhole, isCritical || reduced < (option.Weight > 0.01f ? margin : 0), entries);
                    critical = isCritical ? column : critical;
                    if (reduced < 0 && !isCritical)
                    {
                        taken.Add(column);
                    }

                    itemOfShare.Add(item);
                    if (isWhole)
                    {
                        Assignments.Add(column);
                    }
                }

                solutions.Add((critical, taken));
            }
        }
    }

    /// <summary>
    /// By row: its cheapest column, where a balance's key sets the price that an order's shares pay. It is dual feasible.
    /// </summary>
    private int[] ChooseKeys()
    {
        int[] keys = [.. Enumerable.Repeat(-1, source.Rows.Length)];
        double[] costs = Program.Cost[..Program.Columns];
        foreach (int row in Enumerable.Range(0, keys.Length).Where(model.Priced.IsKey).OrderBy(model.Priced.IsOrder))
        {
            double least = double.PositiveInfinity;
            foreach ((int column, double value) in rows[row])
            {
                (least, keys[row]) = value > 0 && costs[column] / value < least ? (costs[column] / value, column) : (least, keys[row]);
            }

            foreach ((int column, double value) in keys[row] < 0 ? [] : rows[row])
            {
                costs[column] -= least * value;
            }
        }

        return keys;
    }

    /// <summary>
    /// The ends of a knapsack's load. One with no upper end, or with shares of no weight, still ties its shares to its item.
    /// </summary>
    private void AddLoads((BlockProgram.Knapsack Knapsack, int Item, int First) own, int critical)
    {
        (BlockProgram.Knapsack knapsack, int item, int first) = own;
        var terms = new Entry[knapsack.End - knapsack.First + 1];
        bool hasWeights = true;
        for (int index = 1; index < terms.Length; index++)
        {
            terms[index] = new Entry(first + index - 1, source.Shares[knapsack.First + index - 1].Weight);
            hasWeights &= terms[index].Value > 0;
        }

        bool binds = knapsack.Most < source.WeightOf(knapsack);
        if (binds)
        {
            terms[0] = new Entry(item, -knapsack.Most);
            int row = Program.AddRow(double.NegativeInfinity, 0, terms);
            Crash.AddRange(critical >= 0 && Program.Cost[critical] < 0 ? [(row, critical)] : []);
        }

        if (knapsack.Least > 0)
        {
            terms[0] = new Entry(item, -knapsack.Least);
            int row = Program.AddRow(0, double.PositiveInfinity, terms);
            Crash.AddRange(critical >= 0 && Program.Cost[critical] > 0 ? [(row, critical)] : []);
        }

        if (!options[item].Forced && !(binds && hasWeights))
        {
            Program.AddRow(double.NegativeInfinity, 0,
                [new Entry(item, 1 - terms.Length), .. terms[1..].Select(term => term with { Value = 1 })]);
        }
    }

    /// <summary>The covers, and sums of items to branch on. A branch on a sum is not undone by a like item.</summary>
    private void AddCounts()
    {
        Entry[] counted = Ones(item => source.Items[item].IsCounted);
        if (source.MostItems < counted.Length)
        {
            Program.AddRow(0, source.MostItems.Value, counted);
        }

        if (Choices.Count == 0)
        {
            return;
        }

        foreach (ItemCover cover in model.Covers)
        {
            Entry[] terms = [.. options.Select((option, column) => new Entry(column, cover.Capacities[option.Item]))];
            Program.AddRow(cover.Need, double.PositiveInfinity, Array.FindAll(terms, term => term.Value > 0));
        }

        var seen = new HashSet<int>();
        IEnumerable<Entry[]> groups = Enumerable.Range(0, source.Rows.Length).Where(row => model.IsOnItems[row])
            .Select(row => rows[row].ToArray())
            .Where(terms =>
                Array.TrueForAll(terms, term => term.Value == 1 && !seen.Contains(term.Index)) && terms.All(term => seen.Add(term.Index)));
        foreach (Entry[] sum in groups.Append(counted).Append(Ones(item => !source.Items[item].IsCounted))
            .Concat(model.Families.Select(family => Ones(family.Contains))).Where(sum => sum.Length > 1)
            .DistinctBy(sum => string.Join(' ', sum.Select(term => term.Index))))
        {
            Choices.Add(Program.Columns + Program.AddRow(0, sum.Length, sum));
        }

        Entry[] Ones(Func<int, bool> isIn) => [.. options.Index().Where(own => isIn(own.Item.Item)).Select(own => new Entry(own.Index, 1))];
    }
}
