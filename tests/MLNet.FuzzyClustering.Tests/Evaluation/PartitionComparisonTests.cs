using static MLNet.FuzzyClustering.Tests.Support.Partitions;

namespace MLNet.FuzzyClustering.Tests.Evaluation;

public sealed class PartitionComparisonTests
{
    [Fact]
    public void TheCrispIndicesAreThoseOfScikitLearn() => Assert.All(PeerValues.Stored.Crisp, peer =>
    {
        double[] expected = [peer.Rand, peer.AdjustedRand, peer.Jaccard, peer.FowlkesMallows, peer.Gamma];
        var labels = CompareLabels(peer.First, peer.Second);
        var oneHot = CompareMemberships(Fuzzy(OneHot(peer.First)), Fuzzy(OneHot(peer.Second)));
        Expect.Close([expected, expected, expected, expected], [Crisp(labels), ByDegrees(labels), Crisp(oneHot), ByDegrees(oneHot)], 1e-12);
        Assert.Equal(peer.Nmi, labels.NormalizedMutualInformation, 1e-12);
    });

    [Fact]
    public void TheEarthMoversDistanceIsThatOfPot() => Assert.All(PeerValues.Stored.Fuzzy, peer =>
    {
        var (first, second) = (Fuzzy(peer.First, centers: peer.FirstCenters), Fuzzy(peer.Second, centers: peer.SecondCenters));
        Assert.Equal(peer.Distance, CompareMemberships(first, second).EarthMoversDistance, 1e-10);
        Assert.Equal(peer.Distance, CompareMemberships(second, first).EarthMoversDistance, 1e-10);
        Assert.Equal(0, CompareMemberships(first, first).EarthMoversDistance, 1e-10);
    });

    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData(3, 2, 2)]
    [InlineData(41, 2, 5)]
    [InlineData(600, 7, 3)]
    public void TheFuzzyIndicesFollowCampellosFormulas(int rows, int firstCount, int secondCount)
    {
        double[][] first = Memberships(rows, firstCount), second = Memberships(rows, secondCount, seed: 7);
        var result = CompareMemberships(Fuzzy(first), Fuzzy(second));
        Expect.Close([PlainIndices.OfPairs(PlainIndices.PairCounts(first, second))], [ByDegrees(result)], 1e-6);
        Assert.Equal((false, rows * (rows - 1) / 2), (result.ArePairsSampled, result.NumberOfPairs));
    }

    [Fact]
    public void ManyPairsAreSampledEvenFromSortedRowsAndTheResultSaysSo()
    {
        const int Rows = 4000;
        int[] order = [.. Memberships(Rows, 3).Index().OrderBy(row => row.Item[0]).Select(row => row.Index)];
        double[][] first = [.. Memberships(Rows, 3).OrderBy(row => row[0])], unsorted = Memberships(Rows, 5);
        double[][] second = [.. order.Select(i => unsorted[i])];
        PartitionComparison Compare(int pairs, int seed = 0) =>
            CompareMemberships(Fuzzy(first), Fuzzy(second), new() { MaximumNumberOfPairs = pairs, Seed = seed });

        var (all, sampled) = (Compare(int.MaxValue / 8), Compare(100_001));
        Assert.Equal((false, true, 100_001), (all.ArePairsSampled, sampled.ArePairsSampled, sampled.NumberOfPairs));
        Assert.Equal(Crisp(all), Crisp(sampled));
        Assert.Equal(ByDegrees(sampled), ByDegrees(Compare(100_001)));
        Assert.NotEqual(ByDegrees(sampled), ByDegrees(Compare(100_001, seed: 1)));

        // A correlation over n pairs has a standard error of at most 1/√n.
        Expect.Close([ByDegrees(all)], [ByDegrees(sampled)], 3 / Math.Sqrt(100_001));
    }

    [Fact]
    public void PairCountsDoNotOverflowAtTenMillionRows()
    {
        // Halves against quarters: a quarter's pairs are together in both.
        const int Rows = 10_000_000;
        var result = CompareLabels(Enumerable.Range(0, Rows).Select(i => i % 2), Enumerable.Range(0, Rows).Select(i => i % 4));
        double quarter = Rows / 4;
        var counts = (4 * quarter * (quarter - 1) / 2, 2 * quarter * quarter, 0, 4 * quarter * quarter);
        Expect.Close([PlainIndices.OfPairs(counts)], [Crisp(result)], 1e-12);
        Assert.Equal(49_999_995_000_000, result.NumberOfPairs);
        Assert.Equal(2.0 / 3, result.NormalizedMutualInformation, 1e-12);
    }

    [Fact]
    public void RowsBeyondTheSampleAreRepresentedByTheirWeights()
    {
        // 300,000 rows that repeat 60 are compared through a sample, and the 60 with weights through all their pairs.
        double[][] rows = DataSets.Uniform(60, 2, seed: 1), firstCenters = rows[..2], secondCenters = rows[2..5];
        double[][] first = Around(rows, firstCenters, 2), second = Around(rows, secondCenters, 2);
        double[] weights = [.. rows.Select((_, i) => i < 30 ? 1000.0 : 9000)];
        var exact = CompareMemberships(
            Fuzzy(first, weights: weights, centers: firstCenters), Fuzzy(second, centers: secondCenters),
            new() { ExampleWeightColumnName = "Weight" });
        var sampled = CompareMemberships(
            Fuzzy(first.Repeat(weights), centers: firstCenters), Fuzzy(second.Repeat(weights), centers: secondCenters));

        Assert.Equal((false, false), (exact.ArePairsSampled, exact.IsEarthMoversDistanceSampled));
        Assert.Equal((true, true), (sampled.ArePairsSampled, sampled.IsEarthMoversDistanceSampled));
        Expect.Close([Crisp(exact)], [Crisp(sampled)], 1e-12);
        Expect.Close(
            [[.. ByDegrees(exact), exact.EarthMoversDistance]], [[.. ByDegrees(sampled), sampled.EarthMoversDistance]],
            3 / Math.Sqrt(100_000));
    }

    [Fact]
    public void LabelsTakeTheirMeansInTheFeaturesOfTheMemberships()
    {
        var (raw, standardized) = (DataSets.Iris.AsSingles(), DataSets.Iris.Standardized().AsSingles());
        var scored = Train.AndScore(raw, new() { NumberOfClusters = 3, Fuzzifier = 2 });
        Assert.Equal(0.458480, Clustering.ComparePartitions(scored, "Membership", standardized, "Label").EarthMoversDistance, 1e-4);
        Assert.Equal(0.458480, Clustering.ComparePartitions(standardized, "Label", scored, "Membership").EarthMoversDistance, 1e-4);

        var other = CompareMemberships(scored, Train.AndScore(standardized, new() { NumberOfClusters = 2 }));
        Assert.Equal(["EarthMoversDistance"], other.UndefinedReasons.Keys);
        Expect.Mentions(other.UndefinedReasons["EarthMoversDistance"], "different features");
    }

    [Fact]
    public void CentersAreEstimatedForMembershipsMadeElsewhere()
    {
        // The rows 0 and 2 have the mean 1 in both. The rows 10 and 14 have the mean 12, or stand alone: each moves by 2.
        double[][] rows = [[0], [2], [10], [14]];
        var (first, second) = (Fuzzy(OneHot([0, 0, 1, 1]), rows, labels: [5, 5, 6, 7]), Fuzzy(OneHot([0, 0, 1, 2]), rows));
        Assert.Equal(1, CompareMemberships(first, second).EarthMoversDistance, 1e-12);
        Assert.Equal(
            1, Clustering.ComparePartitions(first, "Label", Column([true, true, false, false]), "Value").EarthMoversDistance, 1e-12);
        Expect.Mentions(CompareLabels([1, 2], [1, 2]).UndefinedReasons["EarthMoversDistance"], "no feature column");
    }

    [Fact]
    public void MissingLabelsAreCountedAndLeftOut()
    {
        var result = CompareLabels(["a", "a", "", "b", "b", "A"], [1, 1, 1, 2, 2, float.NaN]);
        Assert.Equal((4, 2, 1), (result.NumberOfRows, result.SkippedRows, result.AdjustedRandIndex));
        Assert.Equal(1, CompareLabels([long.MaxValue, long.MaxValue - 1, long.MaxValue], [1, 2, 1]).AdjustedRandIndex);
        Expect.Error<InvalidOperationException>(() => CompareLabels([""], [1]), "no rows to compare", "1 row had");
    }

    [Fact]
    public void TrivialPartitionsFollowScikitLearnOrAreUndefined()
    {
        var (equal, unequal) = (CompareLabels([1, 1, 1], [2, 2, 2]), CompareLabels([1, 1, 1], [1, 2, 3]));
        Assert.Equal([1, 1, 1, 1, double.NaN, 1], [.. Crisp(equal), equal.NormalizedMutualInformation]);
        Assert.Equal([0, 0, 0, double.NaN, double.NaN, 0], [.. Crisp(unequal), unequal.NormalizedMutualInformation]);
        Expect.Mentions(equal.UndefinedReasons["HubertGamma"], "all rows in one cluster");
        Expect.Mentions(unequal.UndefinedReasons["FuzzyFowlkesMallows"], "no two rows");
        Expect.Mentions(CompareLabels([1], [1]).UndefinedReasons["RandIndex"], "no pair");
    }

    [Fact]
    public void BadInputIsNamed()
    {
        Expect.Error<ArgumentException>(() => CompareLabels([1, 2, 3, 4, 5], [1, 2]), "first data has 5 rows", "second has 2 rows");
        Expect.Error<ArgumentException>(() => CompareLabels([1], [1, 2]), "first data has 1 row", "second has 2 rows");
        Expect.Error<ArgumentException>(() => CompareLabels([DateTime.MinValue], [1]), "'Value' is DateTime");
        var data = Fuzzy(Memberships(5, 2));
        Expect.Error<ArgumentException>(() => Clustering.ComparePartitions(data, "Membership", data, "Kind"), "'Kind' is not in the data");
        Expect.Error<ArgumentException>(() => CompareMemberships(data, data, new() { FeatureColumnName = "X" }), "feature column 'X'");
        Expect.Error<ArgumentException>(() => CompareMemberships(data, data, new() { MaximumNumberOfPairs = 0 }), "MaximumNumberOfPairs");
    }

    private static double[][] Memberships(int rows, int clusters, int seed = 2) =>
        Around(DataSets.Uniform(rows, 2, seed: 1), DataSets.Uniform(clusters, 2, seed), fuzzifier: 2);

    private static PartitionComparison CompareLabels<T, TOther>(IEnumerable<T> first, IEnumerable<TOther> second) =>
        Clustering.ComparePartitions(Column(first), "Value", Column(second), "Value");

    private static PartitionComparison CompareMemberships(IDataView first, IDataView second, PartitionComparisonOptions? options = null) =>
        Clustering.ComparePartitions(first, "Membership", second, "Membership", options);

    private static double[] Crisp(PartitionComparison c) => [c.RandIndex, c.AdjustedRandIndex, c.Jaccard, c.FowlkesMallows, c.HubertGamma];

    private static double[] ByDegrees(PartitionComparison c) =>
        [c.FuzzyRandIndex, c.FuzzyAdjustedRandIndex, c.FuzzyJaccard, c.FuzzyFowlkesMallows, c.FuzzyHubertGamma];
}
