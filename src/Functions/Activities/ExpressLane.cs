using Lineup.Functions.Jobs;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;
using Lineup.Work;

namespace Lineup.Functions.Activities;

/// <summary>
/// Keeps small solves out of the queue behind long ones. Durable Functions has one queue and no priorities, so an activity
/// that holds a slot tries each waiting small solve once, on a further thread. One that it finishes is published, and its
/// own activity later finds nothing to do. Any other keeps its place in the queue, untouched.
/// </summary>
internal sealed class ExpressLane(
    Traffic traffic, OpenJobs open, JobStore jobs, RoundStore rounds, Inputs inputs, Endings endings, ILogger<ExpressLane> logger)
{
    /// <summary>A guest shares the memory of its host's worker.</summary>
    private const long LargestInput = 1 << 20;

    /// <summary>A free slot would have taken the solve by now.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan Trial = TimeSpan.FromSeconds(3);
    private int isBusy;

    /// <summary>A solve that asks for a fan-out gets one.</summary>
    public static bool Admits(Job job, long inputBytes) =>
        job is { Kind: JobKind.Solve, Options: { Partitions: null or 1, Question: null } } && inputBytes <= LargestInput;

    /// <summary>Tries the waiting solves, oldest first, until the host's own work ends. A process has one guest at a time.</summary>
    public async Task ServeAsync(Task host)
    {
        if (Interlocked.Exchange(ref isBusy, 1) == 1)
        {
            return;
        }

        try
        {
            foreach (OpenJob waiting in traffic.Jobs.Where(job => DateTimeOffset.UtcNow - job.ExpressSince > Patience)
                .OrderBy(job => job.ExpressSince)
                .TakeWhile(_ => !host.IsCompleted))
            {
                await StorageFaults.IgnoreAsync(() => TryAsync(waiting));
            }
        }
        finally
        {
            Volatile.Write(ref isBusy, 0);
        }
    }

    private async Task TryAsync(OpenJob waiting)
    {
        if (await jobs.FindAsync(waiting.Id) is not { State: JobState.Queued, CancelRequested: false } job
            || !await open.ClaimAsync(waiting))
        {
            return;
        }

        try
        {
            await SolveAsync(job, await inputs.SolveAsync(job));
        }
        catch (Exception failure) when (!StorageFaults.Include(failure))
        {
            // Bad input is bad anywhere. Any other failure may come of sharing the worker, and the solve's own turn decides.
            if (failure is InvalidInputException)
            {
                await endings.FailAsync(job, failure);
            }
        }
    }

    private async Task SolveAsync(Job job, SolveInput input)
    {
        Job begun = job.Begun(input.Loaded);
        using var stop = new CancellationTokenSource(input.Options.TimeLimit < Trial ? input.Options.TimeLimit.Value : Trial);
        SolveRun run = await Watch.OnOwnThreadAsync(() =>
        {
            SolveRun tried = input.NewRun();
            new SoloRounds(tried, begun.SecondsSoFar).RunAlone(Trial, stop.Token);
            return tried;
        });

        // A method that cannot pause is done once it is stopped, though it has more to give.
        if (!run.Work.IsDone || stop.IsCancellationRequested)
        {
            return;
        }

        (Round last, bool isOwn) = await rounds.DealAsync(new Round(job.Id, 1) { IsLast = true, Activities = 1 }, run.Save(), []);
        if (isOwn)
        {
            await jobs.UpdateAsync(job.Id, current => (current with { Started = begun.Started }).Begun(input.Loaded));
            logger.Started(job.Id);
            await endings.CompleteAsync(begun, input, Endings.SolvedBy(begun, input, run, last), last);
        }
    }
}
