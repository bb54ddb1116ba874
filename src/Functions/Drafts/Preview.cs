using System.Text.Json;
using Lineup.Formats.Csv;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Sheets;
using Lineup.Formats.Tables;
using Lineup.Functions.Jobs;

namespace Lineup.Functions.Drafts;

/// <summary>
/// How a draft is read, also while it has faults: its raw tables with their columns, what its problem may be told, and the verdict.
/// Its members are public contract.
/// </summary>
/// <param name="Reading">The reading that was sent, with guesses for the raw tables that it did not place.</param>
/// <param name="Sources">The raw tables.</param>
internal sealed record Preview(Reading Reading, IReadOnlyList<Preview.RawTable> Sources)
{
    private const int RowsShown = 5;
    private const int MostGroups = 200;

    public string? Problem { get; init; }

    public IReadOnlyList<Offer> Settings { get; init; } = [];

    public IReadOnlyList<TableOffer> Tables { get; init; } = [];

    public Check? Check { get; init; }

    public Problem? Error { get; init; }

    /// <exception cref="InvalidInputException">A file cannot be opened at all.</exception>
    public static Preview Of(Draft draft, JobOptions options)
    {
        SentFile[] whole = WholeFiles(draft, options);
        Source[] sources = [.. draft.Files.Except(whole).SelectMany(Source.In)];
        string? problem = draft.Reading.Setting("problem");
        if (problem is null && whole is [])
        {
            return sources is []
                ? throw new InvalidInputException($"{draft.Name ?? "The file"} is empty. Save or copy it again.")
                : new Preview(draft.Reading, [.. sources.Select(source => Show(source, null, [], draft.Reading))]);
        }

        if (problem is null && sources is not [])
        {
            problem = LoadedInstance.FormatOf(new Draft(whole, new Reading()).Read(options.ForReading())).Name;
        }

        draft = problem is null ? draft : draft with { Reading = WithGuesses(draft.Reading, sources, ProblemFormats.Find(problem)) };
        Document? document = null;
        Check? check = null;
        Problem? error = null;
        try
        {
            document = draft.Read(options.ForReading());
            problem = LoadedInstance.FormatOf(document).Name;
            check = Check.Of(Inputs.Load(document), options);
        }
        catch (InvalidInputException bad) when (problem is not null)
        {
            error = Jobs.Problem.Of(bad);
        }

        ProblemFormat format = ProblemFormats.Find(problem);
        Schema schema = LoadedInstance.SchemaOf(format);
        return new Preview(draft.Reading, [.. sources.Select(source => Show(source, schema, draft.Reading))])
        {
            Problem = format.Name,
            Settings = [.. format.InstanceSchema.Settings.Concat(Schema.Common.Where(field => field.Name is "name" or "currency" or "unit"))
                .Select(field => Offer.Of(field) with { Value = string.Join(", ", document?.FindSetting(field.Name)?.Values ?? []) })],
            Tables = [.. schema.Tables.Select(table => new TableOffer(table.Name, [.. FieldsOf(table, draft.Reading).Select(Offer.Of)]))],
            Check = check,
            Error = error,
        };
    }

    /// <summary>
    /// The files that make an instance which names its problem: one file, or all the CSV files if one of them has the settings. The
    /// others are raw tables.
    /// </summary>
    private static SentFile[] WholeFiles(Draft draft, JobOptions options)
    {
        SentFile[] unplaced = [.. draft.Files.Where(file => !draft.Reading.Places(file.Name))];
        SentFile[] whole = options.Format is null ? Array.FindAll(unplaced, file => !IsRaw(file)) : unplaced;
        return Array.Exists(whole, file => CsvFolder.IsTable(file.Name ?? "")) ? unplaced : whole;
    }

