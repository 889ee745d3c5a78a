using static MLNet.FuzzyClustering.Tests.Support.Partitions;

namespace MLNet.FuzzyClustering.Tests.Evaluation;

public sealed class UndefinedIndexTests
{
    private static readonly string[] ByCovariance = ["FuzzyHypervolume", "LogFuzzyHypervolume", "PartitionDensity"];
    private static readonly string[] ByMemberships =
        ["PartitionCoefficient", "PartitionEntropy", "ModifiedPartitionCoefficient", "ChenLinkens", "CompensatedChenLinkens"];

    private static readonly double[][] Rows = DataSets.Uniform(100, 2, seed: 1);
    private static readonly double[][] Centers = [[0.2, 0.3], [0.8, 0.6]];

    [Fact]
    public void OneClusterHasNoSeparation()
    {
        var metrics = Clustering.EvaluateFuzzy(Train.AndScore(Rows.AsSingles(), new() { NumberOfClusters = 1 }));
        AssertUndefined(metrics, "two clusters", [.. ByMemberships[2..], "XieBeni", "Kwon", "ZahidSC", "Pbmf", "FuzzySilhouette"]);
        Assert.Equal((1, 0), (metrics.PartitionCoefficient, metrics.PartitionEntropy));
    }

    [Fact]
    public void CoincidentCentersAreNamed()
    {
        double[][] centers = [Centers[0], Centers[1], [0.8, 0.6 + 1e-7]];
        var metrics = Clustering.EvaluateFuzzy(Fuzzy(Around(Rows, centers, 2), Rows, centers: centers));
        AssertUndefined(metrics, "clusters 2 and 3 coincide", ["XieBeni", "Kwon"]);
    }

    [Fact]
    public void ACollapsedFitHasNoXieBeni()
    {
        var data = DataSets.Uniform(300, 40, seed: 2).AsSingles();
        var metrics = Clustering.EvaluateFuzzy(Train.AndScore(data, new() { NumberOfClusters = 3, Fuzzifier = 2 }));
        AssertUndefined(metrics, "coincide", ["XieBeni", "Kwon", "Pbmf"]);
    }

    [Theory]
    [InlineData(0, 0.1)]
    [InlineData(0, 0)]
    [InlineData(3, 7)]
    public void AConstantOrCollinearFeatureMakesTheCovarianceSingular(double slope, double intercept)
    {
        double[][] rows = [.. Rows.Select(row => (double[])[.. row, (slope * row[0]) + intercept])];
        var scored = Train.AndScore(rows.AsSingles(), new() { NumberOfClusters = 2 });
        AssertUndefined(Clustering.EvaluateFuzzy(scored), "singular", ByCovariance);
        AssertUndefined(Clustering.EvaluateFuzzy(Fuzzy(scored.Memberships(), rows)), "singular", ByCovariance);
    }

    [Fact]
    public void FeaturesInVeryDifferentUnitsAreNotSingular()
    {
        double[][] u = Around(Rows, Centers, 2);
        static double Scale(double value, int feature) => feature == 0 ? value * 1e9 : value / 1e9;
        var scaled = Clustering.EvaluateFuzzy(Fuzzy(u, Rows.Map(Scale), centers: Centers.Map(Scale)));
        Expect.Relative(PlainIndices.Validity(Rows, u, Centers, 2)["FuzzyHypervolume"], scaled.FuzzyHypervolume, 1e-9);
    }

    [Fact]
    public void AVolumeBeyondADoubleKeepsItsLogarithm()
    {
        double[][] rows = DataSets.Uniform(400, 40, seed: 3), u = OneHot([.. rows.Select((_, i) => i % 2)]);
        var tiny = Clustering.EvaluateFuzzy(Fuzzy(u, rows.Map((value, _) => value * 1e-10)));
        AssertUndefined(tiny, "LogFuzzyHypervolume", ["FuzzyHypervolume", "PartitionDensity"]);
        Assert.Equal(Clustering.EvaluateFuzzy(Fuzzy(u, rows)).LogFuzzyHypervolume + (40 * Math.Log(1e-10)), tiny.LogFuzzyHypervolume, 1e-8);
    }

    [Fact]
    public void WideDataHasNoCovariances()
    {
        var blobs = DataSets.WideBlobs(300, gap: 30, [20, 20], seed: 1);
        AssertUndefined(Clustering.EvaluateFuzzy(Fuzzy(OneHot(blobs.Classes), blobs.Rows)), "at most 256 features", ByCovariance);
    }

