using Lineup.Transport.Flows;
using Lineup.Work;

namespace Lineup.Transport;

/// <summary>
/// A transport instance as a flow problem. A hub is two junctions, its entry and its exit, with a route between them that has
/// its capacity and cost. Unmet demand comes from one more source, which has no limit. The model's routes are the instance's,
/// then the hubs', then those from that source.
/// </summary>
internal sealed class TransportProblem : FlowProblem
{
    private readonly TransportInstance instance;
    private readonly TransportIndex index;

    /// <summary>The destinations whose demand may go unmet.</summary>
    private readonly int[] priced;

    public TransportProblem(TransportInstance instance)
    {
        this.instance = instance;
        index = instance.Index;
        priced = [.. Enumerable.Range(0, instance.Destinations.Length).Where(row => instance.UnmetCostOf(row) is not null)];
        (int sources, int destinations, int hubs) = (instance.Sources.Length, instance.Destinations.Length, instance.Hubs.Length);
        var supply = new double[sources + Math.Min(priced.Length, 1)];
        var demand = new double[destinations];
        for (int row = 0; row < supply.Length; row++)
        {
            supply[row] = row < sources ? instance.Sources[row].Supply : double.PositiveInfinity;
        }

        for (int row = 0; row < destinations; row++)
        {
            demand[row] = instance.Destinations[row].Demand;
        }

        FirstEntry = supply.Length + destinations;
        (int[] from, int[] to) = (index.Ends.From, index.Ends.To);
        if (hubs + priced.Length > 0)
        {
            IEnumerable<int> tails = from.Select(origin => origin < sources ? origin : FirstEntry + hubs + origin - sources);
            from = [.. tails, .. Enumerable.Range(FirstEntry, hubs), .. priced.Select(_ => sources)];
            to = [.. to, .. Enumerable.Range(destinations + hubs, hubs), .. priced];
        }

        Model = new FlowModel(supply, demand, from, to, Describe, new Pair(instance.FixedCost, instance.FixedOutput))
        {
            Junctions = 2 * hubs,
            HasParallels = index.Ends.HasParallels,
            Ceiling = index.Cycles?.Ceiling ?? 0,
        };
    }

    public override Instance Instance => instance;

    public override FlowModel Model { get; }

    public override bool IsRatio => instance.IsRatio;

    public override bool MayShipNothing => priced.Length > 0;

    /// <summary>The node of the first hub's entry. The exits follow the entries.</summary>
    private int FirstEntry { get; }

    public override void Vet(double bound)
    {
        if (IsRatio && index.Cycles?.FindGain(bound) is { } fault)
        {
            throw new InvalidInputException([fault]);
        }
    }

    public override TransportPlan ToPlan(CostedFlow costed, Pair[]? potentials)
    {
        (int routes, int hubs) = (instance.Routes.Length, instance.Hubs.Length);
        var shipments = new List<Shipment>();
        var unmet = new List<UnmetDemand>();
        var loads = new double[hubs];
        for (int place = 0; place < costed.Routes.Length; place++)
        {
            (int row, double quantity) = (costed.Routes[place], costed.Quantities[place]);
            if (quantity > 0 && row < routes)
            {
                ref readonly Route route = ref instance.Routes.ItemRef(row);
                shipments.Add(
                    new Shipment(route.From, route.To, quantity) { Mode = route.Mode, Cost = Describe(row).Total(quantity).Cost });
            }
            else if (row >= routes && row < routes + hubs)
            {
                loads[row - routes] = quantity;
            }
            else if (quantity > 0)
            {
                unmet.Add(
                    new UnmetDemand(instance.Destinations[priced[row - routes - hubs]].Id, quantity, Describe(row).Total(quantity).Cost));
            }
        }

        (double cost, double output) = costed.Totals;
        var sources = new Potential[potentials is null ? 0 : instance.Sources.Length];
        var destinations = new Potential[potentials is null ? 0 : instance.Destinations.Length];
        for (int row = 0; row < sources.Length; row++)
        {
            sources[row] = Worth(instance.Sources[row].Id, default(Pair).Plus(potentials![row], -1));
        }

        for (int row = 0; row < destinations.Length; row++)
        {
            destinations[row] = Worth(instance.Destinations[row].Id, potentials![Model.Supply.Length + row]);
        }

        return new TransportPlan(shipments, cost, output, sources, destinations) { Hubs = [.. loads.Select(Load)], Unmet = unmet };

        double Effect(Pair own) => IsRatio ? (own.Cost - (cost / output * own.Output)) / output : own.Cost;

        Potential Worth(string id, Pair own) => new(id, own.Cost + 0.0, own.Output + 0.0, Effect(own) + 0.0);

        HubLoad Load(double quantity, int row)
        {
            Hub hub = instance.Hubs[row];
            var load = new HubLoad(hub.Id, quantity, hub.Cost * quantity);
            if (potentials is null)
            {
                return load;
            }

            Pair exit = potentials[FirstEntry + hubs + row];
            double gain = Effect(potentials[FirstEntry + row].Plus(new Pair(hub.Cost, 0), 1).Plus(exit, -1));
            bool isFull = quantity >= hub.Capacity * (1 - 1e-9);
            return load with { Price = Effect(exit), Marginal = !isFull ? 0 : instance.Maximize ? Math.Max(gain, 0) : Math.Min(gain, 0) };
        }
    }

