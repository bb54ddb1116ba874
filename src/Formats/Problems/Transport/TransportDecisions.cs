using Lineup.Formats.Tables;
using Lineup.Transport;

namespace Lineup.Formats.Problems.Transport;

/// <summary>
/// A shipment with a quantity carries just that. A destination that the plan ships to is served by the plan's routes alone, and every other
/// at least cost.
/// </summary>
internal sealed class TransportDecisions(LoadedInstance input, Document source) : Decisions(input, source)
{
    private readonly Table routes = source.FindTable("routes")!.Copy();
    private readonly RouteKey[] keys = RouteNames.Of(source.FindTable("routes")!);

    private TransportInstance Instance => (TransportInstance)Input.Instance;

    public override Restricted Given(DocumentReader plan)
    {
        Dictionary<RouteKey, int> rows = keys.Index().ToDictionary(route => route.Item, route => route.Index);
        (int Row, double? Quantity)[] given = plan.Rows("shipments", row => (
            new RouteKey(row.Text("from"), row.Text("to"), row.OptionalText("mode")) is var key && rows.TryGetValue(key, out int found)
                ? found
                : row.Refuse("to", $"There is no route {key}. Correct it.", 0),
            Amount(row, "quantity")));
        plan.ThrowIfFaulty();
        ILookup<int, double?> listed = given.ToLookup(row => row.Row, row => row.Quantity);
        HashSet<string> served = [.. given.Select(row => keys[row.Row].To).Intersect(Instance.Destinations.Select(place => place.Id))];
        for (int row = 0; row < keys.Length; row++)
        {
            if (listed.Contains(row) ? !listed[row].Contains(null) : served.Contains(keys[row].To))
            {
                Set(row, "min", listed[row].Sum());
                Set(row, "max", listed[row].Sum());
            }
        }

        return new Restricted(
            With(routes), WithoutMarginals)
        { Breaches = () => Breaches([.. given.Select(row => (keys[row.Row], row.Quantity))]) };
    }

    public override Restricted Reverse(IReadOnlyList<string> ids, object best, List<(string Name, bool IsIn)> forced)
    {
        HashSet<RouteKey> used = [.. RouteNames.Of(Input.Format.WritePlan(best).FindTable("shipments")!)];
        foreach (int row in RouteNames.Find(keys, ids))
        {
            bool isIn = !used.Contains(keys[row]);
            double least = Instance.Sources.Where(place => place.Id == keys[row].From).Select(place => place.Supply)
                .Concat(Instance.Destinations.Where(place => place.Id == keys[row].To).Select(place => place.Demand))
                .Append(Instance.Routes[row].Max ?? 1).Where(amount => amount > 0).Append(1).Min();
            Set(row, "min", isIn ? least : 0);
            Set(row, "max", isIn ? Math.Max(least, Instance.Routes[row].Max ?? double.NaN) is >= 0 and var most ? most : null : 0);
            forced.Add((isIn ? $"at least {Words.Number(least)} on {keys[row]}" : keys[row].ToString(), isIn));
        }

        return new Restricted(With(routes), WithoutMarginals);
    }

    private void Set(int row, string column, double? value) =>
        routes[row, routes.IndexOf(column) is >= 0 and var found ? found : routes.AddColumn(column)] = value;

    /// <summary>The marginals of a narrowed instance are not those of the original.</summary>
    private object WithoutMarginals(object? plan)
    {
        Document tables = Input.Format.WritePlan(plan!);
        tables.Tables.RemoveAll(table => table.IndexOf("marginal") >= 0);
        return new DocumentReader(tables, Input.Format.PlanSchema).Build(Input.Format.ReadPlan);
    }

    private IEnumerable<string> Breaches((RouteKey Route, double? Quantity)[] given)
    {
        ILookup<string, double?> sent = given.ToLookup(row => row.Route.From, row => row.Quantity),
            got = given.ToLookup(row => row.Route.To, row => row.Quantity);
        foreach (Lineup.Transport.Source place in Instance.Sources.Where(place => sent[place.Id].Sum() > place.Supply * (1 + 1e-9)))
        {
            double total = sent[place.Id].Sum().GetValueOrDefault();
            yield return $"'{place.Id}' ships {Words.Number(total)}, which is {Words.Number(total - place.Supply)} more than its supply of "
                + $"{Words.Number(place.Supply)}.";
        }

        foreach (Destination place in Instance.Destinations.Where(place => got.Contains(place.Id) && !got[place.Id].Contains(null)))
        {
            double total = got[place.Id].Sum().GetValueOrDefault();
            if (Math.Abs(total - place.Demand) > 1e-9 * place.Demand && (total > place.Demand || !MayGoShort(place.Id)))
            {
                yield return $"'{place.Id}' receives {Words.Number(total)}, which is {Words.Number(Math.Abs(total - place.Demand))} "
                    + $"{(total > place.Demand ? "more" : "less")} than its demand of {Words.Number(place.Demand)}.";
            }
        }
    }

    private bool MayGoShort(string id) => Instance.UnmetCostOf(Instance.Index.Destinations[id]) is not null;
}
