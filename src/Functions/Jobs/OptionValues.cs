using System.Globalization;
using Lineup.Formats.Tables;

namespace Lineup.Functions.Jobs;

/// <summary>Named texts from a query or from metadata. A blank one is absent, except for a flag; a bad one is reported.</summary>
internal sealed class OptionValues
{
    private readonly Dictionary<string, string> values = [];
    private readonly FaultList faults;

    public OptionValues(IEnumerable<KeyValuePair<string, string>> given, IReadOnlyList<string> known, FaultList faults)
    {
        this.faults = faults;
        foreach ((string name, string value) in given)
        {
            if (known.FirstOrDefault(option => Names.Same(option, name)) is not { } option)
            {
                Refuse(name, $"There is no such option. {Names.Remedy(name, known)}");
            }
            else if (!values.TryAdd(option, value))
            {
                Refuse(option, "It is given twice. Keep one.");
            }
        }
    }

    public string? Text(string name) => values.GetValueOrDefault(name) is { } text && !string.IsNullOrWhiteSpace(text) ? text : null;

    public string? Text(string name, int longest)
    {
        if (Text(name)?.Length > longest)
        {
            Refuse(name, $"It is longer than {longest} characters.");
        }

        return Text(name);
    }

    public double? Number(string name) =>
        Text(name) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value
        : Refuse(name, $"'{text}' is not a number. Write one such as 0.5.");

    public int? WholeNumber(string name, int most) =>
        Text(name) is not { } text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= 1 && value <= most ? value
        : Refuse(name, $"'{text}' is not a whole number from 1 to {most}.");

    public bool? Flag(string name)
    {
        bool? flag = Text(name) is { } text ? CellValues.AsFlag(text) : null;
        if (flag is null && values.TryGetValue(name, out string? given))
        {
            Refuse(name, $"'{given}' is neither true nor false. Write {name}=true.");
        }

        return flag;
    }

    public T? OneOf<T>(string name)
        where T : struct, Enum
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        if (Enum.GetNames<T>().FirstOrDefault(known => Names.Same(known, text)) is { } found)
        {
            return Enum.Parse<T>(found);
        }

        Refuse(name, $"'{text}' is not one of: {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}.");
        return null;
    }

    private int? Refuse(string name, string message)
    {
        faults.Add("options", null, name, message);
        return null;
    }
}
