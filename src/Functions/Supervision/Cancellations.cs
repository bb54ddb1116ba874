using Lineup.Functions.Activities;
using Lineup.Functions.Jobs;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Supervision;

/// <summary>
/// Ends a cancelled job without its orchestration, which may be lost or far back in the queue. It calls the job's own
/// activities, which return at once with the best that is saved.
/// </summary>
internal sealed class Cancellations(JobStore jobs, SolveActivities solves, SweepActivities sweeps)
{
    /// <param name="job">A job that is called off.</param>
    /// <param name="scenarios">The ids of its scenarios that are unfinished solves.</param>
    public async Task EndAsync(Job job, IEnumerable<string> scenarios)
    {
        int restart = (await jobs.FindWholeAsync(job))?.Restarts ?? 0;
        foreach (string solve in job.Kind == JobKind.Solve ? [job.Id] : scenarios)
        {
            var start = new RoundEnd(new Round(solve, 0), []) { Restart = restart };
            if (await solves.Advance(start) is { } unfinished)
            {
                foreach (Part part in unfinished.Parts(restart))
                {
                    await solves.RunPart(part);
                }

                await solves.Advance(start);
            }
        }

        if (job.Kind == JobKind.Sweep)
        {
            await sweeps.Compare(new Execution(job.Id, restart).Name);
        }
    }
}
