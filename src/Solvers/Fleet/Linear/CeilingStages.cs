using Lineup.Work;

namespace Lineup.Fleet.Linear;

/// <summary>
/// Solves a fleet with rules among the plans that cost no more than a ceiling, which bounds its <see cref="RewardedBatches"/>. A best plan
/// below the ceiling is the best of all. Otherwise the ceiling is raised, and in the end there is none.
/// </summary>
/// <param name="instance">The instance.</param>
/// <param name="options">The checked options.</param>
/// <param name="begin">Prepares a solve, and says whether it passes over all plans above the ceiling.</param>
/// <param name="stop">Abandons the building of a model.</param>
internal sealed class CeilingStages(
    FleetInstance instance, SolveOptions options, Func<RewardedBatches, CancellationToken, (SplitWork Work, bool IsCutOff)> begin,
    CancellationToken stop)
    : StagedWork<CeilingStages.Stage>(instance, options, new Stage(Generosity * FleetMipMethod.TypicalCost(instance.Index), 0), stop)
{
    private const double Generosity = 20;

    private readonly FleetIndex index = instance.Index;

    protected override StageWork Begin(Stage stage, CancellationToken stop)
    {
        var batches = new RewardedBatches(index, stage.Allowance);
        (SplitWork work, bool isCutOff) = begin(batches, stop);
        return new StageWork(work)
        {
            IsExact = true,
            Bound = bound => batches.IsGuessed ? double.NegativeInfinity
                : isCutOff || batches.RestsOnCeiling ? Math.Min(bound, batches.Ceiling)
                : bound,
        };
    }

    protected override Stage? After(Stage stage, Outcome found)
    {
        var batches = new RewardedBatches(index, stage.Allowance);
        return IsProven || double.IsInfinity(stage.Allowance) || (Objective <= batches.Ceiling && !batches.IsGuessed) ? null
            : batches.IsGuessed || stage.Raised > 0 ? new Stage(double.PositiveInfinity, stage.Raised + 1)
            : new Stage(2 * (Objective - batches.Least) ?? Generosity * stage.Allowance, stage.Raised + 1);
    }

    protected override void Write(BinaryWriter writer, Stage stage)
    {
        writer.Write(stage.Allowance);
        writer.Write(stage.Raised);
    }

    protected override Stage Read(BinaryReader reader) => new(reader.ReadDouble(), reader.ReadInt32());

    /// <summary>The ceiling less the least cost, and how often it has been raised.</summary>
    internal sealed record Stage(double Allowance, int Raised);
}
