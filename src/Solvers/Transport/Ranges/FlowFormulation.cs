using System.Runtime.InteropServices;
using Lineup.Linear.Cuts;
using Lineup.Linear.Simplex;
using Lineup.Transport.Flows;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Transport.Ranges;

/// <summary>
/// A network whose curves are tables, for branch and cut, in the multiple-choice form: a curve is cut where it is not convex, and a route
/// chooses one of the stretches (Croxton, Gendron and Magnanti, <i>A comparison of mixed-integer programming models for nonconvex piecewise
/// linear cost minimization problems</i>). Equal steps, as of trucks, are counted instead. Each flow has a bound x ≤ u·y, from which
/// <see cref="RoundingCuts"/> makes flow covers.
/// </summary>
internal sealed class FlowFormulation : Formulation
{
    private const int MostUnits = 40;

    /// <summary>The moves of the first annealing, for each arc. The second, fourth and eighth looks for plans have longer ones.</summary>
    private const int FirstMoves = 600;

    private readonly Network network;
    private readonly Goal goal;
    private readonly RangeNodes exact;

    /// <summary>The units of flow that the program counts as 1. A power of ten keeps whole quantities whole.</summary>
    private readonly double unit;

    /// <summary>Whether every curve is a fixed charge.</summary>
    private readonly bool hasOnlyCharges;

    /// <summary>
    /// Whether, beyond that, some best plan ships a few whole units on each. Each number of units is then a column,
    /// and rounding the balances cuts far deeper (Angulo and Van Vyve, <i>Fixed-charge transportation problems on trees</i>).
    /// </summary>
    private readonly bool hasFewUnits;
    private readonly List<Entry>[] balances;
    private readonly List<(double Low, double High, Entry[] Terms)> rows = [];
    private readonly Dictionary<int, Entry> bounds = [];

    /// <summary>
    /// By curve: its stretches, the columns that add to its first corner's flow, and its choices: one count, or one for each.
    /// </summary>
    private readonly List<(Stretch[] Stretches, List<Entry> Flow, int FirstChoice, bool IsCounted)> curves = [];
    private int looks;

    /// <param name="network">A network with no formulas.</param>
    /// <param name="goal">A total, and not a ratio.</param>
    /// <param name="size">About what the terms of a plan's total add up to.</param>
    public FlowFormulation(Network network, Goal goal, double size)
    {
        this.network = network;
        this.goal = goal;
        exact = new RangeNodes(network, goal);
        unit = network.Scale * Math.Pow(10, Math.Floor(Math.Log10(Math.Max(network.Model.Demand.Average(), 1e-100)) / 3) * 3);
        Scale = Math.ScaleB(1, Math.ILogB(size > 0 ? size / network.Nodes : 1));
        Constant = network.Model.Fixed.Weigh(goal.Numerator);
        hasOnlyCharges = network.CurvedArcs.TrueForAll(arc => StretchesOf(arc) is [{ Pieces: [] } idle, { Pieces: [_] } used]
            && Position.FlowOf(idle.Low) == Position.FlowOf(used.Low) && used.Value > idle.Value);
        hasFewUnits = hasOnlyCharges && unit == network.Scale && network.CurvedArcs.TrueForAll(arc => network.Most[arc] <= MostUnits * unit)
            && network.Spare.Concat(network.Least).Concat(network.Most).All(amount => amount % (long)unit == 0);
        ChoicesSuffice = true;
        balances = [.. Enumerable.Range(0, network.Nodes).Select(_ => new List<Entry>())];
        double ceiling = Math.Max(network.Model.Demand.Sum(), network.Model.Ceiling) * network.Scale * (1 + 1e-9);
        for (int arc = 0; arc < network.Arcs; arc++)
        {
            if (network.Most[arc] > 0 && network.Curves?[arc] is null)
            {
                double rate = network.Rate[arc].Weigh(goal.Numerator) / network.Scale;
                Constant += rate * network.Least[arc];
                Connect(arc, [new Entry(AddColumn((Math.Min(network.Most[arc], ceiling) - network.Least[arc]) / unit, rate * unit), 1)]);
            }
        }

        network.CurvedArcs.ForEach(AddCurve);
        foreach ((int node, List<Entry> terms) in balances.Index())
        {
            double amount = (node < network.Sources ? -network.Spare[node] : network.Spare[node]) / unit;
            Program.AddRow(amount, node < network.Sources ? double.PositiveInfinity : amount, CollectionsMarshal.AsSpan(terms));
        }

        rows.ForEach(row => Program.AddRow(row.Low, row.High, row.Terms));
    }

    public override void Separate(ReadOnlySpan<double> values, List<Cut> cuts)
    {
    }

    public override Entry? VariableBoundOf(int column) => bounds.TryGetValue(column, out Entry bound) ? bound : null;

