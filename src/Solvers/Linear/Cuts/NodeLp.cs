using Lineup.Linear.Simplex;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Linear.Cuts;

/// <summary>
/// One thread's LP, which it takes from node to node: a <see cref="Formulation"/>, the cuts that are in use, and the last basis. Every cut
/// holds for all of the root's plans that beat the cutoff. Bounds are in the search's unit.
/// </summary>
internal sealed class NodeLp
{
    /// <summary>A value within this of a whole number counts as whole.</summary>
    public const double Integrality = 1e-6;

    /// <summary>A cut is dropped when it has been slack at so many looks in a row.</summary>
    public const int MostIdleLooks = 3;

    private readonly Formulation formulation;
    private readonly double unit;
    private readonly List<Cut> found = [];
    private readonly List<int> idleLooks = [];

    /// <summary>The root's boxes, for the columns and the formulation's own rows.</summary>
    private readonly (double[] Low, double[] High) boxes;

    /// <summary>By variable: its number among those that may be branched on.</summary>
    private readonly int[] decisions;

    /// <summary>Of the program as it was built, so that a process which builds another does not take this one's cuts.</summary>
    private readonly long fingerprint;

    /// <param name="formulation">The program.</param>
    /// <param name="unit">The money that one unit of a bound stands for.</param>
    /// <param name="saved">What <see cref="Write"/> wrote of an LP of the same root, to go on from.</param>
    /// <exception cref="OtherLayoutException">That was another program.</exception>
    public NodeLp(Formulation formulation, double unit, BinaryReader? saved = null)
    {
        this.formulation = formulation;
        this.unit = unit;
        OwnRows = Program.Rows;
        boxes = (Program.Low[..Program.Variables], Program.High[..Program.Variables]);
        fingerprint = Program.Fingerprint();
        decisions = new int[Program.Variables];
        foreach ((int decision, int variable) in
            formulation.Choices.Union(Enumerable.Range(0, Program.Columns).Where(column => Program.IsWhole[column])).Index())
        {
            decisions[variable] = decision;
        }

        Simplex = new DualSimplex(Program);
        if (saved is not null)
        {
            Read(saved);
            return;
        }

        formulation.FirstCuts.ForEach(first => Add(first.Cut));
        Simplex.Basis.Extend(Program);
        foreach ((int row, int column) in formulation.Crash.Concat(
            formulation.FirstCuts.Select((first, cut) => (OwnRows + cut, first.Column))))
        {
            Simplex.Crash(row, column);
        }
    }

    public DualSimplex Simplex { get; }

    /// <summary>How many rows are the formulation's own. The cuts follow.</summary>
    public int OwnRows { get; }

    public LinearProgram Program => formulation.Program;

    public Formulation Formulation => formulation;

    /// <summary>Of all variables, logicals included.</summary>
    public double[] Values => Simplex.Basis.Values;

    /// <summary>The bound of the last solve.</summary>
    public double Bound => (formulation.Constant + (Simplex.Bound * formulation.Scale)) / unit;

    /// <summary>Past this reading of the work clock, a solve ends as if it were stopped.</summary>
    public long LastTick { get; set; } = long.MaxValue;

    public int DecisionOf(int variable) => decisions[variable];

    /// <summary>A variable's box at the root.</summary>
    public (double Low, double High) RootBox(int variable) =>
        variable < boxes.Low.Length ? (boxes.Low[variable], boxes.High[variable]) : (Program.Low[variable], Program.High[variable]);

    /// <summary>
    /// The end of a variable's box at the root that its value is nearer to, and the way into the box: 1 from the low end.
    /// </summary>
    public (double Bound, int Inward) NearerEnd(int variable)
    {
        (double low, double high) = RootBox(variable);
        return high - Values[variable] < Values[variable] - low ? (high, -1) : (low, 1);
    }

    public bool IsFixedAtRoot(int variable) => RootBox(variable) is var (low, high) && low == high;

