using Lineup.Formulas;
using Lineup.Transport;
using Lineup.Transport.Flows;
using Lineup.Work;

namespace Lineup.Campaign;

/// <summary>
/// A campaign as curved transport. Each plant supplies its greatest load, each farm demands its harvest, and one more
/// destination takes the capacity that is left, along a curved route from each plant.
/// </summary>
internal sealed class CampaignProblem : FlowProblem
{
    /// <summary>The points of each plant's stock, during the peak and again after it.</summary>
    private const int StockSteps = 12;

    private readonly CampaignInstance instance;
    private readonly Season season;
    private readonly PlantSchedule[] schedules;
    private readonly Interval[] loads;

    public CampaignProblem(CampaignInstance instance)
    {
        this.instance = instance;
        season = instance.Season;
        double harvest = instance.Farms.Sum(farm => farm.Harvest);
        schedules = new PlantSchedule[instance.Plants.Length];
        loads = new Interval[schedules.Length];
        for (int plant = 0; plant < schedules.Length; plant++)
        {
            double latest = instance.Plants[plant].LatestFinish;
            PlantSchedule schedule = schedules[plant] = new PlantSchedule(
                season, instance.Index.Plants[plant], instance.Index.StorageLoss, latest);
            double least = schedule.Load(season.HarvestEnd);
            loads[plant] = new Interval(least, Math.Max(least, Math.Min(harvest, schedule.Load(latest))));
        }

        (double fewest, double most) = (loads.Sum(load => load.Low), loads.Sum(load => load.High));
        Model = ToModel(Math.Clamp(most - harvest, 0, most - fewest));
        if (harvest > most * (1 + 1e-11))
        {
            Obstacle = $"The plants cannot finish the harvest: it is {Words.Number(harvest)}, "
                + $"and by their latest days they can take {Words.Number(most)}.";
        }
        else if (harvest < fewest * (1 - 1e-11))
        {
            Obstacle = $"The plants cannot be kept running until the harvest ends: that takes {Words.Number(fewest)}, "
                + $"and the harvest is {Words.Number(harvest)}.";
        }
    }

    public override Instance Instance => instance;

    public override FlowModel Model { get; }

    public override bool IsRatio => true;

    public override string? Obstacle { get; }

    /// <summary>
    /// The cost is flat around the optimum, so the finishing days need a far closer gap than it does. That is cheap here.
    /// </summary>
    public override double DescentGap(double gap) => Math.Min(gap, 1e-10);

    public override InvalidInputException NoOutput(CostedFlow witness) => new([new InputFault("settings", null, "content",
        "The denominator, the content less the losses, must be positive on every feasible plan, and on one the losses come to "
        + $"{Words.Number(season.Content - witness.Totals.Output)}. Give the content of the whole harvest, "
        + "and the losses for each unit of crop.")]);

    public override CampaignPlan ReadFirstFormPlan(BinaryReader reader) => new(
        FirstForm.ReadShipments(reader),
        reader.ReadList(() => FirstForm.ReadRow(reader, (id, run) => new PlantRun(id, run[0], run[1], run[2]))),
        reader.ReadList(() => FirstForm.ReadRow(reader, (id, level) => new StockLevel(id, level[0], level[1]))),
        FirstForm.ReadRow(reader, (_, sum) => new CampaignTotals(sum[0], sum[1], sum[2], sum[3], sum[4], sum[5], sum[6], sum[7], sum[8])));

