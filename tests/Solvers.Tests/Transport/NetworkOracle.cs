using Lineup.Linear.Engines;
using Lineup.Transport;

namespace Lineup.Tests.Transport;

/// <summary>The optimum of a network by a textbook MIP on the instance's rows, with Dinkelbach's steps for a ratio.</summary>
internal static class NetworkOracle
{
    /// <summary>The optimum, or <see langword="null"/> if there is no plan. Formulas and tabled outputs are not read.</summary>
    public static double? Optimum(TransportInstance instance)
    {
        const double Infinity = double.PositiveInfinity;
        bool isMip = !instance.Breakpoints.IsEmpty || instance.Routes.Any(route => route.FixedCost != 0);
        using var mip = new LinearModel(isMip ? Engine.Scip : Engine.Clp);
        mip.Settings = isMip ? "numerics/feastol = 1e-9\n" : "";
        double unit = instance.Sources.Max(source => source.Supply) / 10;
        var terms =
            new List<(int Variable, double Cost, double Output)> { (mip.AddVariable(1, 1, 0), instance.FixedCost, instance.FixedOutput) };
        var leaving = instance.Sources.ToDictionary(source => source.Id, source => mip.AddRow(0, source.Supply / unit));
        var entering = instance.Destinations.ToDictionary(place => place.Id, place => mip.AddRow(place.Demand / unit, place.Demand / unit));
        foreach (Destination place in instance.Destinations.Where(place => (place.UnmetCost ?? instance.UnmetCost) is not null))
        {
            mip.Set(entering[place.Id], Flow(0, Infinity, (place.UnmetCost ?? instance.UnmetCost)!.Value, 0), 1);
        }

        foreach (Hub hub in instance.Hubs)
        {
            int passing = Flow(0, hub.Capacity ?? Infinity, hub.Cost, 0);
            (entering[hub.Id], leaving[hub.Id]) = (mip.AddRow(0, 0, (passing, -1)), mip.AddRow(0, 0, (passing, -1)));
        }

        foreach (Route route in instance.Routes)
        {
            int flow = Flow(route.Min, route.Max ?? Infinity, route.Cost, route.Output);
            mip.Set(leaving[route.From], flow, 1);
            mip.Set(entering[route.To], flow, 1);
            if (route.FixedCost != 0)
            {
                mip.AddRow(-Infinity, 0, (flow, 1), (Switch(route.FixedCost), -2000));
            }

            Breakpoint[] table =
                [default, .. instance.Breakpoints.Where(at => (at.From, at.To, at.Mode) == (route.From, route.To, route.Mode))];
            (int one, int sum) = table.Length > 1 ? (mip.AddRow(1, 1), mip.AddRow(0, 0, (flow, -1))) : default;
            for (int index = 1; index < table.Length; index++)
            {
                (double start, double end, double total) = (table[index - 1].Quantity, table[index].Quantity, table[index].Cost!.Value);
                double rate = end > start ? (total - table[index - 1].Cost.GetValueOrDefault()) / (end - start) : 0;
                (int part, int chosen) = (Flow(0, Infinity, rate, 0), Switch(total - (rate * end)));
                mip.Set(one, chosen, 1);
                mip.Set(sum, part, 1);
                mip.AddRow(0, Infinity, (part, 1), (chosen, -start / unit));
                mip.AddRow(-Infinity, 0, (part, 1), (chosen, -end / unit));
            }
        }

        // The first step, at a huge ratio, finds a plan with an output if there is one.
        double sign = instance.Maximize ? -1 : 1;
        for (double ratio = instance.IsRatio ? sign * 1e4 : 0; ;)
        {
            terms.ForEach(term => mip.SetCost(term.Variable, sign * (term.Cost - (ratio * term.Output)) / unit));
            if (mip.Solve() != LinearStatus.Optimal)
            {
                return null;
            }

            double output = instance.IsRatio ? terms.Sum(term => term.Output * mip.Value(term.Variable)) : 1;
            double value = terms.Sum(term => term.Cost * mip.Value(term.Variable)) / output;
            if (!instance.IsRatio || !(sign * value < (sign * ratio) - 1e-9))
            {
                return value;
            }

            ratio = value;
        }

        int Flow(double least, double most, double cost, double output)
        {
            terms.Add((mip.AddVariable(least / unit, most / unit, 0), cost * unit, output * unit));
            return terms[^1].Variable;
        }

        int Switch(double cost)
        {
            terms.Add((mip.AddVariable(0, 1, 0, whole: true), cost, 0));
            return terms[^1].Variable;
        }
    }
}
