using System.Runtime.CompilerServices;

namespace Lineup.Fleet.Plain;

/// <summary>
/// A fleet instance as flat arrays. Jobs are numbered in order of period, and a product's terms for a period sit at
/// <c>product * Periods + period</c>, called a slot.
/// </summary>
/// <remarks>
/// Capabilities are stored in blocks of <see cref="Lanes"/> consecutive jobs, one vector wide, and a block with no
/// capability is left out. A pair is an index into those blocks; its cost is infinite where there is no capability.
/// </remarks>
internal sealed class FleetModel
{
    public const int Lanes = 8;

    public FleetModel(FleetInstance instance, CancellationToken stop = default)
    {
        Instance = instance;
        Products = instance.Products.Length;
        Periods = instance.Periods.Length;
        Jobs = instance.Jobs.Length;
        Stock = [.. instance.Products.Select(product => product.InitialStock)];
        int[] periodOfRow = instance.Index.JobPeriod;
        JobRow = [.. Enumerable.Range(0, Jobs).OrderBy(row => periodOfRow[row])];
        FirstJob = new int[Periods + 1];
        var jobOfRow = new int[Jobs];
        for (int job = 0; job < Jobs; job++)
        {
            jobOfRow[JobRow[job]] = job;
            FirstJob[periodOfRow[JobRow[job]] + 1]++;
        }

        RunningTotals(FirstJob);
        FirstBlock = new int[(Products * Periods) + 1];
        int[] pairOfRow = LayOutBlocks(jobOfRow, out List<int> blockJobs);
        stop.ThrowIfCancellationRequested();
        BlockJob = [.. blockJobs];
        Cost = new double[BlockJob.Length * Lanes];
        Units = new double[Cost.Length];
        Array.Fill(Cost, double.PositiveInfinity);
        Array.Fill(Units, 1);
        var need = new double[Products * Periods];
        var counts = new int[Products];
        for (int row = 0; row < pairOfRow.Length; row++)
        {
            (int product, int jobRow) = instance.Index.Capabilities[row];
            Cost[pairOfRow[row]] = instance.Capabilities[row].Cost;
            need[(product * Periods) + periodOfRow[jobRow]] += Units[pairOfRow[row]] = instance.Capabilities[row].Units;
            counts[product]++;
        }

        stop.ThrowIfCancellationRequested();
        MeanUnits = new double[Products];
        for (int product = 0; product < Products; product++)
        {
            MeanUnits[product] = counts[product] == 0 ? 1 : need[(product * Periods)..((product + 1) * Periods)].Sum() / counts[product];
        }

        DevelopmentCost = new double[need.Length];
        UnitCost = new double[need.Length];
        Limit = new double[need.Length];
        ReadTerms(need);
    }

    public FleetInstance Instance { get; }

    public int Products { get; }

    public int Periods { get; }

    public int Jobs { get; }

    public double[] Stock { get; }

    /// <summary>By product: the units that one of its jobs needs on average.</summary>
    public double[] MeanUnits { get; }

    /// <summary>By slot; infinite where the product cannot be developed.</summary>
    public double[] DevelopmentCost { get; }

    public double[] UnitCost { get; }

    /// <summary>By slot; always finite, since more than the jobs of any later period could use is never built.</summary>
    public double[] Limit { get; }

    /// <summary>Each job's row in the instance.</summary>
    public int[] JobRow { get; }

    /// <summary>By period, with one more entry for the end.</summary>
    public int[] FirstJob { get; }

    /// <summary>By slot, with one more entry for the end.</summary>
    public int[] FirstBlock { get; }

    /// <summary>The job in each block's first lane.</summary>
    public int[] BlockJob { get; }

    public double[] Cost { get; }

    public double[] Units { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int JobOf(int pair) => BlockJob[(uint)pair / Lanes] + (pair & (Lanes - 1));

    /// <summary>The cost of developing a product at a date, where the number of periods stands for never.</summary>
    public double CostOfDate(int product, int date) => date < Periods ? DevelopmentCost[(product * Periods) + date] : 0;

    /// <summary>The pairs of a slot, absent ones included.</summary>
    public (int From, int To) PairsOf(int slot) => (FirstBlock[slot] * Lanes, FirstBlock[slot + 1] * Lanes);

    private static void RunningTotals(int[] counts)
    {
        for (int index = 1; index < counts.Length; index++)
        {
            counts[index] += counts[index - 1];
        }
    }

    private int[] LayOutBlocks(int[] jobOfRow, out List<int> blockJobs)
    {
        (int Product, int Job)[] rows = Instance.Index.Capabilities;
        var keys = new long[rows.Length];
        int[] order = [.. Enumerable.Range(0, rows.Length)];
        bool sorted = true;
        for (int row = 0; row < rows.Length; row++)
        {
            keys[row] = ((long)rows[row].Product * Jobs) + jobOfRow[rows[row].Job];
            sorted &= row == 0 || keys[row - 1] < keys[row];
        }

        if (!sorted)
        {
            Array.Sort(keys, order);
        }

        var pairOfRow = new int[rows.Length];
        blockJobs = [];
        int lastSlot = -1;
        foreach (int row in order)
        {
            int job = jobOfRow[rows[row].Job];
            int period = Instance.Index.JobPeriod[rows[row].Job];
            int slot = (rows[row].Product * Periods) + period;
            if (slot != lastSlot || job >= blockJobs[^1] + Lanes)
            {
                blockJobs.Add(job);
                FirstBlock[slot + 1]++;
                lastSlot = slot;
            }

            pairOfRow[row] = ((blockJobs.Count - 1) * Lanes) + job - blockJobs[^1];
        }

        RunningTotals(FirstBlock);
        return pairOfRow;
    }

    private void ReadTerms(double[] need)
    {
        for (int slot = need.Length - 2; slot >= 0; slot--)
        {
            need[slot] = (slot + 1) % Periods == 0 ? need[slot] : Math.Max(need[slot], need[slot + 1]);
        }

        Array.Fill(DevelopmentCost, double.PositiveInfinity);
        for (int row = 0; row < Instance.Production.Length; row++)
        {
            ProductionTerms terms = Instance.Production[row];
            (int product, int period) = Instance.Index.Production[row];
            int slot = (product * Periods) + period;
            double useful = Math.Max(0, need[slot] - Stock[product]);
            double limit = terms.Limit ?? double.PositiveInfinity;
            DevelopmentCost[slot] = terms.DevelopmentCost;
            UnitCost[slot] = terms.UnitCost;
            Limit[slot] = Instance.WholeUnits ? Math.Min(Math.Floor(limit + 1e-9), Math.Ceiling(useful)) : Math.Min(limit, useful);
        }
    }
}
