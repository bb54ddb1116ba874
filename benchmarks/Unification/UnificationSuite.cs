using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Sheets;
using Lineup.Formats.Tables;
using Lineup.Linear.Engines;
using Lineup.Unification;
using Lineup.Unification.Linear;
using Lineup.Unification.Presolve;

namespace Lineup.Benchmarks;

/// <summary>The unification rows.</summary>
internal static class UnificationSuite
{
    public static Peer[] Peers { get; } =
        MipPeers.Of(weakToo: false, (instance, engine, _) => MipOf((UnificationInstance)instance, engine));

    public static Suite Suite { get; } = new(
        "unification",
        [
            .. ((Row[])
            [
                .. Files("generated/unification-{0}.json.gz", null, "400", "discount-225"),
                .. Files("orlib-uncap/{0}.txt", "orlib-uncap", "cap134", "capa"),
                Row.File("kratica-m/MO1", "orlib-uncap"),
                .. Files("sobolev/{0}.txt", "ufllib", "332GapAS", "334ChessS", "1FPP_11S"),
                .. Files("shapes/unification-{0}.json.gz", null, "places-median", "places-fixed", "3d-limit", "cover-geometric"),
            ]).Select(row => row with { Peers = Peers }),
        ],
        [Row.File("olist-cartons"), .. Files("shapes/unification-{0}.json.gz", null, "square-root", "chain-20000"), Olist("10"), Olist("5"),
            Olist("")]);

    public static LinearModel MipOf(UnificationInstance instance, Engine engine)
    {
        var model = new UnificationModel(instance);
        return new UnificationMip(model, UnificationMip.FirstPieces(model), engine, strong: true).Mip;
    }

    /// <summary>At most ten proposed cartons for Olist's products, at the cost of their volume.</summary>
    private static Row Olist(string step) =>
        new($"olist-products, 10 proposed cartons, {(step == "" ? "no step" : $"step {step}")}", folder =>
    {
        string[] sides = ["product_length_cm", "product_width_cm", "product_height_cm"];
        (string, string)[] settings =
        [
            ("problem", "unification"), ("parameters", string.Join(',', sides)), ("rotate", string.Join(',', sides)),
            ("unitCost", string.Join('*', sides) + "/1000"), ("maxSizes", "10"),
        ];
        TableFile products = new("demands", Path.Combine(folder, "olist-products/products.csv"));
        var overrides = new Overrides { Settings = settings, Tables = [products], SkipsIncomplete = true };
        Document document = InstanceFiles.ReadOverrides(new ReadOptions { Overrides = overrides });
        document.Tables.Add(Table.From("fit", sides, ("parameter", side => side), ("step", _ => SuiteRun.Number(step))));
        return Tidy.Of(document, LoadedInstance.SchemaOf(LoadedInstance.FormatOf(document)), withBlanks: false);
    });

    private static IEnumerable<Row> Files(string pattern, string? format, params string[] names) =>
        names.Select(name => Row.File(pattern.Replace("{0}", name, StringComparison.Ordinal), format));
}
