using Lineup.Formulas;
using Lineup.Transport.Flows;

namespace Lineup.Transport;

/// <summary>
/// Checks an instance's rows, and keeps the rows that their ids refer to and the curves that they describe. Among the routes'
/// origins the hubs follow the sources, and among their targets the destinations.
/// </summary>
internal sealed class TransportIndex
{
    private readonly TransportInstance instance;
    private readonly FaultList faults = new();

    /// <exception cref="InvalidInputException">The rows have faults.</exception>
    public TransportIndex(TransportInstance instance)
    {
        this.instance = instance;
        faults.Finite("settings", null, "fixedCost", instance.FixedCost);
        faults.Finite("settings", null, "fixedOutput", instance.FixedOutput);
        CheckUnmetCost("settings", null, instance.UnmetCost);
        Dictionary<string, int> origins = faults.Ids("sources", instance.Sources.Select(source => source.Id));
        Destinations = faults.Ids("destinations", instance.Destinations.Select(destination => destination.Id));
        for (int row = 0; row < instance.Sources.Length; row++)
        {
            faults.NonNegative("sources", row, "supply", instance.Sources[row].Supply);
        }

        for (int row = 0; row < instance.Destinations.Length; row++)
        {
            faults.NonNegative("destinations", row, "demand", instance.Destinations[row].Demand);
            CheckUnmetCost("destinations", row, instance.Destinations[row].UnmetCost);
        }

        Dictionary<string, int> targets = new(Destinations);
        string orHubs = instance.Hubs.IsEmpty ? "" : " or hubs";
        AddHubs(origins, targets);
        Ends = new RouteEnds(
            instance.Routes.Length,
            row => (instance.Routes.ItemRef(row).From, instance.Routes.ItemRef(row).To, instance.Routes.ItemRef(row).Mode),
            ("sources" + orHubs, origins),
            ("destinations" + orHubs, targets),
            faults,
            "Keep one of them, or give each a mode of its own.");
        Dictionary<int, List<int>> points = GroupBreakpoints();
        Tables = points.ToDictionary(table => table.Key, table => table.Value.Select(row => instance.Breakpoints[row]).ToArray());
        Cycles = instance.Hubs.IsEmpty ? null : new HubCycles(instance, Ends, row => Tables.GetValueOrDefault(row)?[^1].Quantity);
        var formulas = new FormulaReader("x", faults);
        HasOutput = instance.FixedOutput != 0 || instance.Breakpoints.Any(point => point.Output is not (null or 0));
        for (int row = 0; row < instance.Routes.Length; row++)
        {
            ref readonly Route route = ref instance.Routes.ItemRef(row);
            CheckRoute(row, route);
            HasMinimums |= route.Min > 0;
            HasOutput |= route.Output != 0 || !string.IsNullOrWhiteSpace(route.OutputCurve);
            List<int>? own = points.Count == 0 ? null : points.GetValueOrDefault(row);
            if (Ends.IsKnown(row) && (own is not null || route.FixedCost != 0 || HasFormula(route)))
            {
                Curves ??= new Curve[instance.Routes.Length];
                Curves[row] = ReadCurve(row, own, formulas);
            }
        }

        if (!faults.Any && !HasOutput && Cycles?.FindGain(0) is { } gain)
        {
            faults.Add(gain);
        }

        faults.ThrowIfAny();
    }

    public Dictionary<string, int> Destinations { get; }

    public RouteEnds Ends { get; }

    /// <summary>The breakpoints of each route that has any, by rising quantity.</summary>
    public Dictionary<int, Breakpoint[]> Tables { get; }

    /// <summary><see langword="null"/> if there are no hubs.</summary>
    public HubCycles? Cycles { get; }

    public bool HasOutput { get; }

    /// <summary>Whether some route must carry something.</summary>
    public bool HasMinimums { get; }

    /// <summary>The curve of each route that has one or a fixed cost, or <see langword="null"/> if none has.</summary>
    public Curve?[]? Curves { get; }

    /// <summary>The routes whose cost or output for a unit gives way to a curve.</summary>
    public List<int> Overridden { get; } = [];

