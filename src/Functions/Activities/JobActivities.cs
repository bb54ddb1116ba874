using Lineup.Functions.Jobs;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Activities;

/// <summary>What solves and sweeps have in common.</summary>
internal sealed class JobActivities(JobStore jobs, Endings endings)
{
    [Function(nameof(Abandon))]
    public async Task Abandon([ActivityTrigger] Abandoned abandoned) =>
        await endings.FailAsync(
            await jobs.GetAsync(abandoned.Id), new IOException($"A step kept failing with {abandoned.ErrorType}. Submit it again."));
}
