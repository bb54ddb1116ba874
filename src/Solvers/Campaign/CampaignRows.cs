namespace Lineup.Campaign;

/// <summary>The calendar, the crop and the prices of a campaign.</summary>
/// <param name="Start">The day on which the plants start. Until <paramref name="PeakStart"/> they process what arrives.</param>
/// <param name="PeakStart">The day from which each plant receives the same amount daily, and stores what it cannot process.</param>
/// <param name="HarvestEnd">The day on which deliveries end.</param>
/// <param name="Content">The product in the whole harvest, before losses.</param>
/// <param name="Spoilage">The share of the stock that spoils in a day.</param>
/// <param name="StorageLoss">The product lost in a day for each unit in stock: a number or a formula in <c>t</c>.</param>
/// <param name="PurchaseCost">The price of the whole harvest.</param>
/// <param name="MolassesPrice">The price of a unit of molasses.</param>
/// <param name="PulpPrice">The price of a unit of pulp.</param>
/// <param name="PulpShare">The share of the pulp that the plants keep and sell.</param>
public sealed record Season(
    double Start,
    double PeakStart,
    double HarvestEnd,
    double Content,
    double Spoilage = 0,
    string? StorageLoss = null,
    double PurchaseCost = 0,
    double MolassesPrice = 0,
    double PulpPrice = 0,
    double PulpShare = Season.UsualPulpShare)
{
    internal const double UsualPulpShare = 0.3;
}

/// <summary>A plant. Its figures, apart from the last day, are numbers or formulas in the day <c>t</c>; one left out is 0.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Rate">The crop that it processes in a day.</param>
/// <param name="LatestFinish">The last day on which it can run.</param>
/// <param name="ProcessingCost">The cost of each unit processed.</param>
/// <param name="MolassesYield">The molasses from each unit processed.</param>
/// <param name="PulpYield">The pulp from each unit processed.</param>
/// <param name="ProcessLoss">The product lost for each unit processed.</param>
public readonly record struct Plant(
    string Id,
    string Rate,
    double LatestFinish,
    string? ProcessingCost = null,
    string? MolassesYield = null,
    string? PulpYield = null,
    string? ProcessLoss = null);

/// <summary>A grower.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Harvest">Its crop, all of which is collected.</param>
public readonly record struct Farm(string Id, double Harvest);

/// <summary>A way from a farm to a plant.</summary>
/// <param name="From">The farm's id.</param>
/// <param name="To">The plant's id.</param>
/// <param name="Cost">The cost of each unit hauled.</param>
public readonly record struct Haul(string From, string To, double Cost);
