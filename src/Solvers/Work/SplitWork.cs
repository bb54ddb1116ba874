namespace Lineup.Work;

/// <summary>
/// A solve as rounds of split, run and merge over state that can be saved. Threads and Durable activities schedule the
/// same steps, so parts and their outputs are bytes.
/// </summary>
/// <remarks>
/// A scheduler calls <see cref="Split"/>, runs every part, and passes all outputs in order to <see cref="Merge"/>, until
/// the work is done or it chooses to stop; then it calls <see cref="Finish"/>. It may save and restore between any two
/// of those calls. <see cref="SolveRun"/> tags its bytes with their <see cref="Layout"/>.
/// </remarks>
internal abstract class SplitWork
{
    public abstract bool IsDone { get; }

    /// <summary>The best plan's objective, as of the last merge.</summary>
    public abstract double? Objective { get; }

    /// <summary>A valid bound, as of the last merge.</summary>
    public abstract double? Bound { get; }

    /// <summary>Deals the open work into at least one and at most <see cref="Schedule.Parts"/> parts.</summary>
    public abstract IReadOnlyList<byte[]> Split(Schedule schedule);

    /// <summary>
    /// Runs a part until it is finished or the slice is over; the output hands back what is left. It reads nothing that
    /// <see cref="Split"/> or <see cref="Merge"/> wrote, so any thread of any process may run it, and more than once.
    /// </summary>
    public abstract byte[] Run(byte[] part, Slice slice);

    public abstract void Merge(IReadOnlyList<byte[]> outputs);

    public abstract void Save(BinaryWriter writer);

    public abstract void Restore(BinaryReader reader);

    /// <summary>The best plan and the raw bound so far, whether or not the work is done. The work may go on afterwards.</summary>
    public abstract Outcome Finish();

    /// <summary>What a part that <see cref="Split"/> gave holds.</summary>
    public virtual PartKind KindOf(byte[] part) => PartKind.Whole;

    /// <summary>
    /// Tells of a checked plan's objective before the first round, so that the search need only look for better ones. The caller
    /// keeps the plan, so an outcome may then have a bound and no plan, but must not say that there is none.
    /// </summary>
    public virtual void StartFrom(double objective)
    {
    }

    /// <summary>Why there is no plan, once the work has proven that and its outcome has no messages. Any process may be asked.</summary>
    public virtual IReadOnlyList<string> WhyNoPlan(CancellationToken stop) => [];

    /// <summary>The best plan in the state of a solve that was saved in form 1, which had no <see cref="Checkpoint"/>.</summary>
    public virtual object? ReadFirstFormPlan(BinaryReader state) => null;
}
