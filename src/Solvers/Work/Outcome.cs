namespace Lineup.Work;

/// <summary>What a solver claims. <see cref="SolveRun"/> checks it and decides the status.</summary>
/// <param name="Method">The algorithm's name, for the result.</param>
internal sealed record Outcome(string Method)
{
    public object? Plan { get; init; }

    /// <summary>The solver's own figure for the plan, which the checker's must match.</summary>
    public double? Objective { get; init; }

    public double? Bound { get; init; }

    /// <summary>The other solver that the bound, or the proof that there is no plan, rests on.</summary>
    public string? BoundSource { get; init; }

    public IReadOnlyList<SolvePhase> Phases { get; init; } = [];

    /// <summary>Whether it is proven that no plan exists.</summary>
    public bool IsInfeasible { get; init; }

    public IReadOnlyList<string> Messages { get; init; } = [];

    public IReadOnlyDictionary<string, double> Statistics { get; init; } = new Dictionary<string, double>();

    public static Outcome Infeasible(string method, IReadOnlyList<string> reasons) =>
        new(method) { IsInfeasible = true, Messages = reasons };

    public static Outcome ReadWithoutPlan(BinaryReader reader)
    {
        string[] names = reader.ReadString().Split('\n');
        return new Outcome(names[0])
        {
            BoundSource = names.ElementAtOrDefault(1),
            Objective = reader.ReadOptional(),
            Bound = reader.ReadOptional(),
            IsInfeasible = reader.ReadBoolean(),
            Messages = reader.ReadList(reader.ReadString),
            Statistics = reader.ReadStatistics(),
        };
    }

    /// <summary>Nor does it write the phases. Solves of form 1 hold these bytes too, so the source shares the method's text.</summary>
    public void WriteWithoutPlan(BinaryWriter writer)
    {
        writer.Write(BoundSource is null ? Method : $"{Method}\n{BoundSource}");
        writer.WriteOptional(Objective);
        writer.WriteOptional(Bound);
        writer.Write(IsInfeasible);
        writer.WriteList(Messages, writer.Write);
        writer.WriteStatistics(Statistics);
    }
}