    public override CampaignPlan ToPlan(CostedFlow costed, Pair[]? potentials)
    {
        var shipments = new List<Shipment>();
        var received = new double[schedules.Length];
        var totals = new CampaignTotals(season.PurchaseCost, 0, 0, 0, 0, season.Content, 0, 0, 0);
        double hauling = 0;
        for (int index = 0; index < costed.Routes.Length; index++)
        {
            if ((costed.Routes[index], costed.Quantities[index]) is (var route, > 0 and var quantity) && route < instance.Routes.Length)
            {
                Haul haul = instance.Routes[route];
                shipments.Add(new Shipment(haul.From, haul.To, quantity) { Cost = haul.Cost * quantity });
                received[instance.Index.Ends.To[route]] += quantity;
                hauling += haul.Cost * quantity;
            }
        }

        var runs = new List<PlantRun>();
        var stock = new List<StockLevel>();
        foreach ((int plant, PlantSchedule schedule) in schedules.Index())
        {
            (string id, double finish) = (instance.Plants[plant].Id, schedule.Finish(received[plant]));
            runs.Add(new PlantRun(id, received[plant], finish, schedule.DeliveryRate(finish)) { Cost = schedule.NetCost(finish) });
            for (int step = 0, last = finish > season.HarvestEnd ? 2 * StockSteps : StockSteps; step <= last; step++)
            {
                double day = step <= StockSteps
                    ? double.Lerp(season.PeakStart, season.HarvestEnd, (double)step / StockSteps)
                    : double.Lerp(season.HarvestEnd, finish, (double)(step - StockSteps) / StockSteps);
                double level = schedule.Stock(day, finish);
                stock.Add(new StockLevel(id, day, step == last || Math.Abs(level) < 1e-11 * received[plant] ? 0 : level));
            }

            totals = totals with
            {
                TransportCost = hauling,
                ProcessingCost = totals.ProcessingCost + schedule.ProcessingCost.To(finish),
                MolassesRevenue = totals.MolassesRevenue + (season.MolassesPrice * schedule.Molasses.To(finish)),
                PulpRevenue = totals.PulpRevenue + (season.PulpShare * season.PulpPrice * schedule.Pulp.To(finish)),
                StorageLoss = totals.StorageLoss + schedule.StorageLoss(finish),
                ProcessLoss = totals.ProcessLoss + schedule.ProcessLoss.To(finish),
                Spoiled = season.Spoilage == 0 ? 0 : totals.Spoiled + received[plant] - schedule.Processed.To(finish),
            };
        }

        return new CampaignPlan(shipments, runs, stock, totals);
    }

    /// <summary>
    /// A cut that holds the idle capacity means that the plants outside it are starved; any other, that its farms are not
    /// served.
    /// </summary>
    public override string Explain(Shortfall shortfall)
    {
        string amount = Words.Number(shortfall.Amount);
        if (shortfall.Nodes.Contains(schedules.Length + instance.Farms.Length))
        {
            IEnumerable<string> starved = Enumerable.Range(0, schedules.Length).Except(shortfall.Sources)
                .Select(plant => instance.Plants[plant].Id);
            return "The plants cannot be kept running until the harvest ends: "
                + $"the farms with a route to {Words.Ids(starved)} grow too little.";
        }

        string farms = Words.Ids(shortfall.Nodes.Select(node => instance.Farms[node - schedules.Length].Id));
        return shortfall.Sources.Count == 0
            ? $"The plants cannot finish the harvest: there is no route for the {amount} of {farms}."
            : $"The plants cannot finish the harvest: {farms} can deliver only to "
                + $"{Words.Ids(shortfall.Sources.Select(plant => instance.Plants[plant].Id))}, "
                + $"and {amount} is left over on the latest days.";
    }

    public override IEnumerable<string> Remarks(object plan)
    {
        string[] behind = [.. ((CampaignPlan)plan).Stock.Where(level => level.Quantity < 0).Select(level => level.Plant).Distinct()];
        if (behind.Length > 0)
        {
            yield return $"At {Words.Ids(behind)}, even deliveries fall behind the plant's rate for part of the peak, "
                + "so the stock is shown below 0. Deliver that much earlier.";
        }
    }

    private FlowModel ToModel(double idle)
    {
        int hauls = instance.Routes.Length;
        IdleCurve[] curves = [.. schedules.Select((schedule, plant) => new IdleCurve(schedule, loads[plant], idle))];
        return new FlowModel(
            [.. loads.Select(load => load.High)],
            [.. instance.Farms.Select(farm => farm.Harvest), idle],
            [.. instance.Index.Ends.To, .. Enumerable.Range(0, curves.Length)],
            [.. instance.Index.Ends.From, .. Enumerable.Repeat(instance.Farms.Length, curves.Length)],
            route => route < hauls ? new Link(new Pair(instance.Routes[route].Cost, 0)) : new Link(default, Curve: curves[route - hauls]),
            new Pair(season.PurchaseCost, season.Content));
    }
}
