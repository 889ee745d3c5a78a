using static MLNet.FuzzyClustering.Tests.Support.Partitions;

namespace MLNet.FuzzyClustering.Tests.Evaluation;

[Trait("Category", "Kernel")]
[Trait("Category", "Quick")]
public sealed class ValidityValueTests
{
    private static readonly IDataView Iris =
        Train.AndScore(DataSets.Iris.AsSingles(), new() { NumberOfClusters = 3, Fuzzifier = 2, OptimizationTolerance = 1e-7 });

    private static readonly double[][] Centers = [[0, 0], [4, 1], [1, 5], [6, 6]];

    /// <summary>From an independent calculation in double, to six digits. R's e1071 gives the same first two.</summary>
    [Theory]
    [InlineData("PartitionCoefficient", 0.783397)]
    [InlineData("PartitionEntropy", 0.395492)]
    [InlineData("ModifiedPartitionCoefficient", 0.675096)]
    [InlineData("ChenLinkens", 0.801544)]
    [InlineData("CompensatedChenLinkens", 0.702317)]
    [InlineData("XieBeni", 0.136908)]
    [InlineData("Kwon", 21.9577)]
    [InlineData("FukuyamaSugeno", -444.564)]
    [InlineData("ZahidSC", 2.97417)]
    [InlineData("Pbmf", 15.0308)]
    [InlineData("FuzzyHypervolume", 0.0204482)]
    [InlineData("PartitionDensity", 805.694)]
    [InlineData("FuzzySilhouette", 0.620774)]
    public void IrisHasItsKnownValues(string index, double expected) =>
        Expect.Relative(expected, Numbers(Clustering.EvaluateFuzzy(Iris))[index], 1e-5);

    [Fact]
    public void AtAnExponentOfOneTheVolumeIndicesAreThoseOfE1071()
    {
        var metrics = Clustering.EvaluateFuzzy(Iris, new() { Fuzzifier = 1 });
        Expect.Relative(0.047228, metrics.FuzzyHypervolume, 2e-5);
        Expect.Relative(485.784, metrics.PartitionDensity, 1e-5);
    }

    [Fact]
    public void IrisAgreesWithItsSpeciesByTheKnownAmounts()
    {
        var metrics = Clustering.EvaluateFuzzy(Iris, labelColumnName: "Label");
        var agreement = metrics.LabelAgreement!;
        Assert.Equal(0.879732, agreement.RandIndex, 1e-6);
        Assert.Equal(0.729420, agreement.AdjustedRandIndex, 1e-6);
        Assert.Equal(0.822944, agreement.FuzzyRandIndex, 1e-5);
        Assert.Equal(0.615855, agreement.FuzzyAdjustedRandIndex, 1e-5);
        Assert.Equal(0.458480, agreement.EarthMoversDistance, 1e-5);
        double[] fromCounts = PlainIndices.OfPairs((2761.63, 1005.30, 797.04, 5615.48));
        Expect.Close([fromCounts[2..]], [[agreement.FuzzyJaccard, agreement.FuzzyFowlkesMallows, agreement.FuzzyHubertGamma]], 1e-5);
        Assert.Equal(
            (3, 150, 2.0, false), (metrics.NumberOfClusters, metrics.NumberOfRows, metrics.Fuzzifier, metrics.AreCentersEstimated));
        Assert.Empty(metrics.UndefinedReasons);
        Assert.Null(Clustering.EvaluateFuzzy(Iris).LabelAgreement);
    }

    [Theory]
    [InlineData(1.3, 37)]
    [InlineData(2, 700)]
    [InlineData(3.5, 1100)]
    public void EveryIndexFollowsItsFormula(double fuzzifier, int count)
    {
        double[][] rows = DataSets.Uniform(count, 2, seed: 1).Map((value, _) => 7 * value), u = Around(rows, Centers, fuzzifier);
        var actual = Numbers(Clustering.EvaluateFuzzy(Fuzzy(u, rows, centers: Centers, fuzzifier: fuzzifier)));
        Assert.All(PlainIndices.Validity(rows, u, Centers, fuzzifier), index =>
            Expect.Relative(index.Value, actual[index.Key], index.Key == "FuzzySilhouette" ? 1e-5 : 1e-10));
    }

    [Fact]
    public void TheSilhouetteOfACrispPartitionIsThatOfScikitLearn() => Assert.All(PeerValues.Stored.Silhouettes, peer =>
        Assert.Equal(peer.Silhouette, Clustering.EvaluateFuzzy(Fuzzy(OneHot(peer.Labels), peer.Rows)).FuzzySilhouette, 1e-6));

    [Fact]
    public void AWeightCountsAsThatManyRows()
    {
        double[][] rows = DataSets.Uniform(90, 2, seed: 2).Map((value, _) => 7 * value), u = Around(rows, Centers, 1.7);
        double[] weights = [.. rows.Select((_, i) => (double)(i % 4))];
        int[] labels = [.. rows.Select(row => (int)(row[0] / 3))];
        var weighted = Clustering.EvaluateFuzzy(
            Fuzzy(u, rows, weights, labels, Centers, 1.7), labelColumnName: "Label", exampleWeightColumnName: "Weight");
        var repeated = Clustering.EvaluateFuzzy(
            Fuzzy(u.Repeat(weights), rows.Repeat(weights), null, labels.Repeat(weights), Centers, 1.7), labelColumnName: "Label");
        AssertSameNumbers(repeated, weighted, 1e-5);
        AssertSameNumbers(repeated.LabelAgreement!, weighted.LabelAgreement!, 1e-5);
    }