    /// <summary>A bound in the program's own terms.</summary>
    public double ToProgram(double bound) => ((bound * unit) - formulation.Constant) / formulation.Scale;

    /// <summary>Sets the boxes to the root's, narrowed by some changes.</summary>
    /// <returns>Whether none is empty.</returns>
    public bool Narrow(ReadOnlySpan<BoundChange> changes)
    {
        boxes.Low.CopyTo(Program.Low, 0);
        boxes.High.CopyTo(Program.High, 0);
        bool isOpen = true;
        foreach (BoundChange change in changes)
        {
            isOpen &= Apply(change);
        }

        return isOpen;
    }

    /// <inheritdoc cref="Narrow"/>
    public bool Apply(BoundChange change)
    {
        double low = Program.Low[change.Column] = Math.Max(Program.Low[change.Column], change.Low);
        double high = Program.High[change.Column] = Math.Min(Program.High[change.Column], change.High);
        return low <= high;
    }

    /// <summary>Narrows the root's own boxes.</summary>
    public void NarrowRoot(List<BoundChange> changes)
    {
        foreach (BoundChange change in changes)
        {
            boxes.Low[change.Column] = Math.Max(boxes.Low[change.Column], change.Low);
            boxes.High[change.Column] = Math.Min(boxes.High[change.Column], change.High);
        }
    }

    /// <summary>Solves, and adds the formulation's cuts for so many rounds, or for as long as the solution is whole.</summary>
    public LpEnd Solve(double cutoff, int rounds, CancellationToken stop)
    {
        // The margin keeps the bound past the cutoff when it is converted back.
        double limit = ToProgram(cutoff + (1e-14 * Math.Abs(cutoff)));
        while (true)
        {
            LpEnd end = Simplex.Solve(limit, () => stop.IsCancellationRequested || WorkClock.Now > LastTick);
            if (end != LpEnd.Optimal || (rounds-- <= 0 && Fractional().Count > 0))
            {
                return end;
            }

            found.Clear();
            WorkClock.Add(2L * Program.Columns);
            formulation.Separate(Simplex.Values, found);
            if (found.Count == 0)
            {
                return end;
            }

            // Cuts that come back because the simplex cannot meet them must not go on for ever.
            if (stop.IsCancellationRequested || rounds < -200)
            {
                return stop.IsCancellationRequested ? LpEnd.Stopped : end;
            }

            found.ForEach(Add);
        }
    }

    /// <summary>Solves with the rows met to the last digits, and adds no cuts.</summary>
    public LpEnd SolveClosely(double cutoff, CancellationToken stop) =>
        Simplex.Solve(ToProgram(cutoff + (1e-14 * Math.Abs(cutoff))), () => stop.IsCancellationRequested, closely: true);

    public void Add(Cut cut)
    {
        Program.AddRow(cut.Least, double.PositiveInfinity, cut.Terms, boxes);
        idleLooks.Add(0);
    }

    /// <summary>Looks at the cuts after a solve, and drops those that stay slack. The LP must then be solved again.</summary>
    public void DropIdleCuts(int mostLooks = MostIdleLooks)
    {
        List<int> kept = [.. Enumerable.Range(0, OwnRows)];
        Simplex.Basis.Extend(Program);
        for (int cut = 0; cut < idleLooks.Count; cut++)
        {
            int looks = Simplex.Basis.Position[Program.Columns + OwnRows + cut] >= 0 ? idleLooks[cut] + 1 : 0;
            if (looks < mostLooks)
            {
                idleLooks[kept.Count - OwnRows] = looks;
                kept.Add(OwnRows + cut);
            }
        }

        if (kept.Count < Program.Rows)
        {
            idleLooks.RemoveRange(kept.Count - OwnRows, Program.Rows - kept.Count);
            Simplex.KeepRows(kept);
        }
    }

