namespace Lineup.Scenarios;

/// <summary>
/// A <see cref="Criterion"/> as the sum or the greatest of <c>factor·cost + offset</c> over the scenarios that have a say. A regret is
/// raised by <see cref="Level"/>, the greatest optimum, so that it is money on the scale of a plan and a relative gap means the same:
/// <code>
/// expected         Σ (weight / Σ weight)·cost
/// worst            max cost
/// regret           max cost − best + Level            = regret + Level
/// relativeRegret   max (Level / best)·cost            = (1 + relativeRegret)·Level
/// </code>
/// The criteria are those of Kouvelis and Yu, "Robust Discrete Optimization and Its Applications".
/// </summary>
internal sealed record Aggregate(Criterion Criterion, double[] Factors, double[] Offsets, double? Level = null)
{
    public bool IsSum => Criterion == Criterion.Expected;

    /// <summary>What the criterion's gap is a share of, unless that is its own value.</summary>
    public double? GapUnit => Criterion == Criterion.RelativeRegret ? 1 : Level;

    /// <summary>The aggregate, unless it needs an optimum that is unknown.</summary>
    public static Aggregate? Of(Criterion criterion, double[] weights, double?[] optima)
    {
        double[] ones = Array.ConvertAll(weights, _ => 1.0);
        double[] zeros = new double[weights.Length];
        double[] best = [.. optima.OfType<double>().Where(optimum => optimum > 0 || criterion == Criterion.Regret)];
        double level = best.Select(Math.Abs).DefaultIfEmpty().Max() is > 0 and var greatest ? greatest : 1;
        double total = weights.Sum();
        return criterion switch
        {
            Criterion.Expected => new(criterion, Array.ConvertAll(weights, weight => weight / total), zeros),
            Criterion.Worst => new(criterion, ones, zeros),
            _ when best.Length < optima.Length => null,
            Criterion.Regret => new(criterion, ones, Array.ConvertAll(best, optimum => level - optimum), level),
            _ => new(criterion, Array.ConvertAll(best, optimum => level / optimum), zeros, level),
        };
    }

    /// <summary>The aggregate of some costs. One that is unknown leaves it unknown.</summary>
    public double? Over(IEnumerable<double?> costs) => costs.Select(Term).ToArray() is var terms && terms.Contains(null) ? null
        : IsSum ? terms.Sum() : terms.Max();

    public double? Term(double? cost, int scenario) => (Factors[scenario] * cost) + Offsets[scenario];

    /// <summary>The criterion's value at an aggregate.</summary>
    public double? ValueAt(double? aggregate) => aggregate is not { } known || Level is not { } level ? aggregate
        : Math.Max(0, Criterion == Criterion.Regret ? known - level : (known / level) - 1);

    public SolveProgress ValuesAt(SolveProgress point) => point with { Objective = ValueAt(point.Objective), Bound = ValueAt(point.Bound) };

    /// <summary>A bound on the aggregate, lowered so that it holds even if the optima are as high as these.</summary>
    public double? Allowing(double? bound, double?[] highest) => Level is not { } level ? bound
        : highest.Select(Term).ToArray() is var terms && terms.Contains(null) ? level
        : Criterion == Criterion.Regret ? bound - (terms.Max() - level) : bound * level / terms.Max();
}