    public override string Explain(Shortfall shortfall)
    {
        if (shortfall.IsOverfull)
        {
            return shortfall.Nodes[^1] < FirstEntry
                ? $"The min quantities of the routes add up to more than the supply or the demand of {Names(shortfall.Nodes)}."
                : $"The min quantities of the routes bring more to {Names(shortfall.Nodes)} than can be taken there or passed on.";
        }

        int[] lacking = [.. shortfall.Nodes.Where(node => node < FirstEntry)];
        int hubs = instance.Hubs.Length;
        int[] full = [.. shortfall.Nodes.Where(node => node >= FirstEntry + hubs).Except(shortfall.Nodes.Select(node => node + hubs))];
        string cause = (shortfall.Sources.Count == 0 ? "" : $"no supply is left at {Names(shortfall.Sources)}, ")
            + (full.Length == 0 ? "" : $"no capacity is left at {Names(full)}, ");
        cause = cause == "" ? "No route there can carry more." : $"N{cause[1..]}and no other route there can carry more.";
        double demand = lacking.Sum(node => Model.Demand[node - Model.Supply.Length]);
        string amount = Words.Number(shortfall.Amount);
        return demand < shortfall.Amount * (1 - 1e-9)
            ? $"The min quantities of the routes from {Names(shortfall.Nodes.Except(lacking))} cannot be supplied: "
                + $"a shortfall of {amount}. {cause}"
            : $"The demand of {Names(lacking)} is {Words.Number(demand)}, and at most "
                + $"{Words.Number(Math.Max(0, demand - shortfall.Amount))} can be supplied: a shortfall of {amount}. {cause}"
                + (instance.Maximize ? "" : " To see whom to leave short, give an unmetCost.");
    }

    public override InvalidInputException NoOutput(CostedFlow witness)
    {
        IEnumerable<int> used = witness.Routes.Where((route, place) => witness.Quantities[place] > 0 && route < instance.Routes.Length);
        string routes = Words.List(used.Select(index.Name), 5);
        string output = witness.Totals.Output < 0 ? Words.Number(witness.Totals.Output) : "zero";
        return new InvalidInputException([new InputFault("routes", null, "output",
            $"The denominator, the total output, must be positive on every feasible plan, and it is {output} on one that ships "
            + $"{(routes == "" ? "nothing" : routes)}. Correct the outputs, or raise fixedOutput."
            + (MayShipNothing ? " With an unmetCost, it is enough that some plan has an output and that every plan has a cost." : ""))]);
    }

    public override IEnumerable<string> Remarks(object plan) => index.Overridden.Count == 0
        ? []
        : [$"A curve is a route's total, so it replaces the figure for a unit on {Words.List(index.Overridden.Select(index.Name), 5)}."];

    public override TransportPlan ReadFirstFormPlan(BinaryReader reader)
    {
        return new(FirstForm.ReadShipments(reader), reader.ReadDouble(), reader.ReadDouble(), reader.ReadList(Read), reader.ReadList(Read));

        Potential Read() => FirstForm.ReadRow(reader, (id, figures) => new Potential(id, figures[0], figures[1], figures[2]));
    }

    private Link Describe(int row)
    {
        if (row < instance.Routes.Length)
        {
            ref readonly Route route = ref instance.Routes.ItemRef(row);
            return new Link(new Pair(route.Cost, route.Output), route.Min, route.Max ?? double.PositiveInfinity, index.Curves?[row]);
        }

        row -= instance.Routes.Length;
        if (row >= instance.Hubs.Length)
        {
            return new Link(new Pair(instance.UnmetCostOf(priced[row - instance.Hubs.Length])!.Value, 0));
        }

        double ceiling = index.Cycles is { MayPay: true } cycles ? cycles.Ceiling : double.PositiveInfinity;
        return new Link(new Pair(instance.Hubs[row].Cost, 0), 0, Math.Min(instance.Hubs[row].Capacity ?? ceiling, ceiling));
    }

    private string Names(IEnumerable<int> nodes) => Words.Ids(nodes
        .Select(node => node < Model.Supply.Length ? instance.Sources[node].Id
            : node < FirstEntry ? instance.Destinations[node - Model.Supply.Length].Id
            : instance.Hubs[(node - FirstEntry) % instance.Hubs.Length].Id)
        .Distinct());
}
