using Lineup.Formats.Reports;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Problems;

/// <summary>All that the commands and the pipeline know of a problem: how its instances and plans map to tables and words.</summary>
internal abstract class ProblemFormat
{
    /// <summary>The value of the <c>problem</c> setting.</summary>
    public abstract string Name { get; }

    /// <summary>The question that the problem answers, in one line.</summary>
    public abstract string Question { get; }

    /// <summary>The file in <c>examples/</c> that shows it.</summary>
    public abstract string Example { get; }

    /// <summary>The instance's own settings and tables, without <see cref="Schema.Common"/> and <see cref="Schema.Options"/>.</summary>
    public abstract Schema InstanceSchema { get; }

    public abstract Schema PlanSchema { get; }

    /// <summary>What the sizes passed to <see cref="Generate"/> count, with their defaults.</summary>
    public abstract IReadOnlyList<(string Name, int Default)> Dimensions { get; }

    /// <summary>What the objective of this instance is, in words, such as "total cost".</summary>
    public virtual string ObjectiveName(Instance instance) => "total cost";

    /// <summary>Whether the objective is a distance, and not money.</summary>
    public virtual bool IsDistance(Instance instance) => false;

    /// <summary>An objective, or a difference of two, with its unit.</summary>
    public virtual string Figure(LoadedInstance input, double? objective) => input.Labels.Amount(objective);

    /// <summary>Rules for a template, to edit. Each has a penalty of 0, so that it only reports until the planner clears that.</summary>
    public virtual IReadOnlyList<Rule> SampleRules => [];

    public abstract Instance ReadInstance(DocumentReader reader);

    /// <summary>A feasible random instance, the same for the same seed and sizes. The caller adds the common settings.</summary>
    public abstract Document Generate(int seed, IReadOnlyList<int> dimensions);

    public abstract Document WritePlan(object plan);

    /// <summary>Further tables of a result, which follow from its plan and the instance's own rows.</summary>
    public virtual IEnumerable<Table> Consequences(LoadedInstance input, object plan) => [];

    public abstract object ReadPlan(DocumentReader reader);

    /// <summary>The decision in a plain sentence or two.</summary>
    public abstract string Decision(Instance instance, object plan);

    /// <summary>The plan's yes-or-no choices as short labels, by which plans of different scenarios are compared.</summary>
    public abstract IReadOnlyList<string> Choices(object plan);

    /// <summary>The choices, where the instance says which of their details matter.</summary>
    public virtual IReadOnlyList<string> Choices(Instance instance, object plan) => Choices(plan);

    /// <summary>The quantities that a plan commits money to, by which plans with the same choices can still differ.</summary>
    public virtual IEnumerable<Purchase> Purchases(object plan) => [];

    /// <summary>What a choice is about, whatever its details: a product, whichever period it is developed in.</summary>
    public virtual string SubjectOf(Instance instance, string choice) => choice;

    /// <summary>The way to put a planner's decisions to an instance that was read from these tables.</summary>
    public abstract Decisions Decisions(LoadedInstance input, Document source);

    /// <summary>The limits that a plan uses up.</summary>
    public virtual IEnumerable<BindingLimit> BindingLimits(Instance instance, object plan) => [];

    /// <summary>What a reader should know before acting on a plan, in plain sentences.</summary>
    public virtual IEnumerable<string> Caveats(Solved solved) => [];

    /// <summary>How sums of money are counted, where that is not as they are paid.</summary>
    public virtual string? MoneyBasis(Instance instance) => null;

    /// <summary>A kind of cost of the checker's breakdown, as a person calls it.</summary>
    public virtual string ItemName(Instance instance, string item) => item;

    /// <summary>A plan's table as a person should see it, without what would only mislead.</summary>
    public virtual Table ForPeople(Instance instance, Table table) => table;

    /// <summary>The charts of a result's report.</summary>
    public abstract IEnumerable<Picture> Pictures(Solved solved);

    /// <summary>
    /// The best plans for each limit on the number of choices, up to <paramref name="most"/> or the instance's own limit.
    /// </summary>
    /// <exception cref="InvalidInputException">The problem has no frontier.</exception>
    public virtual FrontierResult Frontier(LoadedInstance input, int? most, SolveOptions options, CancellationToken cancellation) =>
        throw new InvalidInputException(
            $"A frontier is for unification and location, and this is a {Name} instance. To vary one of its settings, use lineup sweep.");
}

/// <summary>How many of something a plan builds in a period.</summary>
internal sealed record Purchase(string Subject, string Period, double Quantity);

/// <summary>The typed side of a <see cref="ProblemFormat"/>.</summary>
internal abstract class ProblemFormat<TInstance, TPlan> : ProblemFormat
    where TInstance : Instance<TPlan>
    where TPlan : class
{
    public sealed override Document WritePlan(object plan) => Write((TPlan)plan);

    public sealed override string Decision(Instance instance, object plan) => Describe((TInstance)instance, (TPlan)plan);

    public sealed override IReadOnlyList<string> Choices(object plan) => [.. ListChoices((TPlan)plan)];

    public sealed override IEnumerable<Picture> Pictures(Solved solved) =>
        solved.Result.UntypedPlan is TPlan plan
            ? Draw((TInstance)solved.Input.Display.Instance, (TPlan)solved.Input.Display.Of(plan), solved) : [];

    protected abstract IEnumerable<Picture> Draw(TInstance instance, TPlan plan, Solved solved);

    protected abstract Document Write(TPlan plan);

    protected abstract string Describe(TInstance instance, TPlan plan);

    protected abstract IEnumerable<string> ListChoices(TPlan plan);
}
