namespace Lineup.Fleet.SingleSource;

/// <summary>Units that a product can own at one cost each: a lot of its stock, or its batch.</summary>
/// <param name="Amount">How many.</param>
/// <param name="Rate">What owning one adds to the cost. It is not negative.</param>
/// <param name="Spend">What one takes from the budget, in that row's terms.</param>
/// <param name="StockAge">The lot's age, or <see langword="null"/> for the batch.</param>
internal readonly record struct UnitPiece(double Amount, double Rate, double Spend, int? StockAge);

/// <summary>
/// g(load): what a product pays for the units that its jobs take, with the cheapest pieces used first. It never falls, and it is convex
/// but for the steps of whole units. Each method takes O(pieces), and a price for the budget.
/// </summary>
internal sealed class UnitCurve
{
    private readonly bool wholeUnits;

    /// <param name="pieces">By rising rate, at any price of the budget.</param>
    /// <param name="wholeUnits">Whether a part of a unit costs a whole one.</param>
    /// <param name="wholeLoads">Whether every job takes a whole number.</param>
    public UnitCurve(UnitPiece[] pieces, bool wholeUnits, bool wholeLoads)
    {
        Pieces = pieces;
        this.wholeUnits = wholeUnits;
        double total = pieces.Sum(piece => piece.Amount);
        double most = total * (1 + Rounding.Solved);
        Capacity = wholeLoads ? Math.Floor(most) : most;
        IsWhole = wholeLoads && Array.TrueForAll(pieces, piece => double.IsInteger(piece.Amount));
        bool isFree = Array.TrueForAll(pieces, piece => piece is { Rate: 0, Spend: 0 });
        IsStepped = wholeUnits && !IsWhole && !isFree;
        IsLinear = isFree || (pieces.Length == 1 && !IsStepped);
    }

    public UnitPiece[] Pieces { get; }

    /// <summary>The largest load that fits.</summary>
    public double Capacity { get; }

    /// <summary>Whether every load takes a whole number of each piece.</summary>
    public bool IsWhole { get; }

    /// <summary>Whether g can lie above its convex hull.</summary>
    public bool IsStepped { get; }

    /// <summary>Whether each unit costs the same.</summary>
    public bool IsLinear { get; }

    /// <summary>g(load). A load past the capacity pays for all the units there are.</summary>
    public double Cost(double load, double price)
    {
        double cost = 0;
        double rest = load;
        foreach (UnitPiece piece in Pieces)
        {
            double taken = Take(piece, rest, load);
            cost += taken * (piece.Rate + (price * piece.Spend));
            rest -= taken;
        }

        return cost;
    }

    public double Spend(double load)
    {
        double spend = 0;
        double rest = load;
        foreach (UnitPiece piece in Pieces)
        {
            double taken = Take(piece, rest, load);
            spend += taken * piece.Spend;
            rest -= taken;
        }

        return spend;
    }

    /// <summary>The units of a piece that are owned for what the cheaper pieces have left of a load.</summary>
    public double Take(in UnitPiece piece, double rest, double load) => rest <= 1e-14 * load
        ? 0
        : double.MinNative(piece.Amount, wholeUnits ? double.MaxNative(0, Math.Ceiling(rest - (Rounding.Solved * load))) : rest);

    /// <summary>g as if units were not whole, which is convex.</summary>
    public double Hull(double load, double price)
    {
        double cost = 0;
        double rate = 0;
        foreach (UnitPiece piece in Pieces)
        {
            double taken = double.MinNative(piece.Amount, load);
            rate = piece.Rate + (price * piece.Spend);
            cost += taken * rate;
            load -= taken;
        }

        return cost + (load * rate);
    }

    /// <summary>The load that maximises worth · load − <see cref="Hull"/>.</summary>
    public double LoadAt(double worth, double price)
    {
        double load = 0;
        foreach (UnitPiece piece in Pieces)
        {
            if (piece.Rate + (price * piece.Spend) > worth)
            {
                return double.MinNative(load, Capacity);
            }

            load += piece.Amount;
        }

        return Capacity;
    }

    /// <summary>The slope of <see cref="Hull"/> just below a load, or at 0 just above it.</summary>
    public double RateAt(double load, double price)
    {
        double rate = 0;
        foreach (UnitPiece piece in Pieces)
        {
            rate = piece.Rate + (price * piece.Spend);
            load -= piece.Amount;
            if (load <= 0)
            {
                break;
            }
        }

        return rate;
    }
}
