using System.CommandLine;
using System.CommandLine.Invocation;
using Lineup.Cli.Commands;
using Lineup.Cli.Terminals;

namespace Lineup.Cli;

/// <summary>The <c>lineup</c> command and its subcommands.</summary>
internal static class CommandLine
{
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Lineup answers planning questions with a proven optimum. Start with: lineup new fleet plan.xlsx")
        {
            new NewCommand(),
            new SolveCommand(),
            new FrontierCommand(),
            new EvaluateCommand(),
            new ExplainCommand(),
            new SweepCommand(),
            new SubmitCommand(),
            new ReportCommand(),
            new ValidateCommand(),
            new VerifyCommand(),
            new ConvertCommand(),
            new GenerateCommand(),
        };

        // A file name may begin with @, so nothing is a response file.
        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var failures = new Failures(terminal, isJson: args.TakeWhile(word => word != "--").Contains("--json"));
        if (parsed.Action is ParseErrorAction)
        {
            int code = failures.Report(ExitCode.BadInput, [.. parsed.Errors.Select(error => error.Message)]);
            terminal.Warn($"See: lineup {(parsed.CommandResult.Command is Subcommand known ? known.Name + " " : "")}--help");
            return code;
        }

        return parsed is { Action: null, CommandResult.Command: Subcommand command }
            ? failures.Guard(() => command.Run(parsed, terminal))
            : parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error });
    }
}
