using System.Runtime.InteropServices;
using Lineup.Blocks;
using Lineup.Linear.Simplex;

namespace Lineup.Scenarios;

/// <summary>
/// The scenarios' programs as one. A committed item is one choice with the knapsacks of every scenario, so with prices on all rows it is
/// still one subproblem. A mean weighs each scenario's costs. A greatest is a column z of its own, with the linking rows
/// <c>factor·cost + offset ≤ z</c>, whose prices are the weights of the scenarios. <see cref="Pools"/> holds the demands that they share.
/// </summary>
internal sealed class JointProgram
{
    /// <summary>Each takes about 50 bytes here, and as much again in a solver.</summary>
    private const long MostShares = 20_000_000;

    /// <summary>Past this many, a scenario's program is stated again when a plan is read, and not kept.</summary>
    private const long MostSharesKept = 4_000_000;

    /// <summary>About what z comes to.</summary>
    private const double WorstUnits = 1024;

    private readonly Joint joint;
    private readonly Func<int, CancellationToken, Statement> state;
    private readonly List<Part> parts = [];
    private readonly List<Item> items = [];
    private readonly Dictionary<string, int> named = [];
    private readonly Pools pools = new();
    private readonly List<Entry> entries = [];

    /// <summary>The money that z counts as 1.</summary>
    private readonly double unit;
    private double ceiling;
    private long stated;

    private JointProgram(Joint joint, Func<int, CancellationToken, Statement> state)
    {
        this.joint = joint;
        this.state = state;
        unit = Math.ScaleB(1, Math.ILogB(joint.Magnitude / WorstUnits));
    }

    public BlockProgram Program { get; } = new();

    /// <summary>The joint program, unless it would be too large.</summary>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public static JointProgram? Of(Joint joint, Func<int, CancellationToken, Statement> state, CancellationToken stop)
    {
        var joined = new JointProgram(joint, state);
        for (int row = 0; row < joint.Futures.Count; row++)
        {
            stop.ThrowIfCancellationRequested();
            try
            {
                joined.Add(state(row, stop));
            }
            catch (InvalidInputException refusal) when (refusal.IsTooLarge)
            {
                return null;
            }

            if (((long)joined.Program.Shares.Length * joint.Futures.Count / joined.parts.Count) + joined.pools.Size > MostShares)
            {
                return null;
            }
        }

        joined.Finish();
        return joined;
    }

    /// <summary>Each scenario's plan. It costs no more than its part of the solution.</summary>
    public IEnumerable<object> PlansOf(BlockSolution solution)
    {
        HashSet<int> open = [.. solution.Items];
        ILookup<int, Entry> shares = ByPart(solution.Shares, [.. parts.SelectMany((part, row) => part.Shares.Select(own => (row, own)))]);
        ILookup<int, Entry> columns =
            ByPart(solution.Columns, [.. parts.SelectMany((part, row) => part.Columns.Select(own => (row, own)))]);
        foreach ((int row, Part part) in parts.Index())
        {
            Statement statement = part.Kept ?? state(row, CancellationToken.None);
            int[] chosen = [.. Enumerable.Range(0, part.Items.Length).Where(item => open.Contains(part.Items[item]))];
            (Entry[] served, Entry[] unmet) = new FreeRows(statement.Program).Cheapest(chosen);
            yield return statement.ToPlan(new BlockSolution(chosen, [.. shares[row], .. served], [.. columns[row], .. unmet]));
        }

        static ILookup<int, Entry> ByPart(Entry[] values, (int Part, int Own)[] origins) => values
            .Where(value => value.Index < origins.Length)
            .ToLookup(value => origins[value.Index].Part, value => value with { Index = origins[value.Index].Own });
    }

