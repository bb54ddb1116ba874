using Lineup.Cli.Flags;
using Lineup.Cli.Terminals;
using Lineup.Formats.Tables;

namespace Lineup.Cli.Pipeline;

/// <summary>Follows a pipeline's job to its end. Ctrl-C cancels it there.</summary>
internal static class Following
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    /// <summary>Waits for a job, and then prints and saves its result.</summary>
    /// <exception cref="InvalidInputException">The pipeline found faults in the input.</exception>
    /// <exception cref="PipelineException">The job failed, or the pipeline went away.</exception>
    public static RemoteJob Deliver(PipelineClient pipeline, string id, Outputs outputs, Terminal terminal)
    {
        terminal.Warn($"Submitted: {pipeline.AddressOf(id)}");
        RemoteJob job = Follow(pipeline, id, terminal);
        if (job.State == "failed")
        {
            throw job.Error?.ToException() ?? new PipelineException("The solve failed, and the pipeline does not say why. See its logs.");
        }

        outputs.Deliver(terminal, (stream, kind) => stream.Write(pipeline.Download(id, kind)), () =>
        {
            terminal.Print(job.Decision ?? "There is no plan.");
            if (job.Status is not null)
            {
                string figures = $" Objective {Figures.Amount(job.Objective)}, bound {Figures.Amount(job.Bound)}.";
                terminal.Print($"Status: {job.Status}.{(job.Objective is null ? "" : figures)}");
            }

            terminal.PrintList(job.Messages ?? []);
            terminal.Print($"Report: {pipeline.AddressOf(id)}/report");
        });
        return job;
    }

    private static RemoteJob Follow(PipelineClient pipeline, string id, Terminal terminal)
    {
        using var interrupt = new Interrupt();
        using var progress = new ProgressLine(terminal);
        bool isCancelled = false;
        for (TimeSpan pause = TimeSpan.FromMilliseconds(100); ; pause = pause < LongestPause ? pause * 1.25 : pause)
        {
            RemoteJob job = pipeline.Status(id);
            if (job.State is "completed" or "failed")
            {
                return job;
            }

            progress.Show(isCancelled ? "stopping" : job.State == "queued" ? "queued"
                : job.Scenarios is { } all ? $"{job.Solved} of {all} scenarios" : null);
            progress.Report(new SolveProgress(0, job.Objective, job.Bound));
            if (isCancelled)
            {
                Thread.Sleep(LongestPause / 8);
            }
            else if (interrupt.Token.WaitHandle.WaitOne(pause))
            {
                pipeline.Cancel(id);
                isCancelled = true;
            }
        }
    }
}
