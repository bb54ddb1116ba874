using System.Runtime.InteropServices;
using Lineup.Blocks;
using Lineup.Linear.Simplex;
using Lineup.Rules;

namespace Lineup.Unification.Ruled;

/// <summary>A volume at which the lines that stand for a size's power law meet it, in one of several instances.</summary>
internal readonly record struct Breakpoint(int Size, double Volume, int Part);

/// <summary>
/// Unification with rules as a <see cref="BlockProgram"/>. No demands are merged and no size is rejected, since a rule can tell any two
/// apart. A concave cost is the least of its lines, so a size is an item for each line, of which at most one is open. A power law is
/// stood for by its secants between some breakpoints, whose least lies below it.
/// </summary>
internal sealed class SeriesProgram
{
    private const int MostShares = 20_000_000;
    private const int FirstSecants = 4;

    private readonly UnificationInstance instance;
    private readonly SideRows<UnificationFact> sideRows;
    private readonly GivenAmounts<(string? Size, string Demand)> given;
    private readonly HashSet<string> mentioned;
    private readonly List<int> sizeOfItem = [];
    private readonly List<Entry> entries = [];
    private readonly int unmetColumns;

    /// <exception cref="InvalidInputException">There are too many pairs to list.</exception>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public SeriesProgram(UnificationInstance instance, IEnumerable<Breakpoint> breakpoints, CancellationToken stop)
    {
        this.instance = instance;
        Program = new BlockProgram { MostItems = instance.MaxSizes };
        sideRows = new SideRows<UnificationFact>(instance.ParsedRules, Program.AddRow);
        foreach (Demand demand in instance.Demands)
        {
            Program.AddRow(Math.Sign(demand.Quantity), Math.Sign(demand.Quantity));
        }

        UnificationPlan own = instance.Rules.Given ?? new UnificationPlan([], []);
        ((string? Size, string Demand) Key, double)[] rows =
            [.. own.Assignments.Select(row => ((row.Size, row.Demand), row.Quantity)),
                .. own.Unmet.Select(row => (((string?)null, row.Demand), row.Quantity))];
        given = new(Program, rows);
        mentioned = [.. rows.Select(row => row.Key.Demand)];
        var ways = UnificationMeasures.Ways(instance).Where(way => IsOpenTo(way.Pair.Demand, instance.Sizes[way.Pair.Size].Id))
            .ToLookup(way => way.Pair.Size, way => (way.Pair.Demand, way.Efficiency, way.Cost));
        ILookup<int, double> volumes = breakpoints.ToLookup(point => point.Size, point => point.Volume);
        for (int size = 0; size < instance.Sizes.Length; size++)
        {
            stop.ThrowIfCancellationRequested();
            AddSize(size, [.. ways[size]], volumes[size]);
        }

        AddUnmet();
        unmetColumns = Program.Columns.Length;
        sideRows.Finish(Program);
    }

    public BlockProgram Program { get; }

    /// <summary>By item: the row of its size.</summary>
    public IReadOnlyList<int> SizeOfItem => sizeOfItem;

    /// <summary>The plan of a solution, at the true costs. An idle size is left out, unless it is required or a rule counts it.</summary>
    public UnificationPlan ToPlan(BlockSolution solution)
    {
        var volumes = new SortedDictionary<int, double>(solution.Items.Select(item => sizeOfItem[item])
            .Where(size => instance.Sizes[size].Required || sideRows.Counts("sizes")).ToDictionary(size => size, _ => 0.0));
        var assignments = new List<Assignment>();
        foreach ((int share, double value) in solution.Shares.OrderBy(share => Program.EntriesOfShare(share.Index)[0].Index))
        {
            int size = sizeOfItem[Program.Knapsacks[Program.Shares[share].Knapsack].Item];
            Demand demand = instance.Demands[Program.EntriesOfShare(share)[0].Index];
            assignments.Add(new Assignment(demand.Id, instance.Sizes[size].Id, value * demand.Quantity));
            volumes[size] = volumes.GetValueOrDefault(size) + (value * Program.Shares[share].Weight);
        }

        return new UnificationPlan([.. volumes.Select(made => Chosen(made.Key, made.Value))], assignments)
        {
            Unmet =
            [
                .. from column in solution.Columns
                   where column.Index < unmetColumns
                   let demand = instance.Demands[Program.EntriesOfColumn(column.Index)[0].Index]
                   select new UnmetDemand(demand.Id, column.Value * demand.Quantity),
            ],
            Parameters = instance.Parameters,
            Values =
                volumes.Keys.ToDictionary(size => instance.Sizes[size].Id, size => (IReadOnlyList<double>)instance.Sizes[size].Parameters),
        };

        ChosenSize Chosen(int size, double volume) =>
            new(instance.Sizes[size].Id, volume, volume > 0 ? CostOf(size, volume).At(volume) : instance.Index.Sizes[size].FixedCost);
    }

