using Google.OrTools.LinearSolver;
using Lineup.Linear.Simplex;
using Lineup.Tests.Tree;

namespace Lineup.Tests.Simplex;

public sealed class DualSimplexTests
{
    [Theory]
    [InlineData(8, 200)]
    [InlineData(120, 12)]
    public void ItAgreesWithClpWhileRowsAreAddedAndBoxesChange(int mostRows, int seeds) => Seeded.Each(seeds, random =>
    {
        using Solver oracle = Solver.CreateSolver("CLP");
        var program = new LinearProgram();
        var variables = new List<Variable>();
        double[] inside = [.. Enumerable.Range(0, random.Next(2, 2 * mostRows)).Select(_ => random.Next(4))];
        foreach (double value in inside)
        {
            (double high, double cost) = (value + random.Next(3), random.Next(-4, 9));
            program.AddColumn(0, high, cost, isCore: random.Chance(0.6));
            variables.Add(oracle.MakeNumVar(0, high, ""));
            oracle.Objective().SetCoefficient(variables[^1], cost);
        }

        var simplex = new DualSimplex(program);
        for (int round = 0; round < 4; round++)
        {
            for (int rows = random.Next(1, mostRows / 2); rows > 0; rows--)
            {
                AddRow();
            }

            LpEnd end = simplex.Solve(double.PositiveInfinity, () => false);

            Solver.ResultStatus status = oracle.Solve();
            Assert.Contains(status, (Solver.ResultStatus[])[Solver.ResultStatus.OPTIMAL, Solver.ResultStatus.INFEASIBLE]);
            bool isFeasible = status == Solver.ResultStatus.OPTIMAL;
            Assert.Equal(isFeasible ? LpEnd.Optimal : LpEnd.Cutoff, end);
            Assert.Equal(isFeasible ? oracle.Objective().Value() : double.PositiveInfinity, simplex.Bound, 1e-6);
            Assert.True(!isFeasible || Math.Abs(simplex.Bound - simplex.Values.ToArray().Zip(program.Cost, (x, c) => x * c).Sum()) < 1e-6);
            int narrowed = random.Next(inside.Length);
            program.High[narrowed] = Math.Floor(program.High[narrowed] / 2);
            variables[narrowed].SetUb(program.High[narrowed]);
        }

        void AddRow()
        {
            Entry[] terms = [.. Enumerable.Range(0, inside.Length).Where(_ => random.Chance(5.0 / inside.Length))
                .Select(column => new Entry(column, random.Chance(0.7) ? random.Next(1, 4) : random.Next(-24, 25) / 8.0))];
            double activity = terms.Sum(term => term.Value * inside[term.Index]);
            (double low, double high) = (random.Chance(0.7) ? activity : double.NegativeInfinity, activity + random.Next(3));
            program.AddRow(low, high, terms);
            Constraint row = oracle.MakeConstraint(low, high);
            Array.ForEach(terms, term => row.SetCoefficient(variables[term.Index], term.Value));
        }
    });

    [Fact]
    public void ASolveThatIsStoppedStillHasAValidBound()
    {
        var random = new Random(5);
        var program = new LinearProgram();
        for (int column = 0; column < 400; column++)
        {
            program.AddColumn(0, 1, random.Next(1, 20));
        }

        for (int row = 0; row < 400; row++)
        {
            Entry[] terms = [.. Enumerable.Range(0, 5).Select(band => new Entry((80 * band) + random.Next(80), 1))];
            program.AddRow(1, double.PositiveInfinity, terms);
        }

        var simplex = new DualSimplex(program);

        Assert.Equal(LpEnd.Stopped, simplex.Solve(double.PositiveInfinity, () => true));
        double early = simplex.Bound;
        Assert.Equal(LpEnd.Optimal, simplex.Solve(double.PositiveInfinity, () => false));
        Assert.InRange(early, 1, simplex.Bound - 1);
    }
}
