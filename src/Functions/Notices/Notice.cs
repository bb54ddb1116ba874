using System.Text.Json;
using Lineup.Functions.Http;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Notices;

/// <summary>The news of a job's end, on its way to one receiver. It is whole, so it outlives the deletion of its job.</summary>
/// <param name="Id">The same in every delivery, by which a receiver knows a repeat.</param>
/// <param name="Job">The job's id.</param>
/// <param name="Event">A CloudEvent 1.0, as JSON.</param>
/// <param name="Address">The webhook, or <see langword="null"/> for the queue.</param>
internal sealed record Notice(string Id, string Job, string Event, string? Address)
{
    public const string MediaType = "application/cloudevents+json";

    /// <summary>The event holds figures and ids, and nothing of the plan: whoever wants that must be allowed to fetch it.</summary>
    public static Notice Of(Job job, string? address)
    {
        string id = $"{job.Id}-{job.Created.ToUnixTimeMilliseconds()}";
        string list = JobAnswers.PathOf(job.Kind);
        var ending = new
        {
            specversion = "1.0",
            id,
            source = list,
            subject = job.Id,
            type = $"lineup.{job.Kind.ToString().ToLowerInvariant()}.{job.Outcome}",
            time = job.Ended,
            datacontenttype = "application/json",
            data = new
            {
                job.Id,
                job.Kind,
                job.State,
                job.Status,
                job.StoppedBy,
                job.Objective,
                job.Bound,
                job.Gap,
                job.Owner,
                job.Team,
                job.Upload,
                job.Due,
                path = $"{list}/{job.Id}",
            },
        };
        return new Notice(id, job.Id, JsonSerializer.Serialize(ending, Blobs.Json), address);
    }
}
