namespace Lineup.Unification;

/// <summary>A cost that is affine in volume.</summary>
internal readonly record struct Line(double Intercept, double Slope)
{
    public double At(double volume) => Intercept + (Slope * volume);
}

/// <summary>
/// The concave cost of one size, and the lines that stand for it in the search. A required size's fixed cost is paid in
/// any case, so it is left out here.
/// </summary>
/// <remarks>
/// A cost with discounts is the least of its lines, which are its pieces from 0. A power law is the least of its secants
/// in the limit: piece 1 is the secant over all the volumes that the size can have, and pieces <c>2k</c> and <c>2k + 1</c>
/// split the range of piece <c>k</c> at its geometric mean. A secant lies below the cost in its range and above it outside.
/// </remarks>
internal sealed class SizeCost
{
    /// <summary>From here on a piece's range is too narrow for a double to tell its secant from the curve.</summary>
    private const int FinestPiece = 1 << 29;

    private readonly Line[] lines;
    private readonly double exponent;
    private readonly double least;
    private readonly double most;

    /// <param name="size">The size's row.</param>
    /// <param name="discounts">Its discounts in order of volume.</param>
    /// <param name="least">The smallest volume of one demand that it can meet.</param>
    /// <param name="most">The volume of all of them.</param>
    public SizeCost(Size size, Discount[]? discounts, double least, double most)
    {
        (this.least, this.most) = (Math.Min(least, most), most);
        exponent = size.UnitCost > 0 && most > 0 ? size.Exponent : 1;
        List<Line> found = [new Line(size.Required ? 0 : size.FixedCost, size.UnitCost)];
        foreach (Discount discount in discounts ?? [])
        {
            if (discount.From < most && discount.UnitCost < found[^1].Slope)
            {
                var line = new Line(found[^1].Intercept + ((found[^1].Slope - discount.UnitCost) * discount.From), discount.UnitCost);
                if (discount.From <= 0)
                {
                    found.Clear();
                }

                found.Add(line);
            }
        }

        lines = [.. found];
    }

    public bool IsCurved => exponent < 1;

    /// <summary>Whether the cost is one line.</summary>
    public bool IsStraight => !IsCurved && lines.Length == 1;

    /// <summary>The pieces that together stand for the whole cost.</summary>
    public (int First, int Count) Pieces => (IsCurved ? 1 : 0, lines.Length);

    public bool SameAs(SizeCost other) => exponent == other.exponent && lines.AsSpan().SequenceEqual(other.lines);

    /// <summary>The cost of a volume; nothing for none.</summary>
    public double At(double volume) => volume > 0 ? Tangent(volume).At(volume) : 0;

    /// <summary>The line that touches the cost at a positive volume and is nowhere below it.</summary>
    public Line Tangent(double volume)
    {
        if (IsCurved)
        {
            double variable = lines[0].Slope * Math.Pow(volume, exponent);
            return new Line(lines[0].Intercept + ((1 - exponent) * variable), exponent * variable / volume);
        }

        Line lowest = lines[0];
        foreach (Line line in lines)
        {
            lowest = line.At(volume) < lowest.At(volume) ? line : lowest;
        }

        return lowest;
    }

    public Line Piece(int piece)
    {
        if (!IsCurved)
        {
            return lines[piece];
        }

        (double low, double width) = RangeOf(piece);
        if (width < 1e-12)
        {
            return Tangent(low);
        }

        // The slope by expm1, which keeps its digits on a narrow range.
        double variable = lines[0].Slope * Math.Pow(low, exponent);
        double ratio = ExpMinusOne(exponent * width) / ExpMinusOne(width);
        return new Line(lines[0].Intercept + (variable * (1 - ratio)), variable * ratio / low);
    }

    /// <summary>The most by which the cost passes a piece; 0 where splitting the piece would not help.</summary>
    public double Error(int piece) => IsCurved && piece < FinestPiece ? DistanceAbove(Piece(piece)) : 0;

    /// <summary>
    /// Goldengorin's affine minorant (5) on all the volumes that the size can have, and the most by which the cost passes it.
    /// </summary>
    /// <param name="fromZero">Whether it must also hold for a volume of zero at no cost.</param>
    public (Line Line, double Error) Minorant(bool fromZero)
    {
        if (IsStraight || most == 0)
        {
            return (lines[0], 0);
        }

        double low = fromZero ? 0 : least;
        double slope = most > low * (1 + 1e-6) ? (At(most) - At(low)) / (most - low) : 0;
        var secant = new Line(At(low) - (slope * low), slope);
        return (secant, slope > 0 ? DistanceAbove(secant) : At(most) - At(low));
    }

    private static double ExpMinusOne(double value) => value < 1 ? 2 * Math.Exp(value / 2) * Math.Sinh(value / 2) : Math.Exp(value) - 1;

    private double DistanceAbove(Line line)
    {
        if (IsCurved)
        {
            double touching = Math.Clamp(Math.Pow(exponent * lines[0].Slope / line.Slope, 1 / (1 - exponent)), least, most);
            return Math.Max(0, At(touching) - line.At(touching));
        }

        double distance = 0;
        for (int index = 1; index < lines.Length; index++)
        {
            double corner = (lines[index].Intercept - lines[index - 1].Intercept) / (lines[index - 1].Slope - lines[index].Slope);
            distance = Math.Max(distance, lines[index].At(corner) - line.At(corner));
        }

        return distance;
    }

    /// <summary>A piece's least volume, and the logarithm of the ratio of its greatest to that.</summary>
    private (double Low, double Width) RangeOf(int piece)
    {
        int first = 1 << int.Log2(piece);
        double width = (Math.Log(most) - Math.Log(least)) / first;
        return (least * Math.Exp((piece - first) * width), width);
    }
}
