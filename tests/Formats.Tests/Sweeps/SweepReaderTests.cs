using System.Globalization;
using System.Text;
using Lineup.Formats.Sweeps;

namespace Lineup.Formats.Tests.Sweeps;

public class SweepReaderTests
{
    private const string OneAxis = """ "axes": [{ "setting": "maxSizes", "set": [1] }] """;

    [Fact]
    public void The_grid_lies_over_the_base_and_over_each_named_scenario()
    {
        Sweep sweep = SweepSamples.Read("""
            "scenarios": [{ "name": "dear", "changes": [] }],
            "axes": [{ "name": "sales", "table": "sizes", "column": "demand", "scale": { "from": 0.1, "to": 0.3, "step": 0.1 } },
                { "setting": "maxSizes", "set": [null] }]
            """);

        Assert.Equal(
            [
                "base", "sales × 0.1, maxSizes = none", "sales × 0.2, maxSizes = none", "sales × 0.3, maxSizes = none",
                "dear, sales × 0.1, maxSizes = none", "dear, sales × 0.2, maxSizes = none", "dear, sales × 0.3, maxSizes = none",
            ],
            sweep.Scenarios.Select(scenario => scenario.Name));
    }

    [Fact]
    public void Every_fault_of_form_is_reported_at_once_with_its_path()
    {
        var refusal = Assert.Throws<InvalidInputException>(() => SweepSamples.Define("""
            "shedule": "0 6 * * *", "timeZone": "Mars",
            "scenarios": [{ "changes": [{ "setting": "gap" }, { "table": "sizes", "set": 1 }, 7] }, { "name": "Base", "changes": {} }],
            "axes": [{ "name": "status", "setting": "gap", "scale": ["half"] }, { "setting": "maxSizes", "set": 3 },
                { "setting": "x", "set": { "from": 2, "to": 1 } }]
            """));

        Assert.Equal(
            [
                "axes", "axes[0].scale", "axes[1].set", "axes[2].set", "scenarios", "scenarios[0].changes[0]", "scenarios[0].changes[1]",
                "scenarios[0].changes[2]", "scenarios[0].name", "scenarios[1].changes", "shedule", "timeZone",
            ],
            refusal.Faults.Select(fault => fault.Place).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("", "broken at line 1")]
    [InlineData("[1]", "must be an object")]
    [InlineData($$"""{ "base": {{SweepSamples.Boxes}} }""", "nothing to compare")]
    [InlineData(SweepSamples.Boxes, "an instance, not a sweep")]
    [InlineData("""{ "name": "\ud800" }""", "damaged")]
    public void What_is_no_sweep_is_named(string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InvalidInputException>(() => Sweep.Read(SweepReader.Read(Encoding.UTF8.GetBytes(text)), null)).Message,
            StringComparison.Ordinal);

    [Theory]
    [InlineData("""{ "setting": "a", "set": { "from": 0, "to": 1e18 } }""")]
    [InlineData("""{ "setting": "a", "set": { "from": 0, "to": 100 } }, { "setting": "b", "set": { "from": 1, "to": 100 } }""")]
    public void A_grid_past_the_limit_is_refused_before_it_is_built(string axes) =>
        Assert.True(Assert.Throws<InvalidInputException>(() => SweepSamples.Define($""" "axes": [{axes}] """)).IsTooLarge);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_marked_file_with_comments_and_trailing_commas_is_read(string encoding)
    {
        byte[] file = Encoding.GetEncoding(encoding).GetBytes($$"""{{'\uFEFF'}}{ /* spring */ "Name": "Весна", {{OneAxis}}, }""");

        Assert.Equal("Весна", SweepReader.Read(file).Name);
    }

    [Fact]
    public void A_guess_at_the_code_page_is_said()
    {
        Encoding cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        byte[] file = cyrillic.GetBytes($$"""{ "name": "Весна", "base": {{SweepSamples.Boxes}}, {{OneAxis}} }""");

        var sweep = Sweep.Read(SweepReader.Read(file), null);

        Assert.Equal("Весна", sweep.Title);
        Assert.Contains("Windows-1251", Assert.Single(sweep.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void Due_times_follow_the_zone_and_leave_out_the_start()
    {
        SweepSchedule schedule = SweepSamples.Define($""" "schedule": "0 6 * * MON", "timeZone": "Europe/Berlin", {OneAxis} """).Schedule!;

        Assert.Equal([At("03-22T05"), At("03-29T04")], schedule.DueBetween(At("03-15T05"), At("03-29T04"), most: 10));
        Assert.Equal([At("03-29T04")], schedule.DueBetween(At("03-01T00"), At("03-30T00"), most: 1));
        Assert.Empty(schedule.DueBetween(At("03-30T00"), At("03-01T00"), most: 10));

        static DateTimeOffset At(string time) => DateTimeOffset.Parse($"2027-{time}:00:00Z", CultureInfo.InvariantCulture);
    }
}
