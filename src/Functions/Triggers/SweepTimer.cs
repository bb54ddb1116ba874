using Azure.Storage.Blobs.Models;
using Lineup.Formats.Sweeps;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Triggers;

/// <summary>
/// Starts the definitions in <c>sweeps/</c> when they are due. A sweep's id is its definition and its due time, and the
/// schedule's mark is moved only after the start: so a crash or a second host neither loses a run nor doubles it.
/// </summary>
internal sealed class SweepTimer(Settings settings, SweepFolder folder, JobStore jobs, JobFiles files, Intake intake)
{
    /// <summary>After a long stop, older due times than the last few would only repeat the same answer.</summary>
    private const int MostMissed = 10;

    [Function(nameof(StartDueSweeps))]
    public async Task StartDueSweeps(
        [TimerTrigger($"%{Settings.SweepTimerName}%", UseMonitor = false)] TimerInfo timer, [DurableClient] DurableTaskClient client)
    {
        await Parallel.ForEachAsync(folder.JsonFiles(), async (blob, _) =>
        {
            try
            {
                if (await folder.ScheduleAsync(blob) is { } schedule)
                {
                    await FollowAsync(blob, schedule, client);
                }
            }
            catch (InvalidInputException bad)
            {
                // A definition that cannot be read has no due time. Each version of it is reported once, as a failed sweep.
                string id = JobIds.ForUpload(UploadOf(blob), blob.Properties.LastModified.GetValueOrDefault());
                await intake.RefuseAsync(JobOf(blob, id), bad);
                folder.Remember(blob, null);
            }
        });
    }

    private static Upload UploadOf(BlobItem blob) => new(blob.Name, blob.Properties.ETag.GetValueOrDefault().Bare());

    private static Job JobOf(BlobItem blob, string id) =>
        new(id, JobKind.Sweep) { Upload = UploadOf(blob), Team = JobOptions.TeamIn(blob.Metadata) };

    private static Job RunOf(BlobItem blob, DateTimeOffset due) => JobOf(blob, JobIds.ForDueTime(blob.Name, due)) with { Due = due };

    /// <summary>While a run is open, the first due time waits for it and later ones are skipped, unless runs may overlap.</summary>
    private async Task FollowAsync(BlobItem blob, SweepSchedule schedule, DurableTaskClient client)
    {
        ScheduleMark mark = await folder.MarkAsync(blob.Name);
        if (mark.Waiting is { } waiting && await MayStartAsync())
        {
            await StartAsync(blob, RunOf(blob, waiting), client);
            await folder.SetMarkAsync(blob.Name, mark = mark with { Started = waiting, Waiting = null });
        }

        DateTimeOffset modified = blob.Properties.LastModified.GetValueOrDefault();
        foreach (DateTimeOffset due in schedule.DueBetween(mark.Due > modified ? mark.Due : modified, DateTimeOffset.UtcNow, MostMissed))
        {
            if (mark.Waiting is not null)
            {
                await intake.RefuseAsync(RunOf(blob, due), new SkippedException());
            }
            else if (await MayStartAsync())
            {
                await StartAsync(blob, RunOf(blob, due), client);
                mark = mark with { Started = due };
            }
            else
            {
                mark = mark with { Waiting = due };
            }

            await folder.SetMarkAsync(blob.Name, mark = mark with { Due = due });
        }

        async Task<bool> MayStartAsync() => schedule.MayOverlap
            || mark.Started is not { } last
            || await jobs.FindAsync(JobIds.ForDueTime(blob.Name, last)) is not { IsFinished: false };
    }

    private async Task StartAsync(BlobItem blob, Job job, DurableTaskClient client)
    {
        byte[] definition = await folder.ReadAsync(blob)
            ?? throw new IOException($"The definition of {job.Id} changed while it was read. The next tick reads the new one.");
        try
        {
            job = job with { Options = JobOptions.FromMetadata(job.Kind, blob.Metadata).AllowedBy(settings) };
            await files.SaveInputAsync(job, definition, await folder.ReadBaseAsync(SweepReader.Read(definition), blob.Name, _ => true));
            await intake.SubmitAsync(job, definition.Length, client);
        }
        catch (InvalidInputException bad)
        {
            await intake.RefuseAsync(job, bad);
        }
    }
}
