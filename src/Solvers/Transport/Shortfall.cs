namespace Lineup.Transport;

/// <summary>The proof that a network has no feasible flow.</summary>
/// <param name="Nodes">
/// Destinations that together cannot get enough or, if <paramref name="IsOverfull"/>, places whose routes' minimums exceed
/// their supply or demand.
/// </param>
/// <param name="Amount">By how much, unless overfull.</param>
/// <param name="Sources">The sources that could send those destinations more, had they any left.</param>
/// <param name="IsOverfull">Whether the minimums alone are at fault.</param>
internal sealed record Shortfall(IReadOnlyList<int> Nodes, double Amount, IReadOnlyList<int> Sources, bool IsOverfull = false)
{
    public static Shortfall? OfMinimums(Network network)
    {
        var nodes = new List<int>();
        for (int node = 0; node < network.Nodes; node++)
        {
            if (network.Spare[node] < 0)
            {
                nodes.Add(node);
            }
        }

        return nodes.Count == 0 ? null : new Shortfall(nodes, 0, [], IsOverfull: true);
    }

    /// <summary>
    /// Searches back from the unmet demand along the ways in which flow could be rerouted. If that reaches no spare supply,
    /// the destinations reached are one side of a minimum cut; otherwise the answer is <see langword="null"/>.
    /// </summary>
    public static Shortfall? OfCut(Network network, NetworkSimplex simplex)
    {
        var neighbours = new List<int>?[network.Nodes];
        for (int arc = 0; arc < network.Arcs; arc++)
        {
            if (simplex.Flow[arc] < network.Most[arc])
            {
                (neighbours[network.HeadOf(arc)] ??= []).Add(network.TailOf(arc));
            }

            if (simplex.Flow[arc] > network.Least[arc])
            {
                (neighbours[network.TailOf(arc)] ??= []).Add(network.HeadOf(arc));
            }
        }

        List<int> reached = [.. Enumerable.Range(network.Sources, network.Demand.Length).Where(node => simplex.Unused(node) > 0)];
        double amount = reached.Sum(simplex.Unused) / network.Scale;
        HashSet<int> seen = [.. reached];
        for (int index = 0; index < reached.Count; index++)
        {
            reached.AddRange((neighbours[reached[index]] ?? []).Where(seen.Add));
        }

        reached.Sort();
        int[] sources = [.. reached.Where(node => node < network.Sources)];
        return sources.Any(source => simplex.Unused(source) > 0) ? null : new Shortfall(reached[sources.Length..], amount, sources);
    }
}