    private static bool IsRaw(SentFile file)
    {
        try
        {
            return !IsLineupJson(file.Bytes) && !Source.In(file).Any(source => source.NamesAProblem);
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }

    /// <summary>An instance, a result or a sweep has lists of rows, which would pass for a table of JSON records.</summary>
    private static bool IsLineupJson(ReadOnlySpan<byte> bytes) =>
        bytes.TrimStart("\uFEFF \t\r\n"u8) is [(byte)'{' or (byte)'/', ..]
        && bytes.IndexOf("\"FeatureCollection\""u8) < 0;

    private static Field[] FieldsOf(TableSchema table, Reading reading) => table.ColumnsWith(
        table.ColumnsFrom is { } list && reading.Setting(list) is { } names
            ? new Setting(list, [.. names.Split(',', StringSplitOptions.TrimEntries).Select(name => (Cell)name)])
            : null);

    private static Reading WithGuesses(Reading reading, Source[] sources, ProblemFormat format)
    {
        Schema schema = format.InstanceSchema;
        Source[] unplaced = Array.FindAll(sources, source => !reading.Tables.ContainsKey(source.Name));
        Schema free = schema with { Tables = [.. schema.Tables.Where(table => !reading.Tables.ContainsValue(table.Name))] };
        reading = reading with
        {
            Settings = new(reading.Settings),
            Tables = new(reading.Tables.Concat(Source.GuessTables(unplaced, free))),
            Columns = new(reading.Columns),
        };
        foreach (Source source in sources)
        {
            // A table that has a column named is as the planner left it.
            if (schema.Tables.FirstOrDefault(table => table.Name == reading.Tables[source.Name]) is { } table
                && !reading.Columns.Keys.Any(column => column.StartsWith($"{table.Name}.", StringComparison.Ordinal)))
            {
                if (table.ColumnsFrom is { } list && source.GuessSides().ToList() is [_, ..] sides)
                {
                    reading.Settings.TryAdd(list, JsonSerializer.SerializeToElement(string.Join(", ", sides)));

                    // With no catalogue to give prices, a size is taken to cost its volume.
                    if (!reading.Tables.ContainsValue("sizes"))
                    {
                        reading.Settings.TryAdd("unitCost", JsonSerializer.SerializeToElement(string.Join(" * ", sides)));
                    }
                }

                foreach ((string column, string header) in source.GuessColumns(table.Name, FieldsOf(table, reading)))
                {
                    reading.Columns[$"{table.Name}.{column}"] = header;
                }
            }
        }

        return reading;
    }

    private static RawTable Show(Source source, Schema schema, Reading reading) =>
        schema.Tables.FirstOrDefault(table => table.Name == reading.Tables.GetValueOrDefault(source.Name)) is { } table
            ? Show(source, table.Name, FieldsOf(table, reading), reading)
            : Show(source, null, [], reading);

    private static RawTable Show(Source source, string? table, Field[] fields, Reading reading)
    {
        Dictionary<string, string> given = fields.Where(field => reading.Columns.ContainsKey($"{table}.{field.Name}"))
            .ToDictionary(field => field.Name, field => reading.Columns[$"{table}.{field.Name}"] ?? "");
        Header header = source.HeaderAs(table ?? "", fields, given);

        // A column that bears a field's name is read as that field, unless another column is.
        IEnumerable<Field> unmatched = fields.Except(header.Matches.Select(match => match.Field));
        SheetRow[] rows = [.. source.RowsUnder(header).Take(RowsShown)];
        return new RawTable(source.Name, table, [.. Enumerable.Range(0, header.Row.Cells.Length)
            .Where(column => !header.Row[column].IsBlank)
            .Select(column => new RawColumn(
                header.Row[column].ToString(),
                [.. header.Matches.Where(match => match.Source == column).Select(match => match.Field)
                    .DefaultIfEmpty(unmatched.FirstOrDefault(field => Names.Same(field.Name, header.Row[column].ToString())))
                    .OfType<Field>()
                    .Select(field => field.Name)],
                [.. rows.Select(row => row[column].ToString())]))])
        {
            Products = table == "stock" ? ProductsOf(source, header) : null,
        };
    }

    private static Dictionary<string, double>? ProductsOf(Source source, Header header)
    {
        HeaderMatch? product = header.Matches.FirstOrDefault(match => match.Field.Name == "product");
        HeaderMatch? quantity = header.Matches.FirstOrDefault(match => match.Field.Name == "quantity");
        return product is null ? null : source.Sheet.Rows.Where(row => row.Number > header.Row.Number && !product.In(row).IsBlank)
            .AggregateBy(
                row => product.In(row).ToString(), 0.0, (units, row) => units + (CellValues.AsNumber(quantity?.In(row) ?? default) ?? 1))
            .Take(MostGroups)
            .ToDictionary();
    }

    /// <summary>A file or a sheet, and the table that it is read as.</summary>
    internal sealed record RawTable(string Name, string? Table, IReadOnlyList<RawColumn> Columns)
    {
        /// <summary>For a register of vehicles, how many it has of each type.</summary>
        public IReadOnlyDictionary<string, double>? Products { get; init; }
    }

    /// <summary>A column, with the fields that it is read as and its first cells.</summary>
    internal sealed record RawColumn(string Header, IReadOnlyList<string> Fields, IReadOnlyList<string> Cells);

    internal sealed record TableOffer(string Name, IReadOnlyList<Offer> Columns);

    /// <summary>A setting or a column that the problem has.</summary>
    internal sealed record Offer(string Name, FieldKind Kind, string Description)
    {
        /// <summary>A setting's value, as it was read.</summary>
        public string? Value { get; init; }

        public static Offer Of(Field field) => new(field.Name, field.Kind, field.Description);
    }
}
