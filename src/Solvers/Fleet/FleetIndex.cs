namespace Lineup.Fleet;

/// <summary>Checks an instance's rows, and keeps the row that each of their ids refers to.</summary>
internal sealed class FleetIndex
{
    /// <exception cref="InvalidInputException">The rows have faults.</exception>
    public FleetIndex(FleetInstance instance)
    {
        var faults = new FaultList();
        Dictionary<string, int> periods = IndexPeriods(instance, faults);
        Dictionary<string, int> products = faults.Ids("products", instance.Products.Select(product => product.Id));
        Dictionary<string, int> jobs = faults.Ids("jobs", instance.Jobs.Select(job => job.Id));
        for (int row = 0; row < instance.Products.Length; row++)
        {
            faults.NonNegative("products", row, "initialStock", instance.Products[row].InitialStock);
        }

        JobPeriod = [.. instance.Jobs.Select((job, row) => faults.Find("jobs", row, "period", job.Period, periods, "the periods setting"))];
        Production = new (int, int)[instance.Production.Length];
        var seen = new Dictionary<(int, int), int>();
        for (int row = 0; row < Production.Length; row++)
        {
            ProductionTerms terms = instance.Production[row];
            Production[row] = (
                faults.Find("production", row, "product", terms.Product, products, "products"),
                faults.Find("production", row, "period", terms.Period, periods, "the periods setting"));
            faults.UniquePair("production", row, "period", Production[row].Product, Production[row].Period, seen);
            faults.NonNegative("production", row, "developmentCost", terms.DevelopmentCost);
            faults.NonNegative("production", row, "unitCost", terms.UnitCost);
            faults.NonNegative("production", row, "limit", terms.Limit ?? 0);
        }

        faults.NotEmpty("capabilities", instance.Capabilities.Length);
        Capabilities = new (int, int)[instance.Capabilities.Length];
        seen = new Dictionary<(int, int), int>(Capabilities.Length);
        for (int row = 0; row < Capabilities.Length; row++)
        {
            Capability capability = instance.Capabilities[row];
            Capabilities[row] = (
                faults.Find("capabilities", row, "product", capability.Product, products, "products"),
                faults.Find("capabilities", row, "job", capability.Job, jobs, "jobs"));
            faults.UniquePair("capabilities", row, "job", Capabilities[row].Product, Capabilities[row].Job, seen);
            faults.Positive("capabilities", row, "units", capability.Units);
            faults.NonNegative("capabilities", row, "cost", capability.Cost);
        }

        faults.ThrowIfAny();
    }

    public int[] JobPeriod { get; }

    public (int Product, int Period)[] Production { get; }

    public (int Product, int Job)[] Capabilities { get; }

    private static Dictionary<string, int> IndexPeriods(FleetInstance instance, FaultList faults)
    {
        var periods = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach (string period in instance.Periods)
        {
            if (string.IsNullOrWhiteSpace(period) || !periods.TryAdd(period, periods.Count))
            {
                faults.Add("settings", null, "periods", $"'{period}' is blank or listed twice. List each period once, in order.");
            }
        }

        if (instance.Periods.IsEmpty)
        {
            faults.Add("settings", null, "periods", "There are no periods. List their ids in order.");
        }

        return periods;
    }
}
