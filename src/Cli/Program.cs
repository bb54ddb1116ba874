using Lineup.Cli;
using Lineup.Cli.Terminals;

return CommandLine.Run(args, Terminal.OfProcess());
