namespace Lineup.Fleet.Renewal;

/// <summary>
/// One product's subproblem, min Σ cost·units − Σₜ Gₜ(units owned in t), as a circulation: a unit goes forward from its source to the
/// period of its sale, and back through the periods in which it serves, against each <see cref="CapacityValue"/>. Sources enter one at a
/// time by successive shortest paths (Ahuja, Magnanti and Orlin, <i>Network flows</i>, §9.7), the latest batch first, so that one pass
/// solves every date of development. A path takes O(periods · life) for each sweep of Bellman and Ford's method.
/// </summary>
internal sealed class UnitFlow
{
    /// <summary>A gain below this share of a unit's cost is rounding.</summary>
    private const double Noise = 1e-11;

    private readonly UnitSource[] sources;
    private readonly CapacityValue[] values;
    private readonly double[][] flows;
    private readonly double[] surcharges;

    /// <summary>By period: the step of its value that the next unit falls in.</summary>
    private readonly int[] steps;

    /// <summary>By node: the periods 0 to T, and then the sources.</summary>
    private readonly double[] distances;
    private readonly int[] previous;
    private readonly int firstSource;
    private double tolerance;
    private int entered;

    public UnitFlow(UnitSource[] sources, CapacityValue[] values)
    {
        (this.sources, this.values, firstSource) = (sources, values, values.Length + 1);
        flows = Array.ConvertAll(sources, source => new double[source.Costs.Length]);
        (surcharges, Taken) = (new double[sources.Length], new double[sources.Length]);
        (steps, Owned) = (new int[values.Length], new double[values.Length]);
        (distances, previous) = (new double[firstSource + sources.Length], new int[firstSource + sources.Length]);
    }

    /// <summary>By period.</summary>
    public double[] Owned { get; }

    /// <summary>By source.</summary>
    public double[] Taken { get; }

    /// <summary>The objective of the flow so far.</summary>
    public double Cost { get; private set; }

    /// <summary>Starts again with no source, once the values are priced.</summary>
    public void Clear()
    {
        Array.Clear(Owned);
        Array.Clear(Taken);
        Array.Clear(steps);
        (Cost, entered, tolerance) = (0, 0, 0);
        foreach (CapacityValue value in values)
        {
            tolerance += Noise * value.Slopes[0];
        }
    }

    /// <summary>Lets the sources enter up to some count.</summary>
    /// <param name="count">How many are then in.</param>
    /// <param name="budgetPrices">By period: the price of a unit of its budget.</param>
    public void Enter(int count, ReadOnlySpan<double> budgetPrices)
    {
        while (entered < count)
        {
            int source = entered++;
            Array.Clear(flows[source]);
            surcharges[source] = sources[source].Price * budgetPrices[sources[source].From];
            for (bool moved = true; moved && Taken[source] < sources[source].Most;)
            {
                Array.Fill(distances, double.PositiveInfinity);
                distances[firstSource + source] = 0;
                FindPaths(source);
                moved = distances[sources[source].From] < -tolerance && Augment(source);
            }
        }
    }

    /// <summary>
    /// A value that no flow from these sources can beat, whatever the rounding in the paths: that of the dual solution in which a period's
    /// price is the difference of the potentials at its ends.
    /// </summary>
    public double Bound()
    {
        Array.Clear(distances);
        FindPaths(-1);
        (double bound, double magnitude) = (0, 0);
        for (int period = 0; period < values.Length; period++)
        {
            bound -= values[period].Surplus(CapacityDual(period));
        }

        for (int source = 0; source < entered; source++)
        {
            (double least, double capacityDuals, double[] costs) = (0, 0, sources[source].Costs);
            for (int age = 0; age < costs.Length; age++)
            {
                capacityDuals += CapacityDual(sources[source].From + age);
                least = Math.Min(least, costs[age] + surcharges[source] - capacityDuals);
            }

            bound += sources[source].Most * least;
            magnitude += sources[source].Most * capacityDuals;
        }

        return bound - (1e-14 * (magnitude - bound));

        double CapacityDual(int period) => Math.Max(0, distances[period + 1] - distances[period]);
    }

    private double StartOf(int period, int step) => step == 0 ? 0 : values[period].Ends[step - 1];

    /// <summary>The step that the last unit owned falls in.</summary>
    private int LastStep(int period) => Owned[period] > StartOf(period, steps[period]) ? steps[period] : steps[period] - 1;

