using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>Fits that converge, and are plainly wrong.</summary>
public sealed class RoundFitWarningTests
{
    public static TheoryData<string> Trainers => ["FuzzyCMeans", "HardCMeans", "EntropyCMeans"];

    [Theory]
    [MemberData(nameof(Trainers))]
    public void ACutAcrossLongClustersIsNamedAndItsCureWorks(string name)
    {
        var stripes = DataSets.Around([[0, 0], [8, 0]], [300, 300], new(1));
        var data = stripes.Rows.Map((value, j) => j == 1 ? 12 * value : value).AsSingles();

        Expect.Mentions(Assert.Single(Subject.All[name].Fit(data, 2).Model.Summary.Warnings), "clusters 1, 2", "slot 1", "GaussianMixture");
        var mixture = Subject.All["GaussianMixture"].Fit(data, 2);
        Assert.InRange(Agreement.AdjustedRand(stripes.Classes, mixture.Transform(data).Labels()), 0.99, 1);
    }

    [Fact]
    public void ALargeClusterThatIsHalvedBesideASmallOneIsNamed()
    {
        var data = DataSets.Around([[0, 0], [6, 0]], [3000, 60], new(1)).AsSingles();
        Expect.Mentions(Assert.Single(Train.Model(data, new() { NumberOfClusters = 2 }).Summary.Warnings), "cuts through a dense group");
    }

    [Theory]
    [MemberData(nameof(Trainers))]
    public void ClustersOfSingleOutliersAreNamedWithTheirSlot(string name)
    {
        double[][] rows = [.. DataSets.Uniform(55, 3, seed: 1), [0, 40, 0], [0, 90, 0]];
        Expect.Mentions(
            Assert.Single(Subject.All[name].Fit(rows.AsSingles(), 3).Model.Summary.Warnings), "clusters 2, 3", "slot 1", "at about 90");
    }

    [Theory]
    [MemberData(nameof(Trainers))]
    public void AFarGroupWithoutACenterIsNamedWithItsShareAndSlot(string name)
    {
        var data = DataSets.Around([[0, 0], [12, 0], [0, -30]], [1000, 990, 10], new(1)).AsSingles();
        Expect.Mentions(
            Assert.Single(Subject.All[name].Fit(data, 2).Model.Summary.Warnings), "separate group of about 0.5% of the rows", "slot 1");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(6)]
    public void TheTailOfASkewedClusterIsNoSeparateGroup(int dimensions) => Assert.All(Enumerable.Range(0, 5), seed =>
    {
        var data = DataSets.Around([new double[dimensions]], [2000], new(seed)).Rows.Map((value, _) => Math.Exp(value)).AsSingles();
        Assert.DoesNotContain(
            Train.Model(data, new() { NumberOfClusters = 1 }).Summary.Warnings,
            warning => warning.Contains("separate group", StringComparison.Ordinal));
    });

    [Fact]
    public void RightFitsOfOverlappingClustersGetNoWarning()
    {
        var touching = DataSets.Around([[0, 0], [3.5, 0], [0, 3.5]], [300, 300, 300], new(1));
        Assert.Empty(Train.Model(touching.AsSingles(), new() { NumberOfClusters = 3 }).Summary.Warnings);
        Assert.Empty(Sweeps.Auto(DataSets.Wine.Standardized().AsSingles()).Model.Summary.Warnings);
    }

    [Fact]
    public void ACountThatOnlyCutsUpACurveIsDoubted()
    {
        var random = new Random(1);
        double[][] ring = [.. Enumerable.Range(0, 600).Select(double[] (i) =>
            [(10 * Math.Cos(i)) + random.NextGaussian(), (10 * Math.Sin(i)) + random.NextGaussian()])];
        Expect.Mentions(string.Join(" ", Sweeps.Auto(ring.AsSingles()).Model.Summary.Warnings), "run into each other");
    }

    /// <summary>As in an image with a black background, tissue of many grays and a few white specks.</summary>
    [Fact]
    public void ManyIdenticalRowsDoNotShrinkTheNoiseDistance()
    {
        var random = new Random(1);
        double[][] pixels = [.. Enumerable.Range(0, 6000).Select(double[] (i) =>
            [i % 50 == 0 ? 255 : i % 5 < 3 ? 0 : Math.Round(230 * random.NextDouble())])];

        var stage = Train.Stage(pixels.AsSingles(), new() { NumberOfClusters = 4, NoiseCluster = true });

        Assert.InRange(stage.Model.Centers.Max(center => center[0]), 150, 240);
        Assert.InRange(stage.Transform(pixels.AsSingles()).GetColumn<float>("Noise").Count(noise => noise > 0.5), 0, 0.15 * pixels.Length);
    }
}
