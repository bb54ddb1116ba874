using System.Text;
using System.Text.Json;
using Lineup.Cli.Flags;
using Lineup.Cli.Terminals;
using Lineup.Formats.Documents;
using Lineup.Tests;

namespace Lineup.Cli.Tests;

public class SolveTests : CommandTest
{
    [Fact]
    public void The_summary_gives_the_decision_its_cost_and_how_sure_it_is()
    {
        Ran ran = Run("solve", Case("unification-boxes")).Expect(0);

        Assert.Contains("Make 4 of the 7 sizes", ran.Out, StringComparison.Ordinal);
        Assert.Contains("Total cost: 72,100", ran.Out, StringComparison.Ordinal);
        Assert.Contains("Status: optimal. It is proven", ran.Out, StringComparison.Ordinal);
        Assert.Equal("", ran.Error);
    }

    [Theory]
    [InlineData("--gap takes a number", "--gap", "0,01")]
    [InlineData("options, gap: 5 is not a gap", "--gap", "5")]
    [InlineData("options, timeLimit", "--time-limit", "-1")]
    [InlineData("--threads takes a whole number", "--threads", "many")]
    [InlineData("'magic' is not a method for fleet", "--method", "magic")]
    [InlineData("'excel' is not a format", "--format", "excel")]
    [InlineData("only to the format orlib-cap", "--capacity", "5")]
    [InlineData("--verbose", "--verbose")]
    [InlineData("End its name in one of: .html", "--out", "plan.pdf")]
    [InlineData("its folder does not exist", "--out", "nowhere/plan.json")]
    public void Bad_usage_is_named_before_anything_is_solved(string expected, params string[] flags)
    {
        Ran ran = Run(["solve", Case("fleet-small"), .. flags]).Expect(2);

        Assert.Contains(expected, ran.Error, StringComparison.Ordinal);
        Assert.Equal("", ran.Out);
    }

