using System.CommandLine;
using Lineup.LocalHost;

// Ctrl-C waits for Azurite to save its data.
var configuration = new InvocationConfiguration { ProcessTerminationTimeout = TimeSpan.FromMinutes(1) };
return await new HostCommand().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null }).InvokeAsync(configuration);
