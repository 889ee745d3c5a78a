namespace MLNet.FuzzyClustering.Tests.Imprecise;

/// <summary>What default options find behind imprecise values.</summary>
public sealed class RecoveryTests
{
    // With 6,000 precise rows a unit variance has a standard error of 0.018. Coarse or censored rows can double it, and this is three such.
    private const double VarianceError = 0.11;

    private static readonly double[][] Centers = [[0.3, 0], [6.4, 7]];

    private static readonly double[][] Precise = DataSets.Around(Centers, [9000, 6000], new(1)).Rows;

    /// <summary>Rounding to a step of 2 adds 2² / 12 to the variance of the midpoints (Sheppard's correction).</summary>
    [Fact]
    public void RoundedValuesGiveTheTrueVarianceWhereTheirMidpointsDoNot()
    {
        var rows = Precise.Blur(value => Trapezoids.Rounded(value, 2));
        double[][] midpoints = [.. rows.Select(row => row.Select(value => value.CoreLower + 1).ToArray())];

        var model = Fit(rows, 2).Model;

        IsTheTruth(model);
        Assert.All(NaiveVariances(midpoints).SelectMany(own => own), variance => Assert.Equal(4 / 3.0, variance, VarianceError));
    }

    /// <summary>Half of a Gaussian piled on its mean leaves a variance of 1/2 − 1/2π.</summary>
    [Fact]
    public void CensoredValuesGiveTheTrueVarianceWhereTheirLimitsDoNot()
    {
        var rows = Precise.Blur(value => value < 0 ? Trapezoid.AtMost(0) : value > 7 ? Trapezoid.AtLeast(7) : Trapezoid.Precise(value));

        var model = Fit(rows, 2).Model;

        IsTheTruth(model);
        Assert.All(NaiveVariances(Precise.Map((value, _) => Math.Clamp(value, 0, 7))), own => Assert.Equal(0.34, own[1], VarianceError));
    }

    [Fact]
    public void RowsWithMissingValuesAreUsed()
    {
        var random = new Random(2);

        var model = Fit(Precise.Blur(value => random.NextDouble() < 0.4 ? Trapezoid.Missing : Trapezoid.Precise(value)), 2).Model;

        IsTheTruth(model, warnings: 1);
        Expect.Mentions(model.Summary.Warnings[0], "Skipped", "only NaN");
        Expect.Relative(0.16 * Precise.Length, model.Summary.SkippedRows, 0.1);
    }

    [Fact]
    public void AHugeLimitIsAsGoodAsNone()
    {
        Trapezoid[][] Censor(double top) => Precise.Blur(value => value > 6 ? Trapezoid.Interval(6, top) : Trapezoid.Precise(value));
        var open = Fit(Censor(double.PositiveInfinity), 2).Model;

        Assert.All(new[] { 1e9, float.MaxValue, double.MaxValue }, top =>
        {
            var closed = Fit(Censor(top), 2).Model;
            Expect.Close(open.Centers, closed.Centers, 1e-3);
            Assert.Equal(open.LogLikelihood, closed.LogLikelihood, 1e-3);
        });
    }

    [Theory]
    [InlineData(12, 4)]
    [InlineData(25, 8)]
    [Trait("Duration", "Long")]
    public void ManyBlobsOfEveryKindOfValueEachGetTheirCluster(int count, int features)
    {
        var blobs = DataSets.Blobs(count, features, rowsEach: 60, seed: count);
        var random = new Random(3);

        var stage = Fit(blobs.Rows.Blur(random.AnyKind), count);

        int[] labels = stage.Transform(blobs.Rows.Blur(Trapezoid.Precise).AsKnots()).Labels();
        Assert.True(Agreement.EachClassHasItsOwnCluster(blobs.Classes, labels));
    }

