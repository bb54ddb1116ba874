namespace Lineup.Fleet.SingleSource;

/// <summary>The free pairs that a local search may use: a few for each job, whose reduced costs are closest to that job's least.</summary>
internal sealed class Candidates(SingleSourceModel model, Domain domain, PairFixing fixing)
{
    /// <summary>About so many are kept for each job, and so many more in all.</summary>
    private const int PerJob = 2;
    private const int Further = 300;

    private readonly double[] leastRises = new double[model.Jobs];
    private readonly double[] sample = new double[256];

    /// <summary>By job.</summary>
    public List<int>[] OfJob { get; } = [.. Enumerable.Range(0, model.Jobs).Select(_ => new List<int>())];

    /// <summary>By product, with <see cref="SingleSourceModel.Unmet"/>.</summary>
    public List<int>[] OfProduct { get; } = [.. Enumerable.Range(0, model.Products + 1).Select(_ => new List<int>())];

    /// <summary>Lists them for the products that have capacity, from the rises that were last measured. O(free pairs).</summary>
    public void List(double[] capacities)
    {
        double limit = Limit(capacities);
        Array.ForEach(OfJob, pairs => pairs.Clear());
        for (int product = 0; product <= model.Unmet; product++)
        {
            OfProduct[product].Clear();
            foreach (ref readonly FreePair pair in UsableOf(product, capacities))
            {
                if (!(Excess(pair) > limit))
                {
                    OfJob[pair.Job].Add(pair.Pair);
                    OfProduct[product].Add(pair.Pair);
                }
            }
        }
    }

    private ReadOnlySpan<FreePair> UsableOf(int product, double[] capacities) =>
        capacities[product] > 0 || product == model.Unmet ? domain.FreeOf(product) : [];

    private double Excess(in FreePair pair) => fixing.RiseOf(pair) - leastRises[pair.Job];

    /// <summary>The excess up to which pairs are kept, as a sample of them has it.</summary>
    private double Limit(double[] capacities)
    {
        Array.Fill(leastRises, double.PositiveInfinity);
        int count = 0;
        for (int product = 0; product <= model.Unmet; product++)
        {
            foreach (ref readonly FreePair pair in UsableOf(product, capacities))
            {
                leastRises[pair.Job] = double.MinNative(leastRises[pair.Job], fixing.RiseOf(pair));
                count++;
            }
        }

        int stride = 1 + (count / sample.Length);
        int size = 0;
        for (int product = 0, seen = 0; product <= model.Unmet; product++)
        {
            foreach (ref readonly FreePair pair in UsableOf(product, capacities))
            {
                if (seen++ % stride == 0)
                {
                    sample[size++] = Excess(pair);
                }
            }
        }

        sample.AsSpan(0, size).Sort();
        int rank = ((PerJob * model.Jobs) + Further) / stride;
        return rank < size ? sample[rank] : double.PositiveInfinity;
    }
}
