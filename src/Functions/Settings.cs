using System.Globalization;
using Azure.Identity;
using Lineup.Functions.Notices;
using Microsoft.Extensions.Configuration;

namespace Lineup.Functions;

/// <summary>
/// The app's settings. Every name here is set by <c>infra/bicep</c>, and a test holds the two together. An empty one is not set.
/// </summary>
internal sealed record Settings
{
    public const string StorageAccountName = "AzureWebJobsStorage__accountName";
    public const string ClientIdName = "AzureWebJobsStorage__clientId";
    public const string TelemetryName = "APPLICATIONINSIGHTS_CONNECTION_STRING";
    public const string CollectorName = "OTEL_EXPORTER_OTLP_ENDPOINT";
    public const string LargestBodyName = "FUNCTIONS_REQUEST_BODY_SIZE_LIMIT";
    public const string PartitionsName = "LINEUP_PARTITIONS";
    public const string SweepTimerName = "LINEUP_SWEEP_TIMER";
    public const string StallName = "LINEUP_STALL_SECONDS";
    public const string AuthorityName = "LINEUP_SIGN_IN_AUTHORITY";
    public const string ApplicationName = "LINEUP_SIGN_IN_CLIENT_ID";
    public const string LongestSolveName = "LINEUP_LONGEST_SOLVE_SECONDS";
    public const string LongestSweepName = "LINEUP_LONGEST_SWEEP_SECONDS";
    public const string OpenJobsName = "LINEUP_OPEN_JOBS_PER_CALLER";
    public const string KeepResultsName = "LINEUP_KEEP_RESULTS_DAYS";
    public const string KeepUploadsName = "LINEUP_KEEP_UPLOADS_DAYS";
    public const string KeepHistoryName = "LINEUP_KEEP_HISTORY_DAYS";
    public const string WebhookAddressesName = "LINEUP_WEBHOOK_ADDRESSES";
    public const string WebhookSecretName = "LINEUP_WEBHOOK_SECRET";
    public const string EventQueueName = "LINEUP_EVENT_QUEUE";

    private const int MostDays = 36_500;

    /// <summary>Set for a local run. Azure has no keys, and names the account instead.</summary>
    public string? ConnectionString { get; private init; }

    public string? StorageAccount { get; private init; }

    public bool HasTelemetry { get; private init; }

    /// <summary>Whether metrics go to an OpenTelemetry collector. Its exporter reads the address itself.</summary>
    public bool HasCollector { get; private init; }

    /// <summary>The most bytes that the host lets a request have.</summary>
    public long LargestBody { get; private init; }

    /// <summary>How many activities the app can run at once, which is how wide work spreads unless the user says.</summary>
    public int Partitions { get; private init; }

    /// <summary>How long a job may go without a heartbeat before the watchdog asks why.</summary>
    public TimeSpan Stall { get; private init; }

    /// <summary>The time between the heartbeats of a job that is being worked on.</summary>
    public TimeSpan Heartbeat => Stall / 8;

    /// <summary>Longer than a heartbeat or an upload's event usually takes.</summary>
    public TimeSpan Grace => Stall / 4;

    /// <summary>Who signs callers in. Without it, the host asks them for the function key.</summary>
    public SignInSettings? SignIn { get; private init; }

    public TimeSpan LongestSolve { get; private init; }

    public TimeSpan? LongestSweep { get; private init; }

    public int? OpenJobsPerCaller { get; private init; }

    public TimeSpan? KeepResults { get; private init; }

    public TimeSpan? KeepUploads { get; private init; }

    public TimeSpan? KeepHistory { get; private init; }

    public WebhookPolicy Webhooks { get; private init; } = WebhookPolicy.None;

    /// <summary>The queue of the app's storage account that is told of every job's end.</summary>
    public string? EventQueue { get; private init; }

    private string? ClientId { get; init; }