    [Fact]
    public void FeaturesInVeryDifferentUnitsNeedNoNormalizing()
    {
        double[] units = [1e-5, 1, 1e5], shifts = [0, 1e9, -3e7];
        var random = new Random(4);
        var rows = DataSets.Around([[0, 0, 0], [7, 0, 0], [0, 7, 0]], [300, 200, 100], random).Rows
            .Blur(value => random.Fuzzify(value, 0.5, 1));
        var scaled = rows.MapKnots((knot, j) => (knot * units[j]) + shifts[j]);

        var (before, after) = (Fit(rows, 3), Fit(scaled, 3));

        Expect.Close(before.Transform(rows.AsKnots()).Memberships(), after.Transform(scaled.AsKnots()).Memberships(), 1e-3);
        Expect.Close(before.Model.Variances, after.Model.Variances.Map((variance, j) => variance / (units[j] * units[j])), 1e-3);
        Assert.Equal(before.Model.LogLikelihood, after.Model.LogLikelihood, 1e-3);
    }

    /// <summary>Two bins give one share for a mean and a variance, so they place the mean no closer than in its bin.</summary>
    [Fact]
    public void TwoAdjacentBinsSetTheirFeaturesScaleWhateverTheUnitsOfAnother()
    {
        double[][] precise = DataSets.Around([[0, 0], [4, 2]], [300, 200], new(7)).Rows;
        FuzzyEMModel FitIn(double unit) => Fit(
            [.. precise.Select(Trapezoid[] (row) =>
                [row[0] < 2 ? Trapezoid.Interval(-3, 2) : Trapezoid.Interval(2, 7), Trapezoid.Precise(row[1] * unit)])], 2).Model;
        var plain = FitIn(1);

        Assert.All([1e-3, 1e3, 1e6], unit =>
        {
            var model = FitIn(unit);
            Assert.Equal(plain.LogLikelihood, model.LogLikelihood + (precise.Length * Math.Log(unit)), 1e-2);
            Expect.Close([plain.Centers.Select(center => center[1])], [model.Centers.Select(center => center[1] / unit)], 1e-2);
            Assert.InRange(model.Centers[0][0], -3, 2);
            Assert.InRange(model.Centers[1][0], 2, 7);
        });
    }

    /// <summary>Milliseconds since 1970, which a double holds to 2e-4.</summary>
    [Fact]
    public void AFarOriginDoesNotKeepTrainingFromConverging()
    {
        const double Origin = 1.7e12;

        var model = Fit(Precise.Blur(value => Trapezoids.Rounded(value + Origin, 1)), 2).Model;

        Assert.True(model.Summary.Converged);
        Expect.Close(Centers, model.Centers.Map((mean, _) => mean - Origin), VarianceError / 2);
    }

    /// <summary>
    /// Half or more of the values are censored, and merging two clusters costs tens to hundreds in ln L. Draw 2 merges them if stand-ins
    /// lie on the limit, and draws 37 and 38 if a cluster is charged for a small variance in a feature that is wholly censored.
    /// </summary>
    [Theory]
    [InlineData(6, 6, 0, 1)]
    [InlineData(6, 6, 0, 2)]
    [InlineData(5, 8, 1, 37)]
    [InlineData(5, 8, 1, 38)]
    public void UnderADetectionLimitTheSearchDoesAsWellAsAStartAtTheTrueCenters(int count, int features, double limit, int seed)
    {
        var random = new Random(seed);
        double[][] centers = [.. Enumerable.Range(0, count).Select(_ => DataSets.Point(features, () => 3 * random.NextGaussian()))];
        var rows = DataSets.Around(centers, centers.Select(_ => 600 / count), random).Rows
            .Blur(value => value < limit ? Trapezoid.AtMost(limit) : Trapezoid.Precise(value));
        var truth = new PlainFuzzyEM([.. centers.Select(_ => 1.0)], centers, centers.Map((_, _) => 1));

        var found = Fit(rows, count, options => options.MaximumNumberOfIterations = 300).Model;

        var guided = Train.Catalog.FuzzyEM(truth.AsStart(Trapezoids.Options(count), 300)).Fit(rows.AsKnots()).Model;
        Assert.InRange(guided.LogLikelihood - found.LogLikelihood, double.MinValue, 5);
    }