    public override void Offer(ReadOnlySpan<double> values, Incumbent best, CancellationToken stop)
    {
        var flows = new double[curves.Count];
        foreach ((int curve, (Stretch[] stretches, List<Entry> terms, int first, bool isCounted)) in curves.Index())
        {
            flows[curve] = Position.FlowOf(stretches[0].Low) / unit;
            foreach ((int column, double value) in terms)
            {
                flows[curve] += value * values[column];
            }

            // A flow that passes its chosen stretch only by the LP's tolerance must not pay for the next.
            int place =
                isCounted ? (int)Math.Round(values[first]) : values.Slice(first, stretches.Length - 1).IndexOfAnyInRange(0.5, 2) + 1;
            double held =
                Math.Clamp(flows[curve], Position.FlowOf(stretches[place].Low) / unit, Position.FlowOf(stretches[place].High) / unit);
            flows[curve] = Math.Abs(held - flows[curve]) <= 1e-5 * (1 + held) ? held : flows[curve];
        }

        Offer(flows, best);
    }

    public override void Improve(ReadOnlySpan<double> values, Incumbent best, CancellationToken stop)
    {
        Offer(values, best, stop);
        if (hasOnlyCharges && ++looks <= 8 && int.IsPow2(looks))
        {
            Anneal(FirstMoves * looks * looks, best, stop);
        }
    }

    public override double[] ValuesIn(byte[] plan)
    {
        var costed = CostedFlow.Read(Bytes.Read(plan));
        var values = new double[Program.Columns];
        foreach ((int arc, (Stretch[] stretches, _, int first, bool isCounted)) in network.CurvedArcs.Zip(curves))
        {
            int place = PlaceOf(stretches, QuantityOf(costed, arc) * network.Scale / unit);
            if (place > 0)
            {
                values[isCounted ? first : first + place - 1] = isCounted ? place : 1;
            }
        }

        return values;
    }

    /// <summary>The network costs the curves' flows exactly, with each route held to the stretch that its flow is in.</summary>
    private void Offer(IEnumerable<double> flows, Incumbent best) => exact.Offer(
        [.. flows.Select((flow, curve) => curves[curve].Stretches[PlaceOf(curves[curve].Stretches, flow)])
            .Select((own, curve) => new RangeChange(curve, own.Low, own.High))],
        best);

    /// <summary>Anneals from the best plan. What a source does not ship goes to one more node.</summary>
    private void Anneal(int movesForAnArc, Incumbent best, CancellationToken stop)
    {
        var costed = CostedFlow.Read(Bytes.Read(best.Plan!));
        int[] order = [.. network.CurvedArcs,
            .. Enumerable.Range(0, network.Arcs).Where(arc => network.Most[arc] > 0 && network.Curves![arc] is null)];
        long[] flow = [.. order.Select(arc => network.Nearest(QuantityOf(costed, arc))), .. network.Spare[..network.Sources]];
        var arcs = new List<ChargedArc>();
        foreach ((int place, int arc) in order.Index())
        {
            (double rate, double charge) = place < curves.Count && curves[place].Stretches is [var idle, var used]
                ? (used.Pieces[0].Slope / unit, used.Value - idle.Value)
                : (network.Rate[arc].Weigh(goal.Numerator) / network.Scale, 0);
            arcs.Add(new ChargedArc(network.TailOf(arc), network.Head[arc], network.Least[arc], network.Most[arc], rate, charge));
            if (network.TailOf(arc) < network.Sources)
            {
                flow[order.Length + network.TailOf(arc)] -= flow[place] - network.Least[arc];
            }
        }

        arcs.AddRange(Enumerable.Range(0, network.Sources)
            .Select(source => new ChargedArc(source, network.Nodes, 0, 2 * Network.Unlimited, 0, 0)));
        long[] found =
            new PivotAnnealing([.. arcs], network.Nodes + 1, flow).Run(Math.Min((long)movesForAnArc * arcs.Count, 20_000_000), stop);
        Offer(found.Take(curves.Count).Select(amount => amount / unit), best);
    }

    private double QuantityOf(CostedFlow costed, int arc) =>
        Array.BinarySearch(costed.Routes, network.Route[arc]) is >= 0 and var index ? costed.Quantities[index] : 0;

    /// <summary>Of the stretches that hold a flow, the one in which it costs least.</summary>
    private int PlaceOf(Stretch[] stretches, double flow) => Enumerable.Range(0, stretches.Length).MinBy(place =>
    {
        (double low, double high) = (Position.FlowOf(stretches[place].Low) / unit, Position.FlowOf(stretches[place].High) / unit);
        double outside = Math.Max(0, Math.Max(low - flow, flow - high) - (1e-9 * (1 + flow)));
        return (outside, stretches[place].Value
            + (flow > low + (1e-9 * (1 + flow)) ? stretches[place].Pieces.Sum(piece => piece.Width * piece.Slope) : 0));
    });

    private int AddColumn(double high, double cost, bool isWhole = false) =>
        Program.AddColumn(0, high, Math.Min(cost / Scale, LargestCost), isWhole);

