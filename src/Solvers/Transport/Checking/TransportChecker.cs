using Lineup.Formulas;
using Lineup.Transport.Flows;

namespace Lineup.Transport.Checking;

/// <summary>Tests and costs a transport plan from the instance's own rows, with no code of the solver's.</summary>
internal sealed class TransportChecker
{
    public const double Tolerance = 1e-7;

    private readonly TransportInstance instance;
    private readonly List<string> violations = [];
    private readonly Dictionary<string, Formula> formulas = [];
    private readonly double dust;
    private readonly double smallest = double.PositiveInfinity;
    private double shipping;
    private double charges;
    private double output;

    private TransportChecker(TransportInstance instance, TransportPlan plan)
    {
        this.instance = instance;
        Quantities = instance.Index.Ends.Quantities(plan.Shipments, violations);
        Shipped = new double[instance.Sources.Length + instance.Hubs.Length];
        Received = new double[instance.Destinations.Length + instance.Hubs.Length];
        Unmet = new double[instance.Destinations.Length];
        double demand = 0;
        foreach (Destination destination in instance.Destinations)
        {
            demand += destination.Demand;
            smallest = destination.Demand > 0 ? Math.Min(smallest, destination.Demand) : smallest;
        }

        dust = 1e-13 * (Shipped.Length + Received.Length) * Math.Max(demand, instance.Index.Cycles?.Ceiling ?? 0);
        output = instance.FixedOutput;
    }

    /// <summary>By route.</summary>
    public double[] Quantities { get; }

    /// <summary>By source, and then by hub.</summary>
    public double[] Shipped { get; }

    /// <summary>By destination, and then by hub.</summary>
    public double[] Received { get; }

    public double[] Unmet { get; }

    public static PlanCheck Check(TransportInstance instance, TransportPlan plan) => new TransportChecker(instance, plan).Check(plan);

    public bool Exceeds(double amount, double limit) => amount > (limit * (1 + Tolerance)) + dust;

    /// <summary>A column of a route's breakpoints at a quantity. Of two rows at that quantity, the better holds.</summary>
    private static double Tabled(Breakpoint[] table, double quantity, Func<Breakpoint, double?> column, bool isMoreBetter)
    {
        double[] here = [.. table.Where(point => Math.Abs(point.Quantity - quantity) <= Jump.Reach * point.Quantity).Select(Total)];
        if (here.Length > 0)
        {
            return isMoreBetter ? here.Max() : here.Min();
        }

        Breakpoint before = table.LastOrDefault(point => point.Quantity < quantity);
        Breakpoint after = table.First(point => point.Quantity > quantity);
        return double.Lerp(Total(before), Total(after), (quantity - before.Quantity) / (after.Quantity - before.Quantity));

        double Total(Breakpoint point) => column(point) ?? 0;
    }

    /// <summary>As <see cref="Exceeds"/>, but the smallest demand does not vanish in what is forgiven of a large limit.</summary>
    private bool Breaks(double amount, double limit) => Exceeds(amount, limit) || amount > (limit * (1 + 1e-11)) + (1e-2 * smallest) + dust;

    private PlanCheck Check(TransportPlan plan)
    {
        CheckRoutes();
        for (int row = 0; row < instance.Sources.Length; row++)
        {
            (string id, double supply) = instance.Sources[row];
            if (Breaks(Shipped[row], supply))
            {
                violations.Add($"'{id}' ships {Words.Number(Shipped[row])}, and its supply is {Words.Number(supply)}.");
            }
        }

        (double handling, double shortage) = (CheckHubs(), CheckDestinations(plan));
        if (instance.IsRatio && !(output > 0))
        {
            violations.Add($"The total output is {Words.Number(output)}, which is not positive.");
        }

        double cost = instance.FixedCost + shipping + charges + handling + shortage;
        if (violations.Count == 0 && plan.Sources.Count + plan.Destinations.Count > 0 && instance.Index.Curves is null)
        {
            violations.AddRange(Criterion.Violations(instance, plan, this, instance.IsRatio ? (cost / output, output) : (0, 1)));
        }

        List<CostItem> items =
        [
            new("fixed", null, instance.FixedCost),
            new("shipping", null, shipping),
            new("route charges", null, charges),
            new("hubs", null, handling),
            new("unmet", null, shortage),
        ];
        return new PlanCheck(instance.IsRatio ? cost / output : cost, violations) { Breakdown = items.FindAll(item => item.Amount != 0) };
    }

