using Lineup.Work;

namespace Lineup.Linear.Simplex;

/// <summary>A basic solution of a <see cref="LinearProgram"/>: all that a pivot changes.</summary>
internal sealed class Basis
{
    private int[] basic = [];
    private int[] position = [];
    private sbyte[] direction = [];
    private double[] values = [];
    private double[] reducedCosts = [];
    private double[] weights = [];
    private int variables;
    private int rows;

    public BasisFactor Factor { get; } = new();

    /// <summary>The basic variable at each position.</summary>
    public int[] Basic => basic;

    /// <summary>Each variable's position, or -1.</summary>
    public int[] Position => position;

    /// <summary>The way that a nonbasic variable may move: 1 from its low bound, -1 from its high one, 0 if basic or fixed.</summary>
    public sbyte[] Direction => direction;

    public double[] Values => values;

    public double[] ReducedCosts => reducedCosts;

    /// <summary>By basic variable: the squared length of its row of B⁻¹, for dual steepest edge.</summary>
    public double[] Weights => weights;

    /// <summary>The objective, as the pivots have moved it. It guides; no bound rests on it.</summary>
    public double Objective { get; set; }

    /// <summary>Whether the factor is that of <see cref="Basic"/>.</summary>
    public bool IsFactored { get; set; }

    /// <summary>Takes in the program's new variables: columns at their low bounds, and logicals in the basis.</summary>
    public void Extend(LinearProgram program)
    {
        Arrays.Reserve(ref basic, program.Rows);
        Arrays.Reserve(ref position, program.Variables);
        Arrays.Reserve(ref direction, program.Variables);
        Arrays.Reserve(ref values, program.Variables);
        Arrays.Reserve(ref reducedCosts, program.Variables);
        Arrays.Reserve(ref weights, program.Variables);
        for (; variables < program.Variables; variables++)
        {
            bool isLogical = variables >= program.Columns;
            position[variables] = isLogical ? rows : -1;
            direction[variables] = (sbyte)(isLogical ? 0 : 1);
            weights[variables] = 1;
            IsFactored = false;
            if (isLogical)
            {
                basic[rows++] = variables;
            }
        }
    }

    /// <summary>Goes back to the basis of the logicals.</summary>
    public void Reset(LinearProgram program)
    {
        variables = rows = 0;
        Extend(program);
    }

    /// <summary>Follows <see cref="LinearProgram.KeepRows"/>. The logicals of the rows that go must be basic.</summary>
    public void KeepRows(int columns, List<int> kept)
    {
        variables = columns;
        foreach (int row in kept)
        {
            position[variables] = position[columns + row];
            direction[variables] = direction[columns + row];
            values[variables] = values[columns + row];
            weights[variables++] = weights[columns + row];
        }

        rows = 0;
        for (int variable = 0; variable < variables; variable++)
        {
            if (position[variable] >= 0)
            {
                position[variable] = rows;
                basic[rows++] = variable;
            }
        }

        IsFactored = false;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<int>(basic.AsSpan(0, rows));
        writer.WriteArray<sbyte>(direction.AsSpan(0, variables));
        writer.WriteArray<double>(weights.AsSpan(0, variables));
    }

    /// <summary>Takes up a basis that was written for a program of the same size.</summary>
    public void Read(BinaryReader reader)
    {
        reader.ReadArray<int>().CopyTo(basic, 0);
        reader.ReadArray<sbyte>().CopyTo(direction, 0);
        reader.ReadArray<double>().CopyTo(weights, 0);
        Array.Fill(position, -1);
        for (int row = 0; row < rows; row++)
        {
            position[basic[row]] = row;
        }

        IsFactored = false;
    }

    public void CopyFrom(Basis other)
    {
        variables = other.variables;
        rows = other.rows;
        Objective = other.Objective;
        IsFactored = other.IsFactored;
        Arrays.Copy(other.basic, ref basic, rows);
        Arrays.Copy(other.position, ref position, variables);
        Arrays.Copy(other.direction, ref direction, variables);
        Arrays.Copy(other.values, ref values, variables);
        Arrays.Copy(other.reducedCosts, ref reducedCosts, variables);
        Arrays.Copy(other.weights, ref weights, variables);
        Factor.CopyFrom(other.Factor);
    }
}
