using static MLNet.FuzzyClustering.Tests.Support.TestTables;

namespace MLNet.FuzzyClustering.Tests.Tables;

/// <summary>What is said of each cluster, given memberships that the tests set themselves.</summary>
[Trait("Category", "Quick")]
public sealed class DescriptionTests
{
    private const double NaN = double.NaN;

    private static readonly ColumnTable Small = new()
    {
        { "x", [1, 2, 3, 10, NaN, 20, 30, 40, 99] },
        { "plan", ["a", "a", "a", "b", "", "b", "b", "a", "a"] },
        { "churn", [true, true, false, true, false, false, false, false, true] },
        { "Membership", Pairs(0.9, 1, 0.7, 0.55, 0.6, 0.4, 0.1, 0, NaN) },
    };

    [Fact]
    public void SizesCoresAndOverlapsFollowFromTheMemberships()
    {
        var clusters = Describe(Small);

        Assert.Equal((8, 1), (clusters.NumberOfRows, clusters.SkippedRows));
        Assert.Equal([(1, 5, 3), (2, 3, 2)], clusters.Select(cluster => (cluster.Label, cluster.NumberOfRows, cluster.NumberOfCoreRows)));

        // The smaller memberships sum to 0.1 + 0.3 + 0.45 + 0.4 + 0.4 + 0.1, and the larger to the rest of 8.
        Expect.Close(
            [[0.625, 4.25, 0.6, 1, 1.75 / 6.25], [0.375, 3.75, 2.0 / 3, 1.75 / 6.25, 1]],
            clusters.Select(cluster => cluster.Overlaps.Prepend(cluster.CoreShare).Prepend(cluster.FuzzySize).Prepend(cluster.Share)),
            1e-9);
        Assert.Equal(2, Describe(Small, new() { CoreThreshold = 0.9 })[0].NumberOfCoreRows);
    }

    [Fact]
    public void NumbersAreThoseOfTheClustersValuesAndSharesThoseOfAllItsRows()
    {
        var clusters = Describe(Small);
        static double[] Of(ColumnSummary x) =>
            [x.Mean, x.StandardDeviation, x.Median, x.LowerQuartile, x.UpperQuartile, x.Minimum, x.Maximum, x.MissingShare];

        Expect.Close(
            [[4, Math.Sqrt(12.5), 2.5, 1, 3, 1, 10, 0.2],
                [106.0 / 7, Math.Sqrt((3014.0 / 7) - Math.Pow(106.0 / 7, 2)), 10, 2, 30, 1, 40, 0.125]],
            [Of(clusters[0]["x"]), Of(clusters.AllRows[0])], 1e-9);
        Assert.Equal([("a", 0.6), ("b", 0.2), ("(blank)", 0.2)], clusters[0]["plan"].Shares.Select(share => (share.Key, share.Value)));
        Expect.Close(
            [[0.6, 0, 0.375]],
            [[clusters[0]["churn"].Mean, clusters[1]["churn"].Shares["True"], clusters.AllRows[2].Shares["True"]]], 1e-9);
    }

    [Fact]
    public void ExamplesAreTheSurestAndTheMostTornRowsWithTheirValues()
    {
        var first = Describe(Small, new() { NumberOfExampleRows = 2 })[0];

        Assert.Equal([1, 0], first.TypicalRows.Select(row => row.Position));
        Assert.Equal([(3, 2), (4, 2)], first.AmbiguousRows.Select(row => (row.Position, row.RunnerUpLabel)));
        Assert.Equal([null, null, false], first.AmbiguousRows[1].Values.Values);
        Assert.Equal("Row 3 (membership 0.55): x = 10, plan = b, churn = True", first.AmbiguousRows[0].ToString());
    }

    [Fact]
    public void AWeightOfTwoIsTheRowTwice()
    {
        var weighted =
            new ColumnTable { { "x", [1.0, 2, 9, 5, 77] }, { "w", [3.0, 1, 1, 2, 0] }, { "Membership", Pairs(1, 1, 0.6, 0, 0) } };
        var repeated = new ColumnTable { { "x", [1.0, 1, 1, 2, 9, 5, 5] }, { "Membership", Pairs(1, 1, 1, 1, 0.6, 0, 0) } };
        static IEnumerable<double[]> Of(ClusterDescriptions clusters) =>
            clusters.Select(c => new[] { c.Share, c.CoreShare, c.FuzzySize, c.Overlaps[0], c["x"].Median, c["x"].Mean, c.Columns.Count });

        Expect.Close(Of(Describe(repeated)), Of(Describe(weighted, new() { ExampleWeightColumnName = "w" })), 1e-9);
    }

