using Lineup.Linear.Simplex;
using Lineup.Rules;

namespace Lineup.Fleet;

/// <summary>
/// The entries that a fleet's rules give to each kind of variable of a linear model. Those of a call last until the next.
/// </summary>
/// <param name="index">The instance.</param>
/// <param name="addRow">Adds a row with two sides to the model, and gives its number.</param>
internal sealed class FleetSideRows(FleetIndex index, Func<double, double, int> addRow)
{
    private readonly SideRows<FleetFact> rows = new(index.Rules, addRow);

    /// <summary>For a variable that is 1 if a product is developed at a date, and then not at a later one, if one is given.</summary>
    public ReadOnlySpan<Entry> OfDate(int product, int date, int? insteadOf = null)
    {
        if (rows.Counts("development"))
        {
            rows.Count("development", index.BatchOf(product, date), 1);
            if (insteadOf is { } later)
            {
                rows.Count("development", index.BatchOf(product, later), -1);
            }
        }

        return rows.Take(1);
    }

    /// <summary>For up to so many lots of units, from stock of some age or built in a period, that are held until a sale.</summary>
    public ReadOnlySpan<Entry> OfHolding(int product, int? stockAge, int from, int sale, double lot, double mostLots)
    {
        if (stockAge is null && rows.Counts("production"))
        {
            rows.Count("production", index.BatchOf(product, from), lot);
        }

        for (int period = from; index.Rules.Length > 0 && period <= Math.Min(sale, index.Periods - 1); period++)
        {
            rows.Count(
                period < sale ? "owned" : "sales", new FleetFact(product, period, stockAge.GetValueOrDefault() + period - from), lot);
        }

        return rows.Take(mostLots);
    }

    public ReadOnlySpan<Entry> OfShare(TaskCapability pair)
    {
        if (rows.Counts("assignments") && index.FactOf(pair) is var fact)
        {
            rows.Count("assignments", fact, index.Amount(fact.Job, fact.Period));
        }

        return rows.Take(1);
    }

    public ReadOnlySpan<Entry> OfUnmet(FleetTask task)
    {
        rows.Count("unmet", new FleetFact(0, task.Period, Job: task.Job), index.Amount(task.Job, task.Period));
        return rows.Take(1);
    }

    /// <inheritdoc cref="SideRows{TFact}.Finish()"/>
    public List<Excess> Finish() => rows.Finish();
}
