using Lineup.Cli;
using Lineup.Cli.Terminals;

using StartupProfile? profile = args is ["solve", ..] ? StartupProfile.Start("solve") : null;
return CommandLine.Run(args, Terminal.OfProcess());
