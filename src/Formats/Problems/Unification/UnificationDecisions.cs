using System.Globalization;
using Lineup.Formats.Tables;
using Lineup.Unification;

namespace Lineup.Formats.Problems.Unification;

/// <summary>
/// The sizes that a plan lists are the series. A demand that it mentions is met as it says, and every other at least cost.
/// </summary>
internal sealed class UnificationDecisions(LoadedInstance input, Document source) : Decisions(input, source)
{
    public override Schema Schema => base.Schema with
    {
        Tables = [.. base.Schema.Tables.Select(table => table.Name != "sizes" ? table : table with
        {
            Columns =
                [.. table.Columns.UnionBy(
                    Instance.Parameters.Select(name => new Field(name, FieldKind.Number, "")), column => column.Name)],
        })],
    };

    private UnificationInstance Instance => (UnificationInstance)Input.Instance;

    public override Restricted Given(DocumentReader plan)
    {
        var listed = Instance.Sizes.ToDictionary(size => size.Id);
        var demands = Instance.Demands.ToDictionary(demand => demand.Id);
        Size[] series =
            [.. plan.Rows("sizes", row => listed.GetValueOrDefault(row.Text("id")) ?? Proposed(row)).OfType<Size>().DistinctBy(
                size => size.Id)];
        (string Demand, string? Size, double Quantity)[] given =
        [
            .. plan.Rows("assignments",
                row => Row(row, Known(row, "size", id => listed.ContainsKey(id) || series.Any(size => size.Id == id), "size"))),
            .. plan.Rows("unmet", row => Row(row, null)),
        ];
        plan.ThrowIfFaulty();
        if (Instance.OwnRules.Count > 0)
        {
            return UnderRules(plan.Has("sizes") ? [.. series.Select(size => size.Id)] : null, given);
        }

        Size[] sizes = plan.Has("sizes") ? series : [.. Instance.Sizes.Where(size => !size.Excluded)];
        HashSet<string> made = [.. sizes.Select(size => size.Id)];
        var open = UnificationInstance.Create(
            Instance.Parameters,
            sizes.Select(size => size with { Required = size.Required || plan.Has("sizes"), Excluded = false, Demand = null }),
            Instance.Demands,
            Instance.Rules with { MaxSizes = plan.Has("sizes") ? null : Instance.MaxSizes, Propose = false },
            Instance.Discounts.Where(row => made.Contains(row.Size)),
            Instance.Substitutions.Where(row => made.Contains(row.Size)));
        return given.Length == 0 ? new Restricted(open, WithoutSaving) : Assigned(open, given);

        (string, string?, double) Row(RowReader row, string? size) => Known(row, "demand", demands.ContainsKey, "demand") is var id
            ? (id, size, Amount(row, "quantity") ?? demands.GetValueOrDefault(id)?.Quantity ?? 0)
            : default;
    }

    public override Restricted Reverse(IReadOnlyList<string> ids, object best, List<(string Name, bool IsIn)> forced)
    {
        List<Size> sizes = [.. Instance.Sizes];
        foreach (string id in ids.Distinct())
        {
            bool isIn = !((UnificationPlan)best).Sizes.Any(size => size.Id == id);
            int row = sizes.FindIndex(size => size.Id == id);
            if (row < 0 && Instance.Proposes && !isIn)
            {
                throw new InvalidInputException(
                    $"'{id}' is a proposed size, and one all but equal would take its place. Name a size to force in.");
            }

            Size size = row >= 0 ? sizes[row] : FromName(id) ?? throw Unknown(id, "size", Instance.Sizes.Select(size => size.Id));
            sizes.Insert(row >= 0 ? row : sizes.Count, size with { Required = isIn, Excluded = !isIn });
            sizes.RemoveRange(row + 1, row >= 0 ? 1 : 0);
            forced.Add((id, isIn));
        }

        return new Restricted(
            UnificationInstance.Create(
                Instance.Parameters,
                sizes.Select(size => size with { Demand = null }),
                Instance.Demands,
                Instance.Rules with { Propose = Instance.Proposes },
                Instance.Discounts,
                Instance.Substitutions),
            WithoutSaving);
    }

    /// <summary>The closest sizes of a narrowed catalogue are not those of the instance.</summary>
    private static UnificationPlan WithoutSaving(object? plan) => (UnificationPlan)plan! with { ClosestSizeCost = null, Saving = null };