    [Fact]
    public void Bad_input_lists_every_fault_and_no_stack_trace()
    {
        File.WriteAllText(At("bad.json"), """
            { "problem": "fleet", "periods": [1], "wholeUnit": true, "products": [{ "id": "A", "initialStock": -1 }, { "id": "A" }],
              "jobs": [{ "id": "J", "period": 2 }], "capabilities": [] }
            """);

        Ran ran = Run("solve", At("bad.json")).Expect(2);

        Assert.Equal(
            ["capabilities", "jobs, row 1, column period", "products, row 1, column initialStock", "products, row 2, column id",
                "settings, wholeUnit"],
            ran.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(':')[0]).Order(StringComparer.Ordinal));
        Assert.Contains("There is no file", Run("solve", At("absent.json")).Expect(2).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_input_is_never_overwritten()
    {
        Run("new", "minimax", At("plan/")).Expect(0);
        Run("new", "minimax", At("plan.xlsx")).Expect(0);
        File.CreateSymbolicLink(At("link.xlsx"), At("plan.xlsx"));
        byte[] before = File.ReadAllBytes(At("plan.xlsx"));

        Run("solve", At("plan.xlsx"), "--out", At("plan/../plan.xlsx")).Expect(2);
        Run("solve", At("link.xlsx"), "--out", At("plan.xlsx")).Expect(2);
        Run("solve", At("plan"), "--out", At("plan/sizes.csv")).Expect(2);
        Run("new", "fleet", At("plan.xlsx")).Expect(2);
        Run("generate", "fleet", "--out", At("plan/")).Expect(2);

        Assert.Equal(before, File.ReadAllBytes(At("plan.xlsx")));
    }

    [Fact]
    public void A_file_that_cannot_be_written_loses_neither_its_old_content_nor_the_other_files()
    {
        File.WriteAllText(At("a.xlsx"), "old");
        var outputs =
            new Outputs(Json: false, [new OutputFile(At("a.xlsx"), FileKind.Workbook), new OutputFile(At("b.json"), FileKind.Json)]);

        Assert.Throws<InvalidInputException>(
            () => outputs.Deliver(new Terminal(Stream.Null, Stream.Null, isLive: false), Write, () => { }));

        Assert.Equal(["old", "new"], Directory.GetFiles(At("")).Order(StringComparer.Ordinal).Select(File.ReadAllText));

        static void Write(Stream stream, FileKind kind)
        {
            stream.Write("new"u8);
            if (kind == FileKind.Workbook)
            {
                throw new IOException("The disk is full.");
            }
        }
    }

    [Fact]
    public void Users_text_cannot_steer_the_terminal()
    {
        File.WriteAllText(At("a.json"), """{ "problem": "unification", "name": "[red]\u001b[2J\nx", "parameters": ["a"], "sizes": [{ "id": "\u001b]0;t\u0007", "a": 1, "demand": 1 }] }""");

        string printed = Run("solve", At("a.json")).Expect(0).Out;

        Assert.StartsWith(@"[red]\u001b[2J x", printed, StringComparison.Ordinal);
        Assert.DoesNotContain(printed, letter => char.IsControl(letter) && letter is not ('\r' or '\n'));
    }

    [Fact]
    public void A_flag_overrides_the_option_in_the_file()
    {
        File.WriteAllText(At("a.json"), """{ "options": { "method": "mip" },""" + File.ReadAllText(Case("fleet-small")).TrimStart()[1..]);

        Assert.Equal("mip", Run("solve", At("a.json"), "--json").Json.GetProperty("method").GetString());
        Assert.NotEqual("mip", Run("solve", At("a.json"), "--json", "--method", "exact").Json.GetProperty("method").GetString());
    }

    [Fact]
    public void A_benchmark_file_is_read_by_its_format()
    {
        File.WriteAllText(At("cap.txt"), "2 2\ncapacity 100.\ncapacity 30.\n10\n5 20\n10\n5 20\n");

        Near.Equal(70,
            Run("solve", At("cap.txt"), "--format", "orlib-cap", "--capacity", "20", "--json").Json.GetProperty("objective").GetDouble());
        Near.Equal(155,
            Run("solve", At("cap.txt"), "--format", "orlib-cap", "--capacity", "10", "--json").Json.GetProperty("objective").GetDouble());
        Near.Equal(70, Run("solve", At("cap.txt"), "--format", "orlib-uncap", "--json").Json.GetProperty("objective").GetDouble());
    }

    [Fact]
    public void The_time_limit_ends_a_long_search_with_a_plan_and_a_bound()
    {
        WriteHardInstance();

        AssertStoppedEarly(Run("solve", At("hard.txt"), "--format", "ufllib", "--time-limit", "1.5", "--threads", "1", "--json"));
    }

    [Fact]
    public async Task An_interrupt_ends_a_long_search_with_a_plan_and_a_bound()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signal to send to one process.");
        WriteHardInstance();

        AssertStoppedEarly(await RunProcess(["solve", "-", "--format", "ufllib", "--threads", "1", "--json"], async process =>
        {
            await process.StandardInput.WriteAsync(await File.ReadAllTextAsync(At("hard.txt")));
            process.StandardInput.Close();

            // Processor time, unlike the clock, says that the search is under way however busy the machine is.
            for (; process.TotalProcessorTime < TimeSpan.FromSeconds(3); process.Refresh())
            {
                await Task.Delay(100);
            }

            await Interrupt(process);
        }));
    }

    [Fact]
    public void On_a_terminal_the_progress_is_drawn_and_then_wiped()
    {
        using var error = new MemoryStream();
        using (var progress = new ProgressLine(new Terminal(Stream.Null, error, isLive: true)))
        {
            progress.Report(new SolveProgress(1, 2000, 1900));
            SpinWait.SpinUntil(() => error.Length > 0, TimeSpan.FromSeconds(30));
        }

        Assert.Matches(@"s  objective 2,000  bound 1,900  gap 5 %\r +\r$", Encoding.UTF8.GetString(error.ToArray()));
    }

    private static void AssertStoppedEarly(Ran ran)
    {
        JsonElement result = ran.Expect(0).Json;
        Assert.Equal("feasible", result.GetProperty("status").GetString());
        Assert.InRange(result.GetProperty("bound").GetDouble(), 1, result.GetProperty("objective").GetDouble());
    }

    /// <summary>Facility location with nearly equal costs, which takes hours to prove.</summary>
    private void WriteHardInstance()
    {
        const int Count = 400;
        var random = new Random(1);
        File.WriteAllLines(At("hard.txt"), Enumerable.Range(1, Count)
            .Select(row =>
                $"{row} {random.Next(1000, 2000)} {string.Join(' ', Enumerable.Range(0, Count).Select(_ => random.Next(1000, 2000)))}")
                .Prepend($"{Count} {Count} 0"));
    }
}
