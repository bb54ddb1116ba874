using Lineup.Formats.Tables;

namespace Lineup.Formats.Tests;

public class FiguresTests
{
    [Theory]
    [InlineData(171845.2035, "171,845.20")]
    [InlineData(72100, "72,100")]
    [InlineData(1.775474945, "1.7755")]
    [InlineData(0.005, "0.005")]
    [InlineData(9.999999999999993, "10")]
    [InlineData(-0.0, "0")]
    [InlineData(3e-9, "3e-9")]
    [InlineData(-2.5e20, "-2.5e+20")]
    public void An_amount_keeps_the_digits_that_matter(double value, string expected) => Assert.Equal(expected, Figures.Amount(value));

    [Fact]
    public void Shortening_never_splits_a_character() => Assert.Equal("ab…", Figures.Shorten("ab😀cd", 4));
}