    [Fact]
    public void TraitsAreRankedByOrderSoThatOutliersHideNone()
    {
        double[] noise = Gaussian(300);
        var table = new ColumnTable
        {
            { "noise", noise },
            { "weak", Rows(300, i => (string?)(i % 3 == 0 && i % 2 == 0 ? "rare" : $"v{i % 2}")) },
            { "income", Rows(300, i => i == 1 ? 1e12 : (10 * (2 - (i % 3))) + noise[i]) },
            { "Membership", Rows(300, i => Rows(3, c => c == i % 3 ? 1.0 : 0).ToArray()).ToArray() },
        };

        var clusters = Describe(table);

        // The outlier is above all of the first cluster, and is 1 of the 200 other rows.
        Assert.Equal(
            [("income", ClusterTraitKind.High, 0.995), ("weak", ClusterTraitKind.CommonValue, 0.5)],
            clusters[0].Traits.Select(trait => (trait.ColumnName, trait.Kind, Math.Round(trait.Strength, 6))));
        Assert.Equal([ClusterTraitKind.Medium, ClusterTraitKind.Low], clusters.Skip(1).Select(cluster => cluster.Traits[0].Kind));
        Assert.Equal("weak is rare (50% against 17% overall)", clusters[0].Traits[1].ToString());
    }

    [Fact]
    public void AValueThatAClusterLacksIsATrait()
    {
        var table = new ColumnTable
        {
            { "term", Rows(300, i => (string?)(i < 100 ? "month" : $"{1 + (i % 3)} years")) },
            { "Membership", Split(300, 100) },
        };

        Assert.Equal("term is seldom month (0% against 33% overall)", Describe(table)[1].Traits.Single().ToString());
    }

    [Fact]
    public void TextIsDescribedByTheWordsThatSetAClusterApart()
    {
        var table = new ColumnTable
        {
            { "note", Rows(3000, i =>
                (string?)$"The {(i < 1000 ? i % 2 == 0 ? "Invoice, invoice is wrong" : "refund is wrong" : "app is slow")} x{i}") },
            { "id", Rows(3000, i => (string?)$"c{i}") },
            { "Membership", Split(3000, 1000) },
        };

        var clusters = Describe(table);

        Assert.Equal(["wrong", "invoice", "refund"], clusters[0]["note"].TopWords);
        Assert.Equal(["app", "slow"], clusters[1]["note"].TopWords);
        Assert.Empty(clusters[0]["id"].TopWords);
        Expect.Mentions(clusters.ToString(), "note mentions wrong, invoice, refund", "Top words of note");
    }

    [Fact]
    public void ManyRowsAreReadOnceAndGiveExactMeansAndCloseQuartiles()
    {
        var table = new ColumnTable { { "x", Gaussian(100_000).Order() }, { "Membership", Split(100_000, 50_000) } };

        var clusters = Describe(table);

        // The mean of a half Gaussian is √(2/π), and its median is 0.6745. The median of 10,000 rows has a standard error of 0.008.
        Assert.Equal(1, table.Readings);
        Assert.Equal(Math.Sqrt(2 / Math.PI), clusters[1]["x"].Mean, 1e-4);
        Expect.Close([[0.6745, 0.6745]], [[clusters[1]["x"].Median, clusters.AllRows[0].UpperQuartile]], 0.03);
    }

    [Fact]
    public void AClusterWithoutRowsAndAColumnWithoutValuesAreNoError()
    {
        var table = new ColumnTable
        {
            { "x", [1.0, 2, 3] }, { "none", [NaN, NaN, NaN] }, { "blank", ["", "", ""] }, { "Membership", Pairs(1, 1, 0.9) },
        };

        var clusters = Describe(table);

        Assert.Equal((0, NaN), (clusters[1].NumberOfRows, clusters[1]["x"].Median));
        Assert.DoesNotContain("NaN", clusters.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void TheTextIsATableForAManager() => Assert.Equal(
        """
        2 clusters of 8 rows, without 1 row that could not be scored

        Cluster  Rows  Share  Core  What sets it apart
              1     5    63%   60%  low x (median 2.5 against 10 overall)
              2     3    38%   67%  high x (median 30 against 10 overall)

        Clustered on      Cluster 1      Cluster 2      All rows
        x              2.5 (1 to 3)  30 (20 to 40)  10 (2 to 30)
        x: (blank)              20%             0%           13%
        plan: a                 60%            33%           50%
        plan: b                 20%            67%           38%
        plan: (blank)           20%             0%           13%
        churn: True             60%             0%           38%

        A number is the median, with the range of the middle half of the rows in parentheses.
        The core is the share of a cluster's rows that belong to it to a degree of at least 0.7.
        Clusters 1 and 2 overlap by 28%.
        """.ReplaceLineEndings(),
        Describe(Small).ToString());

    private static ClusterDescriptions Describe(IDataView scored, ClusterDescriptionOptions? options = null) =>
        new MLContext().Clustering.DescribeClusters(scored, options);

    /// <summary>The memberships in two clusters, from those in the first.</summary>
    private static double[][] Pairs(params IEnumerable<double> first) => [.. first.Select(degree => new[] { degree, 1 - degree })];

    private static double[][] Split(int rows, int inFirst) => Pairs(Rows(rows, i => i < inFirst ? 1.0 : 0));
}
