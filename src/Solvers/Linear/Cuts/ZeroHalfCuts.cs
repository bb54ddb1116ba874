using System.Numerics;
using System.Numerics.Tensors;
using Lineup.Linear.Simplex;

namespace Lineup.Linear.Cuts;

/// <summary>
/// {0, ½}-cuts (Caprara and Fischetti, <i>{0, 1/2}-Chvátal–Gomory cuts</i>). With each column measured from its nearer bound, a sum of
/// whole rows Σ aⱼ·xⱼ ≥ b with b odd gives Σ ⌈aⱼ / 2⌉·xⱼ ≥ ⌈b / 2⌉. A solution breaks that if the rows' slacks and the columns with an odd
/// aⱼ add up to less than 1. Such sums are found by Gaussian elimination modulo 2 (Koster, Zymolka and Kutschka, <i>Algorithms to separate
/// {0, 1/2}-Chvátal–Gomory cuts</i>). All the arithmetic is in whole numbers.
/// </summary>
internal sealed class ZeroHalfCuts(NodeLp lp)
{
    /// <summary>The most that slacks and odd columns may add up to.</summary>
    private const double MostSlack = 0.9;

    private readonly LinearProgram program = lp.Program;
    private readonly SparseVector total = new();

    /// <summary>So many of the broken cuts, the deepest first.</summary>
    public List<Cut> Separate(int most)
    {
        (List<(int Row, double Slack)> rows, List<int> columns) = Candidates();
        List<Sum> sums = SumsOf(rows, columns);
        var found = new List<(Cut Cut, double Efficacy)>();
        var seen = new HashSet<(int, double)>();
        for (int column = 0; column < columns.Count; column++)
        {
            Eliminate(sums, column);
        }

        foreach (Sum sum in sums.Where(sum => sum.IsOdd))
        {
            double slack = Members(sum.Rows).Sum(place => rows[place].Slack) + Members(sum.Columns).Sum(place => Distance(columns[place]));
            if (slack < MostSlack && CutOf(Members(sum.Rows).Select(place => rows[place].Row)) is { Terms.Length: <= Cut.MostTerms } cut)
            {
                double efficacy = (1 - slack) / Math.Sqrt(1 + cut.Terms.Sum(term => term.Value * term.Value));
                found.AddRange(seen.Add((cut.Terms.Sum(term => term.Index % 1009), efficacy)) ? [(cut, efficacy)] : []);
            }
        }

        return [.. found.OrderByDescending(entry => entry.Efficacy).Take(most).Select(entry => entry.Cut)];
    }

    private static IEnumerable<int> Members(ulong[] bits)
    {
        for (int word = 0; word < bits.Length; word++)
        {
            for (ulong left = bits[word]; left != 0; left &= left - 1)
            {
                yield return (word << 6) + BitOperations.TrailingZeroCount(left);
            }
        }
    }

    /// <summary>Adds the lightest sum that has a column to the others that have it, and sets that one aside.</summary>
    private static void Eliminate(List<Sum> sums, int column)
    {
        List<Sum> having = sums.FindAll(sum => !sum.IsPivot && (sum.Columns[column >> 6] & (1UL << column)) != 0);
        if (having.MinBy(sum => sum.Weight) is not { } pivot)
        {
            return;
        }

        pivot.IsPivot = true;
        foreach (Sum sum in having.Where(sum => sum != pivot))
        {
            TensorPrimitives.Xor<ulong>(sum.Columns, pivot.Columns, sum.Columns);
            TensorPrimitives.Xor<ulong>(sum.Rows, pivot.Rows, sum.Rows);
            sum.IsOdd ^= pivot.IsOdd;
            sum.Weight += pivot.Weight;
        }
    }

    private double NearerBound(int variable) => lp.NearerEnd(variable).Bound;

    private double Distance(int variable) => Math.Abs(lp.Values[variable] - NearerBound(variable));

    private bool IsLoose(Entry entry) => double.IsOddInteger(entry.Value) && Distance(entry.Index) > NodeLp.Integrality;

    /// <summary>The nearly tight rows, and the columns off their bounds. Such a column that has only one row counts as its slack.</summary>
    private (List<(int Row, double Slack)> Rows, List<int> Columns) Candidates()
    {
        var rows = new List<(int, double)>();
        var columns = new HashSet<int>();
        var shared = new List<int>();
        for (int row = 0; row < program.Rows; row++)
        {
            double slack = program.IsWhole[program.Columns + row] ? Distance(program.Columns + row) : 1;
            shared.Clear();
            foreach (Entry entry in slack < MostSlack ? program.ByRow[row] : [])
            {
                if (IsLoose(entry) && program.CoreColumns[entry.Index].Length == 1)
                {
                    slack += Distance(entry.Index);
                }
                else if (IsLoose(entry))
                {
                    shared.Add(entry.Index);
                }
            }

            if (slack < MostSlack && shared.Count > 0)
            {
                rows.Add((row, slack));
                columns.UnionWith(shared);
            }
        }

        return (rows, [.. columns.OrderByDescending(Distance)]);
    }

    private List<Sum> SumsOf(List<(int Row, double Slack)> rows, List<int> columns)
    {
        Dictionary<int, int> places = columns.Index().ToDictionary(column => column.Item, column => column.Index);
        var sums = new List<Sum>();
        foreach ((int row, double slack) in rows)
        {
            // Among rows with no slack, short ones make short cuts.
            var sum = new Sum(new ulong[(columns.Count / 64) + 1], new ulong[(rows.Count / 64) + 1]);
            sum.Weight = slack + (1e-5 * program.ByRow[row].Length);
            sum.Rows[sums.Count >> 6] = 1UL << sums.Count;
            double side = NearerBound(program.Columns + row);
            foreach (Entry entry in program.ByRow[row])
            {
                side -= entry.Value * NearerBound(entry.Index);
                if (IsLoose(entry) && places.TryGetValue(entry.Index, out int place))
                {
                    sum.Columns[place >> 6] |= 1UL << place;
                }
            }

            sum.IsOdd = double.IsOddInteger(side);
            sums.Add(sum);
        }

        return sums;
    }

    private Cut CutOf(IEnumerable<int> rows)
    {
        total.Reset(program.Columns);
        double side = 0;
        foreach (int row in rows)
        {
            double sign = lp.NearerEnd(program.Columns + row).Inward;
            total.Add(program.ByRow[row], sign);
            side += sign * NearerBound(program.Columns + row);
        }

        // An odd coefficient is made even by adding the column's nearer bound, and a fixed column is moved to the right side.
        var terms = new List<Entry>();
        foreach (int column in total.Nonzeros)
        {
            double value = Math.Round(total.Values[column]);
            double added = lp.IsFixedAtRoot(column) ? -value : double.IsOddInteger(value) ? lp.NearerEnd(column).Inward : 0;
            side += added * NearerBound(column);
            terms.AddRange(value + added == 0 ? [] : [new Entry(column, (value + added) / 2)]);
        }

        return new Cut([.. terms], Math.Ceiling(side / 2));
    }

    /// <summary>A sum of rows modulo 2: a bit for each odd column and for each row, and whether its right side is odd.</summary>
    private sealed class Sum(ulong[] columns, ulong[] rows)
    {
        public ulong[] Columns => columns;

        public ulong[] Rows => rows;

        public bool IsOdd { get; set; }

        public bool IsPivot { get; set; }

        /// <summary>At least the slack of its rows.</summary>
        public double Weight { get; set; }
    }
}
