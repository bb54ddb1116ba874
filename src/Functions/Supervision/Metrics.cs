using System.Diagnostics.Metrics;
using Lineup.Functions.Jobs;
using Lineup.Functions.Notices;

namespace Lineup.Functions.Supervision;

/// <summary>The app's OpenTelemetry instruments. The alert rules in <c>infra/bicep</c> name some of them.</summary>
internal sealed class Metrics
{
    public const string MeterName = "Lineup";
    private readonly Counter<long> accepted;
    private readonly Counter<long> throttled;
    private readonly Counter<long> ended;
    private readonly Histogram<double> duration;
    private readonly Counter<long> restarts;
    private readonly Counter<long> notices;
    private readonly Counter<long> watchdogRuns;
    private readonly Gauge<int> open;
    private readonly Gauge<int> stalled;
    private readonly Gauge<int> overdue;
    private readonly Gauge<int> recovered;

    public Metrics(IMeterFactory factory)
    {
        Meter meter = factory.Create(MeterName);
        accepted = meter.CreateCounter<long>("lineup.jobs.accepted");
        throttled = meter.CreateCounter<long>("lineup.jobs.throttled");
        ended = meter.CreateCounter<long>("lineup.jobs.ended");
        duration = meter.CreateHistogram<double>("lineup.jobs.duration", "s");
        restarts = meter.CreateCounter<long>("lineup.jobs.restarts");
        notices = meter.CreateCounter<long>("lineup.notices.attempts");
        watchdogRuns = meter.CreateCounter<long>("lineup.watchdog.runs");
        open = meter.CreateGauge<int>("lineup.jobs.open");
        stalled = meter.CreateGauge<int>("lineup.jobs.stalled");
        overdue = meter.CreateGauge<int>("lineup.notices.overdue");
        recovered = meter.CreateGauge<int>("lineup.uploads.recovered");
    }

    public void Accepted(Job job) => accepted.Add(1, KindOf(job));

    public void Throttled(Job job) => throttled.Add(1, KindOf(job));

    public void Restarted(Job job) => restarts.Add(1, KindOf(job));

    /// <summary>A job that failed for its input is counted as refused, so that an alert on failures means Lineup's own.</summary>
    public void Ended(Job job)
    {
        string outcome = job is { Status: null, Error.Status: < StatusCodes.Status500InternalServerError } ? "refused" : job.Outcome;
        ended.Add(1, KindOf(job), Tag("outcome", outcome));
        duration.Record((DateTimeOffset.UtcNow - job.Created).TotalSeconds, KindOf(job));
    }

    public void Attempted(Notice notice, bool isDelivered) => notices.Add(
        1, Tag("channel", notice.Address is null ? "queue" : "webhook"), Tag("outcome", isDelivered ? "delivered" : "failed"));

    public void WatchdogRan(Health health)
    {
        watchdogRuns.Add(1);
        open.Record(health.OpenJobs);
        stalled.Record(health.StalledJobs);
        overdue.Record(health.OverdueNotices);
        recovered.Record(health.RecoveredUploads);
    }

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);

    private static KeyValuePair<string, object?> KindOf(Job job) => Tag("kind", job.Kind.ToString().ToLowerInvariant());
}
