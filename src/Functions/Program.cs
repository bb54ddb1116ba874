using Azure.Monitor.OpenTelemetry.Exporter;
using Lineup.Functions;
using Lineup.Functions.Access;
using Lineup.Functions.Activities;
using Lineup.Functions.Http;
using Lineup.Functions.Jobs;
using Lineup.Functions.Notices;
using Lineup.Functions.Storage;
using Lineup.Functions.Supervision;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Azure.Functions.Worker.OpenTelemetry;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Metrics;

FunctionsApplicationBuilder builder = FunctionsApplication.CreateBuilder(args).ConfigureFunctionsWebApplication();
builder.UseWhen<ProblemMiddleware>(context => context.GetHttpContext() is not null);
builder.UseWhen<Gate>(context => context.GetHttpContext() is not null);
builder.Logging.AddFilter("Microsoft", LogLevel.Warning).AddFilter("Azure", LogLevel.Error);

var settings = Settings.Read(builder.Configuration);
var containers = new Containers(settings);
builder.Services
    .AddSingleton(settings)
    .AddSingleton(containers)
    .AddSingleton<JobStore>()
    .AddSingleton<JobFiles>()
    .AddSingleton<RoundStore>()
    .AddSingleton<OutcomeStore>()
    .AddSingleton<SweepFolder>()
    .AddSingleton<Intake>()
    .AddSingleton<Inputs>()
    .AddSingleton<Endings>()
    .AddSingleton<JobAnswers>()
    .AddSingleton<JobLists>()
    .AddSingleton<OpenJobs>()
    .AddSingleton<AttemptStore>()
    .AddSingleton<WatchdogLog>()
    .AddSingleton<Uploads>()
    .AddSingleton<Traffic>()
    .AddSingleton<ExpressLane>()
    .AddSingleton<Watch>()
    .AddSingleton<Steps>()
    .AddSingleton<SolveActivities>()
    .AddSingleton<SweepActivities>()
    .AddSingleton<Cancellations>()
    .AddSingleton<LostUploads>()
    .AddSingleton<FileAnswers>()
    .AddSingleton<Allowances>()
    .AddSingleton<Deletions>()
    .AddSingleton<AwaitedEvents>()
    .AddSingleton<Courier>()
    .AddSingleton<Outbox>()
    .AddSingleton<Metrics>()
    .AddSingleton<HealthCheck>()

    // The host's limit holds, and this server's own is lower.
    .Configure<KestrelServerOptions>(kestrel => kestrel.Limits.MaxRequestBodySize = null);

if (settings.SignIn is { } signIn)
{
    builder.Services.AddSignIn(signIn, containers);
}

if (settings.HasCollector)
{
    builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics.AddMeter(Metrics.MeterName).AddOtlpExporter());
}

if (settings.HasTelemetry)
{
    builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics.AddMeter(Metrics.MeterName));
    builder.Services.AddOpenTelemetry().UseFunctionsWorkerDefaults().UseAzureMonitorExporter(exporter =>
    {
        exporter.Credential = settings.Identity();

        // The exporter keeps five traces a second, and by default drops the log lines of the others.
        exporter.EnableTraceBasedLogsSampler = false;
    });
}

// On Azure the deployment makes the containers.
if (settings.ConnectionString is not null)
{
    await containers.CreateAsync();
}

await builder.Build().RunAsync();
