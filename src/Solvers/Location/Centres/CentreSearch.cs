using Lineup.Work;

namespace Lineup.Location.Centres;

/// <summary>
/// The p-centre: the sites that make the longest trip least, whatever their capacities and the rules. It searches over radii with covering
/// problems on the needs that have been seen to bind, and adds those that a cover leaves out (Contardo, Iori and Kramer, "A scalable exact
/// algorithm for the vertex p-center problem"). A radius at which those few cannot be covered is too short for all.
/// </summary>
/// <remarks>Only the binding needs list their sites. Trying a cover on all needs takes O(needs × open sites).</remarks>
internal sealed class CentreSearch
{
    private const long Glance = 50 * WorkClock.Millisecond;

    /// <summary>Glances bring the bound no closer than this to a radius that they cannot decide.</summary>
    private const double Near = 0.01;

    private readonly SupplyNetwork network;
    private readonly Need[] needs;
    private readonly int[] required;
    private readonly int[] free;
    private readonly int most;

    /// <summary>By need: how far its nearest required site is.</summary>
    private readonly double[] nearest;

    /// <summary>By binding need: the free sites that were nearer than the best radius when it was added, from the nearest.</summary>
    private readonly OrderedDictionary<int, (double[] Distances, int[] Sites)> binding = [];

    private int[] best = [];
    private int[] latest = [];

    /// <summary>A bound on the least radius of the binding needs, which is one of their <see cref="Radii"/>.</summary>
    private double low;
    private double high = double.PositiveInfinity;

    public CentreSearch(SupplyNetwork network)
    {
        this.network = network;
        needs = [.. network.Needs];
        ILookup<bool, int> sites = Enumerable.Range(0, network.Instance.Sites.Length).Where(network.MayOpen)
            .ToLookup(site => network.Instance.Sites[site].Required);
        required = [.. sites[true]];
        most = Math.Min(sites[false].Count(), (network.Rules.MaxSites ?? int.MaxValue) - required.Length);
        free = most > 0 ? [.. sites[false]] : [];
        nearest = Array.ConvertAll(needs, need => Nearest(need, required).Distance);
    }

    /// <summary>The outcome's plan is the open sites.</summary>
    public Outcome Solve(double gap, Slice slice)
    {
        if (most < 0)
        {
            return Outcome.Infeasible("presolve", []);
        }

        OpenGreedily(slice.Stop);

        // A glance has found no cover up to the one radius, and no proof from the other on.
        (double uncovered, double unproven) = (-1, double.PositiveInfinity);
        for (; low < high * (1 - gap) && !slice.IsStopped; slice.Report(high, low))
        {
            double[] radii = [.. Radii().Where(radius => radius >= low && radius < high).Distinct().Order()];
            double[] untried = Array.FindAll(radii, radius => radius > uncovered) is [_, ..] above ? above
                : Array.FindAll(radii, radius => radius < unproven * (1 - Near));
            low = radii.Length > 0 ? radii[0] : high;
            if (untried.Length > 0)
            {
                double radius = untried[untried.Length / 2];
                if (!Decide(radius, Glance, slice.Stop))
                {
                    uncovered = Math.Max(uncovered, radius);
                    unproven = Math.Min(unproven, radius);
                }
            }
            else if (radii.Length > 0 && !Decide(radii[^1], long.MaxValue / 2, slice.Stop))
            {
                break;
            }
        }

        return double.IsPositiveInfinity(low) ? Outcome.Infeasible("covering", []) : new Outcome("covering")
        {
            Plan = double.IsFinite(high) ? (int[])[.. required, .. best] : null,
            Objective = double.IsFinite(high) ? high : null,
            Bound = Math.Min(low, high),
            Statistics = new Dictionary<string, double> { ["bindingCustomers"] = binding.Count },
        };
    }

    /// <summary>The plan in which the nearest of some sites serves each need.</summary>
    public LocationPlan ToPlan(int[] sites)
    {
        var plan = new LocationPlanBuilder(network);
        Array.ForEach(needs, need => plan.Serve(Nearest(need, sites).Site, need));
        return plan.ToPlan();
    }

