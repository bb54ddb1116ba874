using Lineup.Formats.Files;
using Lineup.Formats.Tables;

namespace Lineup.Benchmarks;

/// <summary>An instance to measure.</summary>
/// <param name="Name">Its name in the table.</param>
/// <param name="Read">Reads it from the folder of benchmark files, or generates it.</param>
internal sealed record Row(string Name, Func<string, Document> Read)
{
    /// <summary>The file and capacity under which <c>optima.tsv</c> may list its optimum.</summary>
    public (string File, double? Capacity)? Source { get; init; }

    /// <summary>The published optimum, where <c>optima.tsv</c> does not have it.</summary>
    public double? Optimum { get; init; }

    /// <summary>The cost of the best published plan, to two decimals, where that may not be the optimum.</summary>
    public double? BestKnown { get; init; }

    /// <summary>The best published seconds, from another machine.</summary>
    public double? Record { get; init; }

    /// <summary>The general solvers to time beside Lineup.</summary>
    public IReadOnlyList<Peer> Peers { get; init; } = [];

    /// <summary>Lineup's limits for this row.</summary>
    public SolveOptions Options { get; init; } = new() { Threads = 1, TimeLimit = TimeSpan.FromSeconds(30) };

    public static Row File(string path, string? format = null, double? capacity = null)
    {
        string name = path.Replace("generated/", "", StringComparison.Ordinal).Split(".json")[0].Split(".txt")[0];
        return new Row(capacity is null ? name : $"{name} at {capacity}",
            folder => InstanceFiles.ReadPath(Path.Combine(folder, path), new ReadOptions(format, capacity)))
        {
            Source = (path, capacity),
        };
    }

    public Row Within(double seconds) => this with { Options = Options with { TimeLimit = TimeSpan.FromSeconds(seconds) } };

    /// <summary>The row with settings changed, each as <c>NAME=VALUE</c>. An empty value removes one.</summary>
    public Row Setting(params string[] settings) => this with
    {
        Name = string.Join(", ", [Name, .. settings.Where(setting => !setting.EndsWith('='))]),
        Source = settings.Length == 0 ? Source : null,
        Read = folder =>
        {
            Document document = Read(folder);
            foreach (string[] pair in settings.Select(setting => setting.Split('=')))
            {
                document.Settings.RemoveAll(setting => setting.Name == pair[0]);
                document.Settings.AddRange(pair[1] == "" ? [] : [new Setting(pair[0], Cell.Typed(pair[1]))]);
            }

            return document;
        },
    };

    /// <summary>The instance of <c>lineup generate</c> for this seed and these sizes.</summary>
    public static Row Generated(string problem, int seed, params int[] dimensions) =>
        new($"{problem} {string.Join(" × ", dimensions)}, seed {seed}", _ =>
    {
        Document document = ProblemFormats.Find(problem).Generate(seed, dimensions);
        document.Settings.Add(new Setting("problem", problem));
        return document;
    });
}

/// <summary>The rows of one problem.</summary>
/// <param name="Problem">The problem's name.</param>
/// <param name="Compared">The speed suite: rows whose ratios to the fastest peer make the geometric mean.</param>
/// <param name="Others">Rows that show size or hardness. Their peers, if any, stay out of the mean.</param>
internal sealed record Suite(string Problem, IReadOnlyList<Row> Compared, IReadOnlyList<Row> Others);
