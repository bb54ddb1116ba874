namespace Lineup.Rules;

/// <summary>Something that a rule can add up, such as the sites that are open or the quantities that are assigned.</summary>
/// <param name="name">Its name in rules.</param>
/// <param name="rows">Every row that it has in the instance, whatever the plan.</param>
internal sealed class Measure<TFact>(string name, Func<IEnumerable<TFact>> rows)
{
    public string Name => name;

    /// <summary>Whether each row's amount is 1 or 0, and so is never rounded.</summary>
    public bool IsYesOrNo { get; init; }

    /// <summary>The columns of the row itself.</summary>
    public IReadOnlyList<Column<TFact>> Own { get; init; } = [];

    /// <summary>The tables whose rows it refers to.</summary>
    public IReadOnlyList<Source<TFact>> Refers { get; init; } = [];

    /// <summary>Every name that <see cref="Find"/> knows.</summary>
    public IEnumerable<string> Names => Own.Select(column => column.Name).Concat(Refers.SelectMany(source => source.Columns
        .Where(column => column == source.Id || !Own.Contains(column))
        .Select(column => column == source.Id ? source.Noun : $"{source.Noun}.{column.Name}")));

    /// <summary>
    /// The columns that a name can mean: the row's own, an id, one with its table's name before it, or any that is referred to.
    /// </summary>
    public Column<TFact>[] Find(string written)
    {
        string key = RuleText.Key(written);
        IEnumerable<Column<TFact>> all = Own.Concat(Refers.SelectMany(source => source.Columns)).Distinct();
        IEnumerable<Column<TFact>>[] ways =
        [
            written.Contains('.', StringComparison.Ordinal) ? all.Where(IsQualified) : [],
            Own.Where(IsBare),
            Refers.Where(source => RuleText.Key(source.Noun) == key).Select(source => source.Id).OfType<Column<TFact>>(),
            all.Where(IsBare),
            all.Where(IsQualified),
        ];
        return ways.Select(way => way.DistinctBy(column => column.Source).ToArray()).FirstOrDefault(found => found.Length > 0, []);

        bool IsBare(Column<TFact> column) => RuleText.Key(column.Name) == key;

        bool IsQualified(Column<TFact> column) => column.Source is { } source
            && (RuleText.Key(source.Noun + column.Name) == key || RuleText.Key(source.Table + column.Name) == key);
    }

    /// <summary>
    /// Rows that show all the values that some columns can take together. Where each belongs to a table that is referred to, those are
    /// all combinations of the tables' rows, whether or not anything joins them.
    /// </summary>
    public IEnumerable<TFact> RowsOver(IEnumerable<Column<TFact>> columns)
    {
        Source<TFact>?[] sources = [.. columns.Select(column => column.Source).Distinct()];
        return Array.Exists(sources, source => source?.Select is null) ? rows() : sources.OfType<Source<TFact>>().Aggregate(
            (IEnumerable<TFact>)[default!],
            (facts, source) => facts.SelectMany(fact => Enumerable.Range(0, source.Count).Select(row => source.Select!(fact, row))));
    }
}