    private void Connect(int arc, List<Entry> flow)
    {
        balances[network.TailOf(arc)].AddRange(flow.Select(term => term with { Value = -term.Value }));
        balances[network.Head[arc]].AddRange(flow);
    }

    /// <summary>The first stretch is the one that holds when no other is chosen.</summary>
    private void AddCurve(int arc)
    {
        Stretch[] stretches = StretchesOf(arc);
        (Stretch first, int firstChoice, var flow) = (stretches[0], Program.Columns, new List<Entry>());
        Constant += first.Value;
        bool isCounted = AreEqualSteps(stretches);
        if (isCounted)
        {
            (double width, double slope) = stretches[1].Pieces[0];
            Choices.Add(AddColumn(stretches.Length - 1, stretches[1].Value - first.Value, isWhole: true));
            AddPiece((Position.FlowOf(stretches[^1].High) - Position.FlowOf(first.Low)) / unit, slope, new Entry(firstChoice, width));
        }
        else if (hasFewUnits && stretches is [{ Pieces: [] }, { Pieces: [var (most, rate)] } charged])
        {
            Choices.Add(AddColumn(1, charged.Value - first.Value, isWhole: true));
            flow.AddRange(Enumerable.Range(1, (int)most).Select(units => new Entry(AddColumn(1, rate * units, isWhole: true), units)));
            rows.Add((0, 0, [new Entry(firstChoice, -1), .. flow.Select(term => term with { Value = 1 })]));
        }
        else
        {
            foreach (Stretch stretch in stretches.Skip(1))
            {
                Choices.Add(AddColumn(1, stretch.Value - first.Value, isWhole: true));
                flow.Add(new Entry(Choices[^1], (Position.FlowOf(stretch.Low) - Position.FlowOf(first.Low)) / unit));
            }

            Entry[] choices = [.. flow.Select(term => term with { Value = 1 })];
            rows.AddRange(choices.Length > 1 ? [(0, 1, choices)] : []);
            foreach ((int place, Stretch stretch) in stretches.Index())
            {
                foreach ((double width, double slope) in stretch.Pieces)
                {
                    AddPiece(width, slope, place > 0 ? new Entry(firstChoice + place - 1, width) : null);
                    rows.AddRange(place > 0 || choices is []
                        ? []
                        : [(0, width, [flow[^1], .. choices.Select(one => one with { Value = width })])]);
                }
            }
        }

        flow.RemoveAll(term => term.Value == 0);
        Connect(arc, flow);
        curves.Add((stretches, flow, firstChoice, isCounted));

        void AddPiece(double most, double slope, Entry? bound)
        {
            flow.Add(new Entry(AddColumn(most, slope), 1));
            if (bound is { } own)
            {
                bounds[flow[^1].Index] = own;
                rows.Add((double.NegativeInfinity, 0, [flow[^1], own with { Value = -own.Value }]));
            }
        }
    }

    /// <summary>Whether a curve jumps by the same amount after each of some equal widths, of which the last may be cut short.</summary>
    private static bool AreEqualSteps(Stretch[] stretches) =>
        stretches is [{ Pieces: [] } first, { Pieces: [var (width, slope)] } second, _, ..] && second.Value > first.Value
        && Position.FlowOf(second.Low) == Position.FlowOf(first.Low)
        && stretches.Index().Skip(2).All(step => step.Item.Pieces is [var own] && Math.Abs(own.Slope - slope) <= 1e-13 * Math.Abs(slope)
            && (own.Width == width || (own.Width < width && step.Index == stretches.Length - 1))
            && Position.FlowOf(step.Item.Low) == Position.FlowOf(stretches[step.Index - 1].High)
            && Math.Abs(step.Item.Value - first.Value - (step.Index * (second.Value - first.Value)) - ((step.Index - 1) * width * slope))
                <= 1e-14 * Math.Abs(step.Item.Value));

    private Stretch[] StretchesOf(int arc)
    {
        var minorant = new Minorant(network, arc);
        minorant.Weigh(goal.Numerator);
        (List<long> corners, List<double> values) = (minorant.Corners, minorant.Values);
        var stretches = new List<Stretch>();
        for (int first = 0, last; first < corners.Count; first = last + 1 < corners.Count && Width(last) > 0 ? last : last + 1)
        {
            var pieces = new List<(double, double)>();
            for (last = first; last + 1 < corners.Count && Width(last) > 0 && (last == first || Slope(last) >= Slope(last - 1)); last++)
            {
                pieces.Add((Width(last), Slope(last)));
            }

            stretches.Add(new Stretch(corners[first], corners[last], values[first], [.. pieces]));
        }

        return [.. stretches];

        double Width(int corner) => (Position.FlowOf(corners[corner + 1]) - Position.FlowOf(corners[corner])) / unit;

        double Slope(int corner) => (values[corner + 1] - values[corner]) / Width(corner);
    }

    /// <summary>A convex part of a curve: its two positions, its total at the first, and its straight pieces.</summary>
    private sealed record Stretch(long Low, long High, double Value, (double Width, double Slope)[] Pieces);
}
