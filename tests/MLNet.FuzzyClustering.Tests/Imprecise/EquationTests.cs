using CsCheck;

namespace MLNet.FuzzyClustering.Tests.Imprecise;

/// <summary>Fuzzy EM against the paper's equations, and against the mixture that it extends.</summary>
public sealed class EquationTests
{
    private static readonly double[][] Centers = [[0, 0, 1], [3, 1, -1], [-1, 4, 0], [4, 5, 2], [-3, -3, 0]];

    private static readonly PlainFuzzyEM Start =
        new([0.3, 0.25, 0.2, 0.15, 0.1], Centers.Map((value, j) => value + (0.3 * j)), Centers.Map((_, _) => 2));

    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData(CovarianceType.Diagonal, false)]
    [InlineData(CovarianceType.Diagonal, true)]
    [InlineData(CovarianceType.Spherical, false)]
    [InlineData(CovarianceType.Spherical, true)]
    public void EveryKindOfValueTakesThePapersSteps(CovarianceType type, bool hasPrior)
    {
        var (rows, weights) = Draw(new(1), rowsEach: 70);
        (double M, double[] L)? prior = hasPrior ? (4, [2, 5, 30]) : null;
        var plain = Start;
        for (int step = 0; step < 3; step++)
            plain = plain.Step(rows, weights, type == CovarianceType.Spherical, prior);

        var options = Start.AsStart(Trapezoids.Options(5), iterations: 3);
        (options.CovarianceType, options.ExampleWeightColumnName, options.ExpectedValueColumnName) = (type, "Weight", "Expected");
        (options.PriorDegreesOfFreedom, options.PriorScales) = (prior?.M, prior?.L);
        var stage = Train.Catalog.FuzzyEM(options).Fit(rows.AsKnots(weights));

        var model = stage.Model;
        Expect.Close([plain.Proportions], [model.Proportions], 1e-8);
        Expect.Close(plain.Means, model.Centers, 1e-8);
        Expect.Close(plain.Variances, model.Variances, 1e-8);

        var scored = stage.Transform(rows.AsKnots());
        var (memberships, expectedValues, logLikelihood) = (scored.Memberships(), scored.Vectors("Expected"), 0.0);
        var (moments, posteriors) = (new PlainMoments[15], new double[5]);
        foreach (var (i, row) in rows.Index())
        {
            double own = plain.Expect(row, moments, posteriors);
            logLikelihood += weights[i] * own;
            Assert.Equal(own, model.GetLogLikelihood(row), 1e-6);
            Expect.Close([posteriors], [memberships[i]], 1e-6);
            Expect.Close(
                [row.Select((_, j) => posteriors.Select((u, c) => u * moments[(3 * c) + j].Mean).Sum())], [expectedValues[i]], 1e-5);
        }

        double logPrior = prior is var (m, scales)
            ? plain.Variances.Sum(own => own.Select((v, j) => (-(m + 3 + 1) * Math.Log(v)) - (scales[j] / v)).Sum()) / 2
            : 0;
        int parameters = 4 + 15 + (type == CovarianceType.Spherical ? 5 : 15);
        Expect.Relative(logLikelihood, model.LogLikelihood, 1e-9);
        Expect.Relative(-(logLikelihood + logPrior), model.Summary.Objective, 1e-9);
        Expect.Relative((parameters * Math.Log(weights.Sum())) - (2 * logLikelihood), model.Bic, 1e-9);
    }

    [Theory]
    [InlineData(CovarianceType.Diagonal, false)]
    [InlineData(CovarianceType.Diagonal, true)]
    [InlineData(CovarianceType.Spherical, false)]
    [InlineData(CovarianceType.Spherical, true)]
    public void PreciseValuesGiveTheGaussianMixture(CovarianceType type, bool searches)
    {
        double[][] rows = DataSets.Iris.Rows;
        T Set<T>(T options) where T : MixtureOptions
        {
            (options.CovarianceType, options.NumberOfClusters, options.OptimizationTolerance) = (type, 3, 1e-6);
            return searches ? options : Train.Steps(options, [rows[0], rows[50], rows[100]], 5);
        }

        var knots = rows.Blur(Trapezoid.Precise).AsKnots();
        var expected = Train.Catalog.GaussianMixture(Set(new GaussianMixtureTrainer.Options())).Fit(rows.AsDoubles());
        var actual = Train.Catalog.FuzzyEM(Set(Trapezoids.Options(3))).Fit(knots);

        Expect.Close(expected.Model.Centers, actual.Model.Centers, 1e-4);
        Expect.Close(expected.Model.Covariances.SelectMany(matrix => matrix), actual.Model.Covariances.SelectMany(matrix => matrix), 1e-4);
        Expect.Close(expected.Transform(rows.AsDoubles()).Memberships(), actual.Transform(knots).Memberships(), 1e-4);
        Expect.Close(
            expected.Transform(rows.AsDoubles()).Vectors("Score").Map((score, _) => Math.Log(1 + score)),
            actual.Transform(knots).Vectors("Score").Map((score, _) => Math.Log(1 + score)), 1e-3);
        Assert.Equal(expected.Model.Bic, actual.Model.Bic, 1e-3);
        Assert.Equal(expected.Model.GetLogDensity(rows[7]), actual.Model.GetLogDensity(rows[7]), 1e-4);
    }

    /// <summary>The pass is in doubles, so only the least ridge, 1e-10 of each variance, stands between it and the theorem.</summary>
    [Fact]
    public void TheLogPosteriorNeverFalls() => Seeded.Check(Gen.Select(Gen.Int, Gen.Int[1, 6], Gen.Bool, Gen.Bool), drawn =>
    {
        var (seed, clusters, isSpherical, hasPrior) = drawn;
        var (rows, weights) = Draw(new(seed), rowsEach: 40);

        var history = Train.Catalog.FuzzyEM(Trapezoids.Options(clusters, options =>
        {
            options.CovarianceType = isSpherical ? CovarianceType.Spherical : CovarianceType.Diagonal;
            (options.ExampleWeightColumnName, options.PriorScales, options.Regularization) = ("Weight", hasPrior ? [3] : null, 0);
            (options.MaximumNumberOfIterations, options.OptimizationTolerance, options.NumberOfRestarts) = (150, 0, 1);
        })).Fit(rows.AsKnots(weights)).Model.Summary.ObjectiveHistory;

        Assert.Equal(150, history.Count);
        Assert.All(history.Zip(history.Skip(1)), step => Assert.InRange(step.Second - step.First, double.MinValue, 1e-9 * history[0]));
    });

    /// <summary>R's mclust takes D + 2 degrees of freedom, and the data's variance over C^(2/D).</summary>
    [Fact]
    public void EitherOptionOfThePriorFillsInTheOther()
    {
        double[][] rows = DataSets.Iris.Rows;
        FuzzyEMModel Fit(double? degrees, double[]? scales) => Train.Catalog
            .FuzzyEM(new FuzzyEMTrainer.Options { NumberOfClusters = 4, PriorDegreesOfFreedom = degrees, PriorScales = scales })
            .Fit(rows.AsDoubles()).Model;
        var variances = rows[0].Select((_, j) => rows.Average(row => row[j] * row[j]) - Math.Pow(rows.Average(row => row[j]), 2));

        var (none, byDegrees, byScale) = (Fit(null, null), Fit(9, null), Fit(null, [0.5]));

        Assert.Equal((null, null), (none.PriorDegreesOfFreedom, none.PriorScales));
        Assert.Equal((9, 6), (byDegrees.PriorDegreesOfFreedom, byScale.PriorDegreesOfFreedom));
        Expect.Close([variances.Select(variance => variance / 2)], [byDegrees.PriorScales!], 1e-5);
        Assert.Equal([0.5, 0.5, 0.5, 0.5], byScale.PriorScales!);
    }

    /// <summary>The weights are exact as floats. A row of which nothing is known would be skipped, so there is none.</summary>
    private static (Trapezoid[][] Rows, double[] Weights) Draw(Random random, int rowsEach)
    {
        Trapezoid[][] rows = [.. DataSets.Around(Centers, Centers.Select(_ => rowsEach), random).Rows.Blur(random.AnyKind)
            .Where(row => row.Any(value => value != Trapezoid.Missing))];
        return (rows, [.. rows.Select(_ => random.Next(2, 9) / 4.0)]);
    }
}
