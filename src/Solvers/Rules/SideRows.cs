using System.Runtime.InteropServices;
using Lineup.Blocks;
using Lineup.Linear.Simplex;

namespace Lineup.Rules;

/// <summary>A rule in one of its groups, as the row <c>Low ≤ Σ value·variable ≤ High</c> of a solver's model.</summary>
/// <param name="Rule">The rule's number.</param>
/// <param name="Row">The row's number in the model.</param>
/// <param name="Low">Its lower side.</param>
/// <param name="High">Its upper side.</param>
internal readonly record struct SideRow(int Rule, int Row, double Low, double High);

/// <summary>A variable that pays for a broken rule, from 0 to <paramref name="High"/>, with its one entry.</summary>
internal readonly record struct Excess(SideRow Side, double Sign, double High, double Cost);

/// <summary>
/// Turns rules into linear rows, for every solver. A model says what one unit of a variable amounts to with <see cref="Count"/>, and
/// gets the variable's entries from <see cref="Take"/>. Totals go to the left, and a share or a mean is multiplied out:
/// <code>
/// share(f of M where C) ≥ s    Σ f·([C] − s)·amount ≥ 0
/// mean(f of M where C) ≤ m     Σ [C]·(f − m)·amount ≤ 0
/// </code>
/// A row is made only when a variable enters it, or when it is broken with none.
/// </summary>
/// <param name="rules">The rules.</param>
/// <param name="addRow">Adds a row with two sides to the model, and gives its number.</param>
internal sealed class SideRows<TFact>(ParsedRule<TFact>[] rules, Func<double, double, int> addRow)
{
    private readonly Dictionary<string, (int Rule, Total<TFact> Total)[]> totals = rules
        .SelectMany((rule, number) => rule.Totals.Select(total => (number, total)))
        .GroupBy(each => each.total.Measure.Name).ToDictionary(same => same.Key, same => same.ToArray());

    /// <summary>By rule and group: its place in <see cref="rows"/> counted from 1, or 0.</summary>
    private readonly int[][] places = Array.ConvertAll(rules, rule => new int[rule.Groups.Count]);
    private readonly List<SideRow> rows = [];
    private readonly List<(double Least, double Most)> ranges = [];
    private readonly OrderedDictionary<(int Rule, int Group), (double Value, double Size)> pending = [];
    private readonly List<Entry> entries = [];

    public IReadOnlyList<SideRow> Rows => rows;

    public bool Counts(string measure) => totals.ContainsKey(measure);

    /// <summary>Says that one unit of the next variable is this amount of a measure's row.</summary>
    public void Count(string measure, in TFact fact, double amount)
    {
        foreach ((int number, Total<TFact> total) in totals.Count == 0 ? [] : totals.GetValueOrDefault(measure, []))
        {
            if (total.Among(fact) && Coefficient(rules[number], total, fact) * amount is not 0 and var value
                && rules[number].Groups.TryGetValue(total.KeyOf(fact), out int group))
            {
                (double sum, double size) = pending.GetValueOrDefault((number, group));
                pending[(number, group)] = (sum + value, size + Math.Abs(value));
            }
        }
    }

    /// <summary>The entries of the variable that has been counted, after some of the caller's own. They last until the next call.</summary>
    /// <param name="high">The most that the variable can be. The least is 0.</param>
    /// <param name="own">Its entries in other rows.</param>
    public ReadOnlySpan<Entry> Take(double high, params ReadOnlySpan<Entry> own)
    {
        entries.Clear();
        entries.AddRange(own);
        foreach (((int rule, int group), (double value, double size)) in pending)
        {
            // Terms that cancel leave only their rounding.
            if (Math.Abs(value) > 1e-14 * size)
            {
                int place = PlaceOf(rule, group);
                ranges[place] = (ranges[place].Least + Math.Min(0, value * high), ranges[place].Most + Math.Max(0, value * high));
                entries.Add(new Entry(rows[place].Row, value));
            }
        }

        pending.Clear();
        return CollectionsMarshal.AsSpan(entries);
    }

    /// <summary>Adds the rows that are broken with no variable, and gives the variables that the penalties need.</summary>
    public List<Excess> Finish()
    {
        foreach ((int number, ParsedRule<TFact> rule) in rules.Index())
        {
            for (int group = 0; group < rule.Groups.Count && SidesOf(rule) is { Low: > 0 } or { High: < 0 }; group++)
            {
                PlaceOf(number, group);
            }
        }

        return
        [
            .. from row in rows.Zip(ranges)
               let penalty = rules[row.First.Rule].Penalty
               where penalty is not null
               from excess in (Excess[])
               [
                   new(row.First, -1, row.Second.Most - row.First.High, penalty.Value),
                   new(row.First, 1, row.First.Low - row.Second.Least, penalty.Value),
               ]
               where excess.High > 0
               select excess,
        ];
    }

    /// <summary>Finishes the rows of a block program, and adds the columns that pay its penalties.</summary>
    public void Finish(BlockProgram program)
    {
        foreach (Excess excess in Finish())
        {
            program.AddColumn(excess.High, excess.Cost, false, [new Entry(excess.Side.Row, excess.Sign)]);
        }
    }

    private static double Coefficient(ParsedRule<TFact> rule, Total<TFact> total, TFact fact) => rule.Form switch
    {
        RuleForm.Share => total.Figure(fact) * ((total.Where(fact) ? 1 : 0) - rule.Right),
        _ when !total.Where(fact) => 0,
        RuleForm.Mean => total.Figure(fact) is var figure && Value.Compare(figure, rule.Right) != 0 ? figure - rule.Right : 0,
        _ => (total.IsOnRight ? -total.Factor : total.Factor) * total.Figure(fact),
    };

    private static (double Low, double High) SidesOf(ParsedRule<TFact> rule)
    {
        double side = rule.Form == RuleForm.Sum && Value.Compare(rule.Right, rule.Left) != 0 ? rule.Right - rule.Left : 0;
        return (
            rule.Relation == Relation.AtMost ? double.NegativeInfinity : side,
            rule.Relation == Relation.AtLeast ? double.PositiveInfinity : side);
    }

    private int PlaceOf(int rule, int group)
    {
        if (places[rule][group] == 0)
        {
            (double low, double high) = SidesOf(rules[rule]);
            rows.Add(new SideRow(rule, addRow(low, high), low, high));
            ranges.Add((0, 0));
            places[rule][group] = rows.Count;
        }

        return places[rule][group] - 1;
    }
}
