using System.Collections.Immutable;
using Lineup.Rules;

namespace Lineup.Unification;

/// <summary>A row of a measure of unification, by the rows of the sizes and the demands that it refers to.</summary>
internal readonly record struct UnificationFact(int Size, int Demand);

/// <summary>What the rules of a unification instance can add up, and the columns that they can name.</summary>
internal static class UnificationMeasures
{
    /// <exception cref="InvalidInputException">The rules have faults.</exception>
    public static ParsedRule<UnificationFact>[] Read(UnificationInstance instance)
    {
        if (instance.OwnRules.Count == 0)
        {
            return [];
        }

        (ImmutableArray<Size> priced, ImmutableArray<Demand> needed) = (instance.Index.Sizes, instance.Demands);
        Source<UnificationFact> sizes = new Source<UnificationFact>("sizes", "size", priced.Length, fact => fact.Size)
        {
            Select = (fact, row) => fact with { Size = row },
        }.WithId(row => priced[row].Id);
        Source<UnificationFact> demands = new Source<UnificationFact>("demands", "demand", needed.Length, fact => fact.Demand)
        {
            Select = (fact, row) => fact with { Demand = row },
        }.WithId(row => needed[row].Id);
        foreach ((int at, string parameter) in instance.Parameters.Index())
        {
            sizes.With(parameter, row => priced[row].Parameters[at]);
            demands.With(parameter, row => needed[row].Parameters[at]);
        }

        sizes.With("fixedCost", row => priced[row].FixedCost).With("unitCost", row => priced[row].UnitCost)
            .With("exponent", row => priced[row].Exponent).With("required", row => priced[row].Required)
            .With("excluded", row => priced[row].Excluded).WithOwn(row => priced[row].Attributes);
        if (priced.Any(size => size.Demand is not null))
        {
            sizes.With("demand", row => priced[row].Demand ?? 0);
        }

        demands.With("quantity", row => needed[row].Quantity).With("unmetCost", row => instance.UnmetCostOf(needed[row]))
            .WithOwn(row => needed[row].Attributes);
        Measure<UnificationFact>[] measures =
        [
            new("sizes", () => priced.Select((_, size) => new UnificationFact(size, 0)))
            {
                IsYesOrNo = true,
                Own = sizes.Columns,
                Refers = [sizes],
            },
            new("assignments", () => Ways(instance).Select(way => way.Pair)) { Refers = [sizes, demands] },
            new("unmet", () => needed.Select((_, demand) => new UnificationFact(0, demand))) { Refers = [demands] },
        ];
        return RuleBook.Read(instance.OwnRules, measures, sizes);
    }

    /// <summary>Each size with each demand that it can meet, none merged, and the terms of a unit of that demand.</summary>
    public static IEnumerable<(UnificationFact Pair, double Efficiency, double Cost)> Ways(UnificationInstance instance)
    {
        if (!instance.Substitutions.IsEmpty)
        {
            return instance.Index.Substitutions.Zip(
                instance.Substitutions, (pair, terms) => (new UnificationFact(pair.Size, pair.Demand), terms.Efficiency, terms.Cost));
        }

        Fitting fitting = instance.Index.Fitting;
        double[][] needs = [.. instance.Demands.Select(demand => fitting.PointOfDemand(demand.Parameters.AsSpan()))];
        return from size in instance.Sizes.Index()
               let point = fitting.PointOfSize(size.Item.Parameters.AsSpan())
               from demand in Enumerable.Range(0, needs.Length)
               where point.Zip(needs[demand]).All(side => side.First >= side.Second)
               select (new UnificationFact(size.Index, demand), 1.0, 0.0);
    }
}
