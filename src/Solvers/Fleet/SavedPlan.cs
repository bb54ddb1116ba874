using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Fleet;

/// <summary>A public plan as an <see cref="Incumbent"/> holds it, beside the shorter forms of the searches.</summary>
internal static class SavedPlan
{
    /// <summary>Where a saved plan starts with this, a public plan follows.</summary>
    private const int PublicPlan = -1;

    /// <summary>A plan that was offered here, or <see langword="null"/> for any other.</summary>
    public static FleetPlan? Read(byte[] plan)
    {
        using BinaryReader reader = Bytes.Read(plan);
        return reader.ReadInt32() == PublicPlan ? FleetPlanBytes.Read(reader) : null;
    }

    public static void Offer(Outcome? outcome, Incumbent best)
    {
        if (outcome is { Plan: FleetPlan plan, Objective: { } cost })
        {
            best.Offer(cost, () => Bytes.Write(writer =>
            {
                writer.Write(PublicPlan);
                FleetPlanBytes.Write(writer, plan);
            }));
        }
    }
}
