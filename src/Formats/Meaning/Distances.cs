using Lineup.Formats.Tables;

namespace Lineup.Formats.Meaning;

/// <summary>
/// A location's routes as people keep them: with the customer first, with no list of the places, or among one set of places with
/// each pair given once or with no distance from a place to itself.
/// </summary>
internal static class Distances
{
    /// <summary>Turns the routes the right way round, lists the places that only they name, and fills in what can mean one thing.</summary>
    public static void Complete(Document document)
    {
        if (document.FindTable("routes") is not { RowCount: > 0 } routes || routes.IndexOf("from") < 0 || routes.IndexOf("to") < 0)
        {
            return;
        }

        ListPlaces(document, routes);
        if (GapsOf(document) is not { } gaps
            || routes.Columns.Any(name => name is not ("from" or "to" or "distance") && !routes.Own.Contains(name)))
        {
            return;
        }

        (int from, int to, int distance) = (routes.IndexOf("from"), routes.IndexOf("to"), routes.IndexOf("distance"));
        if (gaps.IsTriangle && distance >= 0)
        {
            foreach ((int row, int? zero) in gaps.OneWay)
            {
                int back = zero ?? routes.AddRow();
                (routes[back, from], routes[back, to], routes[back, distance]) =
                    (routes[row, to], routes[row, from], routes[row, distance]);
            }

            document.Notes.Add($"routes gives each pair of places once. Its {Words.Count(gaps.OneWay.Count, "distance")} hold both ways.");
        }

        if (gaps.LacksDiagonal && distance >= 0)
        {
            foreach (string place in gaps.Places)
            {
                int row = routes.AddRow();
                (routes[row, from], routes[row, to], routes[row, distance]) = (place, place, 0);
            }

            document.Notes.Add("routes gives no distance from a place to itself. It was taken as 0.");
        }
    }

    /// <summary>What is still missing from routes among one set of places.</summary>
    public static string? Doubt(Document document) => GapsOf(document) switch
    {
        { IsOneWay: true, OneWay: [var (row, _), ..] } when document.FindTable("routes") is { } routes =>
            $"No pair of places is in routes both ways, and a route serves only the way that it is given: "
                + $"'{routes[row, routes.IndexOf("to")]}' "
            + $"is not linked back to '{routes[row, routes.IndexOf("from")]}'. If routes hold both ways, list the way back too.",
        { LacksDiagonal: true, Places: [var place, ..] } =>
            $"routes has no row from a place to itself, so a site at '{place}' cannot serve '{place}'. If it can, add such rows.",
        _ => null,
    };

    private static void ListPlaces(Document document, Table routes)
    {
        HashSet<string> froms = [.. routes.Texts("from")], tos = [.. routes.Texts("to")];
        if (document.FindTable("customers") is not { } customers)
        {
            if (froms.Count - froms.Intersect(tos).Count() <= 1 && froms.Count > 2)
            {
                List("customers", froms.Union(tos), "with a demand of 1 each", document.Warnings);
            }

            return;
        }

        HashSet<string> known = [.. References.Ids(customers).Select(IdSpelling.Key)];
        if (document.FindTable("sites") is null && (Share(froms), Share(tos)) is (0, 1) or (1, 0))
        {
            List("sites", Share(froms) == 0 ? froms : tos, "with no figures of their own", document.Notes);
        }

        double Share(HashSet<string> ids) => (double)ids.Count(id => known.Contains(IdSpelling.Key(id))) / ids.Count;

        void List(string name, IEnumerable<string> ids, string terms, List<string> remarks)
        {
            document.Tables.Add(Table.From(name, ids, ("id", id => id)));
            remarks.Add($"There is no table of {name}. They were taken from routes, {terms}.");
        }
    }

    /// <summary>How the routes fall short of a whole table, if the sites are the customers' own places.</summary>
    private static Gaps? GapsOf(Document document)
    {
        if (document.FindTable("routes") is not { RowCount: > 0 } routes || document.FindTable("customers") is not { } customers
            || (routes.IndexOf("from"), routes.IndexOf("to")) is not ( >= 0 and var from, >= 0 and var to))
        {
            return null;
        }

        // Sites and customers that are both numbered need not be the same places.
        var places = new OrderedDictionary<string, int>(References.Ids(customers).Distinct().Select(KeyValuePair.Create));
        string[] sites = [.. References.IdsFor("routes", "from", document)!];
        if (!sites.All(places.ContainsKey) || (document.FindTable("sites")?.RowCount > 0 && sites.All(id => id.All(char.IsAsciiDigit))))
        {
            return null;
        }

        int value = routes.IndexOf("distance") is >= 0 and var column ? column : routes.IndexOf("cost");
        var rows = new Dictionary<long, int>();
        bool hasDiagonal = false;
        for (int row = 0; row < routes.RowCount; row++)
        {
            if (!places.TryGetValue(routes[row, from].ToString(), out int site)
                || !places.TryGetValue(routes[row, to].ToString(), out int customer))
            {
                return null;
            }

            hasDiagonal |= site == customer;
            if (site != customer)
            {
                rows[((long)site * places.Count) + customer] = row;
            }
        }

        List<(int, int?)> oneWay =
        [
            .. from pair in rows
               let back = rows.TryGetValue((pair.Key % places.Count * places.Count) + (pair.Key / places.Count), out int row)
                   ? row : (int?)null
               where back is null || (IsZero(back.Value) && !IsZero(pair.Value))
               select (pair.Value, back),
        ];
        bool isOneWay = sites.Length == places.Count && places.Count > 2 && oneWay.Count > 0
            && oneWay.Count + oneWay.Count(pair => pair.Item2 is not null) == rows.Count;
        return new(sites, oneWay, isOneWay, isOneWay && 2L * oneWay.Count == (long)places.Count * (places.Count - 1), !hasDiagonal);

        bool IsZero(int row) => value >= 0 && routes[row, value].Number == 0;
    }

    /// <param name="Places">The sites.</param>
    /// <param name="OneWay">Each row with no way back, and the row that has 0 in its place, if any.</param>
    /// <param name="IsOneWay">Whether no pair is given both ways.</param>
    /// <param name="IsTriangle">Whether, besides, every pair is given.</param>
    /// <param name="LacksDiagonal">Whether no place has a route to itself.</param>
    private sealed record Gaps(string[] Places, List<(int Row, int? Zero)> OneWay, bool IsOneWay, bool IsTriangle, bool LacksDiagonal);
}
