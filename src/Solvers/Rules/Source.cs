namespace Lineup.Rules;

/// <summary>A table of the instance, as rules see it.</summary>
/// <param name="table">Its name, such as <c>sites</c>.</param>
/// <param name="noun">The name of one row, such as <c>site</c>, which stands before its columns.</param>
/// <param name="count">How many rows it has.</param>
/// <param name="rowOf">The row that a fact refers to, or -1.</param>
internal sealed class Source<TFact>(string table, string noun, int count, Func<TFact, int> rowOf)
{
    private readonly List<Column<TFact>> columns = [];

    public string Table => table;

    public string Noun => noun;

    public int Count => count;

    /// <summary>Points a fact at a row. A table of pairs has none, since its rows exist only with what they join.</summary>
    public Func<TFact, int, TFact>? Select { get; init; }

    public Column<TFact>? Id { get; private set; }

    public IReadOnlyList<Column<TFact>> Columns => columns;

    public Source<TFact> WithId(Func<int, string?> id, bool isOrdered = false)
    {
        columns.Add(Id = Make("id", row => id(row)) with { HoldsNames = true, IsOrdered = isOrdered });
        return this;
    }

    public Source<TFact> With(string name, Func<int, Value> value)
    {
        columns.Add(Make(name, value));
        return this;
    }

    /// <summary>Adds the planner's own columns.</summary>
    public Source<TFact> WithOwn(Func<int, IReadOnlyDictionary<string, object>?> attributes)
    {
        IEnumerable<string> names = Enumerable.Range(0, count).SelectMany(row => attributes(row)?.Keys ?? []).Distinct();
        foreach (IGrouping<string, string> spellings in names.GroupBy(RuleText.Key))
        {
            Column<TFact> column = Make(spellings.First(), row =>
                Value.Of(spellings.Select(name => attributes(row)?.GetValueOrDefault(name)).FirstOrDefault(value => value is not null)));
            columns.Add(column with { IsOwn = true, HoldsNames = true });
        }

        return this;
    }

    /// <summary>The row that a fact refers to, for a message.</summary>
    public string Describe(TFact fact) => rowOf(fact) < 0 ? $"a pair with no row in {table}"
        : $"row {rowOf(fact) + 1} of {table}{(Id is null ? "" : $" ('{Id.Read(fact)}')")}";

    private Column<TFact> Make(string name, Func<int, Value> value)
    {
        var values = new Lazy<Value[]>(() => [.. Enumerable.Range(0, count).Select(value)]);
        return new(name, fact => rowOf(fact) is >= 0 and var row ? values.Value[row] : default) { Source = this, Values = values };
    }
}
