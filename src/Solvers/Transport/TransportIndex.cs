using Lineup.Formulas;

namespace Lineup.Transport;

/// <summary>Checks an instance's rows, and keeps the rows that their ids refer to and the curves that they describe.</summary>
internal sealed class TransportIndex
{
    private readonly TransportInstance instance;

    /// <exception cref="InvalidInputException">The rows have faults.</exception>
    public TransportIndex(TransportInstance instance)
    {
        this.instance = instance;
        var faults = new FaultList();
        faults.Finite("settings", null, "fixedCost", instance.FixedCost);
        faults.Finite("settings", null, "fixedOutput", instance.FixedOutput);
        Dictionary<string, int> sources = faults.Ids("sources", instance.Sources.Select(source => source.Id));
        Dictionary<string, int> destinations = faults.Ids("destinations", instance.Destinations.Select(destination => destination.Id));
        for (int row = 0; row < instance.Sources.Length; row++)
        {
            faults.NonNegative("sources", row, "supply", instance.Sources[row].Supply);
        }

        for (int row = 0; row < instance.Destinations.Length; row++)
        {
            faults.NonNegative("destinations", row, "demand", instance.Destinations[row].Demand);
        }

        Ends = new RouteEnds(
            instance.Routes.Length,
            row => (instance.Routes[row].From, instance.Routes[row].To),
            ("sources", sources),
            ("destinations", destinations),
            faults);
        Dictionary<int, List<int>> tables = GroupBreakpoints(faults);
        var formulas = new FormulaReader("x", faults);
        HasOutput = instance.FixedOutput != 0 || instance.Breakpoints.Any(point => point.Output is not (null or 0));
        for (int row = 0; row < instance.Routes.Length; row++)
        {
            ref readonly Route route = ref instance.Routes.ItemRef(row);
            faults.Finite("routes", row, "cost", route.Cost);
            faults.Finite("routes", row, "output", route.Output);
            if (faults.NonNegative("routes", row, "min", route.Min) & faults.NonNegative("routes", row, "max", route.Max ?? 0)
                && route.Min > route.Max)
            {
                faults.Add("routes", row, "min",
                    $"{Words.Number(route.Min)} is above max, {Words.Number(route.Max.Value)}. Swap or correct them.");
            }

            HasOutput |= route.Output != 0 || !string.IsNullOrWhiteSpace(route.OutputCurve);
            List<int>? points = tables.Count == 0 ? null : tables.GetValueOrDefault(row);
            if (Ends.IsKnown(row)
                && (points is not null || !string.IsNullOrWhiteSpace(route.CostCurve) || !string.IsNullOrWhiteSpace(route.OutputCurve)))
            {
                Curves ??= new Curve[instance.Routes.Length];
                Curves[row] = ReadCurve(row, points, formulas, faults);
            }
        }

        faults.ThrowIfAny();
    }

    public RouteEnds Ends { get; }

    public bool HasOutput { get; }

    /// <summary>The curve of each route that has one, or <see langword="null"/> if none has.</summary>
    public Curve?[]? Curves { get; }

    /// <summary>The routes whose cost or output for a unit gives way to a curve.</summary>
    public List<int> Overridden { get; } = [];

    public string Name(int route) => $"'{instance.Routes[route].From}' to '{instance.Routes[route].To}'";

    private Dictionary<int, List<int>> GroupBreakpoints(FaultList faults)
    {
        var tables = new Dictionary<int, List<int>>();
        foreach ((int row, Breakpoint point) in instance.Breakpoints.Index().OrderBy(point => point.Item.Quantity))
        {
            int route = Ends.Find(point.From, point.To);
            if (route < 0)
            {
                faults.Add("breakpoints", row, "to",
                    $"There is no route from '{point.From}' to '{point.To}'. Correct the ids, or add it to routes.");
            }

            if (faults.NonNegative("breakpoints", row, "quantity", point.Quantity)
                & faults.Finite("breakpoints", row, "cost", point.Cost ?? 0)
                & faults.Finite("breakpoints", row, "output", point.Output ?? 0) && route >= 0)
            {
                List<int> points = tables.TryGetValue(route, out List<int>? known) ? known : tables[route] = [];
                if (points.Count > 0 && instance.Breakpoints[points[^1]].Quantity == point.Quantity)
                {
                    faults.Add("breakpoints", row, "quantity", $"Row {points[^1] + 1} has the same route and quantity. Keep one of them.");
                }

                points.Add(row);
            }
        }

        return tables;
    }

    private RouteCurve ReadCurve(int row, List<int>? points, FormulaReader formulas, FaultList faults)
    {
        Route route = instance.Routes[row];
        double most = Math.Min(
            route.Max ?? double.MaxValue, Math.Min(instance.Sources[Ends.From[row]].Supply, instance.Destinations[Ends.To[row]].Demand));
        List<Breakpoint> table = [.. (points ?? []).Select(point => instance.Breakpoints[point])];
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
        Formula? cost = formulas.Read("routes", row, "costCurve", route.CostCurve, range, "the route from " + Name(row));
        Formula? output = formulas.Read("routes", row, "outputCurve", route.OutputCurve, range, "the route from " + Name(row));
        if ((route.Cost != 0 && (tabledCost || cost is not null)) || (route.Output != 0 && (tabledOutput || output is not null)))
        {
            Overridden.Add(row);
        }

        table = points is null ? [new Breakpoint { Quantity = 1 }] : table;
        table = table[0].Quantity > 0 ? [default, .. table] : table;
        Pair[] totals = [.. table.Select(point => new Pair(
            cost is not null ? 0 : tabledCost ? point.Cost ?? 0 : route.Cost * point.Quantity,
            output is not null ? 0 : tabledOutput ? point.Output ?? 0 : route.Output * point.Quantity))];
        return new RouteCurve(range, cost, output, table.Count > 1 ? [.. table.Select(point => point.Quantity)] : [0, 1], totals);

        bool IsTabled(string column, Func<Breakpoint, double?> total, string? formula)
        {
            if (points is null || table.TrueForAll(point => total(point) is null))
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
