using Lineup.Formats.Tables;
using Lineup.Location;

namespace Lineup.Formats.Problems.Location;

/// <summary>A location plan as tables. Plants, products and rules appear only in a plan that has them.</summary>
internal static class LocationPlanTables
{
    public static LocationPlan Read(DocumentReader reader) => new(
        reader.Rows("sites", row => new OpenSite(row.Text("id"), row.Number("load")) { Cost = row.OptionalNumber("cost") }),
        reader.Rows("assignments", row => new Supply(row.Text("customer"), row.Text("site"), row.Number("quantity"))
        {
            Product = row.OptionalText("product"),
            Distance = row.OptionalNumber("distance"),
            Cost = row.OptionalNumber("cost"),
        }),
        reader.Rows(
            "unmet", row => new UnmetCustomer(row.Text("customer"), row.Number("quantity")) { Product = row.OptionalText("product") }))
    {
        Plants = reader.Rows("plants", row => new OpenPlant(row.Text("id"), row.Number("quantity")) { Cost = row.OptionalNumber("cost") }),
        Inbound = reader.Rows("inbound", row => new Delivery(row.Text("plant"), row.Text("site"), row.Number("quantity"))
        {
            Product = row.OptionalText("product"),
            Distance = row.OptionalNumber("distance"),
            Cost = row.OptionalNumber("cost"),
        }),
        Rules = RuleTables.ReadValues(reader),
    };

    public static Document Write(LocationPlan plan)
    {
        bool hasProducts = plan.Assignments.Any(row => row.Product is not null) || plan.Unmet.Any(row => row.Product is not null);
        Table[] plants = plan.Plants.Count == 0 ? [] :
        [
            Table.From("plants", plan.Plants, ("id", row => row.Id), ("quantity", row => row.Quantity), ("cost", row => row.Cost)),
            Table.From("inbound", plan.Inbound,
            [
                ("plant", row => row.Plant), ("site", row => row.Site), .. Product<Delivery>(row => row.Product),
                ("quantity", row => row.Quantity), ("distance", row => row.Distance), ("cost", row => row.Cost),
            ]),
        ];
        return new()
        {
            Tables =
            [
                Table.From("sites", plan.Sites, ("id", row => row.Id), ("load", row => row.Load), ("cost", row => row.Cost)),
                Table.From("assignments", plan.Assignments,
                [
                    ("customer", row => row.Customer), ("site", row => row.Site), .. Product<Supply>(row => row.Product),
                    ("quantity", row => row.Quantity), ("distance", row => row.Distance), ("cost", row => row.Cost),
                ]),
                Table.From("unmet", plan.Unmet,
                    [("customer", row => row.Customer), .. Product<UnmetCustomer>(row => row.Product), ("quantity", row => row.Quantity)]),
                .. plants,
                .. RuleTables.Write(plan.Rules),
            ],
        };

        (string, Func<T, Cell>)[] Product<T>(Func<T, Cell> value) => hasProducts ? [("product", value)] : [];
    }
}
