using Lineup.Work;

namespace Lineup.Tree;

/// <summary>A value that no plan is below, and whose word that is.</summary>
/// <param name="Value">In <see cref="Costing.Unit"/>.</param>
/// <param name="Source">The other solver that it rests on, or <see langword="null"/> if it is our own.</param>
internal readonly record struct Bound(double Value, string? Source = null)
{
    public static Bound None => new(double.NegativeInfinity);

    public static Bound Read(BinaryReader reader) => new(reader.ReadDouble(), reader.ReadOptionalText());

    /// <summary>The higher of two; of equal ones, this.</summary>
    public Bound Max(Bound other) => other.Value > Value ? other : this;

    public void Write(BinaryWriter writer)
    {
        writer.Write(Value);
        writer.WriteOptionalText(Source);
    }
}
