using static MLNet.FuzzyClustering.Tests.Support.Partitions;

namespace MLNet.FuzzyClustering.Tests.Selection;

public sealed class SweepTests
{
    private static readonly IDataView Blobs = DataSets.Blobs(4, 3, 50, seed: 1).AsSingles();

    [Fact]
    [Trait("Category", "Quick")]
    public void AChainGivesATableOfEveryIndexAndTheBestModel()
    {
        var ml = new MLContext(seed: 1);
        var result = ml.Clustering.SweepClusterCount(
            Blobs,
            count => ml.Transforms.CopyColumns("Copy", "Features").Append(ml.Clustering.Trainers.FuzzyCMeans("Copy", null, count, 2)),
            new() { MaximumNumberOfClusters = 6, LabelColumnName = "Label" });

        Assert.Equal([2, 3, 4, 5, 6], result.Trials.Select(trial => trial.NumberOfClusters));
        Assert.All(result.Trials, trial =>
        {
            Assert.Empty(trial.Metrics!.UndefinedReasons);
            AssertSameNumbers(Clustering.EvaluateFuzzy(trial.Model!.Transform(Blobs)), trial.Metrics, 0);
        });
        Assert.Same(result.Trials[2], result.Best);
        Assert.Equal(1, result.Best.Metrics.LabelAgreement!.AdjustedRandIndex);
        Assert.Empty(result.Warnings);
        Expect.Mentions(result.Reason, "Chose 4 clusters");
        Assert.Matches(@"(?m)^Clusters +2 +3 +4 +5 +6\s*$[\s\S]*^XieBeni +[\d.]+ +[\d.]+ +[\d.]+\* ", result.ToString());
    }

    [Fact]
    [Trait("Category", "Quick")]
    public void StockKMeansIsJudgedByItsLabelsEvenBesideEarlierMemberships()
    {
        var ml = new MLContext(seed: 1);
        var data = DataSets.Around([[0, 0], [30, 0], [0, 30]], [50, 50, 50], new(1)).AsSingles();
        var result = ml.Clustering.SweepClusterCount(
            Train.AndScore(data, new()), count => ml.Clustering.Trainers.KMeans(numberOfClusters: count),
            new() { MaximumNumberOfClusters = 6 });
        Assert.Equal((3, null), (result.Best.NumberOfClusters, result.Best.ClusteringModel));
    }

    [Fact]
    [Trait("Category", "Quick")]
    public void RenamedMembershipsAndKMeansFeaturesAreFound()
    {
        var (ml, wine) = (new MLContext(seed: 1), DataSets.Wine.AsSingles());
        ClusterSweepOptions options = new() { MinimumNumberOfClusters = 3, MaximumNumberOfClusters = 3 };
        var renamed = ml.Clustering.SweepClusterCount(
            wine, count => Train.Trainer(new() { NumberOfClusters = count, MembershipColumnName = "U" }), options).Best;
        AssertSameNumbers(Clustering.EvaluateFuzzy(renamed.Model.Transform(wine), null, "U"), renamed.Metrics, 0);

        var normalize = ml.Transforms.NormalizeMeanVariance("Scaled", "Features");
        var hard = ml.Clustering.SweepClusterCount(
            wine, count => normalize.Append(ml.Clustering.Trainers.KMeans("Scaled", numberOfClusters: count)), options).Best;
        AssertSameNumbers(Clustering.EvaluateFuzzy(hard.Model.Transform(wine), null, "PredictedLabel", "Scaled"), hard.Metrics, 0);
    }

    [Fact]
    [Trait("Category", "Quick")]
    public void ACriterionThatCannotTellTheCountsApartSaysSo()
    {
        var ml = new MLContext(seed: 1);
        var result = ml.Clustering.SweepClusterCount(
            Blobs, count => ml.Clustering.Trainers.KMeans(numberOfClusters: count),
            new() { MaximumNumberOfClusters = 4, Criterion = ClusterCountCriterion.PartitionCoefficient });
        Expect.Mentions(string.Join(" ", result.Warnings), "2, 3, 4 have the same PartitionCoefficient");
    }