    /// <summary>Each given row is a demand of its own with one way to meet it, so that it counts towards its size's volume.</summary>
    private static Restricted Assigned(UnificationInstance open, (string Demand, string? Size, double Quantity)[] given)
    {
        ILookup<string, Substitution> ways = Ways(open).ToLookup(way => way.Demand);
        HashSet<string> mentioned = [.. given.Select(row => row.Demand)];
        var demands = open.Demands.ToDictionary(demand => demand.Id);
        (string Demand, string? Size, double Quantity)[] rows =
        [
            .. given.Where(row => row.Size is not null),
            .. open.Demands.Where(demand => !mentioned.Contains(demand.Id)).Select(demand => (demand.Id, (string?)null, demand.Quantity)),
        ];
        Substitution[] pairs = [.. rows.SelectMany((row, number) => ways[row.Demand]
            .Where(way => (row.Size ?? way.Size) == way.Size).Select(way => way with { Demand = Name(number) }))];
        UnmetDemand[] left = [.. given.Where(row => row.Size is null).Select(row => new UnmetDemand(row.Demand, row.Quantity))];
        var whole = UnificationInstance.Create(
            [],
            open.Index.Sizes.Select(size => size with { Parameters = [] }),
            [
                .. rows.Select((row, number) => new Demand(Name(number), [], row.Quantity)
                {
                    UnmetCost = row.Size is null ? open.UnmetCostOf(demands[row.Demand]) : null,
                }),
                new Demand("none", [], 0),
            ],
            new UnificationRules { MaxSizes = open.MaxSizes },
            open.Discounts,
            [.. pairs, new Substitution(open.Sizes[0].Id, "none")]);
        return new Restricted(whole, found => WithoutSaving(found) is var plan ? plan with
        {
            Assignments = [.. plan.Assignments.Select(row => row with { Demand = Original(row.Demand) })],
            Unmet = [.. left, .. plan.Unmet.Select(row => row with { Demand = Original(row.Demand) })],
            Parameters = open.Parameters,
            Values = open.Sizes.Where(size => plan.Values.ContainsKey(size.Id)).ToDictionary(
                size => size.Id, size => (IReadOnlyList<double>)size.Parameters),
        } : plan)
        {
            Breaches = () => rows
                .Where(row => row.Quantity > 0 && (row.Size is not null || open.UnmetCostOf(demands[row.Demand]) is null))
                .Where(row => !ways[row.Demand].Any(way => (row.Size ?? way.Size) == way.Size))
                .Select(row => row.Size is null
                    ? $"No size of the series covers the {Words.Number(row.Quantity)} of demand '{row.Demand}'."
                    : Uncovered(row.Size, row.Demand, row.Quantity)),
        };

        static string Name(int number) => number.ToString(CultureInfo.InvariantCulture);

        string Original(string name) => rows[int.Parse(name, CultureInfo.InvariantCulture)].Demand;
    }

    private static string Uncovered(string size, string demand, double quantity) =>
        $"Size '{size}' is not in the series, or does not cover the {Words.Number(quantity)} of demand '{demand}'.";

    private static IEnumerable<Substitution> Ways(UnificationInstance instance) => UnificationMeasures.Ways(instance).Select(way =>
        new Substitution(instance.Sizes[way.Pair.Size].Id, instance.Demands[way.Pair.Demand].Id, way.Efficiency, way.Cost));

    /// <summary>A rule may name any size or demand, so all stay in the instance as they are.</summary>
    private Restricted UnderRules(HashSet<string>? series, (string Demand, string? Size, double Quantity)[] given)
    {
        var rows = new UnificationPlan(
            [], [.. given.Where(row => row.Size is not null).Select(row => new Assignment(row.Demand, row.Size!, row.Quantity))])
        {
            Unmet = [.. given.Where(row => row.Size is null).Select(row => new UnmetDemand(row.Demand, row.Quantity))],
        };
        var decided = UnificationInstance.Create(
            Instance.Parameters,
            Instance.Sizes.Select(size => series?.Contains(size.Id) is { } isIn ? size with { Required = isIn, Excluded = !isIn } : size),
            Instance.Sizes.Any(size => size.Demand > 0) ? [] : Instance.Demands,
            Instance.Rules with { MaxSizes = series is null ? Instance.MaxSizes : null, Given = rows },
            Instance.Discounts,
            Instance.Substitutions);
        HashSet<(string, string)> ways =
            [.. Ways(decided).Where(way => series?.Contains(way.Size) != false).Select(way => (way.Size, way.Demand))];
        return new Restricted(decided, WithoutSaving)
        {
            Breaches = () => rows.Assignments.Where(row => !ways.Contains((row.Size, row.Demand)))
                .Select(row => Uncovered(row.Size, row.Demand, row.Quantity)),
        };
    }

    private Size? Proposed(RowReader row) => Instance.Proposes && Instance.Parameters.All(row.Has)
        ? new Size(row.Text("id"), [.. Instance.Index.Fitting.Turn([.. Instance.Parameters.Select(row.Number)])])
        : FromName(row.Text("id")) ?? row.Refuse<Size?>(
            "id", $"'{row.Text("id")}' is not a size of this "
                + $"instance. {(Instance.Proposes ? "Give its value of each parameter" : "Correct it")}.", null);

    /// <summary>A size that may be proposed, from a name such as 40x30x20.</summary>
    private Size? FromName(string id)
    {
        double[] values =
            [.. id.Split('x', 'X', '×').Select(
                part => double.TryParse(part, CultureInfo.InvariantCulture, out double value) ? value : double.NaN)];
        return Instance.Proposes && values.Length == Instance.Parameters.Length && values.All(double.IsFinite)
            ? new Size(id, [.. Instance.Index.Fitting.Turn(values)])
            : null;
    }
}
