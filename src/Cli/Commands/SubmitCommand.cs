using System.CommandLine;
using Lineup.Cli.Flags;
using Lineup.Cli.Pipeline;
using Lineup.Cli.Terminals;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Results;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup submit</c>.</summary>
internal sealed class SubmitCommand : Subcommand
{
    private readonly InputFlags input;
    private readonly PipelineFlags remote;
    private readonly OutputFlags output;
    private readonly SolveFlags limits;

    public SubmitCommand()
        : base("submit",
            "Send an instance to a pipeline, follow its progress and save the result. Ctrl-C stops it there with the best plan so far.")
    {
        input = new InputFlags(this);
        remote = new PipelineFlags(this, "The pipeline, such as http://127.0.0.1:7071. Default: LINEUP_URL.");
        output = new OutputFlags(this, FileKind.Html, FileKind.Workbook, FileKind.Json);
        limits = new SolveFlags(this, isRemote: true);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        Outputs outputs = output.Read(parsed, input.Paths(parsed));
        using var pipeline = new PipelineClient(remote.Address(parsed), "solves");
        ReadOptions reading = input.Options(parsed);
        bool isChanged = reading.Overrides.ChangeContent || input.Path(parsed) is null;
        string id = pipeline.Start(
            UploadBody.Of(isChanged ? UploadBody.Restated(input.Read(parsed), terminal) : UploadBody.Read(input.Path(parsed)!)),
            [
                ("format", isChanged ? null : reading.Format),
                ("capacity", isChanged ? null : reading.Capacity),
                .. remote.Query(parsed, reading),
                .. limits.Query(parsed),
            ]);
        RemoteJob solve = Following.Deliver(pipeline, id, outputs, terminal);
        return ResultTables.StatusNamed(solve.Status) is { } status ? ExitCode.Of(status) : ExitCode.Failure;
    }
}
