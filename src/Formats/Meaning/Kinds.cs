using Lineup.Formats.Tables;

namespace Lineup.Formats.Meaning;

/// <summary>What a figure measures.</summary>
internal enum Kind
{
    /// <summary>A count or a factor, to which no unit applies.</summary>
    None,

    /// <summary>A sum of money.</summary>
    Money,

    /// <summary>Money for each unit of quantity.</summary>
    Price,

    /// <summary>Money for each unit of quantity and of distance.</summary>
    Tariff,
    Distance,
    Quantity,

    /// <summary>A time, counted in periods.</summary>
    Age,
    Year,
    Share,
    Emissions,

    /// <summary>A parameter of sizes, such as a length.</summary>
    Size,
    Latitude,
    Longitude,

    /// <summary>A coordinate on a plane.</summary>
    Plane,
}

/// <summary>What each column and setting measures, and which of its values are plausible.</summary>
internal static class Kinds
{
    /// <summary>By <c>table.column</c>, or else by the column alone.</summary>
    private static readonly Dictionary<string, Kind> ByName = new (Kind Kind, string Names)[]
    {
        (Kind.Money, "fixedCost developmentCost budget upkeep resale purchaseCost capabilities.cost production.unitCost jobs.unmetCost "
            + "breakpoints.cost"),
        (Kind.Price, "cost unitCost unmetCost surplusPenalty shortagePenalty penalties.penalty processingCost molassesPrice pulpPrice"),
        (Kind.Tariff, "costPerDistance inboundCostPerDistance"),
        (Kind.Distance, "distance maxDistance"),
        (Kind.Quantity, "supply demand demandLow demandHigh capacity min max minLoad quantity initialStock harvest rate discounts.from "
            + "penalties.from"),
        (Kind.Age, "age life"),
        (Kind.Year, "acquired"),
        (Kind.Share, "discountRate spoilage pulpShare gap efficiency workload.amount"),
        (Kind.Emissions, "emissions"),
        (Kind.Latitude, "lat"),
        (Kind.Longitude, "lon"),
        (Kind.Plane, "x y"),
        (Kind.None, "sizes.capacity"),
    }.SelectMany(row => row.Names.Split(' '), (row, name) => (name, row.Kind)).ToDictionary();

    /// <summary>The values that an instance allows and a planner seldom means.</summary>
    public static IReadOnlyList<Oddity> Oddities { get; } =
    [
        new("settings", "discountRate", rate => rate > 0.3,
            rate => $"is {Figures.Percent(rate)} a period. For 5 %, write 0.05 or 5 %."),
        new("ages", "resale", money => money < 0, _ => "is negative, so selling costs money. Give what a unit fetches as a positive sum."),
        new("ages", "resale", money => money is > 0 and < 1, _ => "looks like a share. Give a sum of money, or write it with %."),
        new("stock", "age", age => age >= 1900, _ => "looks like a year. For the year of purchase, call the column acquired."),
        new("ages", "age", age => age >= 1900, _ => "looks like a year. Give the age in periods, from 0."),
        new("products", "life", life => life >= 1900, _ => "looks like a year or a distance. Give the periods that a unit serves."),
        .. from name in "routes.cost inbound.cost hubs.cost sites.unitCost capabilities.cost ages.upkeep production.unitCost".Split(' ')
           select new Oddity(name.Split('.')[0], name.Split('.')[1], money => money < 0,
               _ => "is negative, and so counts as income. If it is a cost, write it as a positive sum.") { Unless = "maximize" },
    ];

    public static Kind Of(string table, Field field) => field.IsParameter ? Kind.Size : field.IsNumeric ? Of(table, field.Name) : Kind.None;

    public static Kind Of(string table, string column) =>
        ByName.TryGetValue($"{table}.{column}", out Kind kind) ? kind : ByName.GetValueOrDefault(column);

    public static bool IsMoney(this Kind kind) => kind is Kind.Money or Kind.Price or Kind.Tariff;

    public static bool IsCoordinate(this Kind kind) => kind is Kind.Latitude or Kind.Longitude or Kind.Plane;
}

/// <summary>Values of a column or a setting that are warned of.</summary>
/// <param name="Table">The table, or <c>settings</c>.</param>
/// <param name="Column">The column.</param>
/// <param name="IsOdd">Whether a value is one of them.</param>
/// <param name="Advice">What follows the value in the warning.</param>
internal sealed record Oddity(string Table, string Column, Func<double, bool> IsOdd, Func<double, string> Advice)
{
    /// <summary>A setting that, when true, makes such values ordinary.</summary>
    public string? Unless { get; init; }
}
