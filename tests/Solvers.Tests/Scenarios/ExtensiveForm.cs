using Google.OrTools.LinearSolver;
using Lineup.Scenarios;
using Lineup.Tests.Rules;
using Lineup.Tests.Tree;

namespace Lineup.Tests.Scenarios;

/// <summary>The tests' own MIPs of some scenarios in one model, with each committed decision held equal in all that have a say.</summary>
internal sealed class ExtensiveForm : IDisposable
{
    private readonly PlainMip mip = new();
    private readonly List<(RuleOracle Measures, List<(Variable Variable, double Cost)> Costs)> parts = [];

    public void Add<TInstance>(TInstance scenario, Action<TInstance, PlainMip, RuleOracle> build)
    {
        parts.Add((new RuleOracle(mip), mip.Costs = []));
        build(scenario, mip, parts[^1].Measures);
    }

    /// <summary>Gives the last scenario some random rules, if the scenarios have plans.</summary>
    public Rule[] DrawRules(Seeded random) => Optima() is null ? [] : parts[^1].Measures.Draw(random);

    /// <summary>Each scenario's own optimum, unless one has no plan.</summary>
    public double[]? Optima() => mip.Minimum(parts.SelectMany(part => part.Costs)) is null ? null
        : [.. parts.Select(part => part.Costs.Sum(term => term.Cost * term.Variable.SolutionValue()))];

    /// <summary>The least value of a criterion, unless there is no plan.</summary>
    public double? Minimum(Criterion criterion, double[] weights, double[] optima, string[] committedPeriods)
    {
        mip.Costs = [];
        ILookup<string, (Variable, double)>[] committed = [.. parts.Select(part => part.Measures.Facts
            .Where(fact => fact.Measure is "sites" or "plants" or "sizes" or "development"
                || (fact.Measure is "production" or "sales" && committedPeriods.Contains(fact.Columns["period"])))
            .ToLookup(
                fact => string.Join(' ', ((string[])["site", "plant", "size", "product", "period", "age"])
                    .Select(name => fact.Columns.GetValueOrDefault(name)).Prepend(fact.Measure)),
                fact => (fact.Variable, 1.0)))];
        foreach (string decision in committed.SelectMany(terms => terms.Select(same => same.Key)).Distinct())
        {
            Variable common = mip.Add(0);
            Array.ForEach(committed, terms => mip.Row(0, 0, [(common, -1), .. terms[decision]]));
        }

        if (criterion == Criterion.Expected)
        {
            return mip.Minimum(
                parts.SelectMany((part, row) => part.Costs.Select(term => (term.Variable, term.Cost * weights[row] / weights.Sum()))));
        }

        Variable worst = mip.Add(0, least: double.NegativeInfinity);
        for (int row = 0; row < parts.Count; row++)
        {
            mip.AtMost(
                criterion == Criterion.Worst ? 0 : optima[row],
                [(worst, criterion == Criterion.RelativeRegret ? -optima[row] : -1), .. parts[row].Costs]);
        }

        return mip.Minimum([(worst, 1)]);
    }

    public void Dispose() => mip.Dispose();
}
