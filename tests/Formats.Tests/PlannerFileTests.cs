using System.Globalization;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Tests;
using Lineup.Work;

namespace Lineup.Formats.Tests;

/// <summary>Files as planners keep them. Each gives the right answer, or a fault or warning that names what is amiss.</summary>
public class PlannerFileTests
{
    public static TheoryData<string, string, string> Files => new(
        from line in File.ReadLines(Repository.PathTo("tests/planner-files/expected.tsv")).Skip(1)
        let cells = line.Split('\t')
        select (cells[0], cells[1], cells[2]));

    public static TheoryData<string> Problems => new(ProblemFormats.All.Select(format => format.Name));

    [Theory]
    [MemberData(nameof(Files))]
    public void No_file_gets_a_silent_answer_to_another_question(string file, string objective, string word)
    {
        LoadedInstance loaded;
        try
        {
            loaded = LoadedInstance.From(InstanceFiles.ReadPath(Repository.PathTo("tests/planner-files/" + file)));
        }
        catch (InvalidInputException fault) when (word != "")
        {
            Assert.Contains(word, string.Join(" ", fault.Faults), StringComparison.Ordinal);
            return;
        }

        if (objective == "")
        {
            Assert.Contains(word, string.Join(" ", loaded.Warnings), StringComparison.Ordinal);
            return;
        }

        Result result = ThreadScheduler.Solve(loaded.Instance, new SolveOptions(), null, TestContext.Current.CancellationToken);
        Near.Equal(double.Parse(objective, CultureInfo.InvariantCulture), result.Objective);
    }

    [Theory]
    [MemberData(nameof(Problems))]
    public void The_examples_raise_no_warning_as_json_or_as_workbooks(string problem)
    {
        Assert.Empty(LoadedInstance.From(Samples.Example(problem)).Warnings);
        Assert.Empty(LoadedInstance.From(InstanceFiles.Read(Samples.Bytes(Samples.Example(problem), FileKind.Workbook))).Warnings);
    }
}