    [Fact]
    public void WeightsThatSumToOneLeaveTheRatiosAsTheyAre()
    {
        double[][] rows = DataSets.Iris.Rows, u = Iris.Memberships();
        var data = Fuzzy(u, rows, [.. rows.Select(_ => 1.0 / rows.Length)], DataSets.Iris.Classes);
        var metrics = Clustering.EvaluateFuzzy(data, labelColumnName: "Label", exampleWeightColumnName: "Weight");
        Assert.Equal(0.620774, metrics.FuzzySilhouette, 1e-5);
        Assert.Equal(0.729420, metrics.LabelAgreement!.AdjustedRandIndex, 1e-5);
        Assert.Equal(0.615855, metrics.LabelAgreement.FuzzyAdjustedRandIndex, 1e-5);
    }

    [Theory]
    [InlineData(1.2)]
    [InlineData(2)]
    [InlineData(3)]
    public void CentersAndFuzzifierAreRecoveredFromMembershipsMadeElsewhere(double fuzzifier)
    {
        double[][] rows = DataSets.Iris.Rows, centers = [rows[0], rows[60], rows[120]];
        for (int iteration = 0; iteration < 300; iteration++)
            centers = PlainFuzzyCMeans.Update(rows, centers, fuzzifier);
        double[][] u = Around(rows, centers, fuzzifier);

        var estimated = Clustering.EvaluateFuzzy(Fuzzy(u, rows));
        Assert.True(estimated.AreCentersEstimated);
        Expect.Relative(fuzzifier, estimated.Fuzzifier, 1e-6);
        AssertSameNumbers(Clustering.EvaluateFuzzy(Fuzzy(u, rows, centers: centers, fuzzifier: fuzzifier)), estimated, 1e-5);
    }

    [Fact]
    public void MembershipsOfAnotherKindGetTheUsualFuzzifier()
    {
        double[][] rows = DataSets.Uniform(300, 2, seed: 3).Map((value, _) => 7 * value);
        double[][] u = [.. rows.Select(row => Centers.Select(center => Math.Exp(-DataSets.SquaredDistance(row, center) / 8)).ToArray())
            .Select(row => row.Select(value => value / row.Sum()).ToArray())];
        Assert.Equal(2, Clustering.EvaluateFuzzy(Fuzzy(u, rows)).Fuzzifier);
        Assert.Equal(2, Clustering.EvaluateFuzzy(Fuzzy(OneHot(DataSets.Iris.Classes), DataSets.Iris.Rows)).Fuzzifier);
    }

    [Fact]
    public void ALargeSilhouetteIsASeededSampleCloseToTheExactValue()
    {
        var scored = Train.AndScore(DataSets.Uniform(8000, 3, seed: 4).AsSingles(), new() { NumberOfClusters = 4 });
        FuzzyClusteringMetrics Evaluate(int size, int seed) =>
            Clustering.EvaluateFuzzy(scored, new() { Indices = ValidityIndices.FuzzySilhouette, SilhouetteSampleSize = size, Seed = seed });

        var (exact, sampled) = (Evaluate(8000, seed: 0), Evaluate(2000, seed: 0));
        Assert.Equal((false, true), (exact.IsSilhouetteSampled, sampled.IsSilhouetteSampled));
        Assert.Equal(sampled.FuzzySilhouette, Evaluate(2000, seed: 0).FuzzySilhouette);
        Assert.NotEqual(sampled.FuzzySilhouette, Evaluate(2000, seed: 1).FuzzySilhouette);

        // Silhouettes have a deviation of about 0.15, so this is four standard errors.
        Assert.Equal(exact.FuzzySilhouette, sampled.FuzzySilhouette, 4 * 0.15 / Math.Sqrt(2000));
    }

    [Fact]
    public void RowsThatLackValuesUseThePartialDistance()
    {
        double[][] rows = DataSets.Uniform(200, 2, seed: 5).Map((value, _) => 7 * value);
        for (int i = 0; i < rows.Length; i += 5)
            rows[i][i % 2] = double.NaN;
        double[][] u = Around(rows, Centers, 2), complete = [.. rows.Where(row => !row.Any(double.IsNaN))];

        var metrics = Clustering.EvaluateFuzzy(Fuzzy(u, rows, centers: Centers));
        var ofComplete = PlainIndices.Validity(complete, Around(complete, Centers, 2), Centers, 2);
        Expect.Relative(PlainFuzzyCMeans.Objective(rows, Centers, 2) / (200 * 17), metrics.XieBeni, 1e-10);
        Expect.Relative(ofComplete["PartitionDensity"], metrics.PartitionDensity, 1e-10);
        Expect.Relative(ofComplete["FuzzySilhouette"], metrics.FuzzySilhouette, 1e-5);
        Assert.Empty(metrics.UndefinedReasons);
    }
}
