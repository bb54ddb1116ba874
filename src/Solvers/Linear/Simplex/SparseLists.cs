using System.Runtime.CompilerServices;

namespace Lineup.Linear.Simplex;

/// <summary>A nonzero of a row or a column.</summary>
internal record struct Entry(int Index, double Value);

/// <summary>The rows or the columns of a sparse matrix, in one array. A list that outgrows its room moves to the end.</summary>
internal sealed class SparseLists
{
    private Extent[] extents = [];
    private Entry[] entries = [];
    private int used;

    public int Count { get; private set; }

    /// <summary>A list's entries. Any change to any list may move them.</summary>
    public Span<Entry> this[int list]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => entries.AsSpan(extents[list].Start, extents[list].Count);
    }

    /// <summary>Starts again with so many empty lists.</summary>
    public void Reset(int lists)
    {
        Arrays.Reserve(ref extents, lists);
        Array.Clear(extents, 0, lists);
        Count = lists;
        used = 0;
    }

    /// <summary>Adds a list. The entries must not be this object's own.</summary>
    public void Add(ReadOnlySpan<Entry> list)
    {
        Arrays.Reserve(ref extents, Count + 1);
        Arrays.Reserve(ref entries, used + list.Length);
        list.CopyTo(entries.AsSpan(used));
        extents[Count++] = new Extent(used, list.Length, list.Length);
        used += list.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int list, int index, double value)
    {
        ref Extent extent = ref extents[list];
        if (extent.Count == extent.Room)
        {
            Widen(ref extent);
        }

        entries[extent.Start + extent.Count++] = new Entry(index, value);
    }

    /// <summary>Removes the entry with an index, which must be there, and gives its value.</summary>
    public double Remove(int list, int index)
    {
        Span<Entry> items = this[list];
        int place = items.Length - 1;
        while (items[place].Index != index)
        {
            place--;
        }

        double value = items[place].Value;
        items[place] = items[^1];
        extents[list].Count--;
        return value;
    }

    public void Clear(int list) => extents[list].Count = 0;

    /// <summary>Becomes the transpose of other lists, with some room to spare in each.</summary>
    public void Transpose(SparseLists other, int lists, int spare)
    {
        Reset(lists);
        for (int list = 0; list < other.Count; list++)
        {
            foreach (Entry entry in other[list])
            {
                extents[entry.Index].Room++;
            }
        }

        foreach (ref Extent extent in extents.AsSpan(0, lists))
        {
            extent.Start = used;
            extent.Room += spare;
            used += extent.Room;
        }

        Arrays.Reserve(ref entries, used);
        for (int list = 0; list < other.Count; list++)
        {
            foreach (Entry entry in other[list])
            {
                ref Extent extent = ref extents[entry.Index];
                entries[extent.Start + extent.Count++] = new Entry(list, entry.Value);
            }
        }
    }

    public void CopyFrom(SparseLists other)
    {
        Arrays.Copy(other.extents, ref extents, Count = other.Count);
        Arrays.Copy(other.entries, ref entries, used = other.used);
    }

    private void Widen(ref Extent extent)
    {
        if (extent.Start + extent.Room == used)
        {
            Arrays.Reserve(ref entries, ++used);
            extent.Room++;
            return;
        }

        int room = extent.Room == 0 ? 1 : (2 * extent.Room) + 2;
        Arrays.Reserve(ref entries, used + room);
        Array.Copy(entries, extent.Start, entries, used, extent.Count);
        extent = new Extent(used, extent.Count, room);
        used += room;
    }

    private record struct Extent(int Start, int Count, int Room);
}
