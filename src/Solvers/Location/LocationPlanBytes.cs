using Lineup.Work;

namespace Lineup.Location;

/// <summary>A plan as the bytes of a part's output, without what it says of the rules.</summary>
internal static class LocationPlanBytes
{
    public static void Write(BinaryWriter writer, LocationPlan plan)
    {
        writer.WriteList(plan.Sites, row => Put(new(row.Id, "", null, row.Load, null, row.Cost)));
        writer.WriteList(plan.Assignments, row => Put(new(row.Customer, row.Site, row.Product, row.Quantity, row.Distance, row.Cost)));
        writer.WriteList(plan.Unmet, row => Put(new(row.Customer, "", row.Product, row.Quantity, null, null)));
        writer.WriteList(plan.Plants, row => Put(new(row.Id, "", null, row.Quantity, null, row.Cost)));
        writer.WriteList(plan.Inbound, row => Put(new(row.Plant, row.Site, row.Product, row.Quantity, row.Distance, row.Cost)));

        void Put(Row row)
        {
            writer.Write(row.Id);
            writer.Write(row.Site);
            writer.WriteOptionalText(row.Product);
            writer.Write(row.Quantity);
            writer.WriteOptional(row.Distance);
            writer.WriteOptional(row.Cost);
        }
    }

    public static LocationPlan Read(BinaryReader reader)
    {
        return new LocationPlan(
            Rows(row => new OpenSite(row.Id, row.Quantity) { Cost = row.Cost }),
            Rows(row => new Supply(row.Id, row.Site, row.Quantity) { Product = row.Product, Distance = row.Distance, Cost = row.Cost }),
            Rows(row => new UnmetCustomer(row.Id, row.Quantity) { Product = row.Product }))
        {
            Plants = Rows(row => new OpenPlant(row.Id, row.Quantity) { Cost = row.Cost }),
            Inbound = Rows(
                row => new Delivery(row.Id, row.Site, row.Quantity) { Product = row.Product, Distance = row.Distance, Cost = row.Cost }),
        };

        List<T> Rows<T>(Func<Row, T> map) => reader.ReadList(() => map(new Row(
            reader.ReadString(), reader.ReadString(), reader.ReadOptionalText(), reader.ReadDouble(), reader.ReadOptional(),
            reader.ReadOptional())));
    }

    /// <summary>A row of any of the plan's tables.</summary>
    private readonly record struct Row(string Id, string Site, string? Product, double Quantity, double? Distance, double? Cost);
}
