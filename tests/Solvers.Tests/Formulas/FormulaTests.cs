using Lineup.Formulas;

namespace Lineup.Tests.Formulas;

public class FormulaTests
{
    [Theory]
    [InlineData("-x^2", -9)]
    [InlineData("2^3^2", 512)]
    [InlineData("2^-x", 0.125)]
    [InlineData("10 - x - 2", 5)]
    [InlineData("12 / x / 2", 2)]
    [InlineData("1.5e1 + 1E-1*x", 15.3)]
    [InlineData("(x − 5)^3", -8)]
    [InlineData("LOG(exp(x)) * sqrt(x + 1)", 6)]
    public void A_formula_means_what_it_means_in_mathematics(string text, double atThree) =>
        Near.Equal(atThree, FormulaParser.Parse(text, "x").At(3), 1e-15);

    [Theory]
    [InlineData("2x", "'x' at character 2")]
    [InlineData("1,5*x", "',' at character 2")]
    [InlineData("(x + 1", "ends where")]
    [InlineData("x +", "ends where")]
    [InlineData("1.2.3", "at character 1")]
    [InlineData("t + 1", "'t' is not known")]
    [InlineData("System.IO.File.Delete(x)", "'System' is not known")]
    public void A_malformed_formula_is_refused_with_the_place(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<FormatException>(() => FormulaParser.Parse(text, "x")).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("(", 100, "nested")]
    [InlineData("-", 100, "nested")]
    [InlineData("x^", 100, "nested")]
    [InlineData("x+", 600, "limit")]
    public void Length_and_depth_are_limited(string start, int times, string reason) =>
        A_malformed_formula_is_refused_with_the_place(string.Concat(Enumerable.Repeat(start, times)) + "x", reason);

    [Theory]
    [InlineData("3*x^2 - x^3/7 + 1/(x + 1)")]
    [InlineData("exp(-x/4) * log(1 + x)")]
    [InlineData("x^x / 2^x + sqrt(x)")]
    [InlineData("(x - 2)^4 - (x - 9)^-1")]
    public void Slopes_and_enclosures_agree_with_finite_differences(string text) => Seeds.Each(50, seed =>
    {
        const double Step = 1e-5;
        var random = new Random(seed);
        Formula formula = FormulaParser.Parse(text, "x");
        double x = 0.5 + (4 * random.NextDouble());
        double bend = (formula.Tangent(x + Step).Slope - formula.Tangent(x - Step).Slope) / (2 * Step);

        Enclosure around = formula.Over(new Interval(x - (0.4 * random.NextDouble()), x + random.NextDouble()));

        Assert.Equal((formula.At(x + Step) - formula.At(x - Step)) / (2 * Step), formula.Tangent(x).Slope, 1e-6);
        Assert.Equal(bend, formula.Over(x).Bend.Low, 1e-6);
        Assert.Equal((formula.Over(x + Step).Bend.Low - formula.Over(x - Step).Bend.Low) / (2 * Step), formula.Over(x).Twist.Low, 1e-6);
        Assert.InRange(formula.At(x), around.Value.Low, around.Value.High);
        Assert.InRange(formula.Tangent(x).Slope, around.Slope.Low, around.Slope.High);
        Assert.InRange(bend, around.Bend.Low - 1e-6, around.Bend.High + 1e-6);
    });

    [Theory]
    [InlineData("log(x)", 0.0)]
    [InlineData("1/(x - 3.3)", 3.3)]
    [InlineData("1/(x^2 - 2)^2", 1.41421356)]
    [InlineData("sqrt((x - 7.1)^2 - 1e-6)", 7.1)]
    [InlineData("exp(100*x)", 10.0)]
    [InlineData("sqrt(x^2 - 2*x + 1.001)", null)]
    [InlineData("x^x + sqrt(10 - x)", null)]
    [InlineData("1/(x^2 - 4*x + 4.1)", null)]
    public void A_singularity_is_found_wherever_it_lies(string text, double? place)
    {
        double? found = RangeProof.FindSingularity(FormulaParser.Parse(text, "x"), new Interval(0, 10));

        Assert.Equal(place ?? -1, found ?? -1, 1e-3);
    }
}
