using Lineup.Unification;

namespace Lineup.Benchmarks;

/// <summary>The unification rows.</summary>
internal static class UnificationSuite
{
    private static readonly Peer[] Peers = MipPeers.Of((instance, engine, strong) =>
    {
        var model = new UnificationModel((UnificationInstance)instance);
        return new UnificationMip(model, UnificationMip.FirstPieces(model), engine, strong).Mip;
    });

    public static Suite Suite { get; } = new(
        "unification",
        [
            .. ((Row[])
            [
                .. Files("generated/unification-{0}.json.gz", null, "400", "3d-512", "3d-limit-512", "discount-225"),
                .. Files("orlib-uncap/{0}.txt", "orlib-uncap", "capa", "capc"),
                .. Files("kratica-m/{0}", "orlib-uncap", "MO1", "MP1"),
                .. Files("sobolev/{0}.txt", "ufllib", "332GapAS", "334ChessS", "1FPP_11S", "111EuclS"),
            ]).Select(row => row with { Peers = Peers }),
        ],
        [
            Row.File("olist-cartons"),
            .. Files("orlib-uncap/{0}.txt", "orlib-uncap", "cap71", "cap104", "cap134"),
            .. Files("bilde-krarup/{0}", "ufllib", "B1.1", "C1.1", "D5.1", "E10.1"),
            .. Files("kratica-m/{0}", "orlib-uncap", "MO2", "MP2", "MQ1", "MR1"),
            .. Files("sobolev/{0}.txt", "ufllib", "432GapAS", "434ChessS", "2FPP_11S", "211EuclS"),
            .. Files("koerkel-ghosh/{0}", "ufllib", "gs250c-1"),
        ]);

    /// <summary>The files whose proofs take longest.</summary>
    public static Suite LongProofs { get; } = new(
        "proofs",
        [],
        [
            .. Files("koerkel-ghosh/{0}", "ufllib", "ga250a-1", "ga250b-1").Concat(Files("sobolev/{0}.txt", "ufllib", "331GapBS", "333GapCS"))
                .Select(row => row with { Options = row.Options with { TimeLimit = TimeSpan.FromMinutes(10) } }),
        ]);

    private static IEnumerable<Row> Files(string pattern, string? format, params string[] names) =>
        names.Select(name => Row.File(pattern.Replace("{0}", name, StringComparison.Ordinal), format));
}
