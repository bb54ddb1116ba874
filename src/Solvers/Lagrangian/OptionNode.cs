using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Lagrangian;

/// <summary>One way to take an item: a product with a development date, or a size with a piece of its cost.</summary>
/// <param name="Item">The product or size.</param>
/// <param name="Kind">The date or piece.</param>
/// <param name="Weight">Its share in the fractional solution that the multiplier steps converge to.</param>
/// <param name="Forced">Whether one of the item's options must be taken. All of them say the same.</param>
/// <param name="Counted">Whether the item counts towards the node's range. All of its options say the same.</param>
internal record struct Option(int Item, int Kind, float Weight, bool Forced, bool Counted);

/// <summary>One end of a range on how many items of a family are taken: at least so many, or at most.</summary>
/// <param name="Family">As its problem numbers them.</param>
/// <param name="Sign">1 for at least, and -1 for at most.</param>
/// <param name="Count">How many.</param>
internal readonly record struct FamilyLimit(int Family, int Sign, int Count);

/// <summary>A set of plans: those that take at most one of each item's options, and a number of counted items within a range.</summary>
internal record OptionNode : Node
{
    /// <summary>The options that are left, each item's together and in order.</summary>
    public required Option[] Options { get; set; }

    /// <summary>The best multipliers so far. Nodes share the array, so it is replaced and never changed.</summary>
    public required float[] Multipliers { get; set; }

    public int Least { get; set; }

    public int Most { get; set; }

    /// <summary>Where two limit the same end of a family, the later holds.</summary>
    public FamilyLimit[] Limits { get; set; } = [];

    /// <summary>The multiplier of the count: positive where <see cref="Most"/> binds, negative where <see cref="Least"/> does.</summary>
    public float CountPrice { get; set; }

    /// <summary>How many ascents the root has had.</summary>
    public int Ascents { get; set; }

    /// <summary>Whether its pairs are so many that an ascent should take only a core of its options. See <see cref="Sifting"/>.</summary>
    public bool IsSifted { get; set; }

    /// <summary>Whether the multipliers come from an ascent that has not been acted on yet.</summary>
    public bool IsFresh { get; set; }

    /// <summary>Whether it is a root whose ascents have ended, and which the strategy has had its say on.</summary>
    public bool IsReady { get; set; }

    /// <summary>How many items have options left.</summary>
    public int Items
    {
        get
        {
            int count = 0;
            for (int first = 0; first < Options.Length; first = EndOfItem(Options, first))
            {
                count++;
            }

            return count;
        }
    }

    /// <summary>Whether every choice is made.</summary>
    public bool IsLeaf
    {
        get
        {
            for (int index = 0; index < Options.Length; index++)
            {
                if (!Options[index].Forced || (index > 0 && Options[index].Item == Options[index - 1].Item))
                {
                    return false;
                }
            }

            return true;
        }
    }

    public override int Size => 96 + (16 * Options.Length) + (4 * Multipliers.Length) + (12 * Limits.Length);

    public static OptionNode Read(BinaryReader reader) => new()
    {
        Options = reader.ReadArray<Option>(),
        Multipliers = reader.ReadArray<float>(),
        Limits = reader.ReadArray<FamilyLimit>(),
        Least = reader.ReadInt32(),
        Most = reader.ReadInt32(),
        CountPrice = reader.ReadSingle(),
        Bound = reader.ReadDouble(),
        Ascents = reader.ReadInt32(),
        IsSifted = reader.ReadBoolean(),
        IsFresh = reader.ReadBoolean(),
        IsReady = reader.ReadBoolean(),
    };

    /// <summary>Where the options of the item that starts at an index end.</summary>
    public static int EndOfItem(ReadOnlySpan<Option> options, int first)
    {
        int end = first + 1;
        while (end < options.Length && options[end].Item == options[first].Item)
        {
            end++;
        }

        return end;
    }

    public override void WriteState(BinaryWriter writer) => WriteOptions(writer);

    /// <summary>Writes what <see cref="Read"/> reads, whatever else a derived node holds.</summary>
    public void WriteOptions(BinaryWriter writer)
    {
        writer.WriteArray<Option>(Options);
        writer.WriteArray<float>(Multipliers);
        writer.WriteArray<FamilyLimit>(Limits);
        writer.Write(Least);
        writer.Write(Most);
        writer.Write(CountPrice);
        writer.Write(Bound);
        writer.Write(Ascents);
        writer.Write(IsSifted);
        writer.Write(IsFresh);
        writer.Write(IsReady);
    }

    /// <summary>Makes this root the one that later phases start from, and lets the strategy choose among them. It does so once.</summary>
    public void HandOver(SearchContext context)
    {
        if (Depth == 0 && !IsReady)
        {
            IsReady = context.HandsOver = true;
            context.Root = Bytes.Write(WriteState);
        }
    }
}