    public string Name(int route) => Ends.Name(route);

    private static bool HasFormula(in Route route) =>
        !string.IsNullOrWhiteSpace(route.CostCurve) || !string.IsNullOrWhiteSpace(route.OutputCurve);

    private void CheckUnmetCost(string table, int? row, double? price)
    {
        if (price is { } known && faults.NonNegative(table, row, "unmetCost", known) && instance.Maximize)
        {
            faults.Add(table, row, "unmetCost",
                "It is added to the cost, so with maximize it would reward a shortage. Remove it, or minimise the negated figures.");
        }
    }

    private void AddHubs(Dictionary<string, int> origins, Dictionary<string, int> targets)
    {
        foreach ((string id, int row) in instance.Hubs.IsEmpty ? [] : faults.Ids("hubs", instance.Hubs.Select(hub => hub.Id)))
        {
            faults.NonNegative("hubs", row, "capacity", instance.Hubs[row].Capacity ?? 0);
            faults.Finite("hubs", row, "cost", instance.Hubs[row].Cost);
            bool isSource = !origins.TryAdd(id, instance.Sources.Length + row);
            if (!targets.TryAdd(id, instance.Destinations.Length + row) || isSource)
            {
                faults.Add("hubs", row, "id", $"'{id}' is in {(isSource ? "sources" : "destinations")} too. A hub only passes goods on: "
                    + $"give its own {(isSource ? "supply" : "demand")} another id, and join the two by a route.");
            }
        }
    }

    private void CheckRoute(int row, in Route route)
    {
        faults.Finite("routes", row, "cost", route.Cost);
        faults.Finite("routes", row, "output", route.Output);
        if (faults.NonNegative("routes", row, "min", route.Min) & faults.NonNegative("routes", row, "max", route.Max ?? 0)
            && route.Min > route.Max)
        {
            faults.Add(
                "routes", row, "min", $"{Words.Number(route.Min)} is above max, {Words.Number(route.Max.Value)}. Swap or correct them.");
        }

        if (faults.Finite("routes", row, "fixedCost", route.FixedCost) && (instance.Maximize ? route.FixedCost > 0 : route.FixedCost < 0))
        {
            faults.Add("routes", row, "fixedCost", $"{Words.Number(route.FixedCost)} would reward the least trickle on the route. "
                + (instance.Maximize ? "With maximize, write a charge as a negative figure." : "Use 0 or more."));
        }

        if (Ends.To[row] >= instance.Destinations.Length && route.From == route.To && Ends.From[row] >= instance.Sources.Length)
        {
            faults.Add("routes", row, "to", $"The route from {Name(row)} goes nowhere. Correct it, or put its cost in hubs.");
        }
    }

    /// <summary>The rows of each route's breakpoints by rising quantity. The two of a jump come in the direction of their table.</summary>
    private Dictionary<int, List<int>> GroupBreakpoints()
    {
        var tables = new Dictionary<int, List<int>>();
        foreach ((int row, Breakpoint point) in instance.Breakpoints.Index())
        {
            int route = Ends.Find(point.From, point.To, point.Mode);
            string name = RouteEnds.Name(point.From, point.To, point.Mode);
            if (route < 0)
            {
                faults.Add("breakpoints", row, route == RouteEnds.Ambiguous ? "mode" : "to", route == RouteEnds.Ambiguous
                    ? $"There are several routes from {name}. Give the mode of the one that is meant."
                    : $"There is no route from {name}. Correct the ids, or add it to routes.");
            }

            if (faults.NonNegative("breakpoints", row, "quantity", point.Quantity)
                & faults.Finite("breakpoints", row, "cost", point.Cost ?? 0)
                & faults.Finite("breakpoints", row, "output", point.Output ?? 0) && route >= 0)
            {
                (tables.TryGetValue(route, out List<int>? known) ? known : tables[route] = []).Add(row);
            }
        }

        foreach (List<int> rows in tables.Values)
        {
            int direction = At(rows[0]) > At(rows[^1]) && rows.Zip(rows.Skip(1)).All(pair => At(pair.First) >= At(pair.Second)) ? -1 : 1;
            rows.Sort((one, other) => (At(one), direction * one).CompareTo((At(other), direction * other)));
            foreach (int third in Enumerable.Range(0, rows.Count).Where(index => index >= 2 && At(rows[index]) == At(rows[index - 2])))
            {
                faults.Add("breakpoints", rows[third], "quantity",
                    $"Rows {rows[third - 2] + 1} and {rows[third - 1] + 1} have the same route and quantity, which is a jump. "
                    + "Remove one of the three.");
            }
        }

        return tables;

        double At(int row) => instance.Breakpoints[row].Quantity;
    }

