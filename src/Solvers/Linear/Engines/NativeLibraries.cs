namespace Lineup.Linear.Engines;

/// <summary>Says what to do when the native code of OR-Tools or HiGHS will not load.</summary>
internal static class NativeLibraries
{
    /// <summary>Makes the first call into a library.</summary>
    /// <exception cref="InvalidOperationException">The library, or one that it needs, is missing or is for another machine.</exception>
    public static T Load<T>(string name, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception failure) when (failure.GetBaseException() is DllNotFoundException or BadImageFormatException)
        {
            string remedy = OperatingSystem.IsWindows()
                ? "Install the Microsoft Visual C++ Redistributable, and keep the DLLs that came with Lineup beside it."
                : "Keep the libraries that came with Lineup beside it, and use the build for this system and processor.";
            throw new InvalidOperationException($"This solve needs {name}, whose native library will not load. {remedy}", failure);
        }
    }
}
