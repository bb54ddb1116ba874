using System.Text.Json.Nodes;

namespace Lineup.PipelineBenchmark;

/// <summary>Reads and compares the results of solves and sweeps.</summary>
internal static class Answers
{
    public static double Statistic(JsonNode result, string name) => (double)result["statistics"]![name]!;

    /// <summary>Throws unless both are proven and agree: two solves, or two sweeps row by row and in what they recommend.</summary>
    public static void ExpectSame(JsonNode first, JsonNode second)
    {
        if (first["scenarios"] is JsonArray rows)
        {
            foreach ((int index, JsonNode? row) in rows.Index())
            {
                ExpectSame(row!, second["scenarios"]![index]!);
            }

            if (first["recommendation"] is JsonObject recommendation)
            {
                ExpectSameOptimum(recommendation, second["recommendation"]!);
            }
        }
        else
        {
            ExpectSameOptimum(first, second);
        }
    }

    private static void ExpectSameOptimum(JsonNode first, JsonNode second)
    {
        if ($"{first["status"]} {second["status"]}" != "optimal optimal"
            || Math.Abs(((double)first["objective"]! / (double)second["objective"]!) - 1) > 2e-6)
        {
            throw new InvalidOperationException(
                $"Two runs of one instance gave {first["status"]} {first["objective"]} and {second["status"]} {second["objective"]}.");
        }
    }
}
