namespace Lineup.Work;

/// <summary>One solve, as every scheduler sees it: the work, its history, and the checks that make its outcome a result.</summary>
internal sealed class SolveRun
{
    /// <summary>The layout of saved state and parts.</summary>
    private const int Version = 1;
    private const int LongestHistory = 400;

    /// <summary>How far rounding may set the solver's figures apart from the checker's, relative to the objective.</summary>
    private const double Agreement = 1e-6;

    private readonly Instance instance;
    private List<SolveProgress> history = [];

    /// <exception cref="InvalidInputException">An option is out of range.</exception>
    public SolveRun(Instance instance, SolveOptions options)
    {
        this.instance = instance;
        Options = options.CheckedFor(instance);
        Work = instance.Start(Options);
    }

    public SolveOptions Options { get; }

    public SplitWork Work { get; }

    /// <summary>Merges a round's outputs, and notes where the solve stands at this time.</summary>
    public SolveProgress Merge(IReadOnlyList<byte[]> outputs, double seconds)
    {
        Work.Merge(outputs);
        return Note(seconds, Work.Objective, Work.Bound);
    }

    public SolveProgress Note(double seconds, double? objective, double? bound)
    {
        var point = new SolveProgress(seconds, IfFinite(objective), IfFinite(bound));
        if (history.Count == 0 || history[^1] with { Seconds = seconds } != point)
        {
            if (history.Count == LongestHistory)
            {
                history = [.. history.Where((_, index) => index % 2 == 0)];
            }

            history.Add(point);
        }

        return point;
    }

    public byte[] Save() => Bytes.Write(writer =>
    {
        writer.Write(Version);
        writer.WriteList(history, point =>
        {
            writer.Write(point.Seconds);
            writer.WriteOptional(point.Objective);
            writer.WriteOptional(point.Bound);
        });
        Work.Save(writer);
    });

    public void Restore(byte[] state)
    {
        using BinaryReader reader = Bytes.Read(state);
        int version = reader.ReadInt32();
        if (version != Version)
        {
            throw new InvalidDataException($"The solve was saved in layout {version}, and this release reads layout {Version}.");
        }

        history = reader.ReadList(() => new SolveProgress(reader.ReadDouble(), reader.ReadOptional(), reader.ReadOptional()));
        Work.Restore(reader);
    }

    /// <summary>The status of a checked plan. This is the only place that says <c>optimal</c>.</summary>
    public static SolveStatus StatusOf(double objective, double? bound, double gap) =>
        SolveProgress.GapBetween(objective, bound) <= gap ? SolveStatus.Optimal : SolveStatus.Feasible;

    /// <summary>Checks the plan and decides the status.</summary>
    /// <param name="seconds">The time since the solve began, read once the plan is checked.</param>
    /// <exception cref="InvalidOperationException">The solver and the checker disagree, which is a defect in Lineup.</exception>
    public Result Finish(Func<double> seconds)
    {
        Outcome outcome = Work.Finish();
        double? objective = outcome.Plan is null ? null : CheckedObjective(outcome.Plan, outcome.Objective);
        double? bound = outcome.IsInfeasible ? null : CheckedBound(IfFinite(outcome.Bound), objective);
        SolveStatus status = objective is null
            ? outcome.IsInfeasible ? SolveStatus.Infeasible : SolveStatus.Unknown
            : StatusOf(objective.Value, bound, Options.Gap);
        List<string> messages = [.. outcome.Messages];
        if (!Work.IsDone && status is SolveStatus.Feasible or SolveStatus.Unknown)
        {
            messages.Add(objective is null ? "Stopped before any plan was found." : "Stopped before the proof was complete.");
        }

        double elapsed = seconds();
        var statistics = new Dictionary<string, double>([new("seconds", elapsed), .. outcome.Statistics]);
        SolveProgress[] points = [.. history, new SolveProgress(elapsed, objective, bound)];
        return instance.CreateResult(new Verdict(status, objective, bound, outcome.Method, statistics, messages, points), outcome.Plan);
    }

    private static double? IfFinite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static double Slack(double objective) => (Agreement * Math.Abs(objective)) + 1e-12;

    private double CheckedObjective(object plan, double? claimed)
    {
        PlanCheck check = instance.CheckUntyped(plan);
        if (!check.IsValid)
        {
            throw new InvalidOperationException($"The solver's plan failed the checker: {Words.List(check.Violations, 5)}");
        }

        return claimed is { } figure && Math.Abs(figure - check.Objective) <= Slack(check.Objective)
            ? check.Objective
            : throw new InvalidOperationException(FormattableString.Invariant($"The solver costs its plan at {claimed:R}, and the checker at {check.Objective:R}."));
    }

    private double? CheckedBound(double? bound, double? objective)
    {
        if (bound is not { } limit || objective is not { } value)
        {
            return bound;
        }

        double excess = instance.Maximizes ? value - limit : limit - value;
        return excess > Slack(value)
            ? throw new InvalidOperationException(FormattableString.Invariant($"The bound {limit:R} passes the objective {value:R} of a checked plan."))
            : excess > 0 ? value : limit;
    }
}
