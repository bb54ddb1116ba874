namespace Lineup.Unification.Presolve;

/// <summary>Says why an instance has no plan.</summary>
internal static class Obstacles
{
    /// <summary>The reasons that need no search; none if there may be a plan.</summary>
    public static List<string> Find(UnificationModel model)
    {
        var reasons = new List<string>();
        if (model.CoverCount.AsSpan().Contains(0))
        {
            reasons.Add(Uncovered(model.DemandIds(demand => model.CoverCount[demand] == 0)));
        }

        if (model.MostChosen < 0)
        {
            reasons.Add(TooManyRequired(model.Instance));
        }

        return reasons;
    }

    public static string Uncovered(IEnumerable<string> demands) =>
        $"No size covers these demands: {Words.Ids(demands)}. Add a size that does, set their quantity to 0, or set unmetCost.";

    public static string TooManyRequired(UnificationInstance instance) =>
        $"maxSizes is {instance.MaxSizes}, and more sizes than that are required: "
        + $"{Words.Ids(instance.Sizes.Where(size => size.Required).Select(size => size.Id))}. Raise it, or require fewer.";

    /// <summary>The reason when a search has shown that no series within the limit covers every demand.</summary>
    public static string LimitTooLow(UnificationModel model)
    {
        int limit = model.Instance.MaxSizes.GetValueOrDefault();
        string series = model.Instance.Sizes.Any(size => size.Required) ? "series that includes the required sizes" : "series";
        HashSet<int> apart = DemandsApart(model);
        string witness = apart.Count > model.MostChosen && apart.Count > 1
            ? $" No size covers two of these "
                + $"demands: {Words.Ids(apart.Select(group => model.DemandIds(demand => demand == group).First()))}."
            : apart.Count > model.MostChosen ? $" No required size covers {Words.Ids(model.DemandIds(apart.Contains))}." : "";
        return $"maxSizes is {limit}, and no {series} of that length covers every demand.{witness} Raise it, or add a size that covers "
            + "more.";
    }

    /// <summary>Demands that each need a size of their own beside the required ones, found greedily from the hardest to cover.</summary>
    private static HashSet<int> DemandsApart(UnificationModel model)
    {
        var covered = new bool[model.Demands];
        var apart = new HashSet<int>();
        CoverBy(size => model.Required[size]);
        foreach (int demand in Enumerable.Range(0, model.Demands).OrderBy(demand => model.CoverCount[demand]))
        {
            if (!covered[demand] && apart.Count <= Math.Min(model.MostChosen, 200))
            {
                apart.Add(demand);
                CoverBy(size => model.Coverage.Has(size, demand));
            }
        }

        return apart;

        void CoverBy(Func<int, bool> test)
        {
            foreach (int size in Enumerable.Range(0, model.Sizes).Where(test))
            {
                foreach (Cover cover in model.Coverage.Of(size))
                {
                    covered[cover.Demand] = true;
                }
            }
        }
    }
}
