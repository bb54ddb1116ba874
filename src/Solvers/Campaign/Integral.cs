namespace Lineup.Campaign;

/// <summary>
/// The running integral of a function, to about 13 digits, as a Chebyshev series on each of as many panels as that takes.
/// </summary>
internal sealed class Integral
{
    private const int Points = 16;
    private const int MostPanels = 2000;

    private static readonly double[] Cosines = TabulateCosines();

    private readonly List<double> ends = [];
    private readonly List<double[]> panels = [];
    private readonly double start;
    private readonly double accuracy;

    /// <summary>Integrates from <paramref name="from"/> to any point up to <paramref name="to"/>.</summary>
    public Integral(Func<double, double> function, double from, double to)
    {
        const int FirstPanels = 8;
        start = from;
        accuracy = 1e-14 * (to - from);
        for (int panel = 1; panel <= FirstPanels; panel++)
        {
            AddPanels(function, ends.Count == 0 ? from : ends[^1], panel == FirstPanels ? to : from + ((to - from) * panel / FirstPanels));
        }
    }

    public double Total { get; private set; }

    public double To(double x)
    {
        if (x <= start || panels.Count == 0 || x >= ends[^1])
        {
            return x <= start ? 0 : Total;
        }

        int panel = ends.BinarySearch(x) is var found && found >= 0 ? found : ~found;
        double from = panel == 0 ? start : ends[panel - 1];
        return Sum(panels[panel], (2 * (x - from) / (ends[panel] - from)) - 1);
    }

    private static double[] TabulateCosines()
    {
        var cosines = new double[4 * Points];
        for (int index = 0; index < cosines.Length; index++)
        {
            cosines[index] = Math.Cos(Math.PI * index / (2 * Points));
        }

        return cosines;
    }

    /// <summary>Clenshaw's recurrence, for a point from -1 to 1.</summary>
    private static double Sum(double[] series, double point)
    {
        (double current, double later) = (0, 0);
        for (int degree = series.Length - 1; degree > 0; degree--)
        {
            (current, later) = (series[degree] + (2 * point * current) - later, current);
        }

        return series[0] + (point * current) - later;
    }

    private void AddPanels(Func<double, double> function, double from, double to)
    {
        if (!(to > from))
        {
            return;
        }

        (double middle, double half, double size) = ((from + to) / 2, (to - from) / 2, 0);
        var terms = new double[Points + 2];
        for (int point = 0; point < Points; point++)
        {
            double value = function(middle + (half * Cosines[(2 * point) + 1]));
            size = Math.Max(size, Math.Abs(value));
            for (int degree = 0; degree < Points; degree++)
            {
                terms[degree] += 2 * value * Cosines[degree * ((2 * point) + 1) % Cosines.Length] / Points;
            }
        }

        double error = (Math.Abs(terms[Points - 1]) + Math.Abs(terms[Points - 2])) * half;
        if (error > 1e-13 * Math.Max(size * half, Math.Abs(Total)) && half > 1e3 * accuracy && panels.Count < MostPanels)
        {
            AddPanels(function, from, middle);
            AddPanels(function, middle, to);
            return;
        }

        var series = new double[Points + 1];
        for (int degree = 1; degree <= Points; degree++)
        {
            series[degree] = half * (terms[degree - 1] - terms[degree + 1]) / (2 * degree);
        }

        series[0] = Total - Sum(series, -1);
        Total = Sum(series, 1);
        ends.Add(to);
        panels.Add(series);
    }
}