    [Fact]
    public void PossibilisticMembershipsLoseOnlyTheIndicesThatNeedASumOfOne()
    {
        double[][] u = [.. Rows.Select(row => Centers.Select(center => 1 / (1 + (20 * DataSets.SquaredDistance(row, center)))).ToArray())];
        var metrics = Clustering.EvaluateFuzzy(
            Fuzzy(u, Rows, labels: [.. Rows.Select(row => row[0] < 0.5 ? 1 : 2)], centers: Centers), "Label");
        AssertUndefined(metrics, "sum to 1", ByMemberships);
        Expect.Relative(PlainIndices.Validity(Rows, u, Centers, 2)["XieBeni"], metrics.XieBeni, 1e-10);
        Assert.Equal(["EarthMoversDistance"], metrics.LabelAgreement!.UndefinedReasons.Keys);
    }

    [Fact]
    public void WithoutFeaturesOnlyTheMembershipIndicesRemain()
    {
        var metrics = Clustering.EvaluateFuzzy(Fuzzy(Around(Rows, Centers, 2)));
        AssertUndefined(metrics, "FeatureColumnName", [.. Numbers(metrics).Keys.Except([.. ByMemberships, "Fuzzifier"])]);
    }

    [Fact]
    public void AClusterWithNoMembershipHasNoEstimatedCenter()
    {
        var metrics = Clustering.EvaluateFuzzy(Fuzzy(OneHot([.. Rows.Select(row => row[0] < 0.5 ? 0 : 2)]), Rows));
        AssertUndefined(metrics, "cluster 2", [.. ByCovariance, "XieBeni", "Kwon", "FukuyamaSugeno", "ZahidSC", "Pbmf"]);
    }

    [Fact]
    public void EqualMembershipsHaveNoSilhouette()
    {
        var metrics = Clustering.EvaluateFuzzy(Fuzzy([.. Rows.Select(_ => (double[])[0.5, 0.5])], Rows, centers: Centers));
        AssertUndefined(metrics, "are equal", ["FuzzySilhouette"]);
    }

    [Fact]
    public void SquaresBeyondADoubleAreNotTakenForCoincidence()
    {
        static double Scale(double value, int _) => value * 1e200;
        var metrics = Clustering.EvaluateFuzzy(Fuzzy(Around(Rows, Centers, 2), Rows.Map(Scale), centers: Centers.Map(Scale)));
        AssertUndefined(metrics, "range of a double", [.. ByCovariance, "XieBeni", "Kwon", "FukuyamaSugeno", "ZahidSC", "Pbmf"]);
    }

    [Fact]
    public void AThousandClustersAreTooManyForZahid()
    {
        double[][] rows = DataSets.Uniform(1001, 2, seed: 1);
        var metrics = Clustering.EvaluateFuzzy(Fuzzy(Around(Rows, rows, 2)[..3], Rows[..3], centers: rows));
        Expect.Mentions(metrics.UndefinedReasons["ZahidSC"], "at most 1000");
    }

    [Fact]
    public void EachIndexCanBeAskedForAlone()
    {
        var data = Fuzzy(Around(Rows, Centers, 2), Rows, centers: Centers);
        var all = Numbers(Clustering.EvaluateFuzzy(data));
        var indices = Enum.GetValues<ValidityIndices>().Where(index => int.IsPow2((int)index)).ToList();
        Assert.Equal(13, indices.Count);
        Assert.All(indices, index =>
        {
            var alone = Clustering.EvaluateFuzzy(data, new() { Indices = index });
            Assert.Equal(all[$"{index}"], Numbers(alone)[$"{index}"]);
            AssertUndefined(alone, "left out", [.. all.Keys.Except([$"{index}", $"Log{index}", "Fuzzifier"])]);
        });
    }

    /// <summary>Exactly these indices are NaN, and each has the reason.</summary>
    private static void AssertUndefined(FuzzyClusteringMetrics metrics, string reason, string[] names)
    {
        Assert.Equal(names.Order(), metrics.UndefinedReasons.Keys.Order());
        Assert.Equal(names.Order(), Numbers(metrics).Where(n => double.IsNaN(n.Value)).Select(n => n.Key).Except(["Fuzzifier"]).Order());
        Assert.All(metrics.UndefinedReasons.Values, text => Expect.Mentions(text, reason));
    }
}
