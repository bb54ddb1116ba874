using Lineup.Formats.Tables;

namespace Lineup.Formats.Tests;

public class NumberTextTests
{
    [Theory]
    [InlineData("12", 12)]
    [InlineData("12.5", 12.5)]
    [InlineData("12,5", 12.5)]
    [InlineData("0,125", 0.125)]
    [InlineData("0.125", 0.125)]
    [InlineData("1234,567", 1234.567)]
    [InlineData("1,234.5", 1234.5)]
    [InlineData("1.234,5", 1234.5)]
    [InlineData("1,234,567", 1234567)]
    [InlineData("1.234.567", 1234567)]
    [InlineData("12,34,567", 1234567)]
    [InlineData("1 234", 1234)]
    [InlineData("1\u00A0234,56 €", 1234.56)]
    [InlineData("1\u202F234\u202F567", 1234567)]
    [InlineData("CHF 1’234.50", 1234.5)]
    [InlineData("$1,234.50", 1234.5)]
    [InlineData("-$12.50", -12.5)]
    [InlineData("$-12.50", -12.5)]
    [InlineData("($12.50)", -12.5)]
    [InlineData("$ (12.50)", -12.5)]
    [InlineData("12,5-", -12.5)]
    [InlineData("\u221212", -12)]
    [InlineData("1 500,00 руб.", 1500)]
    [InlineData(" $ - ", 0)]
    [InlineData("0,07 %", 0.0007)]
    [InlineData("1,5E-03", 0.0015)]
    [InlineData("１２．５", 12.5)]
    public void A_number_with_one_meaning_is_read(string text, double expected) => Assert.Equal(expected, NumberText.Parse(text).Value);

    [Theory]
    [InlineData("1,234", 1234, 1.234)]
    [InlineData("1.234", 1.234, 1234)]
    [InlineData("-12.500", -12.5, -12500)]
    [InlineData("€ 999,000", 999000, 999)]
    public void A_number_with_two_meanings_has_both(string text, double withPoint, double withComma) =>
        Assert.Equal(new NumberText(withPoint, withComma), NumberText.Parse(text));

    [Theory]
    [InlineData("-")]
    [InlineData(",")]
    [InlineData("n/a")]
    [InlineData("12 kg")]
    [InlineData("5k")]
    [InlineData("1,2,3")]
    [InlineData("1 2")]
    [InlineData("1,234 567")]
    [InlineData("01.05.2027")]
    [InlineData("1/2")]
    [InlineData("(12")]
    [InlineData("-12-")]
    public void Other_text_is_no_number(string text) => Assert.Equal(default, NumberText.Parse(text));
}
