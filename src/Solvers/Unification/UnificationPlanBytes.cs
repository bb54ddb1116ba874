using Lineup.Work;

namespace Lineup.Unification;

/// <summary>Saves and restores a <see cref="UnificationPlan"/>.</summary>
internal static class UnificationPlanBytes
{
    public static void Write(BinaryWriter writer, UnificationPlan plan)
    {
        writer.WriteList(plan.Sizes, size =>
        {
            writer.Write(size.Id);
            writer.Write(size.Quantity);
            writer.Write(size.Cost);
        });
        writer.WriteList(plan.Assignments, assignment =>
        {
            writer.Write(assignment.Demand);
            writer.Write(assignment.Size);
            writer.Write(assignment.Quantity);
        });
        writer.WriteOptional(plan.ClosestSizeCost);
        writer.WriteOptional(plan.Saving);
    }

    public static UnificationPlan Read(BinaryReader reader) => new(
        reader.ReadList(() => new ChosenSize(reader.ReadString(), reader.ReadDouble(), reader.ReadDouble())),
        reader.ReadList(() => new Assignment(reader.ReadString(), reader.ReadString(), reader.ReadDouble())))
    {
        ClosestSizeCost = reader.ReadOptional(),
        Saving = reader.ReadOptional(),
    };
}
