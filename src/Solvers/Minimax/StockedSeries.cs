using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Minimax;

/// <summary>A series with its quantities, in units of capacity, as an <see cref="Incumbent"/> holds it.</summary>
internal readonly record struct StockedSeries(int[] Series, double[] Quantities)
{
    public static StockedSeries Read(byte[] plan)
    {
        using BinaryReader reader = Bytes.Read(plan);
        return new(reader.ReadArray<int>(), reader.ReadArray<double>());
    }

    public static void Offer(Incumbent best, int[] series, double[] quantities, double cost) => best.Offer(cost, () => Bytes.Write(writer =>
    {
        writer.WriteArray<int>(series);
        writer.WriteArray<double>(quantities);
    }));
}
