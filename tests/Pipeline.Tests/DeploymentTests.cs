using System.Globalization;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Lineup.Functions;
using Lineup.Functions.Storage;
using Lineup.Tests;
using Microsoft.Extensions.Configuration;

namespace Lineup.Pipeline.Tests;

/// <summary>Holds the Bicep and <c>host.json</c> against the code.</summary>
public partial class DeploymentTests
{
    private static readonly string Main = Template("main");
    private static readonly string Storage = Template("storage");
    private static readonly string Events = Template("events");
    private static readonly string[] TemplateSettings = [.. SettingNames().Matches(Main).Select(match => match.Groups[1].Value)];

    [Fact]
    public void Every_setting_that_the_code_or_a_binding_reads_is_set()
    {
        string[] inCode = [.. typeof(Settings).GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(field => (string)field.GetRawConstantValue()!)];
        string[] inBindings = [.. BuiltApp.Triggers("timerTrigger").Select(timer => ((string)timer.Binding["schedule"]!).Trim('%'))];

        Assert.NotEmpty(inBindings);
        Assert.Subset(TemplateSettings.ToHashSet(), inCode.Concat(inBindings).ToHashSet());
        Assert.Subset(inCode.ToHashSet(), TemplateSettings.Where(name => name.StartsWith("LINEUP", StringComparison.Ordinal)).ToHashSet());
    }

    [Fact]
    public void With_those_settings_alone_the_app_addresses_its_account_and_has_no_key()
    {
        IConfiguration configuration = new ConfigurationBuilder()
            .AddInMemoryCollection(TemplateSettings.Select(name => KeyValuePair.Create(
                name.Replace("__", ":", StringComparison.Ordinal),
                (string?)(name is Settings.AuthorityName or Settings.ApplicationName or Settings.WebhookAddressesName ? "" : "12"))))
            .Build();

        var settings = Settings.Read(configuration);

        Assert.Equal(
            (null, "12", 12, true), (settings.ConnectionString, settings.StorageAccount, settings.Partitions, settings.HasTelemetry));
        Assert.Contains("allowSharedKeyAccess: false", Storage, StringComparison.Ordinal);
        Assert.Contains("allowBlobPublicAccess: false", Storage, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_container_is_made_and_nothing_expires()
    {
        Assert.Contains(
            $"var containerNames = [{string.Join(", ", Containers.Names.Append("packages").Select(name => $"'{name}'"))}]",
            Storage,
            StringComparison.Ordinal);
        Assert.DoesNotContain("enabled: true", Storage, StringComparison.Ordinal);
    }

    [Fact]
    public void Events_go_from_the_container_of_the_blob_trigger_to_its_function()
    {
        (string function, JsonNode binding) = Assert.Single(BuiltApp.Triggers("blobTrigger"));

        Assert.Equal("EventGrid", (string?)binding["source"]);
        Assert.Contains($"functionName=Host.Functions.{function}'", Events, StringComparison.Ordinal);
        Assert.Contains(
            $"'/blobServices/default/containers/{((string)binding["path"]!).Split('/')[0]}/'", Events, StringComparison.Ordinal);
    }

    [Fact]
    public void No_activity_lasts_until_the_function_timeout()
    {
        JsonNode host = JsonNode.Parse(File.ReadAllText(Repository.PathTo("host.json")))!;
        var timeout = TimeSpan.Parse((string)host["functionTimeout"]!, CultureInfo.InvariantCulture);

        Assert.InRange(PipelineLimits.LongestActivity, TimeSpan.Zero, timeout - TimeSpan.FromMinutes(5));
    }

    [Fact]
    public void The_queues_and_the_metrics_that_the_templates_name_are_the_apps()
    {
        string instruments = File.ReadAllText(Repository.PathTo("src/Functions/Supervision/Metrics.cs"));
        string[] watched = [.. MetricNames().Matches(Template("alerts")).Select(match => match.Value)];
        JsonNode host = JsonNode.Parse(File.ReadAllText(Repository.PathTo("host.json")))!;

        Assert.NotEmpty(watched);
        Assert.All(watched, name => Assert.Contains(name, instruments, StringComparison.Ordinal));
        Assert.All([Storage, Events], template => Assert.Contains($"'{Containers.UploadEventsName}'", template, StringComparison.Ordinal));
        Assert.Equal(Containers.ActivitiesName, $"{host["extensions"]!["durableTask"]!["hubName"]}-workitems", ignoreCase: true);
    }

    [Fact]
    public void The_route_that_takes_every_path_is_the_last_that_Azure_tries()
    {
        JsonNode last = BuiltApp.Triggers("httpTrigger").MaxBy(trigger => trigger.Function, StringComparer.OrdinalIgnoreCase).Binding;

        Assert.Equal("api/{*path}", (string?)last["route"]);
    }

    private static string Template(string name) => File.ReadAllText(Repository.PathTo($"infra/bicep/{name}.bicep"));

    [GeneratedRegex("\"lineup\\.[a-z.]+\"")]
    private static partial Regex MetricNames();

    [GeneratedRegex(@"name: '(\w+)',?\s+value:")]
    private static partial Regex SettingNames();
}