    /// <exception cref="InvalidOperationException">A setting is missing or out of range.</exception>
    public static Settings Read(IConfiguration configuration)
    {
        var settings = new Settings
        {
            ConnectionString = Value("AzureWebJobsStorage"),
            StorageAccount = Value(StorageAccountName),
            ClientId = Value(ClientIdName),
            HasTelemetry = Value(TelemetryName) is not null,
            HasCollector = Value(CollectorName) is not null,
            LargestBody = Math.Min(Number(LargestBodyName, 1, int.MaxValue) ?? long.MaxValue, PipelineLimits.UploadBytes),
            Partitions = Number(PartitionsName, 1, PipelineLimits.Partitions)
                ?? Math.Min(Environment.ProcessorCount, PipelineLimits.Partitions),
            Stall = Seconds(StallName, 4, TimeSpan.FromHours(1)) ?? TimeSpan.FromMinutes(2),
            SignIn = SignInSettings.From(Value(AuthorityName), Value(ApplicationName)),
            LongestSolve = Seconds(LongestSolveName, 1, PipelineLimits.LongestTimeLimit) ?? PipelineLimits.LongestTimeLimit,
            LongestSweep = Seconds(LongestSweepName, 1, TimeSpan.FromDays(365)),
            OpenJobsPerCaller = Number(OpenJobsName, 1, 1000),
            KeepResults = Days(KeepResultsName),
            KeepUploads = Days(KeepUploadsName),
            KeepHistory = Days(KeepHistoryName),
            Webhooks = WebhookPolicy.From(Value(WebhookAddressesName), Value(WebhookSecretName)),
            EventQueue = Value(EventQueueName),
        };
        return settings.ConnectionString is not null || (settings.StorageAccount is not null && settings.ClientId is not null)
            ? settings
            : throw new InvalidOperationException(
                $"Set AzureWebJobsStorage to a connection string, or set {StorageAccountName} and {ClientIdName}.");

        string? Value(string name) => configuration[name.Replace("__", ":", StringComparison.Ordinal)]?.Trim() is { Length: > 0 } value
            ? value
            : null;

        int? Number(string name, int least, int most) =>
            Value(name) is not { } text ? null
            : int.TryParse(text, out int number) && number >= least && number <= most ? number
            : throw new InvalidOperationException($"{name} must be a whole number from {least} to {most}.");

        TimeSpan? Seconds(string name, int least, TimeSpan most) =>
            Number(name, least, (int)most.TotalSeconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : null;

        TimeSpan? Days(string name) =>
            Value(name) is not { } text ? null
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double days) && days is > 0 and <= MostDays
                ? TimeSpan.FromDays(days)
            : throw new InvalidOperationException($"{name} must be a number of days above 0 and up to {MostDays}, such as 30 or 0.5.");
    }

    /// <summary>An address that tokens and notices may travel to: https, or plain http that stays on this machine.</summary>
    public static Uri? SafeAddress(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? address)
            && address is { UserInfo: "" } and ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true })
            ? address
            : null;

    /// <summary>
    /// The app's own identity, if it has one. There is no chain of credentials to try, so a local run asks nobody for a token.
    /// </summary>
    public ManagedIdentityCredential? Identity() =>
        ClientId is null ? null : new ManagedIdentityCredential(ManagedIdentityId.FromUserAssignedClientId(ClientId));
}

/// <summary>An OpenID Connect provider, and the app's id there.</summary>
internal sealed record SignInSettings(Uri Authority, string ClientId)
{
    /// <exception cref="InvalidOperationException">Only one of the two is set, or the address is not safe.</exception>
    public static SignInSettings? From(string? authority, string? clientId) =>
        authority is null && clientId is null ? null
        : authority is not null && clientId is not null && Settings.SafeAddress(authority) is { } address ? new(address, clientId)
        : throw new InvalidOperationException(
            $"For sign-in, set both {Settings.AuthorityName}, to an https address, and {Settings.ApplicationName}.");
}