    /// <summary>The choices that are not whole in the last solution; if there are none, the other such whole columns.</summary>
    public List<int> Fractional(double tolerance = Integrality)
    {
        List<int> fractional = formulation.Choices.FindAll(IsFractional);
        for (int column = 0, end = fractional.Count == 0 && !formulation.ChoicesSuffice ? Program.Columns : 0; column < end; column++)
        {
            if (Program.IsWhole[column] && IsFractional(column))
            {
                fractional.Add(column);
            }
        }

        return fractional;

        bool IsFractional(int variable) => Math.Abs(Values[variable] - Math.Round(Values[variable])) > tolerance
            && Values[variable] > Program.Low[variable] && Values[variable] < Program.High[variable];
    }

    /// <summary>
    /// How far each whole variable's reduced cost lets it move from its bound before the last solve's bound reaches a cutoff.
    /// </summary>
    public List<BoundChange> FixByReducedCost(double cutoff, IEnumerable<int> variables)
    {
        double room = ToProgram(cutoff) - Simplex.Bound;
        var changes = new List<BoundChange>();
        foreach (int variable in variables)
        {
            (double cost, double low, double high) = (Simplex.Basis.ReducedCosts[variable], Program.Low[variable], Program.High[variable]);
            double reach = Math.Floor((room / Math.Abs(cost)) + 1e-6);
            if (reach < high - low && reach >= 0)
            {
                changes.Add(cost > 0 ? new BoundChange(variable, low, low + reach) : new BoundChange(variable, high - reach, high));
            }
        }

        return changes;
    }

    /// <summary>The branch that takes a fractional variable down.</summary>
    public BoundChange Down(int variable) => new(variable, Program.Low[variable], Math.Floor(Values[variable]));

    public BoundChange Up(int variable) => new(variable, Math.Ceiling(Values[variable]), Program.High[variable]);

    /// <summary>Offers the plan of a whole solution, with the rows met to the last digits. The boxes and the solution are lost.</summary>
    public void OfferPlan(Incumbent best, CancellationToken stop)
    {
        if (formulation.ChoicesSuffice)
        {
            formulation.Offer(Simplex.Values, best, stop);
            return;
        }

        for (int column = 0; column < Program.Columns; column++)
        {
            if (Program.IsWhole[column])
            {
                Program.Low[column] = Program.High[column] = Math.Round(Values[column]);
            }
        }

        if (SolveClosely(double.PositiveInfinity, stop) == LpEnd.Optimal && Bound * unit < best.Cost)
        {
            formulation.Offer(Simplex.Values, best, stop);
        }
    }

    /// <summary>Saves the root's boxes, the cuts and the basis, so that another thread or activity need not find them again.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.Write(fingerprint);
        writer.WriteArray<double>(boxes.Low);
        writer.WriteArray<double>(boxes.High);
        writer.WriteArray<bool>(Program.InCore.AsSpan(0, Program.Columns));
        writer.Write(Program.Rows - OwnRows);
        for (int row = OwnRows; row < Program.Rows; row++)
        {
            writer.WriteArray<Entry>(Program.ByRow[row]);
            writer.Write(Program.Low[Program.Columns + row]);
        }

        Simplex.Basis.Extend(Program);
        Simplex.Basis.Write(writer);
    }

    private void Read(BinaryReader reader)
    {
        _ = reader.ReadInt64() == fingerprint ? 0 : throw new OtherLayoutException();
        reader.ReadArray<double>().CopyTo(boxes.Low, 0);
        reader.ReadArray<double>().CopyTo(boxes.High, 0);
        bool[] inCore = reader.ReadArray<bool>();
        Program.AddToCore([.. Enumerable.Range(0, inCore.Length).Where(column => inCore[column])]);
        reader.ReadList(() => new Cut(reader.ReadArray<Entry>(), reader.ReadDouble())).ForEach(Add);
        Simplex.Basis.Extend(Program);
        Simplex.Basis.Read(reader);
    }
}
