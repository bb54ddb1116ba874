using System.Text;
using Lineup.Formats.Sweeps;

namespace Lineup.Formats.Tests.Sweeps;

/// <summary>Sweeps over an instance small enough to solve by eye.</summary>
internal static class SweepSamples
{
    /// <summary>The best series is S and L, at 10 + 30 + 20·1 + 5·3 = 75. L alone costs 105, and M and L cost 100.</summary>
    public const string Boxes = """
        { "problem": "unification", "parameters": ["length"],
          "sizes": [
            { "id": "S", "length": 1, "fixedCost": 10, "unitCost": 1, "demand": 20 },
            { "id": "M", "length": 2, "fixedCost": 15, "unitCost": 2, "demand": 0 },
            { "id": "L", "length": 3, "fixedCost": 30, "unitCost": 3, "demand": 5 }] }
        """;

    public static SweepDefinition Define(string members, string instance = Boxes) =>
        SweepReader.Read(Encoding.UTF8.GetBytes($$"""{ "base": {{instance}}, {{members}} }"""));

    public static Sweep Read(string members, string instance = Boxes) => Sweep.Read(Define(members, instance), null);

    public static Comparison Solve(string members, int threads = 2) =>
        SweepThreads.Run(Read(members), options => options with { Threads = threads }, null, TestContext.Current.CancellationToken);
}