    [Fact]
    public void TheThreadsDoNotChangeABit()
    {
        var data = DataSets.Uniform(300, 2, seed: 1).AsSingles();
        ClusterSweepResult Run(int threads) => Sweeps.Of(
            data, new() { MaximumNumberOfClusters = 8, NumberOfThreads = threads, IncludeStability = true, NumberOfBootstrapSamples = 3 });
        var (one, many) = (Run(1), Run(5));
        Assert.All(Enum.GetValues<ClusterCountCriterion>(), criterion => Assert.Equal(one.GetValues(criterion), many.GetValues(criterion)));
        Assert.Equal([one.Reason, .. one.Warnings], (string[])[many.Reason, .. many.Warnings]);
    }

    [Fact]
    [Trait("Category", "Quick")]
    public void TrialsRunAtOnceAndAreReportedOnTheCallingThread()
    {
        using var both = new Barrier(2);
        List<(int Count, int Thread)> reports = [];
        var result = Clustering.SweepClusterCount(
            Blobs,
            count => new Estimator(data => both.SignalAndWait(TimeSpan.FromMinutes(1))
                ? Train.Stage(data, new() { NumberOfClusters = count })
                : throw new TimeoutException()),
            new()
            {
                MaximumNumberOfClusters = 3,
                NumberOfThreads = 2,
                Progress = new Listener<ClusterTrial>(trial => reports.Add((trial.NumberOfClusters, Environment.CurrentManagedThreadId))),
            });
        Assert.All(result.Trials, trial => Assert.Null(trial.Error));
        Assert.Equal([(2, Environment.CurrentManagedThreadId), (3, Environment.CurrentManagedThreadId)], reports.Order());
    }

    [Fact]
    [Trait("Category", "Quick")]
    public void AFailedTrialIsRecordedAndTheSweepGoesOn()
    {
        var ml = new MLContext(seed: 1);
        List<string> logged = [];
        ml.Log += (_, message) => logged.Add(message.RawMessage);
        var result = ml.Clustering.SweepClusterCount(Blobs, count => count switch
        {
            2 => throw new FormatException("No estimator."),
            3 => new Estimator(_ => throw new IOException("No fit.")),
            _ => Train.Trainer(new() { NumberOfClusters = count == 6 ? 2 : count }),
        }, new() { MaximumNumberOfClusters = 7 });

        Assert.Equal(4, result.Best.NumberOfClusters);
        Assert.Equal(
            [typeof(FormatException), typeof(IOException), null, null, typeof(InvalidOperationException), null],
            result.Trials.Select(trial => trial.Error?.GetType()));
        Assert.Equal((null, null), (result.Trials[1].Model, result.Trials[1].Metrics));
        Expect.Mentions(result.Trials[4].Error!.Message, "for 6 clusters gave 2");
        Expect.Mentions(Assert.Single(result.Warnings), "3 trials failed", "2, 3, 6", "No estimator.");
        Assert.Contains(result.Warnings[0], logged);
    }

