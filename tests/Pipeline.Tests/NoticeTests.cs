using System.Net;
using System.Net.Mime;
using System.Security.Cryptography;
using System.Text.Json;
using Azure.Storage.Queues.Models;
using CloudNative.CloudEvents;
using CloudNative.CloudEvents.SystemTextJson;
using Lineup.Functions.Notices;
using Lineup.Pipeline.Rig;
using Lineup.Tests;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

[Collection(nameof(CompanyPipeline))]
public class NoticeTests(CompanyPipeline pipeline)
{
    private Receiver Receiver => pipeline.Receiver;

    [Fact]
    public async Task The_end_of_a_job_reaches_its_webhook_and_the_queue_though_receivers_hang_and_fail_and_the_job_is_deleted()
    {
        using PipelineClient caller = await pipeline.UserAsync("nina", "Planner");
        await pipeline.Admin.Queue(CompanyPipeline.EventQueue).ClearMessagesAsync(Stop);
        Receiver.IsFailing = true;
        string hung = await caller.PostAsync($"/api/solves?notify={Receiver.Address}/hooks/hanging", Small);
        await Receiver.NoticeOfAsync(hung, isTaken: false);
        string job = await caller.PostAsync($"/api/solves?notify={Receiver.Address}/hooks/plans", Small);
        Receiver.Post failed = await Receiver.NoticeOfAsync(job, isTaken: false);
        double objective = (double)(await caller.GetAsync(job))["objective"]!;
        Assert.Equal(HttpStatusCode.NoContent, await caller.StatusOfAsync("DELETE", $"{job}/data"));
        Receiver.IsFailing = false;

        Receiver.Post post = await Receiver.NoticeOfAsync(job);

        byte[] signed = Text($"{post.Headers["webhook-id"]}.{post.Headers["webhook-timestamp"]}.{post.Body}");
        Assert.Equal($"v1,{Convert.ToBase64String(HMACSHA256.HashData(Receiver.Secret, signed))}", post.Headers["webhook-signature"]);
        Assert.Equal(failed.Headers["webhook-id"], post.Headers["webhook-id"]);
        CloudEvent ending = new JsonEventFormatter()
            .DecodeStructuredModeMessage(Text(post.Body), new ContentType(post.Headers["content-type"]), null);
        Assert.Equal(("lineup.solve.completed", PipelineClient.IdOf(job)), (ending.Type, ending.Subject));
        Near.Equal(objective, ((JsonElement)ending.Data!).GetProperty("objective").GetDouble());
        await Wait.UntilAsync<PeekedMessage[]>(
            async () => await pipeline.Admin.Queue(CompanyPipeline.EventQueue).PeekMessagesAsync(32, Stop),
            messages => messages.Any(message => $"{message.Body}" == post.Body));

        string[] measured = ["lineup.jobs.ended", "lineup.notices.attempts", "lineup.watchdog.runs", "lineup.jobs.stalled"];
        await Wait.UntilAsync(
            () => Task.FromResult(Receiver.Posts.LastOrDefault(sent => sent.Path == "/v1/metrics")?.Body ?? ""),
            metrics => measured.All(name => metrics.Contains(name, StringComparison.Ordinal)));
        Assert.Equal(HttpStatusCode.BadRequest, await caller.StatusOfAsync("POST", $"/api/solves?notify={Receiver.Address}/other", Small));
    }

    [Theory]
    [InlineData("https://erp.example/hooks", true)]
    [InlineData("https://ERP.example:443/hooks/plans?token=1", true)]
    [InlineData("http://erp.example/hooks", false)]
    [InlineData("https://erp.example:8443/hooks", false)]
    [InlineData("https://erp.example/hooks-of-others", false)]
    [InlineData("https://erp.example/hooks/../admin", false)]
    [InlineData("https://erp.example/hooks/..%2Fadmin", false)]
    [InlineData("https://erp.example.other.example/hooks", false)]
    [InlineData("https://erp.example@other.example/hooks", false)]
    public void An_address_is_allowed_only_at_or_under_one_of_the_operator(string address, bool isAllowed) => Assert.Equal(
        isAllowed, WebhookPolicy.From("https://erp.example/hooks", Convert.ToBase64String(Receiver.Secret)).Allows(address));
}
