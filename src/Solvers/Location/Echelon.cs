namespace Lineup.Location;

/// <summary>A way to carry a product between two places.</summary>
/// <param name="Route">Its row in the table of routes, or -1 where places are measured.</param>
/// <param name="Distance">Its length.</param>
/// <param name="Cost">What carrying a unit costs, with the distance.</param>
internal readonly record struct Lane(int Route, double Distance, double Cost);

/// <summary>The lanes from sites to customers, or from plants to sites: those that are listed, or else all, measured on demand.</summary>
internal sealed class Echelon
{
    private readonly IReadOnlyList<SiteRoute> routes;
    private readonly (int From, int To, int Product)[] keys;
    private readonly double costPerDistance;
    private readonly double farthest;
    private readonly Ruler ruler;
    private readonly (double X, double Y, double Z)[] origins = [];
    private readonly (double X, double Y, double Z)[] ends = [];

    /// <summary>By origin: its rows of the routes.</summary>
    private readonly List<int>?[] rows;

    /// <summary>By origin, once it is asked for: its rows by end and product.</summary>
    private readonly Dictionary<(int To, int Product), int>?[] found;

    private Echelon(
        LocationRules rules, IReadOnlyList<SiteRoute> routes, (int, int, int)[] keys, Place?[] from, IEnumerable<Place?> to,
        double costPerDistance)
    {
        this.routes = routes;
        this.keys = keys;
        this.costPerDistance = costPerDistance;
        ruler = new Ruler(rules);
        farthest = IsListed ? rules.MaxDistance ?? double.PositiveInfinity : ruler.Farthest;
        rows = new List<int>?[from.Length];
        found = new Dictionary<(int, int), int>?[from.Length];
        for (int row = 0; row < keys.Length; row++)
        {
            (rows[this.keys[row].From] ??= []).Add(row);
        }

        if (!IsListed)
        {
            origins = Array.ConvertAll(from, ruler.PointOf);
            ends = [.. to.Select(ruler.PointOf)];
        }
    }

    public bool IsListed => routes.Count > 0;

    public static Echelon Outbound(LocationInstance instance) => new(
        instance.Rules, instance.Routes, instance.Index.Routes, [.. instance.Sites.Select(site => site.Place)],
        instance.Customers.Select(customer => customer.Place), instance.Rules.CostPerDistance);

    public static Echelon Inbound(LocationInstance instance) => new(
        instance.Rules with { MaxDistance = null }, instance.Rules.Inbound, instance.Index.Inbound,
        [.. instance.Rules.Plants.Select(plant => plant.Place)], instance.Sites.Select(site => site.Place),
        instance.Rules.InboundCostPerDistance ?? instance.Rules.CostPerDistance);

    /// <summary>The places to which an origin may have a lane, in order.</summary>
    public IEnumerable<int> EndsOf(int from) =>
        IsListed ? (rows[from] ?? []).Select(row => keys[row].To).Distinct().Order() : Enumerable.Range(0, ends.Length);

    /// <summary>A product's lane, if there is one within <c>maxDistance</c>.</summary>
    public Lane? Find(int from, int to, int product) => FindAtAnyDistance(from, to, product) is { } lane && lane.Distance <= farthest
        ? lane
        : null;

    public Lane? FindAtAnyDistance(int from, int to, int product)
    {
        if (!IsListed)
        {
            double distance = ruler.Between(origins[from], ends[to]);
            return new Lane(-1, distance, costPerDistance * distance);
        }

        Dictionary<(int, int), int> own = found[from] ??= (rows[from] ?? []).ToDictionary(row => (keys[row].To, keys[row].Product));
        return own.TryGetValue((to, product), out int row) || own.TryGetValue((to, -1), out row)
            ? new Lane(row, routes[row].Distance, routes[row].Cost + (costPerDistance * routes[row].Distance))
            : null;
    }
}