    private void CheckRoutes()
    {
        TransportIndex index = instance.Index;
        bool areAllOptional = !index.HasMinimums && index.Curves is null;
        for (int row = 0; row < Quantities.Length; row++)
        {
            double quantity = Quantities[row];
            if (quantity == 0 && (areAllOptional || (instance.Routes.ItemRef(row).Min == 0 && index.Curves?[row] is null)))
            {
                continue;
            }

            ref readonly Route route = ref instance.Routes.ItemRef(row);
            Breakpoint[]? table = index.Tables.GetValueOrDefault(row);
            bool hasFormula = !string.IsNullOrWhiteSpace(route.CostCurve) || !string.IsNullOrWhiteSpace(route.OutputCurve);
            double most = hasFormula
                ? index.Curves![row]!.Range.High
                : Math.Min(route.Max ?? double.MaxValue, table?[^1].Quantity ?? double.MaxValue);
            if (Breaks(route.Min, quantity) || Breaks(quantity, most))
            {
                violations.Add($"The route from {index.Name(row)} carries {Words.Number(quantity)}, "
                    + (quantity < route.Min
                        ? $"below its min of {Words.Number(route.Min)}."
                        : $"above its limit of {Words.Number(most)}."));
            }

            double x = hasFormula || table is not null ? Math.Max(route.Min, Math.Min(quantity, most)) : quantity;
            shipping += ByFormula(route.CostCurve, x)
                ?? (table?[0].Cost is null ? route.Cost * x : Tabled(table, x, point => point.Cost, instance.Maximize));
            output += ByFormula(route.OutputCurve, x)
                ?? (table?[0].Output is null ? route.Output * x : Tabled(table, x, point => point.Output, !instance.Maximize));
            charges += quantity > 0 || route.Min > 0 ? route.FixedCost : 0;
            Shipped[index.Ends.From[row]] += quantity;
            Received[index.Ends.To[row]] += quantity;
        }
    }

    private double? ByFormula(string? text, double x) => string.IsNullOrWhiteSpace(text)
        ? null
        : (formulas.TryGetValue(text, out Formula? formula) ? formula : formulas[text] = FormulaParser.Parse(text, "x")).At(x);

    private double CheckHubs()
    {
        double handling = 0;
        for (int row = 0; row < instance.Hubs.Length; row++)
        {
            (string id, double? capacity, double cost) = instance.Hubs[row];
            (double entering, double leaving) = (Received[Unmet.Length + row], Shipped[instance.Sources.Length + row]);
            if (Breaks(entering, leaving) || Breaks(leaving, entering))
            {
                violations.Add($"{Words.Number(entering)} enters '{id}', and {Words.Number(leaving)} leaves it.");
            }

            if (capacity is { } limit && Breaks(entering, limit))
            {
                violations.Add($"{Words.Number(entering)} passes '{id}', and its capacity is {Words.Number(limit)}.");
            }

            handling += cost * entering;
        }

        return handling;
    }

    private double CheckDestinations(TransportPlan plan)
    {
        double shortage = 0;
        foreach ((string id, double quantity, _) in plan.Unmet)
        {
            if (instance.Index.Destinations.TryGetValue(id ?? "", out int row) && instance.UnmetCostOf(row) is { } price
                && quantity is >= 0 and <= double.MaxValue)
            {
                Unmet[row] += quantity;
                shortage += price * quantity;
            }
            else
            {
                violations.Add(
                    $"{Words.Number(quantity)} cannot go unmet at '{id}': that needs a quantity, and a destination with an unmetCost.");
            }
        }

        for (int row = 0; row < Unmet.Length; row++)
        {
            (string id, double demand) = instance.Destinations[row];
            if (Breaks(Received[row] + Unmet[row], demand) || Breaks(demand, Received[row] + Unmet[row]))
            {
                string left = Unmet[row] > 0 ? $" with {Words.Number(Unmet[row])} unmet" : "";
                violations.Add($"'{id}' receives {Words.Number(Received[row])}{left}, and its demand is {Words.Number(demand)}.");
            }
        }

        return shortage;
    }
}
