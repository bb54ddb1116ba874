using Lineup.Blocks;
using Lineup.Work;

namespace Lineup.Unification.Ruled;

/// <summary>
/// Solves a <see cref="SeriesProgram"/>, and again with a breakpoint at each volume that its plan makes of a size with a power law, until
/// the bound meets the true cost (Falk and Soland, "An algorithm for separable nonconvex programming problems").
/// </summary>
internal sealed class SecantStages(UnificationInstance instance, SolveOptions options, CancellationToken stop)
    : StagedWork<Breakpoint[]>(instance, options, [], stop)
{
    private readonly UnificationInstance instance = instance;
    private readonly SolveOptions options = options;

    protected override StageWork Begin(Breakpoint[] stage, CancellationToken stop)
    {
        var stated = new SeriesProgram(instance, stage, stop);
        bool isExact = instance.Sizes.All(size => size.Exponent == 1);
        return new StageWork(
            BlockSolver.Start(stated.Program, isExact ? options : options with { Gap = options.Gap / 2 }, stated.ToPlan, _ => [], stop))
        {
            IsExact = isExact,
        };
    }

    protected override Breakpoint[]? After(Breakpoint[] stage, Outcome found)
    {
        Dictionary<string, double> made = (found.Plan as UnificationPlan)?.Sizes.ToDictionary(size => size.Id, size => size.Quantity) ?? [];
        Breakpoint[] added =
        [
            .. from size in instance.Sizes.Index()
               let volume = made.GetValueOrDefault(size.Item.Id)
               where size.Item.Exponent < 1 && volume > 0
                   && !Array.Exists(stage, point => point.Size == size.Index && Math.Abs(point.Volume - volume) <= 1e-9 * volume)
               select new Breakpoint(size.Index, volume),
        ];
        return IsProven || added.Length == 0 ? null : [.. stage, .. added];
    }

    protected override void Write(BinaryWriter writer, Breakpoint[] stage) => writer.WriteList(stage, point =>
    {
        writer.Write(point.Size);
        writer.Write(point.Volume);
    });

    protected override Breakpoint[] Read(BinaryReader reader) =>
        [.. reader.ReadList(() => new Breakpoint(reader.ReadInt32(), reader.ReadDouble()))];
}
