using Lineup.Linear.Simplex;

namespace Lineup.Linear.Engines;

/// <summary>A backend that keeps the model itself, and hands it whole to its solver for each solve.</summary>
internal abstract class StoredBackend : Backend
{
    private readonly SparseLists entries = new();

    protected List<Column> Columns { get; } = [];

    protected List<Side> Rows { get; } = [];

    /// <summary>How many times anything but a variable's cost or range has changed.</summary>
    protected int Version { get; private set; }

    public override int AddVariable(double low, double high, double cost, bool whole)
    {
        Version++;
        Columns.Add(new Column(low, high, cost, whole));
        return Columns.Count - 1;
    }

    public override int AddRow(double low, double high)
    {
        Version++;
        Rows.Add(new Side(low, high));
        entries.Add([]);
        return Rows.Count - 1;
    }

    public override void Set(int row, int variable, double coefficient)
    {
        Version++;
        entries.Append(row, variable, coefficient);
    }

    public override void SetCost(int variable, double cost) => Columns[variable] = Columns[variable] with { Cost = cost };

    public override void SetVariableRange(int variable, double low, double high) =>
        Columns[variable] = Columns[variable] with { Low = low, High = high };

    public override void SetRowRange(int row, double low, double high)
    {
        Version++;
        Rows[row] = new Side(low, high);
    }

    public override void Dispose()
    {
    }

    /// <summary>The nonzeros by row. Where an entry was set more than once, the last holds.</summary>
    protected SparseLists Matrix()
    {
        var matrix = new SparseLists();
        var seenIn = new int[Columns.Count];
        for (int row = 0; row < Rows.Count; row++)
        {
            matrix.Add([]);
            for (int place = entries[row].Length - 1; place >= 0; place--)
            {
                (int column, double value) = entries[row][place];
                if (seenIn[column] <= row && value != 0)
                {
                    matrix.Append(row, column, value);
                }

                seenIn[column] = row + 1;
            }

            matrix[row].Reverse();
        }

        return matrix;
    }

    protected sealed record Column(double Low, double High, double Cost, bool IsWhole);

    protected sealed record Side(double Low, double High);
}