    private bool IsOpenTo(int row, string? size) =>
        instance.Demands[row] is { Quantity: > 0 } demand && (!mentioned.Contains(demand.Id) || given.Has((size, demand.Id)));

    private SizeCost CostOf(int size, double most) =>
        new(instance.Index.Sizes[size] with { Required = false }, instance.Index.DiscountsBySize[size], most, most);

    private Line[] LinesOf(int size, double most, IEnumerable<double> breakpoints)
    {
        SizeCost cost = CostOf(size, most);
        if (!cost.IsCurved)
        {
            return [.. Enumerable.Range(0, cost.Pieces.Count).Select(cost.Piece)];
        }

        double fixedCost = instance.Index.Sizes[size].FixedCost;
        double[] volumes =
            [.. Enumerable.Range(0, FirstSecants).Select(step => most / Math.Pow(3, step))];

        // A secant between two volumes that are all but equal would have no digits.
        volumes = [0, .. volumes.Concat(breakpoints.Where(point => volumes.All(other => Math.Abs(point - other) > 1e-9 * other))).Order()];
        return [.. volumes.Zip(volumes[1..], Secant)];

        Line Secant(double low, double high)
        {
            double start = low > 0 ? cost.At(low) : fixedCost;
            double slope = Math.Max(0, (cost.At(high) - start) / (high - low));
            return new Line(Math.Max(0, start - (slope * low)), slope);
        }
    }

    private void AddSize(int size, (int Demand, double Efficiency, double Cost)[] ways, IEnumerable<double> breakpoints)
    {
        Size row = instance.Sizes[size];
        Line[] lines =
            row.Excluded ? [] : LinesOf(size, ways.Sum(way => instance.Demands[way.Demand].Quantity / way.Efficiency), breakpoints);
        Entry[] oneLine = lines.Length > 1 ? [new Entry(Program.AddRow(row.Required ? 1 : double.NegativeInfinity, 1), 1)] : [];
        foreach (Line line in lines)
        {
            sideRows.Count("sizes", new UnificationFact(size, 0), 1);
            int item = Program.AddItem(line.Intercept, row.Required && lines.Length == 1, isCounted: true, sideRows.Take(1, oneLine));
            sizeOfItem.Add(size);
            Program.AddKnapsack(item, 0, double.PositiveInfinity);
            foreach ((int demand, double efficiency, double cost) in ways)
            {
                double quantity = instance.Demands[demand].Quantity;
                sideRows.Count("assignments", new UnificationFact(size, demand), quantity);
                Program.AddShare(quantity * (cost + (line.Slope / efficiency)), quantity / efficiency, false, EntriesOf(row.Id, demand));
            }
        }

        FaultList.LimitPairs("sizes and demands under rules", Program.Shares.Length, MostShares);
    }

    private void AddUnmet()
    {
        foreach ((int row, Demand demand) in instance.Demands.Index())
        {
            if (instance.UnmetCostOf(demand) is { } price && IsOpenTo(row, null))
            {
                sideRows.Count("unmet", new UnificationFact(0, row), demand.Quantity);
                Program.AddColumn(1, price * demand.Quantity, false, EntriesOf(null, row));
            }
        }
    }

    private ReadOnlySpan<Entry> EntriesOf(string? size, int demand)
    {
        entries.Clear();
        entries.Add(new Entry(demand, 1));
        given.Count((size, instance.Demands[demand].Id), instance.Demands[demand].Quantity, entries);
        return sideRows.Take(1, CollectionsMarshal.AsSpan(entries));
    }
}
