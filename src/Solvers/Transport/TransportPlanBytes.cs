using Lineup.Work;

namespace Lineup.Transport;

/// <summary>Saves and restores a <see cref="TransportPlan"/>.</summary>
internal static class TransportPlanBytes
{
    public static void Write(BinaryWriter writer, TransportPlan plan)
    {
        WriteShipments(writer, plan.Shipments);
        writer.Write(plan.Cost);
        writer.Write(plan.Output);
        writer.WriteList(plan.Sources, WritePotential);
        writer.WriteList(plan.Destinations, WritePotential);

        void WritePotential(Potential place)
        {
            writer.Write(place.Id);
            writer.WriteArray<double>([place.Cost, place.Output, place.Marginal]);
        }
    }

    public static TransportPlan Read(BinaryReader reader)
    {
        return new TransportPlan(
            ReadShipments(reader),
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.ReadList(ReadPotential),
            reader.ReadList(ReadPotential));

        Potential ReadPotential()
        {
            (string id, double[] figures) = (reader.ReadString(), reader.ReadArray<double>());
            return new Potential(id, figures[0], figures[1], figures[2]);
        }
    }

    public static void WriteShipments(BinaryWriter writer, IReadOnlyList<Shipment> shipments) => writer.WriteList(shipments, shipment =>
    {
        writer.Write(shipment.From);
        writer.Write(shipment.To);
        writer.Write(shipment.Quantity);
    });

    public static List<Shipment> ReadShipments(BinaryReader reader) =>
        reader.ReadList(() => new Shipment(reader.ReadString(), reader.ReadString(), reader.ReadDouble()));
}
