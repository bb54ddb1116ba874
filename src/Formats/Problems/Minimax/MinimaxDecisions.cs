using Lineup.Formats.Tables;
using Lineup.Minimax;

namespace Lineup.Formats.Problems.Minimax;

/// <summary>The sizes that a plan lists are the series. With no quantities, the best ones are found.</summary>
internal sealed class MinimaxDecisions(LoadedInstance input, Document source) : Decisions(input, source)
{
    private MinimaxInstance Instance => (MinimaxInstance)Input.Instance;

    public override Restricted Given(DocumentReader plan)
    {
        (string Id, double? Quantity)[] sizes =
            plan.Rows("sizes", row => (Known(row, "id", Instance.Index.Positions.ContainsKey, "size"), Amount(row, "quantity")));
        plan.ThrowIfFaulty();
        MinimaxPlan evaluated = Evaluate(Instance, sizes);
        return new Restricted(null, _ => evaluated);
    }

    /// <exception cref="InvalidInputException">The sizes are no series, or only some have a quantity.</exception>
    public static MinimaxPlan Evaluate(MinimaxInstance instance, (string Id, double? Quantity)[] sizes)
    {
        string[] bare = [.. sizes.Where(size => size.Quantity is null).Select(size => size.Id)];
        return bare.Length == sizes.Length ? instance.Evaluate(bare)
            : bare.Length == 0 ? instance.Evaluate(sizes.Select(size => new Stock(size.Id, size.Quantity.GetValueOrDefault())))
            : throw new InvalidInputException($"There is no quantity for {Words.Ids(bare)}. Give one for every size, or for none.");
    }

    public override Restricted Reverse(IReadOnlyList<string> ids, object best, List<(string Name, bool IsIn)> forced)
    {
        var choices = new List<int>();
        foreach (string id in ids.Distinct())
        {
            int size = Instance.Index.Positions.TryGetValue(id, out int found)
                ? found
                : throw Unknown(id, "size", Instance.Index.Positions.Keys);
            bool isIn = !((MinimaxPlan)best).Sizes.Any(stock => stock.Id == id);
            choices.Add(size < Instance.Sizes.Length - 1
                ? isIn ? size : ~size
                : throw new InvalidInputException($"'{id}' is the largest size, which nothing can replace, so it is in every series."));
            forced.Add((id, isIn));
        }

        return choices.Count(choice => choice >= 0) >= Instance.MaxSizes
            ? throw new InvalidInputException(
                $"maxSizes is {Instance.MaxSizes}, which leaves no room for these beside the largest size. Name fewer.")
            : Restricted.To(
                new MinimaxInstance(Instance.Sizes, Instance.Intervals, Instance.Replacements, Instance.Penalties, Instance.MaxSizes)
                {
                    Forced = [.. choices],
                });
    }
}
