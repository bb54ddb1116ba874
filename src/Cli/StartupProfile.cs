using System.Runtime;

namespace Lineup.Cli;

/// <summary>
/// Has the runtime note which methods a run compiles, so that the next run compiles them on another core before it needs
/// them. Generic code over value types cannot be compiled ahead of time, and is about half the time of a small solve.
/// </summary>
/// <remarks>The runtime writes its file in place and does not survive a torn one, so each process works on a copy of its own.</remarks>
internal sealed class StartupProfile(string shared, string own) : IDisposable
{
    /// <summary>Starts the profile of a command, or nothing if the user's cache cannot be written.</summary>
    public static StartupProfile? Start(string command)
    {
        string? cache = OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } given ? given
            : Environment.GetEnvironmentVariable("HOME") is { Length: > 0 } home ? Path.Combine(home, ".cache") : null;
        if (!Path.IsPathRooted(cache))
        {
            return null;
        }

        string folder = Path.Combine(cache, "lineup");
        string shared = Path.Combine(folder, command + ".profile");
        string name = Path.GetRandomFileName();
        return Try(() =>
        {
            Directory.CreateDirectory(folder);
            if (File.Exists(shared))
            {
                File.Copy(shared, Path.Combine(folder, name));
            }

            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(name);
        }) ? new StartupProfile(shared, Path.Combine(folder, name)) : null;
    }

    public void Dispose()
    {
        // Starting no profile ends this one, and writes it.
        ProfileOptimization.StartProfile(null);
        Try(() => File.Move(own, shared, overwrite: true));
    }

    /// <summary>The profile only saves time, so a failure to keep it is no failure of the command.</summary>
    private static bool Try(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
