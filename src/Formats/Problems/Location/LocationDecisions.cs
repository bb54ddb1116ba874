using Lineup.Formats.Tables;
using Lineup.Location;

namespace Lineup.Formats.Problems.Location;

/// <summary>
/// The sites that a plan lists are the open ones. A customer that it mentions is served as it says, and every other at least cost.
/// </summary>
internal sealed class LocationDecisions(LoadedInstance input, Document source) : Decisions(input, source)
{
    private LocationInstance Instance => (LocationInstance)Input.Instance;

    public override Restricted Given(DocumentReader plan)
    {
        HashSet<string> open = [.. plan.Rows("sites", row => Known(row, "id", Instance.Index.Sites.ContainsKey, "site"))];
        Supply[] given = plan.Rows("assignments", row => Row(row, Known(row, "site", Instance.Index.Sites.ContainsKey, "site")));
        UnmetCustomer[] unmet =
            plan.Rows("unmet", row => Row(row, "") is var left ? new UnmetCustomer(left.Customer, left.Quantity) : default);
        plan.ThrowIfFaulty();
        HashSet<string> mentioned = [.. given.Select(row => row.Customer), .. unmet.Select(row => row.Customer)];
        ILookup<string, double> loads = given.ToLookup(row => row.Site, row => row.Quantity);
        bool isListed = plan.Has("sites");
        var rest = new LocationInstance(
            Instance.Customers.Select(customer => mentioned.Contains(customer.Id) ? customer with { Demand = 0 } : customer),
            Instance.Sites.Select(
                site => (isListed ? open.Contains(site.Id) : site.Required || loads.Contains(site.Id)) is var isOpen ? site with
                {
                    Required = isOpen,
                    Excluded = !isOpen && (isListed || site.Excluded),
                    Capacity = (site.Capacity ?? Instance.Rules.Capacity) is { } capacity ? Math.Max(0, capacity - loads[site.Id].Sum()) : null,
                } : site),
            Instance.Routes,
            isListed ? Instance.Rules with { MaxSites = null } : Instance.Rules);
        return new Restricted(rest, found => Join((LocationPlan)found!, given, unmet, rest));
    }

    public override Restricted Reverse(IReadOnlyList<string> ids, object best, List<(string Name, bool IsIn)> forced)
    {
        Site[] sites = [.. Instance.Sites];
        foreach (string id in ids.Distinct())
        {
            int row = Instance.Index.Sites.TryGetValue(id, out int found)
                ? found
                : throw Unknown(id, "site", sites.Select(site => site.Id));
            bool isIn = !((LocationPlan)best).Sites.Any(site => site.Id == id);
            sites[row] = sites[row] with { Required = isIn, Excluded = !isIn };
            forced.Add((id, isIn));
        }

        return Restricted.To(new LocationInstance(Instance.Customers, sites, Instance.Routes, Instance.Rules));
    }

    private LocationPlan Join(LocationPlan found, Supply[] given, UnmetCustomer[] unmet, LocationInstance rest)
    {
        Supply[] all = [.. given, .. found.Assignments];
        ILookup<string, double> loads = all.ToLookup(row => row.Site, row => row.Quantity);
        var plain =
            new LocationPlan([.. found.Sites.Select(site => new OpenSite(site.Id, loads[site.Id].Sum()))], all, [.. unmet, .. found.Unmet]);

        // Only a plan that holds can have its distances and costs filled in.
        return !Instance.Check(plain).IsValid ? plain : new LocationModel(rest).ToPlan(
        [
            .. all.Select(row => (row.Customer, (string?)row.Site, row.Quantity)),
            .. plain.Unmet.Select(row => (row.Customer, (string?)null, row.Quantity)),
        ]);
    }

    private Supply Row(RowReader row, string site)
    {
        string id = Known(row, "customer", Instance.Index.Customers.ContainsKey, "customer");
        return new Supply(id, site, Amount(row, "quantity") ?? Instance.Customers[Instance.Index.Customers.GetValueOrDefault(id)].Demand);
    }
}
