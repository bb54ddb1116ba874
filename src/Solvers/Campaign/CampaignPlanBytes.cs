using Lineup.Transport;
using Lineup.Work;

namespace Lineup.Campaign;

/// <summary>Saves and restores a <see cref="CampaignPlan"/>.</summary>
internal static class CampaignPlanBytes
{
    public static void Write(BinaryWriter writer, CampaignPlan plan)
    {
        CampaignTotals totals = plan.Totals;
        TransportPlanBytes.WriteShipments(writer, plan.Shipments);
        writer.WriteList(plan.Plants, run => Row(run.Id, run.Load, run.Finish, run.DeliveryRate));
        writer.WriteList(plan.Stock, level => Row(level.Plant, level.Day, level.Quantity));
        Row(
            "",
            totals.PurchaseCost,
            totals.TransportCost,
            totals.ProcessingCost,
            totals.MolassesRevenue,
            totals.PulpRevenue,
            totals.Content,
            totals.StorageLoss,
            totals.ProcessLoss,
            totals.Spoiled);

        void Row(string id, params ReadOnlySpan<double> figures)
        {
            writer.Write(id);
            writer.WriteArray(figures);
        }
    }

    public static CampaignPlan Read(BinaryReader reader)
    {
        return new CampaignPlan(
            TransportPlanBytes.ReadShipments(reader),
            reader.ReadList(() => Row((id, run) => new PlantRun(id, run[0], run[1], run[2]))),
            reader.ReadList(() => Row((id, level) => new StockLevel(id, level[0], level[1]))),
            Row((_, sum) => new CampaignTotals(sum[0], sum[1], sum[2], sum[3], sum[4], sum[5], sum[6], sum[7], sum[8])));

        T Row<T>(Func<string, double[], T> make) => make(reader.ReadString(), reader.ReadArray<double>());
    }
}
