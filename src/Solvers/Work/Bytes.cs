using System.Runtime.InteropServices;

namespace Lineup.Work;

/// <summary>Writes and reads the bytes of parts and saved state.</summary>
internal static class Bytes
{
    public static byte[] Write(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }

    public static BinaryReader Read(byte[] bytes) => new(new MemoryStream(bytes, writable: false));

    public static void WriteArray<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    public static List<T> ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        int count = reader.ReadInt32();
        var items = new List<T>(count);
        while (items.Count < count)
        {
            items.Add(read());
        }

        return items;
    }

    public static void WriteStatistics(this BinaryWriter writer, IReadOnlyDictionary<string, double> statistics) =>
        writer.WriteList(statistics, entry =>
    {
        writer.Write(entry.Key);
        writer.Write(entry.Value);
    });

    public static Dictionary<string, double> ReadStatistics(this BinaryReader reader) =>
        reader.ReadList(() => KeyValuePair.Create(reader.ReadString(), reader.ReadDouble())).ToDictionary();

    /// <summary>Writes bytes that <see cref="ReadArray"/> reads, with no copy.</summary>
    public static void WriteSection(this BinaryWriter writer, Action<BinaryWriter> write)
    {
        Stream stream = writer.BaseStream;
        long start = stream.Position;
        writer.Write(0);
        write(writer);
        long end = stream.Position;
        stream.Position = start;
        writer.Write((int)(end - start - sizeof(int)));
        stream.Position = end;
    }

    public static void WriteOptionalText(this BinaryWriter writer, string? text) => writer.Write(text ?? "");

    public static string? ReadOptionalText(this BinaryReader reader) => reader.ReadString() is [_, ..] text ? text : null;

    public static void WriteOptional(this BinaryWriter writer, double? value) => writer.Write(value ?? double.NaN);

    public static double? ReadOptional(this BinaryReader reader) => reader.ReadDouble() is var value && double.IsNaN(value) ? null : value;
}
