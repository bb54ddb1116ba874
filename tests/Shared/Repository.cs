using System.Globalization;

namespace Lineup.Tests;

/// <summary>The checkout that the tests run in.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The rows of <c>tests/cases/expected.tsv</c>, whose answers come from independent models.</summary>
    public static IEnumerable<Case> Cases =>
        from line in File.ReadLines(PathTo("tests/cases/expected.tsv")).Skip(1)
        let cells = line.Split('\t')
        select new Case(cells[0], cells[1], cells[2] == "" ? null : double.Parse(cells[2], CultureInfo.InvariantCulture), cells[3]);

    public static string PathTo(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Lineup.slnx")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}

/// <summary>A small instance, its answer, and a word that its messages must hold.</summary>
internal sealed record Case(string File, string Status, double? Objective, string Names)
{
    public string Path => Repository.PathTo("tests/cases/" + File);
}
