using Lineup.Linear.Cuts;
using Lineup.Linear.Simplex;
using Lineup.Tests.Tree;
using Lineup.Tree;

namespace Lineup.Tests.Cuts;

/// <summary>Cuts on small programs whose whole points can all be listed.</summary>
public sealed class GeneralCutTests
{
    private const int Columns = 8;

    [Theory]
    [InlineData("zero-half")]
    [InlineData("Gomory")]
    [InlineData("rounding")]
    public void ACutIsBrokenByItsSolutionAndByNoWholePoint(string kind)
    {
        int found = 0;
        Seeded.Each(150, random =>
        {
            var program = new Packing(random, kind == "zero-half");
            var lp = new NodeLp(program, 1);
            for (int round = 0; round < 4 && lp.Solve(1e9, 0, CancellationToken.None) == LpEnd.Optimal; round++)
            {
                List<Cut> cuts = kind switch
                {
                    "zero-half" => new ZeroHalfCuts(lp).Separate(9),
                    "Gomory" => new GomoryCuts(lp).Separate(9, CancellationToken.None),
                    _ => new RoundingCuts(lp).Separate(9, CancellationToken.None),
                };
                found += cuts.Count;
                foreach (Cut cut in cuts)
                {
                    Assert.True(Activity(cut.Terms, lp.Values) < cut.Least - 1e-6);
                    Assert.All(program.Points, point => Assert.True(Activity(cut.Terms, point) >= cut.Least - 1e-12));
                }

                // Cuts from below the root must hold for all of it too.
                cuts.ForEach(lp.Add);
                lp.Narrow([new(random.Next(Columns), 0, 0)]);
            }
        });

        Assert.InRange(found, 100, int.MaxValue);
    }

    private static double Activity(Entry[] terms, double[] point) => terms.Sum(term => term.Value * point[term.Index]);

    private sealed class Packing : Formulation
    {
        public Packing(Seeded random, bool wholeRows)
        {
            IEnumerable<double[]> points = [[]];
            for (int column = 0; column < Columns; column++)
            {
                int high = random.Next(1, 3);
                Choices.Add(Program.AddColumn(0, high, -random.Next(2, 9), isWhole: true));
                points = points.SelectMany(point => Enumerable.Range(0, high + 1).Select(value => (double[])[.. point, value]));
            }

            for (int row = 0; row < 9; row++)
            {
                Entry[] terms = [.. Enumerable.Range(0, Columns).Where(_ => random.Chance(0.35))
                    .Select(column => new Entry(column, wholeRows || random.Chance(0.5) ? random.Next(1, 3) : random.Between(-1, 3)))];
                int most = random.Next(1, 4);
                Program.AddRow(double.NegativeInfinity, most, terms);
                points = points.Where(point => Activity(terms, point) <= most);
            }

            Points = [.. points];
        }

        public double[][] Points { get; }

        public override void Separate(ReadOnlySpan<double> values, List<Cut> cuts)
        {
        }

        public override void Offer(ReadOnlySpan<double> values, Incumbent best, CancellationToken stop) =>
            throw new NotSupportedException();
    }
}
