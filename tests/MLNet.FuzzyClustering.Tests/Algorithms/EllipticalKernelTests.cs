using MathNet.Numerics.LinearAlgebra;

namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>The start, one iteration, the objective and the outputs of each elliptical trainer, against its plain formulas.</summary>
[Trait("Category", "Kernel")]
public sealed class EllipticalKernelTests
{
    private const double Tolerance = 3e-5;

    public static TheoryData<int, int, int> Shapes => Step.Shapes;

    [Theory]
    [MemberData(nameof(Shapes))]
    public void GustafsonKessel(int rows, int dimensions, int clusters)
    {
        const double M = 1.6;
        var step = Step.Create(rows, dimensions, clusters);
        double[] volumes = [.. Enumerable.Range(1, clusters).Select(c => 1.0 / c)];
        double[] D(double[] row, Cluster[] all) =>
            [.. all.Select((cluster, c) =>
                Math.Pow(volumes[c] * cluster.Covariance.Determinant(), 1.0 / dimensions) * cluster.Distance(row))];
        foreach (var (gamma, beta) in new[] { (0, 1e15), (0.3, 1e15), (0.1, 2) })
        {
            double ball = Math.Pow(Whole(step).Covariance.Determinant(), 1.0 / dimensions);
            Cluster Condition(Cluster cluster)
            {
                var evd = (((1 - gamma) * cluster.Covariance) + (gamma * ball * Matrix<double>.Build.DenseIdentity(dimensions)))
                    .Evd(Symmetricity.Symmetric);
                var values = evd.D.Diagonal().PointwiseMaximum(evd.D.Diagonal().Maximum() / beta);
                var diagonal = Matrix<double>.Build.DenseOfDiagonalVector(values);
                return cluster with { Covariance = evd.EigenVectors * diagonal * evd.EigenVectors.Transpose() };
            }

            var stage = Train.Catalog.GustafsonKessel(step.Once(new GustafsonKesselTrainer.Options
            {
                Fuzzifier = M,
                Volumes = volumes,
                Shrinkage = gamma,
                MaximumConditionNumber = beta,
                Regularization = 0,
            })).Fit(step.Data);

            Cluster[] start = [.. Cells(step, CovarianceType.Full).Select(Condition)];
            Cluster[] next = [.. Update(step, row => Plain.Fuzzy(D(row, start), M), M, CovarianceType.Full).Select(Condition)];
            Verify(step, stage, next, row => Plain.Fuzzy(D(row, next), M), row =>
                Plain.Fuzzy(D(row, next), M).Zip(D(row, next), (u, d) => Math.Pow(u, M) * d).Sum());
            Expect.Close(step.Each(row => D(row, next)), stage.Transform(step.Data).Vectors("Score"), 2e-3);
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void GathGeva(int rows, int dimensions, int clusters)
    {
        var step = Step.Create(rows, dimensions, clusters);
        static double[] D(double[] row, Cluster[] all) =>
            [.. all.Select(cluster =>
                Math.Sqrt(cluster.Covariance.Determinant()) / cluster.Proportion * Math.Exp(cluster.Distance(row) / 2))];
        foreach (double m in new[] { 2, 1.4, 3 })
        {
            var stage = Train.Catalog.GathGeva(step.Once(new GathGevaTrainer.Options { Fuzzifier = m, Regularization = 0 })).Fit(step.Data);

            var start = Cells(step, CovarianceType.Full);
            var next = Update(step, row => Plain.Fuzzy(D(row, start), m), m, CovarianceType.Full);
            Verify(
                step, stage, next, row => Plain.Fuzzy(D(row, next), m),
                row => Math.Log(Plain.Fuzzy(D(row, next), m).Zip(D(row, next), (u, d) => Math.Pow(u, m) * d).Sum()));
        }
    }

    /// <summary>Equations 6 to 10 of Ichihashi, Miyagishi and Honda (2001).</summary>
    [Theory]
    [MemberData(nameof(Shapes))]
    public void KLFuzzyCMeans(int rows, int dimensions, int clusters)
    {
        var step = Step.Create(rows, dimensions, clusters);
        foreach (var (lambda, type, volume, noise) in new (double, CovarianceType, double?, bool)[]
        {
            (3.5, CovarianceType.Full, null, false), (0.7, CovarianceType.Diagonal, null, false),
            (0, CovarianceType.Spherical, null, false),
            (2, CovarianceType.Full, 1.5, false), (2, CovarianceType.Full, null, true), (1.5, CovarianceType.Diagonal, -1, true),
        })
        {
            var whole = Whole(step, type);
            Cluster Fix(Cluster cluster, int c) => (c == clusters ? Math.Log((1.5 * whole.Covariance).Determinant()) : volume) is { } rho
                ? cluster with { Covariance = cluster.Covariance * Math.Exp((rho - cluster.LogDeterminant) / dimensions) }
                : cluster;
            double[] U(double[] row, Cluster[] all) => lambda == 0
                ? [.. all.Select(cluster => cluster == all.MinBy(other => other.Distance(row) + other.LogDeterminant) ? 1.0 : 0)]
                : all.Select(cluster => cluster.Proportion * Math.Exp(-(cluster.Distance(row) + cluster.LogDeterminant) / lambda))
                    .Normalized();

            var stage = Train.Catalog.KLFuzzyCMeans(step.Once(new KLFuzzyCMeansTrainer.Options
            {
                Lambda = lambda,
                CovarianceType = type,
                LogVolumes = volume is null ? null : [volume.Value],
                NoiseCluster = noise,
                Regularization = 0,
            })).Fit(step.Data);

            var start = Cells(step, type);
            if (noise)
                start = [.. start.Select(cell => cell with { Covariance = cell.Covariance * Math.Pow(16, -1.0 / dimensions) }), whole];
            start = [.. start.Select(Fix)];
            Cluster[] next = [.. Update(step, row => U(row, start), power: 1, type).Select(Fix)];
            Verify(step, stage, next[..clusters], row => U(row, next)[..clusters], row => U(row, next).Zip(next, (u, cluster) =>
                u == 0 ? 0 : u * (cluster.Distance(row) + cluster.LogDeterminant + (lambda * Math.Log(u / cluster.Proportion)))).Sum());
            if (!noise)
                continue;

            Expect.Close(
                [next[^1].Center, [next[^1].Proportion]], [stage.Model.NoiseCenter!, [stage.Model.NoiseProportion!.Value]], Tolerance);
            Expect.Close(next[^1].Covariance.ToRowArrays(), stage.Model.NoiseCovariance!, 3 * Tolerance);
            Assert.Equal(U(step.Rows[0], next)[^1], stage.Model.GetNoise(step.Rows[0]), Tolerance);
        }
    }

    /// <summary>Sums of x xᵀ in float would have no digit of the thin direction, which has 1e-8 of the variance of the long one.</summary>
    [Fact]
    public void AThinTiltedClusterKeepsTheDigitsOfItsWidth()
    {
        var random = new Random(1);
        double[][] rows = [.. Enumerable.Range(0, 500).Select(_ => (Along: 1e4 * random.NextGaussian(), Across: random.NextGaussian()))
            .Select(double[] (point) => [point.Along + point.Across, point.Along - point.Across])];
        var exact = Whole(new(rows, [.. rows.Select(_ => 1.0)], []));

        var model = Train.Catalog.GaussianMixture(new() { NumberOfClusters = 1, Regularization = 0 }).Fit(rows.AsDoubles()).Model;

        // The least ridge, 1e-10 of each variance, adds 0.5% to the thin one.
        Assert.Equal(exact.LogDeterminant + 0.005, Math.Log(model.Covariances[0].ToMatrix().Determinant()), 0.002);
        Assert.Empty(model.Summary.Warnings);
    }

    private static Matrix<double> Shape(Matrix<double> scatter, CovarianceType type) => type switch
    {
        CovarianceType.Full => scatter,
        CovarianceType.Diagonal => Matrix<double>.Build.DenseOfDiagonalVector(scatter.Diagonal()),
        _ => Matrix<double>.Build.DenseIdentity(scatter.RowCount) * scatter.Diagonal().Average(),
    };

    private static Cluster Whole(Step step, CovarianceType type = CovarianceType.Full) => Update(step, _ => [1], power: 1, type)[0];

    /// <summary>
    /// The start that the manual describes: each center's nearest rows, and D more (or 1) with the scatter of all the cells.
    /// </summary>
    private static Cluster[] Cells(Step step, CovarianceType type)
    {
        double[][] nearest = step.Each(row =>
            [.. step.Start.Select(center => center == step.Start.MinBy(other => DataSets.SquaredDistance(row, other)) ? 1.0 : 0)]);
        var cells = Plain.Weigh(nearest, step.Weights, u => u)
            .Select((weights, c) => (Rows: weights.Sum(), Scatter: Plain.Scatter(step.Rows, weights, step.Start[c]))).ToList();
        double total = step.Weights.Sum(), more = type == CovarianceType.Full ? step.Start[0].Length : 1;
        var pooled = cells.Select(cell => cell.Rows * cell.Scatter).Aggregate((a, b) => a + b) / total;
        return [.. cells.Select((cell, c) =>
            new Cluster(
                step.Start[c], Shape(((cell.Rows * cell.Scatter) + (more * pooled)) / (cell.Rows + more), type), cell.Rows / total))];
    }

    private static Cluster[] Update(Step step, Func<double[], double[]> memberships, double power, CovarianceType type)
    {
        double[][] weights = Plain.Weigh(step.Each(memberships), step.Weights, u => Math.Pow(u, power));
        return [.. weights.Select(column => Plain.Mean(step.Rows, column)).Select((mean, c) => new Cluster(
            mean, Shape(Plain.Scatter(step.Rows, weights[c], mean), type), weights[c].Sum() / weights.Sum(column => column.Sum())))];
    }

    private static void Verify(
        Step step, FuzzyClusteringTransformer stage, Cluster[] expected, Func<double[], double[]> memberships,
        Func<double[], double> objective)
    {
        var model = (EllipticalClusteringModel)stage.Model;
        Expect.Close(expected.Select(cluster => cluster.Center), model.Centers, Tolerance);
        Expect.Close(
            expected.SelectMany(cluster => cluster.Covariance.ToRowArrays()), model.Covariances.SelectMany(rows => rows), Tolerance);
        if (model is MixtureModel mixture)
            Expect.Close([expected.Select(cluster => cluster.Proportion)], [mixture.Proportions], Tolerance);
        Expect.Relative(step.Total(objective), model.Summary.Objective, Tolerance);
        Expect.Close(step.Each(memberships), stage.Transform(step.Data).Memberships(), Tolerance);
    }

    private sealed record Cluster(double[] Center, Matrix<double> Covariance, double Proportion)
    {
        public double LogDeterminant => Math.Log(Covariance.Determinant());

        public double Distance(double[] row) => Plain.Mahalanobis(row, Center, Covariance);
    }
}
