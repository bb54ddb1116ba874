namespace Lineup.Unification.Presolve;

internal enum FixingStatus : byte
{
    Free,

    /// <summary>Required, or used by every optimal plan.</summary>
    In,

    /// <summary>Some optimal plan does without all such sizes.</summary>
    Out,
}

/// <summary>
/// The presolve: Goldengorin's rejection rules (§4) on the affine minorants (5), applied in turn until neither fixes a
/// size. <c>L</c> of a set of sizes is its cost by the minorants, and <c>V</c> adds their errors. O(pairs) a turn.
/// </summary>
internal sealed class RejectionRules
{
    private const int MostTurns = 10;

    /// <summary>Keeps rounding from turning a tie into a rejection.</summary>
    private const double Margin = 1 + 1e-9;

    private readonly UnificationModel model;
    private readonly (Line Line, double Error)[] minorants;
    private readonly FixingStatus[] statuses;
    private readonly double[] cheapest;
    private readonly double[] second;
    private readonly int[] owner;

    private RejectionRules(UnificationModel model)
    {
        this.model = model;
        minorants = new (Line, double)[model.Sizes];
        statuses = new FixingStatus[model.Sizes];
        (cheapest, second, owner) = (new double[model.Demands], new double[model.Demands], new int[model.Demands]);
        for (int size = 0; size < model.Sizes; size++)
        {
            minorants[size] = model.Costs[size].Minorant(fromZero: model.Required[size]);
            statuses[size] = model.Required[size] ? FixingStatus.In : model.MostVolume[size] == 0 ? FixingStatus.Out : FixingStatus.Free;
        }
    }

    /// <summary>Each size's status. Every demand must have a cover.</summary>
    public static FixingStatus[] Apply(UnificationModel model, CancellationToken stop = default)
    {
        var rules = new RejectionRules(model);
        rules.RejectTwins();
        for (int turn = 0; turn < MostTurns && !stop.IsCancellationRequested; turn++)
        {
            rules.FixIn();
            if (!rules.FixOut())
            {
                break;
            }
        }

        return rules.statuses;
    }

    /// <summary>Of sizes that are alike in cost and cover, keeps the first: the search would otherwise try each in turn.</summary>
    private void RejectTwins()
    {
        var seen = new Dictionary<int, int>();
        for (int size = 0; size < model.Sizes; size++)
        {
            Size row = model.Rows[size];
            int hash = row.FixedCost.GetHashCode() ^ (31 * row.UnitCost.GetHashCode()) ^ model.Coverage.HashOf(size);
            if (statuses[size] == FixingStatus.Free && !seen.TryAdd(hash, size) && model.Costs[size].SameAs(model.Costs[seen[hash]])
                && model.Coverage.AreAlike(size, seen[hash]))
            {
                statuses[size] = FixingStatus.Out;
            }
        }
    }

    /// <summary>
    /// If <c>L</c> of all the sizes but one is above <c>V</c> of all, every optimal plan uses that one. Under a limit on
    /// their number there may be no room to add it, so then only a demand's sole cover is fixed.
    /// </summary>
    private void FixIn()
    {
        double errors = FindCheapest(FixingStatus.Free);
        var losses = new double[model.Sizes];
        for (int demand = 0; demand < model.Demands; demand++)
        {
            losses[owner[demand]] += second[demand] - (cheapest[demand] * Margin);
        }

        for (int size = 0; size < model.Sizes; size++)
        {
            bool needed = model.IsLimited
                ? double.IsInfinity(losses[size])
                : losses[size] > (minorants[size].Line.Intercept + errors) * Margin;
            statuses[size] = needed && statuses[size] == FixingStatus.Free ? FixingStatus.In : statuses[size];
        }
    }

    /// <summary>If <c>V</c> of the sizes that are in is below <c>L</c> of those and one more, no optimal plan uses that one.</summary>
    private bool FixOut()
    {
        double errors = FindCheapest(FixingStatus.In);
        bool any = false;
        for (int size = 0; size < model.Sizes; size++)
        {
            Line line = minorants[size].Line;
            double gain = statuses[size] == FixingStatus.Free ? errors : double.PositiveInfinity;
            for (Coverage.Enumerator covers = model.Coverage.Of(size); gain < line.Intercept && covers.MoveNext();)
            {
                gain += double.MaxNative(
                    0, (cheapest[covers.Current.Demand] * Margin) - covers.Current.Cost - (line.Slope * covers.Current.Volume));
            }

            if (gain * Margin < line.Intercept)
            {
                (statuses[size], any) = (FixingStatus.Out, true);
            }
        }

        return any;
    }

    /// <summary>
    /// Finds each demand's two cheapest covers among the sizes that are in or have a status, and gives the sum of their errors.
    /// </summary>
    private double FindCheapest(FixingStatus also)
    {
        Array.Fill(cheapest, double.PositiveInfinity);
        Array.Fill(second, double.PositiveInfinity);
        double errors = 0;
        for (int size = 0; size < model.Sizes; size++)
        {
            if (statuses[size] != FixingStatus.In && statuses[size] != also)
            {
                continue;
            }

            errors += minorants[size].Error;
            foreach (Cover cover in model.Coverage.Of(size))
            {
                double cost = cover.Cost + (minorants[size].Line.Slope * cover.Volume);
                second[cover.Demand] = double.MinNative(second[cover.Demand], double.MaxNative(cost, cheapest[cover.Demand]));
                if (cost < cheapest[cover.Demand])
                {
                    (cheapest[cover.Demand], owner[cover.Demand]) = (cost, size);
                }
            }
        }

        return errors;
    }
}
