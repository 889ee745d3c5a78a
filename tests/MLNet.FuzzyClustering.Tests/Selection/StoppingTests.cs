using System.Reflection;

namespace MLNet.FuzzyClustering.Tests.Selection;

/// <summary>Each fit that has to be stopped here would otherwise run for hours.</summary>
public sealed class StoppingTests
{
    private static readonly IDataView Blobs = DataSets.Blobs(4, 3, 50, seed: 1).AsSingles();

    [Fact]
    public void CancelingTheContextStopsAFit()
    {
        var ml = new MLContext(seed: 1);
        var options = Endless(3);
        options.Progress = new Listener<TrainingProgress>(_ => Cancel(ml));
        Assert.ThrowsAny<OperationCanceledException>(() => ml.Clustering.Trainers.FuzzyCMeans(options).Fit(Blobs));
    }

    [Fact]
    public void CancelingTheContextStopsASweepOfAnotherContextsTrainers()
    {
        var ml = new MLContext(seed: 1);
        Assert.ThrowsAny<OperationCanceledException>(() => ml.Clustering.SweepClusterCount(
            Blobs,
            count => Train.Trainer(count == 2 ? new() { NumberOfClusters = 2 } : Endless(count)),
            new() { Progress = new Listener<ClusterTrial>(_ => Cancel(ml)) }));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void TheTimeLimitStopsTheFitsUnderWay(int threads, bool isStock)
    {
        var result = Partitions.Clustering.SweepClusterCount(
            Blobs,
            count => count == 2 ? Train.Trainer(new() { NumberOfClusters = 2 })
                : isStock ? new Estimator(ReadForever) : Train.Trainer(Endless(count)),
            new() { TimeLimit = TimeSpan.FromMilliseconds(300), NumberOfThreads = threads });
        Assert.Equal(2, Assert.Single(result.Trials).NumberOfClusters);
        Expect.Mentions(string.Join(" ", result.Warnings), "time limit");
    }

    [Fact]
    public void TheTokenStopsTheFitsUnderWayAndIsTheOneThatIsThrown()
    {
        using var source = new CancellationTokenSource();
        var options = Endless(2);
        options.Progress = new Listener<TrainingProgress>(_ => source.Cancel());
        var error = Assert.ThrowsAny<OperationCanceledException>(() =>
            Partitions.Clustering.SweepClusterCount(Blobs, _ => Train.Trainer(options), new() { CancellationToken = source.Token }));
        Assert.Equal(source.Token, error.CancellationToken);
    }

    [Fact]
    public void AHugeRangeIsNotPreparedAtOnce()
    {
        int made = 0;
        Partitions.Clustering.SweepClusterCount(
            DataSets.Uniform(5000, 1, seed: 1).AsSingles(),
            count => Train.Trainer(new() { NumberOfClusters = count, Seed = made++ }),
            new() { MaximumNumberOfClusters = 5000, TimeLimit = TimeSpan.FromTicks(1), NumberOfThreads = 1 });
        Assert.InRange(made, 1, 100);
    }

    private static FuzzyCMeansTrainer.Options Endless(int count) =>
        new() { NumberOfClusters = count, OptimizationTolerance = 0, MaximumNumberOfIterations = int.MaxValue };

    /// <summary>What AutoML calls to end a trial. It is internal.</summary>
    private static void Cancel(MLContext ml) =>
        typeof(MLContext).GetMethod("CancelExecution", BindingFlags.Instance | BindingFlags.NonPublic)!.Invoke(ml, null);

    private static ITransformer ReadForever(IDataView data)
    {
        while (true)
        {
            using var cursor = data.GetRowCursor(data.Schema);
            cursor.MoveNext();
        }
    }
}
