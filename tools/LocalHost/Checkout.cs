using System.Reflection;

namespace Lineup.LocalHost;

/// <summary>The folders of the checkout that this tool was built in.</summary>
internal static class Checkout
{
    public static string Root { get; } = Recorded("Checkout");

    /// <summary>The built Functions app.</summary>
    public static string Worker { get; } = Path.GetFullPath(Recorded("Worker"), Root);

    /// <summary>What the tool installs and saves. Git ignores it.</summary>
    public static string Local { get; } = Path.Combine(Root, ".lineup");

    private static string Recorded(string key) =>
        typeof(Checkout).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == key).Value!;
}
