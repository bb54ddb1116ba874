namespace Lineup.Search;

/// <summary>How far a part of the search should go before it hands back.</summary>
/// <param name="RootOnly">Whether to stop at the root's bound, without branching.</param>
/// <param name="OneRootAscent">Whether to hand back the root after each ascent, so that the next one can fan out.</param>
/// <param name="EnoughNodes">With this many open nodes there is work for the idle workers.</param>
/// <param name="LeastSeconds">The time to work before handing back for their sake.</param>
internal readonly record struct Orders(bool RootOnly, bool OneRootAscent, int EnoughNodes, double LeastSeconds)
{
    public static Orders Read(BinaryReader reader) => new(reader.ReadBoolean(), reader.ReadBoolean(), reader.ReadInt32(), reader.ReadDouble());

    public void Write(BinaryWriter writer)
    {
        writer.Write(RootOnly);
        writer.Write(OneRootAscent);
        writer.Write(EnoughNodes);
        writer.Write(LeastSeconds);
    }
}