    private bool Relax(int from, int to, double cost)
    {
        bool isShorter = distances[from] + cost < distances[to] - tolerance;
        if (isShorter)
        {
            (distances[to], previous[to]) = (distances[from] + cost, from);
        }

        return isShorter;
    }

    /// <summary>Shortens the distances along the arcs with room, but for those into the source that is entering.</summary>
    private void FindPaths(int entering)
    {
        if (entering >= 0)
        {
            Leave(entering, mayShrink: false);
        }

        for (int sweep = 0; sweep < distances.Length; sweep++)
        {
            for (int period = values.Length - 1; period >= 0; period--)
            {
                Relax(period + 1, period, -values[period].Slopes[steps[period]]);
            }

            for (int period = 0; period < values.Length; period++)
            {
                _ = Owned[period] > 0 && Relax(period, period + 1, values[period].Slopes[LastStep(period)]);
            }

            bool changed = false;
            for (int source = 0; source < entered; source++)
            {
                changed |= source != entering && Reach(source, always: entering < 0 && sweep == 0) && Leave(source);
            }

            if (!changed)
            {
                return;
            }
        }
    }

    private bool Reach(int source, bool always)
    {
        (int from, double most, double[] costs, _) = sources[source];
        bool reached = Taken[source] < most && Relax(from, firstSource + source, 0);
        double[] flow = flows[source];
        for (int age = 0; age < flow.Length && Taken[source] > 0; age++)
        {
            reached |= flow[age] > 0 && Relax(from + age + 1, firstSource + source, -costs[age] - surcharges[source]);
        }

        return reached || always;
    }

    private bool Leave(int source, bool mayShrink = true)
    {
        (int from, _, double[] costs, _) = sources[source];
        bool changed = mayShrink && Taken[source] > 0 && Relax(firstSource + source, from, 0);
        for (int age = 0; age < costs.Length; age++)
        {
            changed |= Relax(firstSource + source, from + age + 1, costs[age] + surcharges[source]);
        }

        return changed;
    }

    /// <summary>Sends as much as the path has room for. Says whether that was any.</summary>
    private bool Augment(int source)
    {
        (int start, int end) = (firstSource + source, sources[source].From);
        double amount = sources[source].Most - Taken[source];
        for (int node = end, length = 0; node != start; node = previous[node])
        {
            amount = Math.Min(amount, Room(previous[node], node));
            if (++length > distances.Length)
            {
                return false;
            }
        }

        for (int node = end; node != start; node = previous[node])
        {
            Send(previous[node], node, amount);
        }

        Send(end, start, amount);
        Cost += amount * distances[end];
        return amount > 0;
    }

    private double Room(int from, int to)
    {
        if (from < firstSource && to < firstSource)
        {
            return to < from ? values[to].Ends[steps[to]] - Owned[to] : Owned[from] - StartOf(from, LastStep(from));
        }

        int source = Math.Max(from, to) - firstSource, age = Math.Min(from, to) - sources[source].From - 1;
        return to > from ? age < 0 ? sources[source].Most - Taken[source] : flows[source][age]
            : age < 0 ? Taken[source] : double.PositiveInfinity;
    }

    /// <summary>An arc that is filled lands exactly on its end, so that no sliver of room is left.</summary>
    private void Send(int from, int to, double amount)
    {
        double carried = Math.Max(from, to) < firstSource ? Owned[Math.Min(from, to)] : Taken[Math.Max(from, to) - firstSource];
        bool fills = amount + (1e-13 * (carried + amount)) >= Room(from, to);
        if (from < firstSource && to < from)
        {
            Owned[to] = fills ? values[to].Ends[steps[to]++] : Owned[to] + amount;
        }
        else if (from < firstSource && to < firstSource)
        {
            steps[from] = LastStep(from);
            Owned[from] = fills ? StartOf(from, steps[from]) : Owned[from] - amount;
        }
        else
        {
            int source = Math.Max(from, to) - firstSource, age = Math.Min(from, to) - sources[source].From - 1;
            ref double flow = ref age < 0 ? ref Taken[source] : ref flows[source][age];
            bool rises = age < 0 == to > from;
            flow = !fills ? flow + (rises ? amount : -amount) : rises ? sources[source].Most : 0;
        }
    }
}
