using System.Text.Json.Nodes;
using Lineup.LocalHost.Protocol;

namespace Lineup.LocalHost.Worker;

/// <summary>A function as the worker describes it.</summary>
internal sealed class WorkerFunction(FunctionMetadata metadata)
{
    public string Id => metadata.FunctionId;

    public string Name => metadata.Name;

    /// <summary>The bindings that the host must supply, the trigger among them.</summary>
    public IReadOnlyList<Binding> Inputs { get; } =
        [.. metadata.RawBindings.Select(raw => new Binding(JsonNode.Parse(raw)!)).Where(binding => binding["direction"] == "In")];

    public Binding Trigger => Inputs.Single(binding => binding.Type.EndsWith("Trigger", StringComparison.Ordinal));

    public bool IsHttp => Trigger.Type == "httpTrigger";
}

/// <summary>One binding of a function, in the form of <c>function.json</c>.</summary>
internal sealed class Binding(JsonNode json)
{
    public string Name => this["name"];

    public string Type => this["type"];

    /// <summary>The methods of an HTTP trigger. With none, it takes all.</summary>
    public IEnumerable<string> Methods => (json["methods"]?.AsArray() ?? []).Select(method => method!.ToString().ToUpperInvariant());

    public string this[string property] => json[property]?.ToString() ?? "";
}
