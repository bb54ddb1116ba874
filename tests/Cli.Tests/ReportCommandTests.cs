namespace Lineup.Cli.Tests;

public class ReportCommandTests : CommandTest
{
    [Fact]
    public void A_saved_result_is_written_again_as_it_was()
    {
        Ran solved = Run("solve", Case("fleet-small"), "--json", "--gap", "0.01", "-o", At("result.json")).Expect(0);

        Assert.Equal(solved.Out, Run("report", Case("fleet-small"), At("result.json"), "--json").Expect(0).Out);
    }

    [Fact]
    public void The_result_of_another_instance_is_refused()
    {
        Run("solve", Case("fleet-small"), "-o", At("result.json")).Expect(0);

        Ran ran = Run("report", Case("fleet-tight"), At("result.json")).Expect(2);

        Assert.Contains("not a result of this instance", ran.Error, StringComparison.Ordinal);
    }
}
