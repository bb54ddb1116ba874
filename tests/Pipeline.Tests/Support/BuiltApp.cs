using System.Text.Json.Nodes;
using Lineup.LocalHost;

namespace Lineup.Pipeline.Tests;

/// <summary>The functions of the built app, as Azure would read them.</summary>
internal static class BuiltApp
{
    /// <summary>The name and the trigger's binding of each function with this type of trigger.</summary>
    public static IEnumerable<(string Function, JsonNode Binding)> Triggers(string type) =>
        from function in JsonNode.Parse(File.ReadAllText(Path.Combine(Checkout.Worker, "functions.metadata")))!.AsArray()
        from binding in function["bindings"]!.AsArray()
        where (string?)binding["type"] == type
        select ((string)function["name"]!, binding);
}
