namespace Lineup.Transport.Flows;

/// <summary>Drives the simplex to flows that use no artificial arc, raising their price as needed, or proves that there are none.</summary>
internal sealed class FlowSolver
{
    /// <summary>The share of a demand that may go unmet, as when supplies of 33.3333333333 are to make 100.</summary>
    private const double Forgiven = 1e-9;

    private readonly Network network;

    /// <summary>
    /// What is forgiven of a large demand must be nothing beside the smallest, which could as well be the one left short.
    /// </summary>
    private readonly double mostForgiven;
    private bool hasPlan;

    public FlowSolver(Network network)
    {
        this.network = network;
        mostForgiven = Rounding.Written * network.Model.Demand.Where(demand => demand > 0).DefaultIfEmpty().Min();
        Shortfall = Shortfall.OfMinimums(network);
        Simplex = new NetworkSimplex(network);
    }

    public NetworkSimplex Simplex { get; private set; }

    public Shortfall? Shortfall { get; private set; }

    /// <summary>Whether the last flow is a plan, as it may be after a stop too.</summary>
    public bool IsFeasible { get; private set; }

    /// <summary>Returns whether it reached the least weighted total of these pieces. If not, it was stopped or there is no plan.</summary>
    public bool Optimize(Pieces pieces, CancellationToken stop)
    {
        while (Shortfall is null)
        {
            bool isOptimal = Simplex.Optimize(pieces, stop);
            bool isForgivable = !hasPlan;
            IsFeasible = true;
            for (int node = hasPlan ? network.FirstJunction : network.Sources; node < network.Nodes; node++)
            {
                long unmet = Math.Abs(Simplex.Unused(node));
                double demand = node < network.FirstJunction ? network.Model.Demand[node - network.Sources] : 0;
                IsFeasible &= unmet == 0;
                isForgivable &= unmet <= (Math.Min(Forgiven * demand, mostForgiven + (Rounding.Solved * demand)) * network.Scale) + 4;
            }

            hasPlan |= IsFeasible;
            if (IsFeasible || !isOptimal)
            {
                return isOptimal;
            }

            if (isForgivable)
            {
                Forgive();
            }
            else
            {
                Shortfall = hasPlan ? null : Shortfall.OfCut(network, Simplex);
                Simplex.RaisePenalty();
            }
        }

        return false;
    }

    private void Forgive()
    {
        for (int node = network.Sources; node < network.Nodes; node++)
        {
            network.Spare[node] -= Simplex.Unused(node);
        }

        Simplex = new NetworkSimplex(network);
    }
}
