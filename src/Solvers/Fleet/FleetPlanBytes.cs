using Lineup.Work;

namespace Lineup.Fleet;

/// <summary>Saves and restores a <see cref="FleetPlan"/>.</summary>
internal static class FleetPlanBytes
{
    public static void Write(BinaryWriter writer, FleetPlan plan)
    {
        writer.WriteList(plan.Development, step => Row(step.Product, step.Period, 0));
        writer.WriteList(plan.Production, batch => Row(batch.Product, batch.Period, batch.Quantity));
        writer.WriteList(plan.Assignments, part => Row(part.Job, part.Product, part.Share));

        void Row(string first, string second, double amount)
        {
            writer.Write(first);
            writer.Write(second);
            writer.Write(amount);
        }
    }

    public static FleetPlan Read(BinaryReader reader)
    {
        return new FleetPlan(
            Rows((product, period, _) => new Development(product, period)),
            Rows((product, period, quantity) => new Batch(product, period, quantity)),
            Rows((job, product, share) => new JobShare(job, product, share)));

        List<T> Rows<T>(Func<string, string, double, T> make) => reader.ReadList(() => make(reader.ReadString(), reader.ReadString(), reader.ReadDouble()));
    }
}
