using System.Globalization;
using Google.OrTools.LinearSolver;
using Lineup.Tests.Tree;

namespace Lineup.Tests.Rules;

/// <summary>
/// Draws random rules, and writes each both as text and as rows of a <see cref="PlainMip"/>. It never reads a rule's text. A limit lies
/// near the value that the MIP's last solution gives, so that many rules bind.
/// </summary>
internal sealed class RuleOracle(PlainMip mip)
{
    /// <summary>A solution may hold any amount of what costs nothing. For a limit, no variable counts as more than this.</summary>
    private const double Most = 10;

    private readonly List<Fact> facts = [];

    public IReadOnlyList<Fact> Facts => facts;

    /// <summary>The columns that <c>per</c> may name, with all their values in order.</summary>
    public Dictionary<string, string[]> Domains { get; } = [];

    /// <summary>Notes a row of a measure, whose amount is so much of a variable. A column holds a number or a text.</summary>
    public void Add(string measure, Variable variable, double amount, params (string Name, object? Value)[] columns) => facts.Add(
        new Fact(measure, variable, amount,
            columns.Where(column => column.Value is not null).ToDictionary(column => column.Name, column => column.Value!)));

    public Rule[] Draw(Seeded random, bool mayBeSoft = true)
    {
        Dictionary<Variable, double> values =
            facts.Select(fact => fact.Variable).Distinct().ToDictionary(own => own, own => Math.Min(own.SolutionValue(), Most));
        return [.. Enumerable.Range(0, facts.Count == 0 ? 0 : random.Next(1, 4)).Select(_ => DrawOne(random, values, mayBeSoft))];
    }

    private static T Any<T>(Seeded random, IEnumerable<T> items) => items.ToArray() is var all ? all[random.Next(all.Length)] : default!;

    private static string Text(object value) => value is double number ? number.ToString(CultureInfo.InvariantCulture) : $"\"{value}\"";

    private Rule DrawOne(Seeded random, Dictionary<Variable, double> values, bool mayBeSoft)
    {
        string form = Any(random, ["sum", "sum", "sum", "share", "mean"]);
        Term[] terms = [.. Enumerable.Range(0, form == "sum" ? random.Next(1, 4) : 1).Select(_ => DrawTerm(random, form))];
        Term[] right = terms.Length > 1 && random.Chance(0.6) ? terms[^1..] : [];
        Term[] left = terms[..^right.Length];
        string[] shared = [.. Domains.Keys.Where(name => terms.All(term => term.Rows[0].Columns.ContainsKey(name)))];
        string[] per = [.. shared.Where(_ => random.Chance(0.3)).DistinctBy(name => name.Split('.')[0]).Take(2)];
        (string Column, string Value)? barred = per.Length > 0 && random.Chance(0.3) ? (per[0], Any(random, Domains[per[0]])) : null;
        Func<Fact, bool>[] groups = [.. per.Aggregate(
            (IEnumerable<Func<Fact, bool>>)[_ => true],
            (found, name) => from test in found
                             from value in Domains[name]
                             where (name, value) != barred
                             select (Func<Fact, bool>)(fact => test(fact) && value.Equals(fact.Columns[name])))];
        string relation = Any(random, ["<=", "<=", "<=", ">=", ">=", ">=", "="]);
        double[] now = [.. groups.Select(group => Value(Row(group, 0)) / (form == "sum" ? 1 : Value(Row(group, 0)) - Value(Row(group, 1))))
            .Where(double.IsFinite).DefaultIfEmpty()];
        double edge = relation == "<=" ? now.Max() : now.Min();
        double limit = Math.Round(
            edge + ((relation == "<=" ? -1 : 1) * random.Between(-0.1, 0.4) * (Math.Abs(edge) + 0.5)), form == "sum" ? 0 : 2) + 0;
        double? penalty = mayBeSoft && random.Chance(0.35) ? Any(random, [0, 0.5, 3, 40]) : null;
        foreach (Func<Fact, bool> group in groups)
        {
            double side = form == "sum" ? limit : 0;
            (Variable, double)[] slack = penalty is { } price ? [(mip.Add(price), 1), (mip.Add(price), -1)] : [];
            mip.Row(relation == "<=" ? double.NegativeInfinity : side, relation == ">=" ? double.PositiveInfinity
                : side, [.. Row(group, limit), .. slack]);
        }

        return new Rule($"{Side(left)} {relation} {(right.Length > 0 ? $"{Side(right)} + " : "")}limit")
        {
            Limit = limit,
            Per = per,
            Among = barred is var (column, value) ? $"{column} != {Text(value)}" : null,
            Penalty = penalty,
        };

        string Side(Term[] side) =>
            string.Join(" + ", side.Select(term => (term.Factor == 1 ? "" : $"{Text(term.Factor)} * ") + $"{form}({term.Text})"));

        double Value(IEnumerable<(Variable Variable, double Factor)> row) => row.Sum(entry => entry.Factor * values[entry.Variable]);

        IEnumerable<(Variable, double)> Row(Func<Fact, bool> group, double ratio) =>
            from term in terms
            from fact in term.Rows.Where(@group)
            let counts = term.Where(fact) ? 1 : 0
            let figure = term.Figure(fact)
            select (fact.Variable, fact.Amount * form switch
            {
                "share" => figure * (counts - ratio),
                "mean" => counts * (figure - ratio),
                _ => counts * figure * term.Factor * (right.Contains(term) ? -1 : 1),
            });
    }