    private void Add(Statement statement)
    {
        BlockProgram own = statement.Program;
        var free = new FreeRows(own);
        double factor = joint.Aggregate.Factors[parts.Count];
        double constant = joint.Aggregate.Term(own.Constant, parts.Count)!.Value;
        int[] rows = new int[own.Rows.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = free.Has(row) ? -1 : Program.AddRow(own.Rows[row].Low, own.Rows[row].High);
        }

        int costRow = joint.Aggregate.IsSum ? -1 : Program.AddRow(double.NegativeInfinity, -constant / unit);
        stated += own.Shares.Length;
        var part = new Part(ItemsOf(statement), costRow, stated <= MostSharesKept ? statement : null);
        parts.Add(part);
        Program.Constant += costRow < 0 ? constant : 0;
        Program.MostItems = ((int?[])[Program.MostItems, own.MostItems]).Min();
        double total = constant;
        for (int number = 0; number < own.Items.Length; number++)
        {
            Item item = items[part.Items[number]];
            item.Cost += Restate(own.Items[number].Cost, own.EntriesOfItem(number));
            item.Entries.AddRange(entries);
            item.IsRequired |= own.Items[number].IsRequired;
        }

        foreach (BlockProgram.Knapsack knapsack in own.Knapsacks)
        {
            int[] kept = [.. Enumerable.Range(knapsack.First, knapsack.End - knapsack.First).Where(share => !free.HasShare(share))];
            if (kept.Length > 0 || knapsack.Least > 0)
            {
                Program.AddKnapsack(part.Items[knapsack.Item], knapsack.Least, knapsack.Most);
            }

            foreach (int share in kept)
            {
                (double cost, double weight, _, bool isWhole) = own.Shares[share];
                Program.AddShare(Restate(cost, own.EntriesOfShare(share)), weight, isWhole, CollectionsMarshal.AsSpan(entries));
                part.Shares.Add(share);
            }
        }

        foreach (int column in Enumerable.Range(0, own.Columns.Length).Where(column => !free.HasColumn(column)))
        {
            (double high, double cost, bool isWhole) = own.Columns[column];
            Program.AddColumn(high, Restate(cost, own.EntriesOfColumn(column), high), isWhole, CollectionsMarshal.AsSpan(entries));
            part.Columns.Add(column);
        }

        foreach (Way[] ways in free.Rankings())
        {
            total += factor * ways[^1].Cost;
            pools.Add(ways, part.Items, costRow, costRow < 0 ? factor : factor / unit);
        }

        ceiling = Math.Max(ceiling, total);

        // Puts a variable's entries in the joint rows, and gives its joint cost.
        double Restate(double cost, ReadOnlySpan<Entry> given, double high = 1)
        {
            total += factor * cost * high;
            entries.Clear();
            foreach (Entry entry in given)
            {
                entries.Add(entry with { Index = rows[entry.Index] });
            }

            if (costRow >= 0 && cost > 0)
            {
                entries.Add(new Entry(costRow, factor * cost / unit));
            }

            return costRow < 0 ? factor * cost : 0;
        }
    }

    /// <summary>Several items of one name, as a concave cost has, stay the scenario's own and add up to the committed one.</summary>
    private int[] ItemsOf(Statement statement)
    {
        int[] joined = new int[statement.Names.Length];
        foreach (IGrouping<string, int> same in Enumerable.Range(0, joined.Length).GroupBy(item => statement.Names[item]))
        {
            if (named.TryAdd(same.Key, items.Count))
            {
                items.Add(new Item { Lacking = joint.Futures.Count, IsCounted = statement.Program.Items[same.First()].IsCounted });
            }

            int committed = named[same.Key];
            int row = same.Count() > 1 ? Program.AddRow(0, 0) : -1;
            items[committed].Lacking--;
            items[committed].Entries.AddRange(row < 0 ? [] : [new Entry(row, -1)]);
            foreach (int item in same)
            {
                joined[item] = row < 0 ? committed : items.Count;
                items.AddRange(row < 0 ? [] : [new Item { Entries = { new Entry(row, 1) } }]);
            }
        }

        return joined;
    }

    private void Finish()
    {
        pools.AddTo(Program);

        // What one scenario excludes is closed in all.
        int closed = items.Exists(item => item.Lacking > 0) ? Program.AddRow(double.NegativeInfinity, 0) : -1;
        foreach (Item item in items)
        {
            item.Entries.AddRange(item.Lacking > 0 ? [new Entry(closed, 1)] : []);
            Program.AddItem(item.Cost, item.IsRequired, item.IsCounted, CollectionsMarshal.AsSpan(item.Entries));
        }

        if (!joint.Aggregate.IsSum)
        {
            Program.AddColumn(1 + ((joint.Most ?? ceiling) / unit), unit, false, [.. parts.Select(part => new Entry(part.CostRow, -1))]);
        }
    }

    /// <summary>A scenario's place in the program.</summary>
    /// <param name="Items">By its own item: the joint one.</param>
    /// <param name="CostRow">The row that holds its cost below z, or -1.</param>
    /// <param name="Kept">Its own program, unless that was let go.</param>
    private sealed record Part(int[] Items, int CostRow, Statement? Kept)
    {
        /// <summary>Its own shares, in the order in which they were added.</summary>
        public List<int> Shares { get; } = [];

        public List<int> Columns { get; } = [];
    }

    private sealed class Item
    {
        public List<Entry> Entries { get; } = [];

        public double Cost { get; set; }

        public bool IsRequired { get; set; }

        public bool IsCounted { get; init; }

        /// <summary>How many scenarios have not offered it.</summary>
        public int Lacking { get; set; }
    }
}
