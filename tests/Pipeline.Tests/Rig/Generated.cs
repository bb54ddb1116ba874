using System.Text.Json;
using Lineup.Formats.Files;
using Lineup.Formats.Json;
using Lineup.Formats.Tables;

namespace Lineup.Pipeline.Rig;

/// <summary>Seeded instances as JSON.</summary>
internal static class Generated
{
    /// <summary>What <c>lineup generate</c> makes.</summary>
    public static byte[] Instance(string problem, int seed, params int[] dimensions)
    {
        Document tables = ProblemFormats.Find(problem).Generate(seed, dimensions);
        tables.Settings.Insert(0, new Setting("problem", problem));
        using var json = new MemoryStream();
        JsonDocumentWriter.Write(json, tables);
        return json.ToArray();
    }

    /// <summary>
    /// A small file with a long search, as a fleet or a unification: each of <paramref name="count"/> jobs suits ten random
    /// products of as many, and developing one costs far more than any job. The duality gap is large, so the time grows
    /// exponentially with the count.
    /// </summary>
    public static byte[] HardCover(string problem, int count)
    {
        var random = new Random(1);
        int[] ids = [.. Enumerable.Range(1, count)];
        var pairs = (from job in ids
                     from product in ids.OrderBy(_ => random.Next()).Take(10)
                     select (Product: product, Job: job, Cost: random.Next(5))).ToArray();
        return JsonSerializer.SerializeToUtf8Bytes<object>(problem == "fleet"
            ? new
            {
                problem,
                periods = ids[..1],
                products = ids.Select(id => new { id }),
                production = ids.Select(product => new { product, period = 1, developmentCost = 3000 }),
                jobs = ids.Select(id => new { id, period = 1 }),
                capabilities = pairs.Select(pair => new { product = pair.Product, job = pair.Job, units = 1, cost = pair.Cost }),
            }
            : new
            {
                problem,
                sizes = ids.Select(id => new { id, fixedCost = 3000 }),
                demands = ids.Select(id => new { id, quantity = 1 }),
                substitutions = pairs.Select(pair => new { size = pair.Product, demand = pair.Job, cost = pair.Cost }),
            });
    }
}
