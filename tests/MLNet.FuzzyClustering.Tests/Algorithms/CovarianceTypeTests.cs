namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>Tied and proportional covariances, and the choice of a type by BIC.</summary>
public sealed class CovarianceTypeTests
{
    private static readonly IDataView Iris = DataSets.Iris.Rows.AsDoubles();

    /// <summary>The values are those of mclust's model EEE.</summary>
    [Fact]
    public void TiedCovariancesOnIrisAgreeWithMclust()
    {
        var stage = Train.Catalog.GaussianMixture(numberOfClusters: 3, covarianceType: CovarianceType.Tied).Fit(Iris);

        Assert.Equal(24, stage.Model.NumberOfParameters);
        Assert.InRange(stage.Model.LogLikelihood, -256.35474, -256.35474 + 0.01);
        Assert.Equal(0.94101, Agreement.AdjustedRand(DataSets.Iris.Classes, stage.Transform(Iris).Labels()), 1e-5);
        Assert.All(stage.Model.Covariances, covariance => Expect.Close(stage.Model.Covariances[0], covariance, 0));
    }

    /// <summary>The values are those of mclust's model VEE, which stops a little short of the optimum.</summary>
    [Fact]
    public void ProportionalCovariancesOnIrisAgreeWithMclust()
    {
        var model = Train.Catalog.GaussianMixture(numberOfClusters: 3, covarianceType: CovarianceType.Proportional).Fit(Iris).Model;

        Assert.Equal(26, model.NumberOfParameters);
        Assert.InRange(model.Bic, 605.398 - 0.02, 605.398);
        AssertProportional(model);
    }

    [Theory]
    [InlineData(CovarianceType.Spherical)]
    [InlineData(CovarianceType.Diagonal)]
    [InlineData(CovarianceType.Tied)]
    [InlineData(CovarianceType.Proportional)]
    [InlineData(CovarianceType.Full)]
    public void AutoChoosesTheTypeThatTheRowsWereDrawnFrom(CovarianceType type)
    {
        var data = Draw(type).AsDoubles();

        var mixture = Train.Catalog.GaussianMixture(numberOfClusters: 3, covarianceType: CovarianceType.Auto).Fit(data).Model;
        var regularized = Train.Catalog.KLFuzzyCMeans(numberOfClusters: 3, lambda: 1, covarianceType: CovarianceType.Auto).Fit(data).Model;

        Assert.Equal((type, type), (mixture.CovarianceType, regularized.CovarianceType));
        Expect.Relative(Train.Catalog.GaussianMixture(numberOfClusters: 3, covarianceType: type).Fit(data).Model.Bic, mixture.Bic, 1e-6);
    }

