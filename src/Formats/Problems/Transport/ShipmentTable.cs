using Lineup.Formats.Tables;
using Lineup.Transport;

namespace Lineup.Formats.Problems.Transport;

/// <summary>The table of shipments, which transport and campaign plans share.</summary>
internal static class ShipmentTable
{
    public static Field From { get; } = new("from", FieldKind.Text, "The id of the place that ships.", Required: true);

    public static Field To { get; } = new("to", FieldKind.Text, "The id of the place that receives.", Required: true);

    public static TableSchema Schema { get; } = new(
        "shipments", "What goes where.", [From, To, new("quantity", FieldKind.Number, "How much.", Required: true)]);

    public static Shipment[] Read(DocumentReader reader) =>
        reader.Rows("shipments", row => new Shipment(row.Text("from"), row.Text("to"), row.Number("quantity")));

    public static Table Write(IEnumerable<Shipment> shipments) =>
        Table.From("shipments", shipments, ("from", row => row.From), ("to", row => row.To), ("quantity", row => row.Quantity));

    public static IEnumerable<string> Labels(IEnumerable<Shipment> shipments) =>
        shipments.Select(shipment => $"{shipment.From} to {shipment.To}");
}
