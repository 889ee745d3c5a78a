using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Algorithms.Bayesian;

namespace MLNet.FuzzyClustering.Tests.Algorithms;

public sealed class MembershipSolverTests
{
    private const double Floor = 1e-3;

    public static TheoryData<double, double> Models
    {
        get
        {
            TheoryData<double, double> models = [];
            foreach (double fuzzifier in new[] { -10, -2, -0.3, 0.3, 0.8, 1, 1.05, 1.2, 2, 2.7, 4, 10 })
            {
                foreach (double alpha in new[] { 0.1, 0.7, 0.95, 0.99, 1, 1.01, 1.3, 3, 50 })
                    models.Add(fuzzifier, alpha);
            }

            return models;
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void NoPointOfALatticeIsBetter(double fuzzifier, double alpha)
    {
        var random = new Random(1);
        double floor = alpha < 1 && fuzzifier > 0 ? Floor : 0;
        foreach (var (clusters, steps) in new[] { (2, 1000), (3, 60), (4, 20), (6, 8) })
        {
            // A negative power makes the cost infinite at the edge.
            var terms = Lattice(clusters, steps).Where(point => fuzzifier > 0 || !point.Contains(0))
                .Select(point => Array.ConvertAll(point, k => floor + ((1 - (clusters * floor)) * k / steps)))
                .Select(u => (
                    Powers: Array.ConvertAll(u, share => Math.Pow(share, fuzzifier)),
                    Logs: PlainBayesian.RowCost(new double[clusters], u, 1, alpha)))
                .ToList();
            for (int draw = 0; draw < 60; draw++)
            {
                double scale = Math.Pow(10, (6 * random.NextDouble()) - 3), spread = 4 * random.NextDouble();
                double[] distances = DataSets.Point(clusters, () => scale * Math.Pow(10, spread * (random.NextDouble() - 0.5)));
                double[] solved = new double[clusters];

                new MembershipSolver(fuzzifier, alpha, Floor).Solve(distances, variance: 1, solved);

                double best = terms.Min(point => TensorPrimitives.Dot<double>(point.Powers, distances) + point.Logs);
                double cost = PlainBayesian.RowCost(distances, solved, fuzzifier, alpha);
                Assert.Equal(1, solved.Sum(), 1e-12);
                Assert.All(solved, u => Assert.InRange(u, floor * (1 - 1e-12), 1));
                Assert.True(cost <= best + (1e-9 * Math.Abs(best)), $"{cost} > {best} for {string.Join(", ", distances)}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void ExtremeDistancesGiveMembershipsThatSumToOne(double fuzzifier, double alpha)
    {
        double[][] rows =
            [[0, 0, 0], [0, 1, 1], [1e-300, 2e-300, 1e-290], [1e300, 1e305, 1], [5], [.. Enumerable.Range(1, 200).Select(c => c / 9.0)]];
        foreach (var (distances, variance) in rows.SelectMany(row => new[] { (row, 0), (row, 1), (row, double.PositiveInfinity) }))
        {
            double[] solved = new double[distances.Length];

            new MembershipSolver(10 * fuzzifier, alpha, Floor).Solve(distances, variance, solved);

            Assert.Equal(1, solved.Sum(), 1e-9);
            Assert.All(solved, u => Assert.InRange(u, 0, 1));
        }
    }

    private static IEnumerable<int[]> Lattice(int clusters, int steps) => clusters == 1
        ? [[steps]]
        : Enumerable.Range(0, steps + 1).SelectMany(first => Lattice(clusters - 1, steps - first).Select(int[] (rest) => [first, .. rest]));
}