    [Fact]
    public void AutoTakesDataThatIsTooWideForFullCovariances()
    {
        var data = DataSets.WideBlobs(dimensions: 300, gap: 40, [400, 300], seed: 1).AsSingles();

        var model = Train.Catalog.GaussianMixture(numberOfClusters: 2, covarianceType: CovarianceType.Auto).Fit(data).Model;

        Assert.Equal(CovarianceType.Spherical, model.CovarianceType);
        Expect.Error<ArgumentException>(
            () => Train.Catalog.GaussianMixture(covarianceType: CovarianceType.Tied).Fit(data), "at most 256", "Diagonal");
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void ASweepByBicFindsTheCultivarsOfWine()
    {
        var data = DataSets.Wine.Standardized().AsSingles();

        var sweep = new MLContext(seed: 1).Clustering.SweepClusterCount(
            data, count => Train.Catalog.GaussianMixture(numberOfClusters: count, covarianceType: CovarianceType.Auto),
            new() { Criterion = ClusterCountCriterion.Bic });

        Assert.Equal(3, sweep.Best.NumberOfClusters);
        Assert.InRange(Agreement.AdjustedRand(DataSets.Wine.Classes, sweep.Best.Model.Transform(data).Labels()), 0.9, 1);
        Expect.Mentions(sweep.Reason, "could be chance");
    }

    [Fact]
    public void ASweepByBicKeepsASmallClusterThatIsPlain()
    {
        var data = DataSets.Around([[0, 0], [9, 0], [0, 12]], [200, 200, 10], new(1)).AsSingles();

        var sweep = new MLContext(seed: 1).Clustering.SweepClusterCount(
            data, count => Train.Catalog.GaussianMixture(numberOfClusters: count, covarianceType: CovarianceType.Auto),
            new() { Criterion = ClusterCountCriterion.Bic, MaximumNumberOfClusters = 4 });

        Assert.Equal(3, sweep.Best.NumberOfClusters);
    }

    [Fact]
    public void AClusterOfRepeatedRowsDoesNotDecideTheSharedShape()
    {
        double[][] rows = Draw(CovarianceType.Proportional), all = [.. rows, .. Enumerable.Repeat<double[]>([90, -90, 90], 5)];
        static double Correlation(GaussianMixtureModel model) =>
            model.Covariances[0][0][1] / Math.Sqrt(model.Covariances[0][0][0] * model.Covariances[0][1][1]);

        var model =
            Train.Catalog.GaussianMixture(numberOfClusters: 4, covarianceType: CovarianceType.Proportional).Fit(all.AsDoubles()).Model;

        // The rows are drawn with a correlation of 1/√2.
        Assert.Equal(Math.Sqrt(0.5), Correlation(model), 0.05);
        Assert.Equal([4], Assert.Single(model.Summary.Diagnostics).Clusters);
    }

    /// <summary>A cluster of one far row has a scatter that rounding makes indefinite.</summary>
    [Fact]
    public void FarOutliersLeaveProportionalCovariancesFinite()
    {
        var random = new Random(1);
        foreach (int outliers in (int[])[2, 3, 10])
        {
            double[][] rows =
                [.. Draw(CovarianceType.Spherical)[..300], .. DataSets.Uniform(outliers, 3, random.Next()).Map((value, _) => 3000 * value)];

            var stage =
                Train.Catalog.GaussianMixture(numberOfClusters: 5, covarianceType: CovarianceType.Proportional).Fit(rows.AsSingles());

            Expect.SumToOne(stage.Transform(rows.AsSingles()).Memberships());
        }
    }

    [Fact]
    public void FixedVolumesAndANoiseClusterKeepTheShapeShared()
    {
        var data = Draw(CovarianceType.Proportional).AsDoubles();
        var options = new KLFuzzyCMeansTrainer.Options
        {
            NumberOfClusters = 3,
            CovarianceType = CovarianceType.Proportional,
            InitialCenters = [[0, 0, 0], [20, 0, 0], [40, 0, 0]],
            LogVolumes = [0, 3, 6],
            NoiseCluster = true,
        };

        var model = Train.Catalog.KLFuzzyCMeans(options).Fit(data).Model;

        AssertProportional(model);
        Expect.Close([[1, Math.E, Math.E * Math.E]], [model.Covariances.Select(each => each[0][0] / model.Covariances[0][0][0])], 1e-6);
        options.CovarianceType = CovarianceType.Tied;
        Expect.Error<ArgumentException>(() => Train.Catalog.KLFuzzyCMeans(options), "LogVolumes", "Proportional");
    }

    private static void AssertProportional(EllipticalClusteringModel model)
    {
        static double[][] Shape(IReadOnlyList<IReadOnlyList<double>> covariance) => covariance.Map((value, _) => value / covariance[0][0]);
        Assert.All(model.Covariances, covariance => Expect.Close(Shape(model.Covariances[0]), Shape(covariance), 1e-9));
    }

    /// <summary>Draws three clusters of 400 rows, 20 apart, whose covariances have the given type and no simpler one.</summary>
    private static double[][] Draw(CovarianceType type)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, 1200).Select(i =>
        {
            int c = i % 3;
            double[] row = DataSets.Point(3, random.NextGaussian);
            if (type == CovarianceType.Diagonal)
                row[c] *= 2;
            else if (type != CovarianceType.Spherical)
                row[1] += (type == CovarianceType.Full ? c - 1 : 1) * row[0];
            row = Array.ConvertAll(row, value => type == CovarianceType.Tied ? value : value * (1 + (c / 2.0)));
            row[0] += 20 * c;
            return row;
        })];
    }
}
