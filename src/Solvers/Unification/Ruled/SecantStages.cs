using System.Collections.Immutable;
using Lineup.Blocks;
using Lineup.Work;

namespace Lineup.Unification.Ruled;

/// <summary>
/// Solves a <see cref="SeriesProgram"/>, and again with a breakpoint at each volume that its plan makes of a size with a power law, until
/// the bound meets the true cost (Falk and Soland, "An algorithm for separable nonconvex programming problems").
/// </summary>
/// <param name="whole">An instance, or several that are solved as one and have a plan each.</param>
/// <param name="parts">The sizes of each.</param>
/// <param name="begin">Prepares the solve with some breakpoints.</param>
/// <param name="options">The checked options.</param>
/// <param name="stop">Abandons the building of a model.</param>
internal sealed class SecantStages(
    Instance whole, ImmutableArray<Size>[] parts, Func<Breakpoint[], SolveOptions, CancellationToken, SplitWork> begin,
    SolveOptions options, CancellationToken stop)
    : StagedWork<Breakpoint[]>(whole, options, [], stop)
{
    private readonly SolveOptions options = options;

    public SecantStages(UnificationInstance instance, SolveOptions options, CancellationToken stop)
        : this(instance, [instance.Sizes], (stage, own, stop) => Alone(new SeriesProgram(instance, stage, stop), own, stop), options, stop)
    {
    }

    protected override StageWork Begin(Breakpoint[] stage, CancellationToken stop)
    {
        bool isExact = parts.All(sizes => sizes.All(size => size.Exponent == 1));
        return new StageWork(begin(stage, isExact ? options : options with { Gap = options.Gap / 2 }, stop)) { IsExact = isExact };
    }

    protected override Breakpoint[]? After(Breakpoint[] stage, Outcome found)
    {
        UnificationPlan[] plans = found.Plan is UnificationPlan only ? [only] : found.Plan as UnificationPlan[] ?? [];
        Breakpoint[] added =
        [
            .. from plan in plans.Index()
               let made = plan.Item.Sizes.ToDictionary(size => size.Id, size => size.Quantity)
               from size in parts[plan.Index].Index()
               let volume = made.GetValueOrDefault(size.Item.Id)
               where size.Item.Exponent < 1 && volume > 0 && !Array.Exists(
                   stage, point => (point.Size, point.Part) == (size.Index, plan.Index) && Math.Abs(point.Volume - volume) <= 1e-9 * volume)
               select new Breakpoint(size.Index, volume, plan.Index),
        ];
        return IsProven || added.Length == 0 ? null : [.. stage, .. added];
    }

    protected override void Write(BinaryWriter writer, Breakpoint[] stage) => writer.WriteList(stage, point =>
    {
        writer.Write(point.Size);
        writer.Write(point.Volume);
        writer.Write(point.Part);
    });

    protected override Breakpoint[] Read(BinaryReader reader) =>
        [.. reader.ReadList(() => new Breakpoint(reader.ReadInt32(), reader.ReadDouble(), reader.ReadInt32()))];

    private static SplitWork Alone(SeriesProgram stated, SolveOptions options, CancellationToken stop) =>
        BlockSolver.Start(stated.Program, options, stated.ToPlan, _ => [], stop);
}
