namespace Lineup.Formulas;

internal enum Operation
{
    Constant,
    Variable,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Exp,
    Log,
}

/// <summary>An arithmetic expression in one variable, as an immutable tree. It can reach nothing but arithmetic.</summary>
internal sealed class Formula
{
    private readonly Operation operation;
    private readonly double constant;
    private readonly Formula left;
    private readonly Formula right;

    private Formula(Operation operation, double constant, Formula? left = null, Formula? right = null)
    {
        this.operation = operation;
        this.constant = constant;
        this.left = left ?? this;
        this.right = right ?? this;
    }

    public static Formula Variable { get; } = new(Operation.Variable, 0);

    public bool IsConstant => operation == Operation.Constant;

    public static Formula Constant(double value) => new(Operation.Constant, value);

    /// <summary>An operation on one or two operands, worked out at once if they are constants.</summary>
    public static Formula Of(Operation operation, Formula left, Formula? right = null)
    {
        var formula = new Formula(operation, 0, left, right);
        return left.IsConstant && right?.IsConstant != false ? Constant(formula.At(0)) : formula;
    }

    public double At(double x) => operation switch
    {
        Operation.Constant => constant,
        Operation.Variable => x,
        Operation.Add => left.At(x) + right.At(x),
        Operation.Subtract => left.At(x) - right.At(x),
        Operation.Multiply => left.At(x) * right.At(x),
        Operation.Divide => left.At(x) / right.At(x),
        Operation.Power => Raise(left.At(x), right.At(x)),
        Operation.Negate => -left.At(x),
        Operation.Exp => Math.Exp(left.At(x)),
        _ => Math.Log(left.At(x)),
    };

    /// <summary>The value and the exact derivative, which may be infinite or NaN at a singular point.</summary>
    public (double Value, double Slope) Tangent(double x)
    {
        if (operation is Operation.Constant or Operation.Variable)
        {
            return IsConstant ? (constant, 0) : (x, 1);
        }

        (double a, double da) = left.Tangent(x);
        (double b, double db) = right == this ? default : right.Tangent(x);
        return operation switch
        {
            Operation.Add => (a + b, da + db),
            Operation.Subtract => (a - b, da - db),
            Operation.Multiply => (a * b, (da * b) + (a * db)),
            Operation.Divide => (a / b, (da - (a / b * db)) / b),
            Operation.Power => (Raise(a, b), (b == 0 ? 0 : b * Raise(a, b - 1) * da) + (db == 0 ? 0 : Raise(a, b) * Math.Log(a) * db)),
            Operation.Negate => (-a, -da),
            Operation.Exp => (Math.Exp(a), Math.Exp(a) * da),
            _ => (Math.Log(a), da / a),
        };
    }

    public Enclosure Over(Interval x) => operation switch
    {
        Operation.Constant => new Enclosure(constant),
        Operation.Variable => new Enclosure(x, 1),
        Operation.Add => left.Over(x) + right.Over(x),
        Operation.Subtract => left.Over(x) + (-1 * right.Over(x)),
        Operation.Multiply => left.IsConstant ? left.constant * right.Over(x) : left.Over(x) * right.Over(x),
        Operation.Divide => right.IsConstant ? 1 / right.constant * left.Over(x) : left.Over(x) * right.Over(x).Power(-1),
        Operation.Power => right.IsConstant ? left.Over(x).Power(right.constant) : (right.Over(x) * left.Over(x).Log()).Exp(),
        Operation.Negate => -1 * left.Over(x),
        Operation.Exp => left.Over(x).Exp(),
        _ => left.Over(x).Log(),
    };

    /// <summary>A power, with the usual ones done without the library's general routine.</summary>
    public static double Raise(double value, double exponent) => exponent switch
    {
        1 => value,
        2 => value * value,
        3 => value * value * value,
        -1 => 1 / value,
        -2 => 1 / (value * value),
        -3 => 1 / (value * value * value),
        0.5 => Math.Sqrt(value),
        _ => Math.Pow(value, exponent),
    };
}
