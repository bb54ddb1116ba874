using System.Runtime.InteropServices;

namespace Lineup.Linear.Engines;

/// <summary>The few calls of HiGHS's C interface that are used, in the copy of HiGHS that OR-Tools ships.</summary>
internal static unsafe partial class HighsApi
{
    public const int ByRows = 2;
    public const int Minimize = 1;
    public const int OnSimplexInterrupt = 1;
    public const int OnImprovingSolution = 4;
    public const int OnMipInterrupt = 6;
    public const int Empty = 6;
    public const int Optimal = 7;
    public const int Infeasible = 8;
    public const int PastCutoff = 11;
    public const int FeasiblePoint = 2;

    private const string Library = "highs";

    static HighsApi() => NativeLibrary.SetDllImportResolver(typeof(HighsApi).Assembly, (name, assembly, path) => name != Library ? 0
        : NativeLibrary.Load(
            OperatingSystem.IsWindows() ? "highs.dll" : OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1", assembly, path));

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string name, string value);

    [LibraryImport(Library, EntryPoint = "Highs_passMip")]
    public static partial int PassMip(
        nint highs,
        int columns,
        int rows,
        int entries,
        int format,
        int sense,
        double offset,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> columnLows,
        ReadOnlySpan<double> columnHighs,
        ReadOnlySpan<double> rowLows,
        ReadOnlySpan<double> rowHighs,
        ReadOnlySpan<int> starts,
        ReadOnlySpan<int> indexes,
        ReadOnlySpan<double> values,
        ReadOnlySpan<int> integrality);

    [LibraryImport(Library, EntryPoint = "Highs_setCallback")]
    public static partial int SetCallback(nint highs, delegate* unmanaged<int, nint, nint, int*, nint, void> callback, nint user);

    [LibraryImport(Library, EntryPoint = "Highs_startCallback")]
    public static partial int StartCallback(nint highs, int type);

    [LibraryImport(Library, EntryPoint = "Highs_getCallbackDataOutItem", StringMarshalling = StringMarshalling.Utf8)]
    public static partial double* CallbackItem(nint data, string name);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial int ModelStatus(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(nint highs, Span<double> values, nint reducedCosts, nint rowValues, Span<double> duals);

    [LibraryImport(Library, EntryPoint = "Highs_getDoubleInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string name, out double value);

    [LibraryImport(Library, EntryPoint = "Highs_getIntInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string name, out int value);
}
