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
        ILookup<string, string> uses = (
            from type in solvers.Types
            where !IsFace(type)
            from target in type.Dependencies.Select(dependency => dependency.Target)
            where target.Namespace?.FullName.StartsWith("Lineup", StringComparison.Ordinal) == true && !target.Namespace.Equals(type.Namespace)
            select (From: type.Namespace.FullName, To: target.Namespace.FullName)).Distinct().ToLookup(use => use.From, use => use.To);

        Assert.True(uses.Count > 20, "Each namespace should be seen.");
        Assert.Empty(uses.SelectMany(space => space.Where(used => Reaches(used, space.Key, [])).Select(used => $"{space.Key} > {used}")));

        bool Reaches(string from, string to, HashSet<string> seen) => from == to || (seen.Add(from) && uses[from].Any(next => Reaches(next, to, seen)));
    }

    private static bool IsFace(IType type) => type.FullName.Split('+', '`')[0] is var name
        && (name.EndsWith("Instance", StringComparison.Ordinal) || (name.EndsWith("Strategy", StringComparison.Ordinal) && name != "Lineup.Tree.Strategy"));
}