    [Fact]
    [Trait("Category", "Quick")]
    public void PastTheTimeLimitOnlyOneTrialCompletes()
    {
        var result = Sweeps.Of(Blobs, new() { TimeLimit = TimeSpan.FromTicks(1), NumberOfThreads = 1, MaximumNumberOfClusters = 9 });
        Assert.Equal(2, Assert.Single(result.Trials).NumberOfClusters);
        Expect.Mentions(string.Join(" ", result.Warnings), "time limit", "after 2 clusters", "goes to 9");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [Trait("Category", "Quick")]
    public void CancellationStartsNoFurtherTrial(int threads)
    {
        using var source = new CancellationTokenSource();
        var cancel = new Listener<ClusterTrial>(_ => source.Cancel());
        int fits = 0;
        Assert.ThrowsAny<OperationCanceledException>(() => Clustering.SweepClusterCount(
            Blobs,
            count => new Estimator(data =>
            {
                Interlocked.Increment(ref fits);
                return Train.Stage(data, new() { NumberOfClusters = count });
            }),
            new() { NumberOfThreads = threads, CancellationToken = source.Token, Progress = cancel }));
        Assert.InRange(fits, 1, threads);
    }

    [Theory]
    [InlineData(2, 4, "Raise MaximumNumberOfClusters")]
    [InlineData(2, 3, "Raise MaximumNumberOfClusters")]
    [InlineData(4, 7, "Lower MinimumNumberOfClusters")]
    [Trait("Category", "Quick")]
    public void ABestCountAtTheEndOfTheRangeIsDoubted(int first, int last, string cure)
    {
        var result = Sweeps.Of(Blobs, new() { MinimumNumberOfClusters = first, MaximumNumberOfClusters = last });
        Expect.Mentions(string.Join(" ", result.Warnings), "end of the range", cure);
        Assert.False(result.ShowsNoClusters);
    }

    [Fact]
    [Trait("Category", "Quick")]
    public void ClustersThatComeInGroupsGetNoWarningThoughTheCriteriaDisagree()
    {
        var data = DataSets.Around([[0, 0], [8, 0], [4, 7], [200, 0], [208, 0], [204, 7]], Enumerable.Repeat(60, 6), new(1));
        var result = Sweeps.Of(data.AsSingles());
        Assert.Equal(6, result.Best.NumberOfClusters);
        Assert.Equal(2, result.Choices[ClusterCountCriterion.XieBeni]);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    [Trait("Category", "Quick")]
    public void CountsThatAreEquallyStableAreNamed()
    {
        var data = DataSets.Around([[0], [20], [200], [220]], [40, 40, 40, 40], new(1)).AsSingles();
        var result = Sweeps.Of(data, new() { MaximumNumberOfClusters = 5, Criterion = ClusterCountCriterion.HardVariability });
        Expect.Mentions(string.Join(" ", result.Warnings), "2, 4 are about equally stable");
    }

    [Fact]
    [Trait("Category", "Quick")]
    public void BadInputIsNamed()
    {
        Expect.Error<ArgumentException>(
            () => Sweeps.Of(Blobs, new() { MinimumNumberOfClusters = 5, MaximumNumberOfClusters = 4 }), "is 4", "is 5", "range is empty");
        Expect.Error<ArgumentException>(() => Sweeps.Of(Blobs, new() { MinimumNumberOfClusters = 0 }), "MinimumNumberOfClusters is 0");
        Expect.Error<ArgumentException>(() => Sweeps.Of(Blobs, new() { TimeLimit = TimeSpan.Zero }), "TimeLimit is 0");
        Expect.Error<ArgumentException>(() => Sweeps.Of(Blobs, new() { NumberOfThreads = 0 }), "NumberOfThreads is 0");
        Expect.Error<ArgumentException>(() => Sweeps.Of(Blobs, new() { Criterion = (ClusterCountCriterion)99 }), "Criterion is 99");
        Expect.Error<ArgumentException>(() => Sweeps.Of(Blobs, new() { LabelColumnName = "Kind" }), "label column 'Kind'");
        Expect.Error<ArgumentException>(() => Sweeps.Of(Column([1, 2, 3, 4, 5, 6])), "feature column 'Features'");
        Expect.Error<InvalidOperationException>(
            () => Sweeps.Of(Blobs, new() { MaximumNumberOfClusters = 201 }), "MaximumNumberOfClusters is 201", "200 rows");
        Expect.Error<InvalidOperationException>(
            () => Sweeps.Of(Blobs, new() { MinimumNumberOfClusters = 201 }), "MinimumNumberOfClusters is 201", "200 rows");
        Expect.Error<InvalidOperationException>(
            () => Sweeps.Of(Enumerable.Repeat<double[]>([1], 30).ToArray().AsSingles()), "Every trial failed", "1 distinct row");
    }
}
