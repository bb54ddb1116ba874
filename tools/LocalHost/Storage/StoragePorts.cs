using System.Globalization;
using System.Net.NetworkInformation;

namespace Lineup.LocalHost.Storage;

/// <summary>Where an Azurite listens on the loopback address. Naming only ports keeps every local run on this machine.</summary>
internal sealed record StoragePorts(int Blob, int Queue, int Table)
{
    /// <summary>The emulator's published account, the same on every machine.</summary>
    private const string Account = "devstoreaccount1";
    private const string PublishedKey = "Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw==";

    /// <summary>The ports that <c>UseDevelopmentStorage=true</c> and Storage Explorer expect.</summary>
    public static StoragePorts Usual { get; } = new(10000, 10001, 10002);

    public static StoragePorts Any { get; } = new(0, 0, 0);

    public bool AreFree =>
        !IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Any(used => used.Port == Blob || used.Port == Queue || used.Port == Table);

    public string ConnectionString =>
        $"DefaultEndpointsProtocol=http;AccountName={Account};AccountKey={PublishedKey};"
        + $"BlobEndpoint={Url(Blob)};QueueEndpoint={Url(Queue)};TableEndpoint={Url(Table)}";

    /// <summary>Reads what <see cref="ToString"/> writes.</summary>
    public static StoragePorts? Parse(string text) =>
        text.Split(',').Select(port => ushort.TryParse(port, CultureInfo.InvariantCulture, out ushort value) ? value : 0).ToArray()
            is [> 0, > 0, > 0] ports
            ? new StoragePorts(ports[0], ports[1], ports[2])
            : null;

    public override string ToString() => $"{Blob},{Queue},{Table}";

    private static string Url(int port) => $"http://127.0.0.1:{port}/{Account}";
}
