using System.Diagnostics;
using System.Security.Cryptography;

namespace Lineup.LocalHost.Storage;

/// <summary>Installs the locked version of Azurite into the checkout, once.</summary>
internal static class AzuriteInstaller
{
    private const string LockFile = "package-lock.json";

    public static string Sources { get; } = Path.Combine(Checkout.Root, "tools", "LocalHost", "azurite");

    /// <summary>The folder that holds <c>node_modules</c>. Several processes may ask at once.</summary>
    public static async Task<string> EnsureAsync(CancellationToken cancellation)
    {
        string version =
            Convert.ToHexStringLower(SHA256.HashData(await File.ReadAllBytesAsync(Path.Combine(Sources, LockFile), cancellation)))[..8];
        string folder = Directory.CreateDirectory(Path.Combine(Checkout.Local, $"azurite-{version}")).FullName;
        string complete = Path.Combine(folder, "complete");
        await using FileStream turn = await TakeTurnAsync(Path.Combine(folder, "turn"), cancellation);
        if (!File.Exists(complete))
        {
            await Console.Error.WriteLineAsync("Installing Azurite, the Azure Storage emulator, with npm. This happens once.");
            await InstallAsync(folder, cancellation);
            await File.WriteAllTextAsync(complete, "", cancellation);
        }

        return folder;
    }

    private static async Task InstallAsync(string folder, CancellationToken cancellation)
    {
        foreach (string file in new[] { "package.json", LockFile })
        {
            File.Copy(Path.Combine(Sources, file), Path.Combine(folder, file), overwrite: true);
        }

        string[] arguments = ["ci", "--ignore-scripts", "--no-audit", "--no-fund", "--no-update-notifier", "--prefer-offline"];
        ProcessStartInfo start = OperatingSystem.IsWindows() ? new("cmd", ["/c", "npm", .. arguments]) : new("npm", arguments);
        start.WorkingDirectory = folder;
        await using var npm = new ChildProcess(start, TimeSpan.Zero);
        if (await npm.Exited.WaitAsync(cancellation) != 0)
        {
            throw npm.Stopped("npm could not install Azurite, and");
        }
    }

    private static async Task<FileStream> TakeTurnAsync(string path, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(path))
            {
                await Task.Delay(100, cancellation);
            }
        }
    }
}
