using System.CommandLine;
using Lineup.Benchmarks;

var folder = new Argument<DirectoryInfo>("folder") { Description = "The benchmark files, with optima.tsv." }.AcceptExistingOnly();
var only = new Option<string[]>("--only") { Description = "The sections to run. Default: all.", AllowMultipleArgumentsPerToken = true };
var peerLimit = new Option<double>("--peer-limit") { Description = "Seconds after which a peer is stopped, and counted at that time.", DefaultValueFactory = _ => 30 };

Suite[] suites =
[
    UnificationSuite.Suite,
    UnificationSuite.LongProofs,
    FleetSuite.Suite,
    MinimaxSuite.Suite,
    TransportSuite.Suite,
];
(string Name, Action<string> Run)[] extras =
[
    ("scaling", Scaling.Print),
    ("loading", _ => Lineup.Benchmarks.Loading.LoadingBenchmark.Print()),
];
only.AcceptOnlyFromAmong([.. suites.Select(suite => suite.Problem), .. extras.Select(extra => extra.Name)]);

var command = new RootCommand("Times Lineup beside general solvers, checks every objective, and prints Markdown tables.") { folder, only, peerLimit };
command.SetAction(parsed =>
{
    string files = parsed.GetRequiredValue(folder).FullName;
    bool Wanted(string name) => parsed.GetValue(only) is not [_, ..] names || names.Contains(name);
    new SuiteRun(files, [.. suites.Where(suite => Wanted(suite.Problem))]).Print(TimeSpan.FromSeconds(parsed.GetValue(peerLimit)));
    foreach ((_, Action<string> run) in extras.Where(extra => Wanted(extra.Name)))
    {
        run(files);
    }
});
return command.Parse(args).Invoke();
