using System.CommandLine;
using Lineup.Cli.Flags;
using Lineup.Cli.Pipeline;
using Lineup.Cli.Terminals;
using Lineup.Formats.Csv;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Results;
using Lineup.Formats.Streams;
using Lineup.Formats.Tables;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup submit</c>.</summary>
internal sealed class SubmitCommand : Subcommand
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);
    private readonly InputFlags input;
    private readonly Option<string> url =
        new("--url") { HelpName = "URL", Description = "The pipeline, such as http://127.0.0.1:7071. Default: LINEUP_URL." };
    private readonly Option<string> key = new(
        "--key")
    { HelpName = "KEY", Description = "Its function key. Default: LINEUP_KEY, which keeps it out of the shell's history." };
    private readonly Option<int?> partitions =
        NumberOption.Whole("--partitions", "N", "Spread the work over N activities. Default: the pipeline chooses.");
    private readonly OutputFlags output;
    private readonly SolveFlags limits;

    public SubmitCommand()
        : base("submit",
            "Send an instance to a pipeline, follow its progress and save the result. Ctrl-C stops it there with the best plan so far.")
    {
        input = new InputFlags(this);
        Add(url);
        Add(key);
        Add(partitions);
        output = new OutputFlags(this, FileKind.Html, FileKind.Workbook, FileKind.Json);
        limits = new SolveFlags(this, isRemote: true);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        Outputs outputs = output.Read(parsed, input.Paths(parsed));
        var address = PipelineAddress.Parse(
            parsed.GetValue(url) ?? Environment.GetEnvironmentVariable("LINEUP_URL"),
            parsed.GetValue(key) ?? Environment.GetEnvironmentVariable("LINEUP_KEY"));
        ReadOptions reading = input.Options(parsed);
        using var pipeline = new PipelineClient(address);
        bool isChanged = reading.Overrides.ChangeContent || input.Path(parsed) is null;
        string id = pipeline.Start(
            isChanged ? Restated(input.Read(parsed), terminal) : Body(input.Path(parsed)!),
            [
                ("format", isChanged ? null : reading.Format),
                ("capacity", isChanged ? null : reading.Capacity),
                ("strict", reading.Overrides.IsStrict ? "true" : null),
                ("partitions", parsed.GetValue(partitions)),
                .. limits.Query(parsed),
            ]);
        terminal.Warn($"Submitted: {address.Of($"solves/{id}")}");
        RemoteSolve solve = Follow(pipeline, id, terminal);
        if (solve.State == "failed")
        {
            throw solve.Error?.ToException() ?? new PipelineException("The solve failed, and the pipeline does not say why. See its logs.");
        }

        outputs.Deliver(terminal, (stream, kind) => stream.Write(pipeline.Download(id, kind)), () =>
        {
            terminal.Print(solve.Decision ?? "There is no plan.");
            terminal.Print(
                $"Status: {solve.Status}."
                + $"{(solve.Objective is null ? "" : $" Objective {Figures.Amount(solve.Objective)}, bound {Figures.Amount(solve.Bound)}.")}");
            terminal.PrintList(solve.Messages ?? []);
            terminal.Print($"Report: {address.Of($"solves/{id}/report")}");
        });
        return ResultTables.StatusNamed(solve.Status) is { } status ? ExitCode.Of(status) : ExitCode.Failure;
    }

    /// <summary>An instance that flags have changed is checked here, and sent as JSON.</summary>
    private static byte[] Restated(Document document, Terminal terminal)
    {
        var loaded = LoadedInstance.From(document);
        loaded.Warnings.Select(warning => $"Warning: {warning}").Concat(loaded.Notes).ToList().ForEach(terminal.Warn);
        using var json = new MemoryStream();
        DocumentFiles.Write(json, Tidy.Of(document, LoadedInstance.SchemaOf(loaded.Format)), FileKind.Json);
        return json.ToArray();
    }

    /// <summary>The file as it is, or a folder's CSV files as a zip.</summary>
    private static byte[] Body(string path)
    {
        if (!Directory.Exists(path))
        {
            using Stream file = path == "-" ? Console.OpenStandardInput() : Archives.Open(path);
            return Archives.ReadAll(file);
        }

        using var zip = new MemoryStream();
        CsvFolder.WriteZip(zip, CsvFolder.Read(path).Select(file => (file.Name, (Action<Stream>)(entry => entry.Write(file.Bytes)))));
        return zip.ToArray();
    }

    private static RemoteSolve Follow(PipelineClient pipeline, string id, Terminal terminal)
    {
        using var interrupt = new Interrupt();
        using var progress = new ProgressLine(terminal);
        bool isCancelled = false;
        for (TimeSpan pause = TimeSpan.FromMilliseconds(100); ; pause = pause < LongestPause ? pause * 1.25 : pause)
        {
            RemoteSolve solve = pipeline.Status(id);
            if (solve.State is "completed" or "failed")
            {
                return solve;
            }

            progress.Show(isCancelled ? "stopping" : solve.State == "queued" ? "queued" : null);
            progress.Report(new SolveProgress(0, solve.Objective, solve.Bound));
            if (isCancelled)
            {
                Thread.Sleep(LongestPause / 8);
            }
            else if (interrupt.Token.WaitHandle.WaitOne(pause))
            {
                pipeline.Cancel(id);
                isCancelled = true;
            }
        }
    }
}