    private Term DrawTerm(Seeded random, string form)
    {
        string measure = Any(random, facts.Select(fact => fact.Measure).Distinct());
        Fact[] rows = [.. facts.Where(fact => fact.Measure == measure)];
        string[] figures = [.. rows[0].Columns.Where(column => column.Value is double).Select(column => column.Key)];
        string? figure = figures.Length > 0 && (form == "mean" || random.Chance(0.3)) ? Any(random, figures) : null;
        bool isBent = figure is not null && random.Chance(0.3);
        (string Text, Func<Fact, bool> Holds)? where = form == "share" || random.Chance(0.6) ? DrawCondition(random, rows) : null;
        return new Term(
            (figure is null ? "" : isBent ? $"{figure} / 2 + 1 of " : $"{figure} of ") + measure
                + (where is null ? "" : $" where {where?.Text}"),
            rows,
            form == "sum" ? Any(random, [1, 1, 1, 2, 0.5, -1]) : 1,
            fact => figure is null ? 1 : isBent ? ((double)fact.Columns[figure] / 2) + 1 : (double)fact.Columns[figure],
            where?.Holds ?? (_ => true));
    }

    private (string Text, Func<Fact, bool> Holds) DrawCondition(Seeded random, Fact[] rows)
    {
        if (random.Chance(0.25))
        {
            (var one, var other) = (DrawCondition(random, rows), DrawCondition(random, rows));
            return random.Chance(0.5)
                ? ($"({one.Text} or {other.Text})", fact => one.Holds(fact) || other.Holds(fact))
                : ($"({one.Text} and not {other.Text})", fact => one.Holds(fact) && !other.Holds(fact));
        }

        (string name, object value) = Any(random, Any(random, rows).Columns);
        object second = Any(random, rows).Columns[name];
        double threshold = value is double number ? Math.Round(number) : 0;
        return value is double ? ($"{name} <= {Text(threshold)}", fact => (double)fact.Columns[name] <= threshold + 1e-9)
            : name == "period"
                ? ($"period > {Text(value)}", fact => Domains[name].IndexOf(fact.Columns[name]) > Domains[name].IndexOf(value))
            : ($"{name} in ({Text(value)}, {Text(second)})", fact => fact.Columns[name].Equals(value) || fact.Columns[name].Equals(second));
    }

    internal sealed record Fact(string Measure, Variable Variable, double Amount, Dictionary<string, object> Columns);

    private sealed record Term(string Text, Fact[] Rows, double Factor, Func<Fact, double> Figure, Func<Fact, bool> Where);
}