    /// <summary>The values that the least radius of the binding needs can have.</summary>
    private IEnumerable<double> Radii() => binding.SelectMany(row => row.Value.Distances.Append(nearest[row.Key]));

    private double Distance(Need need, int site) =>
        network.Outbound.Find(site, need.Customer, need.Product)?.Distance ?? double.PositiveInfinity;

    private (int Site, double Distance) Nearest(Need need, int[] sites)
    {
        (int Site, double Distance) found = (-1, double.PositiveInfinity);
        foreach (int site in sites)
        {
            double distance = Distance(need, site);
            found = distance < found.Distance ? (site, distance) : found;
        }

        WorkClock.Add(20L * sites.Length);
        return found;
    }

    /// <summary>Opens the nearest site to the need that is worst off, for as long as that helps (Gonzalez).</summary>
    private void OpenGreedily(CancellationToken stop)
    {
        double[] trips = [.. nearest];
        var open = new List<int>();
        while (needs.Length > 0 && !stop.IsCancellationRequested)
        {
            int worst = Array.IndexOf(trips, trips.Max());
            (int site, double distance) = Nearest(needs[worst], free);
            if (open.Count == most || distance >= trips[worst])
            {
                break;
            }

            open.Add(site);
            for (int need = 0; need < needs.Length; need++)
            {
                trips[need] = Math.Min(trips[need], Distance(needs[need], site));
            }
        }

        Try([.. open], 0);
    }

    /// <summary>Takes sites as the best if they are. Of the needs beyond a radius, the farthest from each site become binding.</summary>
    private void Try(int[] sites, double radius)
    {
        const int MostStranded = 20;
        var farthest = new Dictionary<int, (int Need, double Distance)>();
        (double longest, int stranded) = (0, 0);
        for (int need = 0; need < needs.Length; need++)
        {
            (int site, double distance) = Nearest(needs[need], sites);
            distance = Math.Min(distance, nearest[need]);
            longest = Math.Max(longest, distance);
            site = site < 0 ? -1 - (stranded++ % MostStranded) : site;
            if (distance > radius && distance > farthest.GetValueOrDefault(site).Distance)
            {
                farthest[site] = (need, distance);
            }
        }

        latest = sites;
        (best, high) = longest < high ? (sites, longest) : (best, high);
        foreach ((int need, _) in farthest.Values.Where(_ => low < high))
        {
            Bind(need);
        }
    }

    private void Bind(int need)
    {
        int[] sites = Array.FindAll(free, site => Distance(needs[need], site) < high);
        double[] distances = Array.ConvertAll(sites, site => Distance(needs[need], site));
        Array.Sort(distances, sites);
        binding[need] = (distances, sites);
        low = Math.Max(low, Math.Min(high, Math.Min(nearest[need], distances.FirstOrDefault(high))));
    }

    /// <summary>Finds sites within a radius of every need, or shows that there are none, unless a step takes more than its ticks.</summary>
    private bool Decide(double radius, long ticks, CancellationToken stop)
    {
        while (low <= radius && radius < high)
        {
            var cover = new SetCover(
                [
                    .. binding.Where(row => nearest[row.Key] > radius)
                        .Select(row => row.Value.Sites[..row.Value.Distances.Count(distance => distance <= radius)]),
                ],
                network.Instance.Sites.Length,
                latest);
            long searching = ticks > Glance ? Glance + (cover.ColumnsOf.Length * WorkClock.Millisecond) : Glance;
            (int[]? sites, bool isImpossible) = new CoverSearch(cover, most, latest.Length).Run(searching, stop) is { } found
                ? (found, false)
                : stop.IsCancellationRequested ? (null, false) : cover.Decide(most, ticks, stop);
            if (sites is not null)
            {
                Try(sites, radius);
            }
            else if (isImpossible)
            {
                low = Radii().Where(other => other > radius).Append(high).Min();
            }
            else
            {
                return false;
            }
        }

        return true;
    }
}
