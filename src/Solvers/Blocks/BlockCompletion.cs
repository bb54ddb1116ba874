using Lineup.Lagrangian;
using Lineup.Linear.Cuts;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Blocks;

/// <summary>Rounds a node to items that keep the count, the covers and the rows on items, and solves a leaf as an LP.</summary>
internal sealed class BlockCompletion(BlockModel model) : Completion
{
    private readonly BlockProgram program = model.Program;

    /// <summary>The bounds of the leaves solved so far, since a rounded leaf often comes up again in the tree.</summary>
    private readonly Dictionary<string, double> solved = [];
    private ItemExchange? exchange;

    /// <summary>
    /// Takes the items from a threshold up, and then turns over those that mend most of what is broken, the likelier first.
    /// </summary>
    public override OptionNode Round(OptionNode node, float threshold)
    {
        Option[] options = [.. node.Options.Where(option => option.Item < model.Columns)];
        var sums = new double[program.Rows.Length];
        var capacities = new double[model.Covers.Length];
        var isOpen = new bool[options.Length];
        int room = program.MostItems ?? int.MaxValue;
        foreach (int index in Enumerable.Range(0, options.Length)
            .OrderByDescending(index => options[index].Forced ? 2 : options[index].Weight))
        {
            if (options[index].Forced || (options[index].Weight >= threshold && Mends(index) >= 0))
            {
                Turn(index);
            }
        }

        for (int turns = 0; turns < options.Length; turns++)
        {
            (double score, int best) = Enumerable.Range(0, options.Length).Where(index => !options[index].Forced)
                .Select(index => (Mends(index) * (0.01 + (isOpen[index] ? 1 - options[index].Weight : options[index].Weight)), index))
                .DefaultIfEmpty().Max();
            if (score <= 0)
            {
                break;
            }

            Turn(best);
        }

        IEnumerable<Option> open =
            options.Where((_, index) => isOpen[index]).Concat(node.Options.Where(option => option.Item == model.Columns));
        return new OptionNode
        {
            Options = [.. open.Select(option => option with { Forced = true, Counted = false, Weight = 1 })],
            Multipliers = node.Multipliers,
            Depth = node.Depth + 1,
        };

        double Mends(int index)
        {
            (int item, int sign) = (options[index].Item, isOpen[index] ? -1 : 1);
            double mended = sign > 0 && room <= 0 && program.Items[item].IsCounted ? double.NegativeInfinity : 0;
            foreach ((int row, double value) in program.EntriesOfItem(item))
            {
                mended += !model.IsOnItems[row] || value == 0 ? 0 : (Breach(row, 0) - Breach(row, sign * value)) / Math.Abs(value);
            }

            for (int cover = 0; cover < capacities.Length; cover++)
            {
                (double own, double lacking) = (model.Covers[cover].Capacities[item], model.Covers[cover].Need - capacities[cover]);
                mended += own == 0
                    ? 0
                    : (Math.Max(0, lacking) - Math.Max(0, lacking - (sign * own))) / (lacking > 0 ? Math.Min(own, lacking) : own);
            }

            WorkClock.Add(50 + (5L * program.EntriesOfItem(item).Length));
            return mended;
        }

        double Breach(int row, double change) =>
            Math.Max(0, Math.Max(program.Rows[row].Low - sums[row] - change, sums[row] + change - program.Rows[row].High));

        void Turn(int index)
        {
            (int item, int sign) = (options[index].Item, isOpen[index] ? -1 : 1);
            isOpen[index] = sign > 0;
            room -= program.Items[item].IsCounted ? sign : 0;
            foreach ((int row, double value) in program.EntriesOfItem(item))
            {
                sums[row] += sign * value;
            }

            for (int cover = 0; cover < capacities.Length; cover++)
            {
                capacities[cover] += sign * model.Covers[cover].Capacities[item];
            }
        }
    }

    public override void Improve(OptionNode leaf, OptionNode node, Incumbent best, CancellationToken stop) => Close(leaf, best, stop);

    public override void Polish(OptionNode node, long work, Incumbent best, CancellationToken stop) =>
        (exchange ??= new ItemExchange(model, Close)).Run(() => Round(node, 0.1f), work, best, stop);

    public override double Close(OptionNode leaf, Incumbent best, CancellationToken stop)
    {
        string key = string.Join(' ', leaf.Options.Select(option => option.Item));
        if (solved.TryGetValue(key, out double known) && known >= best.Cutoff)
        {
            return known;
        }

        return solved[key] = PlanFinder.SolveLeaf(new BlockFormulation(model, leaf, CancellationToken.None), best, stop);
    }
}