    /// <summary>The most that a route's ends let it carry.</summary>
    private double Reach(int row)
    {
        (int from, int to) = (Ends.From[row] - instance.Sources.Length, Ends.To[row] - instance.Destinations.Length);
        double most = Math.Min(
            from < 0 ? instance.Sources[Ends.From[row]].Supply : instance.Hubs[from].Capacity ?? double.MaxValue,
            to < 0 ? instance.Destinations[Ends.To[row]].Demand : instance.Hubs[to].Capacity ?? double.MaxValue);
        return Cycles is null ? most : Math.Min(most, from < 0 || HasFormula(instance.Routes[row]) ? Cycles.Needed : Cycles.Ceiling);
    }

    private RouteCurve ReadCurve(int row, List<int>? points, FormulaReader formulas)
    {
        Route route = instance.Routes[row];
        double most = Math.Min(route.Max ?? double.MaxValue, Reach(row));
        Breakpoint[] table = Tables.GetValueOrDefault(row, []);
        bool tabledCost = IsTabled("cost", point => point.Cost, route.CostCurve);
        bool tabledOutput = IsTabled("output", point => point.Output, route.OutputCurve);
        if (points is not null)
        {
            most = Math.Min(most, table[^1].Quantity);
            if (table[^1].Quantity < route.Min || table[^1].Quantity == 0)
            {
                faults.Add("breakpoints", points[^1], "quantity",
                    $"The curve of {Name(row)} ends here, at 0 or below the route's min. Add a point further on.");
            }
        }

        var range = new Interval(route.Min, Math.Max(route.Min, most));
        string owner = HasFormula(route) ? "the route from " + Name(row) : "";
        Formula? cost = formulas.Read("routes", row, "costCurve", route.CostCurve, range, owner);
        Formula? output = formulas.Read("routes", row, "outputCurve", route.OutputCurve, range, owner);
        if ((route.Cost != 0 && (tabledCost || cost is not null)) || (route.Output != 0 && (tabledOutput || output is not null)))
        {
            Overridden.Add(row);
        }

        table = table is [] or [.., { Quantity: 0 }] ? [new Breakpoint { Quantity = 1 }] : table;
        table = table[0].Quantity > 0 ? [default, .. table] : table;
        Pair[] totals = Array.ConvertAll(table, point => new Pair(
            cost is not null ? 0 : tabledCost ? point.Cost ?? 0 : route.Cost * point.Quantity,
            output is not null ? 0 : tabledOutput ? point.Output ?? 0 : route.Output * point.Quantity));
        return new RouteCurve(
            range, cost, output, Array.ConvertAll(table, point => point.Quantity), totals, route.FixedCost, instance.Maximize);

        bool IsTabled(string column, Func<Breakpoint, double?> total, string? formula)
        {
            if (points is null || Array.TrueForAll(table, point => total(point) is null))
            {
                return false;
            }

            foreach (int point in points.Where(point => total(instance.Breakpoints[point]) is null))
            {
                faults.Add("breakpoints", point, column, $"The value is missing, and other points of {Name(row)} have one. Fill it in.");
            }

            if (!string.IsNullOrWhiteSpace(formula))
            {
                faults.Add("routes", row, column + "Curve", $"The {column} of {Name(row)} is also given in breakpoints. Keep one of them.");
            }

            return true;
        }
    }
}
