using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Results;
using Lineup.Work;

var input = LoadedInstance.From(InstanceFiles.ReadPath(args[0]));
JsonResultWriter.Write(Console.OpenStandardOutput(), new Solved(input, ThreadScheduler.Solve(input.Instance, input.Options, null, default)));
