using Lineup.Minimax.General;
using Lineup.Minimax.Ordered;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Minimax;

/// <summary>How a minimax instance is solved: by the recurrence where its rates are ordered, and otherwise by branch and bound.</summary>
internal static class MinimaxStrategy
{
    public static TreeWork Start(MinimaxInstance instance, SolveOptions options)
    {
        var model = new MinimaxModel(instance);
        var regime = Regime.Of(model, instance.Forced.Length > 0 ? "search" : options.Method);
        OrderedRates rates = regime.SkipsSizes ? OrderedRates.Own(model) : new OrderedRates(model);
        SearchMethod search = regime.IsOrdered
            ? new SearchMethod<StartsNode>(_ => new OrderedSearch(rates))
            {
                FirstState = Bytes.Write(OrderedSearch.Root(model).WriteState),
                Kind = PartKind.Passes,
            }
            : new SearchMethod<SeriesNode>(_ => new GeneralSearch(rates))
            {
                FirstState = Bytes.Write(new SeriesNode(instance.Forced, IsNew: true).WriteState),
                Kind = PartKind.Passes,
            };
        var phase = new Phase(regime.IsOrdered ? "recurrence" : "branch and bound", regime.Method, regime.Reason) { Search = search };
        var strategy = new Strategy(new Costing(), ReadPlan, [phase])
        {
            Begin = context =>
            {
                context.Prove(new Bound(model.Fixed[^1]));
                (regime.IsOrdered ? new OrderedSearch(rates).Begin : (Action<Incumbent>)new GeneralSearch(rates).Begin)(context.Best);
            },
            Counts = ["passes", "nodes"],
            WhyNoProof = "No proof: the figures differ so much in size that rounding keeps the gap open.",
            Remark = outcome => outcome with { Messages = [regime.Reason, .. outcome.Messages] },
        };
        return new TreeWork(strategy, options.Gap);

        MinimaxPlan ReadPlan(byte[] plan)
        {
            (int[] series, double[] quantities) = StockedSeries.Read(plan);
            return new Staircase(instance, model.ToStock(series, quantities)).Explain();
        }
    }
}
