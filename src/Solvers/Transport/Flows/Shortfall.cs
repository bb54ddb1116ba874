namespace Lineup.Transport.Flows;

/// <summary>The proof that a network has no feasible flow.</summary>
/// <param name="Nodes">
/// Destinations and junctions that together cannot get enough or, if <paramref name="IsOverfull"/>, nodes whose routes'
/// minimums exceed what they can ship or take.
/// </param>
/// <param name="Amount">By how much, unless overfull.</param>
/// <param name="Sources">The sources that could send those nodes more, had they any left.</param>
/// <param name="IsOverfull">Whether the minimums alone are at fault.</param>
internal sealed record Shortfall(IReadOnlyList<int> Nodes, double Amount, IReadOnlyList<int> Sources, bool IsOverfull = false)
{
    public static Shortfall? OfMinimums(Network network)
    {
        var nodes = new List<int>();
        for (int node = 0; node < network.FirstJunction; node++)
        {
            if (network.Spare[node] < 0)
            {
                nodes.Add(node);
            }
        }

        return nodes.Count == 0 ? null : new Shortfall(nodes, 0, [], IsOverfull: true);
    }

    /// <summary>
    /// Searches back from the unmet demand along the ways in which flow could be rerouted. If that reaches nothing to spare,
    /// the nodes reached are one side of a minimum cut; otherwise the answer is <see langword="null"/>. With all demand met, it
    /// searches on from the junctions that cannot pass on their minimums, for a source that could ship less.
    /// </summary>
    public static Shortfall? OfCut(Network network, NetworkSimplex simplex)
    {
        int[] receivers = [.. Enumerable.Range(network.Sources, network.Nodes - network.Sources)];
        int[] lacking = Array.FindAll(receivers, node => simplex.Unused(node) > 0);
        int[] flooded = Array.FindAll(receivers, node => simplex.Unused(node) < 0);
        List<int> reached = Reach(network, simplex.Flow, lacking.Length > 0 ? lacking : flooded, backwards: lacking.Length > 0);
        int[] sources = [.. reached.Where(node => node < network.Sources)];
        if (lacking.Length == 0)
        {
            return sources.Length > 0 ? null : new Shortfall(reached, 0, [], IsOverfull: true);
        }

        return sources.Any(source => simplex.Unused(source) > 0) || reached.Intersect(flooded).Any()
            ? null
            : new Shortfall(reached[sources.Length..], lacking.Sum(simplex.Unused) / network.Scale, sources);
    }

    private static List<int> Reach(Network network, long[] flow, int[] starts, bool backwards)
    {
        var neighbours = new List<int>?[network.Nodes];
        for (int arc = 0; arc < network.Arcs; arc++)
        {
            if (backwards ? flow[arc] < network.Most[arc] : flow[arc] > network.Least[arc])
            {
                (neighbours[network.Head[arc]] ??= []).Add(network.TailOf(arc));
            }

            if (backwards ? flow[arc] > network.Least[arc] : flow[arc] < network.Most[arc])
            {
                (neighbours[network.TailOf(arc)] ??= []).Add(network.Head[arc]);
            }
        }

        List<int> reached = [.. starts];
        HashSet<int> seen = [.. reached];
        for (int index = 0; index < reached.Count; index++)
        {
            reached.AddRange((neighbours[reached[index]] ?? []).Where(seen.Add));
        }

        reached.Sort();
        return reached;
    }
}
