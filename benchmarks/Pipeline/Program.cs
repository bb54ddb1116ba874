using System.CommandLine;
using Lineup.PipelineBenchmark;

var size = new Option<int>("--search-size")
{
    Description = "The sizes and demands of the long search. Raise it if one host takes under a minute.",
    DefaultValueFactory = _ => 134,
};
var command = new RootCommand("Measures the pipeline on the local host, and prints a Markdown table.") { size };
command.SetAction(async (parsed, _) =>
{
    Console.WriteLine("| what | measured | aim |");
    Console.WriteLine("|---|---|---|");
    await foreach ((string what, string measured, string aim) in Measurements.TakeAsync(parsed.GetValue(size)))
    {
        Console.WriteLine($"| {what} | {measured} | {aim} |");
    }
});
return await command.Parse(args).InvokeAsync();
