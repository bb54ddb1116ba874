using System.Runtime.InteropServices;
using Lineup.Linear.Simplex;

namespace Lineup.Linear.Engines;

/// <summary>
/// HiGHS, called directly: through OR-Tools it cannot be interrupted, and gives neither plan nor bound at a time limit.
/// </summary>
internal sealed unsafe class HighsBackend : StoredBackend
{
    private volatile Found found = new(null, double.PositiveInfinity, double.NegativeInfinity);
    private double[] duals = [];
    private CancellationToken stop;

    public override double Objective => found.Objective;

    public override double Bound => found.Bound;

    public override (double Objective, double Bound)? SoFar => found is { Values: not null } now ? (now.Objective, now.Bound) : null;

    public override double Value(int variable) => found.Values![variable];

    public override double Dual(int row) => duals[row];

    public override LinearStatus Solve(double gap, TimeSpan? limit, double cutoff, string settings, CancellationToken stop)
    {
        (this.stop, found) = (stop, new Found(null, double.PositiveInfinity, double.NegativeInfinity));
        (nint highs, GCHandle self) = (NativeLibraries.Load("HiGHS", HighsApi.Create), GCHandle.Alloc(this));
        try
        {
            string seconds = limit is { } time ? FormattableString.Invariant($"time_limit={Math.Max(1e-3, time.TotalSeconds)}\n") : "";
            string bound = double.IsFinite(cutoff) ? FormattableString.Invariant($"objective_bound={cutoff:R}\n") : "";
            string all = FormattableString.Invariant($"output_flag=false\nthreads=1\nmip_rel_gap={gap}\n{seconds}{bound}{settings}");
            foreach (string[] option in all.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(
                line => line.Split('=', StringSplitOptions.TrimEntries)))
            {
                Expect(HighsApi.SetOption(highs, option[0], option[1]), $"the option {option[0]}");
            }

            Expect(HighsApi.SetCallback(highs, &OnEvent, GCHandle.ToIntPtr(self)), "a callback");
            foreach (int type in (int[])[HighsApi.OnSimplexInterrupt, HighsApi.OnImprovingSolution, HighsApi.OnMipInterrupt])
            {
                Expect(HighsApi.StartCallback(highs, type), "a callback");
            }

            // It refuses a model whose numbers are out of its range.
            return Pass(highs) < 0 || HighsApi.Run(highs) < 0 ? LinearStatus.Unknown : Read(highs);
        }
        finally
        {
            HighsApi.Destroy(highs);
            self.Free();
        }
    }

    private static void Expect(int status, string what) =>
        _ = status >= 0 ? 0 : throw new InvalidOperationException($"HiGHS refused {what}.");

    [UnmanagedCallersOnly]
    private static void OnEvent(int type, nint message, nint data, int* interrupt, nint user)
    {
        var backend = (HighsBackend)GCHandle.FromIntPtr(user).Target!;
        if (type == HighsApi.OnImprovingSolution)
        {
            double[] values = [.. new ReadOnlySpan<double>(HighsApi.CallbackItem(data, "mip_solution"), backend.Columns.Count)];
            backend.found = backend.found with { Values = values, Objective = *HighsApi.CallbackItem(data, "objective_function_value") };
            return;
        }

        if (type == HighsApi.OnMipInterrupt && *HighsApi.CallbackItem(data, "mip_dual_bound") is var bound && bound > backend.found.Bound)
        {
            backend.found = backend.found with { Bound = bound };
        }

        *interrupt = backend.stop.IsCancellationRequested ? 1 : 0;
    }

    private int Pass(nint highs)
    {
        SparseLists byRow = Matrix();
        var matrix = new List<Entry>();
        var starts = new int[Rows.Count + 1];
        for (int row = 0; row < Rows.Count; row++)
        {
            matrix.AddRange(byRow[row]);
            starts[row + 1] = matrix.Count;
        }

        return HighsApi.PassMip(
            highs,
            Columns.Count,
            Rows.Count,
            matrix.Count,
            HighsApi.ByRows,
            HighsApi.Minimize,
            0,
            [.. Columns.Select(column => column.Cost)],
            [.. Columns.Select(column => column.Low)],
            [.. Columns.Select(column => column.High)],
            [.. Rows.Select(row => row.Low)],
            [.. Rows.Select(row => row.High)],
            starts,
            [.. matrix.Select(entry => entry.Index)],
            [.. matrix.Select(entry => entry.Value)],
            [.. Columns.Select(column => column.IsWhole ? 1 : 0)]);
    }

    private LinearStatus Read(nint highs)
    {
        int status = HighsApi.ModelStatus(highs);
        if (status == HighsApi.Empty)
        {
            found = new Found([], 0, 0);
            return Rows.TrueForAll(row => row is { Low: <= 0, High: >= 0 }) ? LinearStatus.Optimal : LinearStatus.Infeasible;
        }

        Expect(HighsApi.GetInfo(highs, "primal_solution_status", out int point), "to give its status");
        if (status is HighsApi.Infeasible or HighsApi.PastCutoff || point != HighsApi.FeasiblePoint)
        {
            return status is HighsApi.Infeasible or HighsApi.PastCutoff && !stop.IsCancellationRequested
                ? LinearStatus.Infeasible
                : LinearStatus.Unknown;
        }

        var values = new double[Columns.Count];
        duals = new double[Rows.Count];
        Expect(HighsApi.GetSolution(highs, values, 0, 0, duals), "to give its solution");
        Expect(HighsApi.GetInfo(highs, "objective_function_value", out double objective), "to give its objective");
        Expect(HighsApi.GetInfo(highs, "mip_dual_bound", out double bound), "to give its bound");
        bool isMip = Columns.Exists(column => column.IsWhole);
        found = new Found(values, objective, isMip ? bound : status == HighsApi.Optimal ? objective : double.NegativeInfinity);
        return status == HighsApi.Optimal ? LinearStatus.Optimal : LinearStatus.Feasible;
    }

    private sealed record Found(double[]? Values, double Objective, double Bound);
}
