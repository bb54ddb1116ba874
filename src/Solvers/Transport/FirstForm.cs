using Lineup.Work;

namespace Lineup.Transport;

/// <summary>Reads the plan of a transport or campaign solve that was saved in the first form. That layout never changes.</summary>
internal static class FirstForm
{
    public static object? ReadPlan(BinaryReader state, Func<BinaryReader, object> read)
    {
        if (state.ReadArray<byte>() is not [_, ..] bytes)
        {
            return null;
        }

        // The method, objective, bound, infeasibility, messages and statistics come first.
        using BinaryReader reader = Bytes.Read(bytes);
        _ = (reader.ReadString(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadBoolean());
        _ = (reader.ReadList(reader.ReadString), reader.ReadStatistics());
        return reader.ReadBoolean() ? read(reader) : null;
    }

    public static List<Shipment> ReadShipments(BinaryReader reader) =>
        reader.ReadList(() => new Shipment(reader.ReadString(), reader.ReadString(), reader.ReadDouble()));

    /// <summary>A row that is an id and some figures.</summary>
    public static T ReadRow<T>(BinaryReader reader, Func<string, double[], T> make) =>
        make(reader.ReadString(), reader.ReadArray<double>());
}
