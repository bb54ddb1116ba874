/// <summary>
/// Runs inside the worker's process, before the app, and ends it when its input ends. Azure would stop a worker whose
/// host has died; here nothing else would. The runtime finds this class by its name, outside any namespace.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() => new Thread(() =>
    {
        Console.OpenStandardInput().CopyTo(Stream.Null);
        System.Diagnostics.Process.GetCurrentProcess().Kill();
    })
    { IsBackground = true }.Start();
}
