using Lineup.Minimax.General;
using Lineup.Minimax.Ordered;
using Lineup.Work;

namespace Lineup.Minimax;

/// <summary>A minimax solve in rounds: the open branches are dealt to the parts, each of which searches its own.</summary>
internal sealed class MinimaxWork : SplitWork
{
    private readonly MinimaxModel model;
    private readonly OrderedRates rates;
    private readonly Regime regime;
    private readonly GeneralSearch? general;
    private readonly double gap;
    private Frontier frontier;

    public MinimaxWork(MinimaxInstance instance, SolveOptions options)
    {
        model = new MinimaxModel(instance);
        regime = Regime.Of(model, instance.Forced.Length > 0 ? "search" : options.Method);
        rates = regime.SkipsSizes ? OrderedRates.Own(model) : new OrderedRates(model);
        gap = options.Gap;
        general = regime.IsOrdered ? null : new GeneralSearch(rates, gap);
        frontier = general?.Begin() ?? OrderedSearch.Begin(rates, gap);
    }

    public override bool IsDone => frontier.Open.Count == 0;

    public override double? Objective => frontier.Cost;

    public override double? Bound => frontier.Bound;

    public override IReadOnlyList<byte[]> Split(Schedule schedule)
    {
        // Roughly: a pass takes a nanosecond for each pair of sizes, and most first sizes need none. An LP takes far longer.
        double pairs = (double)model.Count * model.Count;
        double seconds = frontier.Open.Count * pairs * (general is null ? 1e-10 * (model.Limit ?? 1) : 1e-4);
        var parts = new byte[schedule.Forced || schedule.Repays(seconds) ? Math.Clamp(frontier.Open.Count, 1, schedule.Parts) : 1][];
        for (int part = 0; part < parts.Length; part++)
        {
            parts[part] = Bytes.Write(frontier.Deal(part, parts.Length).Write);
        }

        return parts;
    }

    public override byte[] Run(byte[] part, Slice slice)
    {
        var own = new Frontier(gap);
        own.Absorb(Bytes.Read(part));
        if (general is null)
        {
            OrderedSearch.Explore(rates, own, slice);
        }
        else
        {
            general.Explore(own, slice);
        }

        return Bytes.Write(own.Write);
    }

    public override PartKind KindOf(byte[] part) => PartKind.Passes;

    public override void Merge(IReadOnlyList<byte[]> outputs)
    {
        frontier.Open.Clear();
        foreach (byte[] output in outputs)
        {
            frontier.Absorb(Bytes.Read(output));
        }

        frontier.Prune();
        frontier.Open.Sort((one, other) => one.Bound.CompareTo(other.Bound));
    }

    public override void Save(BinaryWriter writer) => frontier.Write(writer);

    public override void Restore(BinaryReader reader)
    {
        frontier = new Frontier(gap);
        frontier.Absorb(reader);
    }

    public override Outcome Finish()
    {
        general?.Release();
        MinimaxPlan plan = new Staircase(model.Instance, model.ToStock(frontier.Series, frontier.Quantities)).Explain();
        List<string> messages = [regime.Reason];
        if (IsDone && frontier.Bound < plan.WorstCost && Audit.StatusOf(plan.WorstCost, frontier.Bound, gap) != SolveStatus.Optimal)
        {
            messages.Add("No proof: the figures differ so much in size that rounding keeps the gap open.");
        }

        return new Outcome(regime.Method)
        {
            Plan = plan,
            Objective = plan.WorstCost,
            Bound = frontier.Bound,
            Messages = messages,
            Statistics = new Dictionary<string, double> { ["passes"] = frontier.Passes, ["nodes"] = frontier.Nodes },
        };
    }
}
