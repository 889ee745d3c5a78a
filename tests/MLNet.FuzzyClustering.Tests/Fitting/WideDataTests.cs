namespace MLNet.FuzzyClustering.Tests.Fitting;

/// <summary>The search, the acceleration and the choice of the count on data that is large, wide and dense.</summary>
public sealed class WideDataTests
{
    private const int Clusters = 20, Features = 128;

    // There are more rows than are searched without sampling.
    private static readonly LabeledRows Embeddings = DataSets.Embeddings(10_500, Features, Clusters, spread: 0.9, seed: 1);
    private static readonly IDataView Data = Embeddings.Rows.AsSingles();

    [Fact]
    public void HardCMeansEndsAtAFixedPointNoWorseThanTheOneNearTheClasses()
    {
        var stage = Train.Catalog.HardCMeans(numberOfClusters: Clusters).Fit(Data);
        var fromClasses = Train.Catalog.HardCMeans(new HardCMeansTrainer.Options { InitialCenters = Means(Embeddings.Classes) }).Fit(Data);

        Expect.Close(Means(stage.Transform(Data).Labels()), stage.Model.Centers, 1e-5);
        Assert.InRange(stage.Model.Summary.Objective / fromClasses.Model.Summary.Objective, 0.99, 1.005);
        Assert.Equal(stage.Model.Summary.ObjectiveHistory.OrderDescending(), stage.Model.Summary.ObjectiveHistory);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ThreadsAndStreamingChangeNoBit(bool isHard)
    {
        FuzzyClusteringModel Fit(int threads, int? budget)
        {
            T Set<T>(T options) where T : FixedCountClusteringOptions
            {
                (options.NumberOfClusters, options.NumberOfRestarts, options.MaximumNumberOfIterations) = (Clusters, 2, 6);
                (options.NumberOfThreads, options.MemoryBudgetMb) = (threads, budget);
                return options;
            }

            return isHard
                ? Train.Catalog.HardCMeans(Set(new HardCMeansTrainer.Options())).Fit(Data).Model
                : Train.Model(Data, Set(new Options { Distance = DistanceMetric.Cosine }));
        }

        Assert.Equal(Fit(threads: 1, budget: null).Centers, Fit(threads: 3, budget: 1).Centers);
    }

    [Fact]
    public void MoreClustersThanTheSubspaceHasAxesEachGetACenter()
    {
        var blobs = DataSets.WideBlobs(Features, gap: 14, [.. Enumerable.Repeat(45, 90)], seed: 1);
        var data = blobs.Rows.AsSingles();

        int[] labels = Train.Catalog.HardCMeans(numberOfClusters: 90).Fit(data).Transform(data).Labels();

        Assert.True(Agreement.EachClassHasItsOwnCluster(blobs.Classes, labels));
    }

    [Fact]
    public void AFewDistantRowsGetACenter()
    {
        var blobs = DataSets.WideBlobs(Features, gap: 12, [1500, 1500, 1500, 4], seed: 1);
        double[][] rows = [.. blobs.Rows.Select((row, i) => Array.ConvertAll(row, value => value + (blobs.Classes[i] == 3 ? 5 : 0)))];
        var data = rows.AsSingles();

        int[] labels = Train.Catalog.HardCMeans(numberOfClusters: 4).Fit(data).Transform(data).Labels();

        Assert.True(Agreement.EachClassHasItsOwnCluster(blobs.Classes, labels));
    }

    [Fact]
    public void ManyTinyGroupsEachGetACenter()
    {
        var blobs = DataSets.WideBlobs(Features, gap: 28, [.. Enumerable.Repeat(420, 10), .. Enumerable.Repeat(3, 10)], seed: 1);
        var data = blobs.Rows.AsSingles();

        int[] labels = Train.Catalog.HardCMeans(numberOfClusters: 20).Fit(data).Transform(data).Labels();

        Assert.True(Agreement.EachClassHasItsOwnCluster(blobs.Classes, labels));
    }

    [Fact]
    public void RowsThatSpanFewDirectionsAreSearchedAsUsual()
    {
        var blobs = DataSets.Blobs(5, 4, 800, seed: 1);
        var data = blobs.Rows.Select(row => Enumerable.Range(0, Features).Select(j => row[j % 4]).ToArray()).ToArray().AsSingles();

        Assert.True(Agreement.EachClassHasItsOwnCluster(blobs.Classes, Train.AndScore(data, new() { NumberOfClusters = 5 }).Labels()));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void TheCountOfEmbeddingsIsFound(int clusters)
    {
        var data = DataSets.Embeddings(4000, Features, clusters, spread: 0.7, seed: 2).Rows.AsSingles();
        var options = new AutoFuzzyCMeansTrainer.Options { Distance = DistanceMetric.Cosine, MaximumNumberOfClusters = 9 };

        var model = Train.Catalog.AutoFuzzyCMeans(options).Fit(data).Model;

        Assert.Equal(clusters, model.ShowsNoClusters ? 1 : model.NumberOfClusters);
    }

    [Fact]
    public void ASmallDistantGroupCountsAsACluster()
    {
        var blobs = DataSets.WideBlobs(Features, gap: 20, [2000, 2000, 12], seed: 1);
        double[][] rows = [.. blobs.Rows.Select((row, i) => Array.ConvertAll(row, value => value + (blobs.Classes[i] == 2 ? 8 : 0)))];
        var data = rows.AsSingles();

        var stage = Train.Catalog.AutoFuzzyCMeans(new AutoFuzzyCMeansTrainer.Options { MaximumNumberOfClusters = 5 }).Fit(data);

        Assert.True(Agreement.EachClassHasItsOwnCluster(blobs.Classes, stage.Transform(data).Labels()));
    }

    [Theory]
    [InlineData(DistanceMetric.Cosine)]
    [InlineData(DistanceMetric.Euclidean)]
    public void TextGetsSoftMembershipsAndKeepsItsTopics(DistanceMetric distance)
    {
        var data = Documents.Generate(1200, vocabulary: 2000, topics: 4, length: 60, seed: 2, topicShare: 0.4).Featurize();

        var stage = Train.Stage(data, new() { NumberOfClusters = 4, Distance = distance });

        var scored = stage.Transform(data);
        Assert.InRange(scored.Memberships().Average(row => row.Max()), 0.7, 0.95);
        Assert.InRange(Agreement.AdjustedRand(data.Classes(), scored.Labels()), 0.95, 1);
        Assert.Empty(stage.Model.Summary.Warnings);
    }

    [Fact]
    public void TextThatIsMostlyEmptyKeepsItsCentersApart()
    {
        var texts = Documents.Generate(400, vocabulary: 2000, topics: 4, length: 60, seed: 2, topicShare: 0.4);
        var data = texts.Concat(Enumerable.Repeat(new Document(), 800)).Featurize();

        var model = Train.Model(data, new() { NumberOfClusters = 5 });

        Assert.DoesNotContain(model.Summary.Diagnostics, warning => warning.Code == DiagnosticCode.CoincidentCenters);
    }

    private static double[][] Means(int[] labels) =>
    [
        .. Embeddings.Rows.Zip(labels).GroupBy(pair => pair.Second, pair => pair.First).OrderBy(group => group.Key)
            .Select(group => Plain.Mean([.. group], [.. group.Select(_ => 1.0)])),
    ];
}
