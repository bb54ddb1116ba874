namespace Lineup.Formats.Tables;

/// <summary>What to say of a name that a table lacks, where the name that it most resembles would ask another question.</summary>
internal static class Advice
{
    /// <summary>A table, the keys of names that are asked of it, and how to state that wish.</summary>
    private static readonly (string Table, string Keys, string Text)[] Wishes =
    [
        ("hubs", "fixedcost openingcost setupcost",
            "A hub's cost is for each unit, and it has no fixedCost. Give that as the fixedCost of the one route that enters it. "
            + "If several do, make it two hubs, in and out, joined by a route with that fixedCost."),
        ("sources", "fixedcost openingcost",
            "A source has no fixedCost. Lead it through a hub of its own, by a route with that fixedCost, or use the problem location."),
        ("sizes", "totalcost", "A size costs its fixedCost, and its unitCost for each unit. Give those two."),
        ("settings", "minsites", "There is no least number of sites. Add the rule count(sites) >= N to the table rules."),
        ("settings", "minsizes", "There is no least number of sizes. Add the rule count(sizes) >= N to the table rules."),
    ];

    /// <summary>
    /// Words that make a figure another one: a fixed cost is no cost for each unit, and a least demand is not the demand.
    /// </summary>
    private static readonly string[] Qualifiers =
        ["fixed", "total", "min", "max", "setup", "opening", "closing", "perkm", "permile", "rate"];

    public static string? For(string table, string name) => Array.Find(Wishes, wish => wish.Table == table
        && wish.Keys.Split(' ').Any(key => Names.Key(name).StartsWith(key, StringComparison.Ordinal))).Text;

    /// <summary>Whether a name that holds a known one means something else.</summary>
    public static bool IsOtherThan(string name, string known) => Array.Exists(
        Qualifiers, word =>
            Names.Key(name).Replace(Names.Key(known), " ", StringComparison.Ordinal).Contains(word, StringComparison.Ordinal));
}
