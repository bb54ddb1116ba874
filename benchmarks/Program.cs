using System.CommandLine;
using Lineup.Benchmarks;

var folder =
    new Argument<DirectoryInfo>("folder") { Description = "The benchmark files, with optima.tsv and records.tsv." }.AcceptExistingOnly();
var only = new Option<string[]>("--only") { Description = "The sections to run. Default: all.", AllowMultipleArgumentsPerToken = true };
var own = new Option<FileInfo[]>("--files")
{
    Description = "Your own instances, to time beside the peers in place of the sections.",
    AllowMultipleArgumentsPerToken = true,
}.AcceptExistingOnly();
var published = new Option<string>("--command") { Description = "A folder with the published command. Default: publish this checkout's." };
var peerLimit = new Option<double>("--peer-limit")
{
    Description = "Seconds after which a peer is stopped, and counted at that time.",
    DefaultValueFactory = _ => 30,
};

(string Name, Func<string, Suite> In)[] suites =
[
    ("unification", _ => UnificationSuite.Suite),
    ("location", _ => LocationSuite.Suite),
    ("fleet", _ => FleetSuite.Suite),
    ("minimax", _ => MinimaxSuite.Suite),
    ("transport", _ => TransportSuite.Suite),
    ("records", Records.In),
    ("real-sizes", files => FileSuites.In(files, "real-sizes", seconds: 30)),
    ("stalls", files => FileSuites.In(files, "stalls", seconds: 30)),
    ("classics", FileSuites.Classics),
    ("studies", files => FileSuites.In(files, "studies", seconds: 30)),
];
(string Name, Action<string, Lazy<string>> Run)[] extras =
[
    ("scaling", (files, _) => Scaling.Print(files)),
    ("loading", (_, lineup) => Lineup.Benchmarks.Loading.LoadingBenchmark.Print(lineup.Value)),
];
only.AcceptOnlyFromAmong([.. suites.Select(suite => suite.Name), .. extras.Select(extra => extra.Name)]);

var command = new RootCommand("Times Lineup beside general solvers, checks every objective, and prints Markdown tables.")
{
    folder, only, own, published, peerLimit,
};
command.SetAction(parsed =>
{
    string files = parsed.GetRequiredValue(folder).FullName;
    FileInfo[] given = parsed.GetValue(own) ?? [];
    bool Wanted(string name) => parsed.GetValue(only) is [_, ..] names ? names.Contains(name) : given is [];
    var lineup = new Lazy<string>(() => ColdRun.Native(parsed.GetValue(published) ?? ColdRun.Publish()));
    IEnumerable<Suite> chosen = suites.Where(suite => Wanted(suite.Name)).Select(suite => suite.In(files));
    foreach (Suite suite in given is [] ? chosen : chosen.Append(FileSuites.Of(given)))
    {
        new SuiteRun(files, lineup.Value, TimeSpan.FromSeconds(parsed.GetValue(peerLimit))).Print(suite);
    }

    foreach ((_, Action<string, Lazy<string>> run) in extras.Where(extra => Wanted(extra.Name)))
    {
        run(files, lineup);
    }

    if (lineup.IsValueCreated && parsed.GetValue(published) is null)
    {
        Directory.Delete(lineup.Value, recursive: true);
    }
});
return command.Parse(args).Invoke();