    [Fact]
    public void AFeatureKnownOnlyAsAboveOrBelowOneLimitIsWarnedOf()
    {
        Trapezoid[][] rows = [.. Precise.Where((_, i) => i % 30 == 0).Select(Trapezoid[] (row) =>
            [Trapezoid.Precise(row[0]), row[1] < 0.5 ? Trapezoid.AtMost(0.5) : Trapezoid.AtLeast(0.5)])];

        var model = Fit(rows, 2).Model;

        Assert.Contains(model.Summary.Warnings, warning => warning.StartsWith("Of feature 1", StringComparison.Ordinal));
        Expect.Close([[0.6, 0.4]], [model.Proportions], 0.01);
    }

    /// <summary>The intervals of a cluster all hold its center, so the likelihood is highest where its variance is 0.</summary>
    [Fact]
    public void AVarianceThatTheRowsDoNotDetermineIsWarnedOfAndAPriorHoldsItUp()
    {
        var rows = DataSets.Around([[0, 0], [30, 30]], [200, 150], new(6)).Rows.Blur(value => Trapezoid.Interval(value - 4, value + 4));

        var (collapsed, held) = (Fit(rows, 2).Model, Fit(rows, 2, options => options.PriorScales = [7]).Model);

        // The prior alone would give 7 / (4 + 2 + 1), and the rows can only lower that.
        Expect.Mentions(collapsed.Summary.Warnings[0], "clusters 1, 2", "features 0, 1", "PriorScales");
        Assert.True(held.Summary.Converged);
        Assert.All(
            held.Variances.SelectMany(own => own), variance => Assert.InRange(variance, collapsed.Variances.Max(own => own.Max()), 1));
    }

    [Fact]
    public void AClusterThatLiesWhollyBelowALimitIsFoundAndWarnedOf()
    {
        var blobs = DataSets.Around([[0, -9], [8, 5]], [300, 200], new(5));
        Trapezoid[][] rows = [.. blobs.Rows.Select(Trapezoid[] (row) =>
            [Trapezoid.Precise(row[0]), row[1] < 0 ? Trapezoid.AtMost(0) : Trapezoid.Precise(row[1])])];

        var stage = Fit(rows, 2);

        Assert.Equal(blobs.Classes.Select(c => c + 1), stage.Transform(rows.AsKnots()).Labels());
        Expect.Mentions(stage.Model.Summary.Warnings[0], "cluster 1", "feature 1", "beyond one limit");
        Assert.InRange(stage.Model.Centers[0][1], double.MinValue, 0);
    }

    [Fact]
    public void RowsThatDifferOnlyInTheirWidthsStillGiveAModel()
    {
        Trapezoid[][] rows = [.. Enumerable.Range(1, 40).Select(Trapezoid[] (i) => [Trapezoid.Interval(-i, i), Trapezoid.AtMost(i)])];

        var stage = Fit(rows, 3);

        Expect.SumToOne(stage.Transform(rows.AsKnots()).Memberships());
        Assert.Equal(0, stage.Model.LogLikelihood, 0.1);
        Assert.NotEmpty(stage.Model.Summary.Warnings);
    }

    private static FuzzyClusteringTransformer<FuzzyEMModel> Fit(
        Trapezoid[][] rows, int clusters, Action<FuzzyEMTrainer.Options>? configure = null) =>
        Train.Catalog.FuzzyEM(Trapezoids.Options(clusters, configure)).Fit(rows.AsKnots());

    private static IEnumerable<double[]> NaiveVariances(double[][] rows) => Train.Catalog
        .GaussianMixture(Train.Steps(new GaussianMixtureTrainer.Options { CovarianceType = CovarianceType.Diagonal }, Centers, 20))
        .Fit(rows.AsDoubles()).Model.Covariances.Select(double[] (matrix) => [matrix[0][0], matrix[1][1]]);

    private static void IsTheTruth(FuzzyEMModel model, int warnings = 0)
    {
        Expect.Close(Centers, model.Centers, VarianceError / 2);
        Expect.Close(Centers.Map((_, _) => 1), model.Variances, VarianceError);
        Expect.Close([[0.6, 0.4]], [model.Proportions], 0.01);
        Assert.Equal((true, warnings), (model.Summary.Converged, model.Summary.Warnings.Count));
    }
}
