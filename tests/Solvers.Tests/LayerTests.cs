using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace Lineup.Tests;

public sealed class LayerTests
{
    /// <summary>
    /// A problem's own namespace holds its model, and each of its methods has one below it. Only the public face, which is the instance
    /// and its strategy, looks down at them.
    /// </summary>
    [Fact]
    public void NamespacesHaveNoCycles()
    {
        Architecture solvers = new ArchLoader().LoadAssembly(typeof(Instance).Assembly).Build();
        (string Type, string From, string To)[] all =
        [
            .. (from type in solvers.Types
                where !IsFace(type)
                from target in type.Dependencies.Select(dependency => dependency.Target.Namespace?.FullName ?? "")
                where target.StartsWith("Lineup", StringComparison.Ordinal) && target != type.Namespace.FullName
                select (type.Name, type.Namespace.FullName, target)).Distinct(),
        ];
        ILookup<string, string> uses = all.ToLookup(use => use.From, use => use.To);
        string[] cycles = [.. all.Where(use => Reaches(use.To, use.From, [])).Select(use => $"{use.From}.{use.Type} uses {use.To}")];

        Assert.True(uses.Count > 20, "Each namespace should be seen.");
        Assert.True(cycles is [], string.Join('\n', cycles));

        bool Reaches(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && uses[from].Any(next => Reaches(next, to, seen)));
    }

    private static bool IsFace(IType type) => type.FullName.Split('+', '`')[0] is var name
        && (name.EndsWith("Instance", StringComparison.Ordinal)
            || (name.EndsWith("Strategy", StringComparison.Ordinal) && name != "Lineup.Tree.Strategy"));
}
