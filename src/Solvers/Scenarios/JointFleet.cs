using Lineup.Fleet;
using Lineup.Fleet.Linear;
using Lineup.Linear.Engines;
using Lineup.Work;

namespace Lineup.Scenarios;

/// <summary>
/// The scenarios' <see cref="FleetMip"/>s side by side in one model. Each committed date, batch and sale is a variable of its own, which
/// its like in every scenario must equal. A greatest cost is a variable z, with <c>factor·cost + offset ≤ z</c> for each scenario.
/// </summary>
/// <param name="joint">The scenarios.</param>
/// <param name="through">The last period whose building and sales are committed.</param>
internal sealed class JointFleet(Joint joint, int through)
{
    /// <summary>About what a good plan comes to in the engine's terms.</summary>
    private const double EngineUnits = 1e5;

    /// <summary>Tighter than the checker, which forgives a millionth.</summary>
    private const string Tolerances = "mip_feasibility_tolerance=1e-8\nprimal_feasibility_tolerance=1e-8\nmip_abs_gap=0";

    /// <summary>With no plan known, a scenario's ceiling is this many times a typical cost.</summary>
    private const double Generosity = 100;

    /// <summary>In a commitment's key, in the place of the age at a sale.</summary>
    private const int Developed = -2;
    private const int Built = -1;

    private readonly FleetInstance[] fleets = [.. joint.Futures.Select(future => (FleetInstance)future.Load()!)];
    private readonly CostScaling scaling = new(joint.Magnitude / EngineUnits);

    public Outcome Solve(double gap, Slice slice)
    {
        using var mip = new LinearModel(Engine.Highs, scaling) { Settings = Tolerances };
        RewardedBatches[] rewarded = Rewarded();
        FleetMipForm form = SharedForm(rewarded, slice.Stop) with { Within = mip };
        FleetMip[] models =
            [.. fleets.Zip(rewarded, (fleet, own) => new FleetMip(fleet.Index, Engine.Highs, form with { Rewarded = own }, slice.Stop))];

        // A bound on a batch that is only a guess may cut off the best plan, so nothing is then proven.
        bool isGuessed = Array.Exists(rewarded, own => own.IsGuessed || (own.RestsOnCeiling && joint.Most is null));
        mip.Progress = isGuessed ? null : slice.Report;
        Tie(mip, models);
        SetObjective(mip, models);
        LinearStatus status = mip.Solve(0.9 * gap, stop: slice.Stop);
        if (status is LinearStatus.Infeasible or LinearStatus.Unknown)
        {
            return new Outcome("mip") { IsInfeasible = status == LinearStatus.Infeasible && !isGuessed };
        }

        // A plan leaves out a date that it makes no use of, so each is read again with the dates that any has.
        HashSet<string> used =
            [.. Read(null).SelectMany(part => (part?.Plan as FleetPlan)?.Development ?? []).Select(step => step.Product)];
        Outcome?[] parts = Read(new FleetDecisions
        {
            Developed = [.. fleets[0].Products.Index().Where(product => used.Contains(product.Item.Id)).Select(product => product.Index)],
        });
        double? objective = joint.Aggregate.Over(parts.Select(part => part?.Objective));
        return new Outcome("mip")
        {
            Plan = objective is null ? null : Array.ConvertAll(parts, part => (FleetPlan)part!.Plan!),
            Objective = objective,
            Bound = isGuessed ? null : mip.Bound,
            Messages = isGuessed ? ["A rule rewards units that nothing limits, so there is no proof. Give their production a limit."] : [],
        };

        Outcome?[] Read(FleetDecisions? kept) =>
            [.. models.Zip(fleets, (model, fleet) => model.Read(fleet.WithDecisions(kept), mip.Value))];
    }

    /// <summary>A plan that beats the known one has a ceiling on its cost in each scenario, which bounds what a rule rewards.</summary>
    private RewardedBatches[] Rewarded()
    {
        double[] least = Array.ConvertAll(fleets, fleet => new RewardedBatches(fleet.Index, double.PositiveInfinity).Least);
        double?[] floors = [.. least.Select((cost, row) => joint.Aggregate.Term(cost, row))];
        double? sum = floors.Sum();
        return [.. fleets.Select((fleet, row) => new RewardedBatches(
            fleet.Index,
            (joint.Most - (joint.Aggregate.IsSum ? sum : floors[row])) / joint.Aggregate.Factors[row]
                ?? Generosity * FleetMipMethod.TypicalCost(fleet.Index)))];
    }

    /// <summary>A scenario may have to build what only another can use, and to sell what only another has a reason to.</summary>
    private FleetMipForm SharedForm(RewardedBatches[] rewarded, CancellationToken stop)
    {
        var most = new Dictionary<(int, int), double>();
        foreach ((FleetInstance fleet, RewardedBatches own) in fleets.Zip(rewarded))
        {
            using var alone = new FleetMip(fleet.Index, Engine.Highs, new FleetMipForm(IsStrong: false) { Rewarded = own }, stop);
            foreach (((int, int) batch, double units) in alone.MostBuilt.Where(batch => batch.Key.Period <= through))
            {
                most[batch] = Math.Max(units, most.GetValueOrDefault(batch));
            }
        }

        return new FleetMipForm(IsStrong: true, scaling)
        {
            MayBuild = most,
            MaySell = [.. Enumerable.Range(0, fleets[0].Products.Length)
                .Where(product => fleets.Any(fleet => !fleet.Index.Lives[product].IsAgeless))],
        };
    }

    private void Tie(LinearModel mip, FleetMip[] models)
    {
        ILookup<(int, int, int), (int, double)>[] committed = Array.ConvertAll(models, Committed);
        foreach ((int, int, int) decision in committed.SelectMany(terms => terms.Select(same => same.Key)).Distinct())
        {
            int common = mip.AddVariable(0, double.PositiveInfinity, 0);
            foreach (ILookup<(int, int, int), (int, double)> terms in committed)
            {
                mip.AddRow(0, 0, [(common, -1), .. terms[decision]]);
            }
        }
    }

    /// <summary>By product, period and kind: the variables that add up to a committed decision.</summary>
    private ILookup<(int, int, int), (int, double)> Committed(FleetMip model)
    {
        ((int, int, int) Decision, (int, double) Term)[] terms =
        [
            .. from date in model.Dates
               select ((date.Product, date.Period, Developed), (date.Variable, 1.0)),
            .. from holding in model.Holdings
               where holding.StockAge is null && holding.From <= through
               select ((holding.Product, holding.From, Built), (holding.Variable, holding.Scale)),
            .. from holding in model.Holdings
               where holding.Sale <= through
               select ((holding.Product, holding.Sale, holding.AgeAtSale), (holding.Variable, holding.Scale)),
        ];
        return terms.ToLookup(row => row.Decision, row => row.Term);
    }

    private void SetObjective(LinearModel mip, FleetMip[] models)
    {
        (_, double[] factors, double[] offsets, _) = joint.Aggregate;
        int worst = joint.Aggregate.IsSum ? -1 : mip.AddVariable(double.NegativeInfinity, double.PositiveInfinity, scaling.Unit);
        foreach ((int row, FleetMip model) in models.Index())
        {
            if (worst < 0)
            {
                model.Costs.ForEach(term => mip.SetCost(term.Variable, factors[row] * term.Cost));
                continue;
            }

            mip.AddRow(
                double.NegativeInfinity,
                -offsets[row] / scaling.Unit,
                [(worst, -1), .. model.Costs.Select(term => (term.Variable, factors[row] * term.Cost / scaling.Unit))]);
        }
    }
}
