using System.Runtime.CompilerServices;

namespace Lineup.Linear.Simplex;

/// <summary>Working arrays that grow and are used again.</summary>
internal static class Arrays
{
    /// <summary>Makes an array at least so long, keeping what it holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            Array.Resize(ref array, length + (length / 2) + 8);
        }
    }

    public static void Copy<T>(T[] source, ref T[] target, int length)
    {
        Reserve(ref target, length);
        Array.Copy(source, target, length);
    }
}
