using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Tests.Selection;

public sealed class SweepMemoryTests
{
    private static readonly LabeledRows Blobs = DataSets.Blobs(4, 3, 50, seed: 1);

    /// <summary>The rows take 51 MB, so four fits that each held up to half of the heap would exhaust it.</summary>
    [Fact]
    [Trait("Duration", "Long")]
    public async Task FourTrialsAtOnceFitInAHeapThatIsSmallerThanTheRows() =>
        Expect.Mentions(await OtherProcess.Run("TrainingHost", ["Sweep", "100000", "127"], heapLimitMb: 96), "4 of 4 trials completed");

    /// <summary>As dense doubles the rows would take 480 MB.</summary>
    [Fact]
    public async Task SparseRowsAreSweptAndEvaluatedWithoutBeingMadeDense() => Expect.Mentions(
        await OtherProcess.Run("TrainingHost", ["SparseSweep", "3000", "20000"], heapLimitMb: 96), "4 of 4 trials completed");

    [Fact]
    public void ConcurrentFitsShareTheDefaultBudget()
    {
        var ledger = new MemoryLedger();
        using MemoryLedger.Claim first = new(ledger), second = new(ledger);
        var budget = MemoryBudget.Of(megabytes: null);
        var (one, other, most) = (budget.SharedThrough(first), budget.SharedThrough(second), budget.Bytes * 2 / 3);

        Assert.Equal((true, false, most), (one.TryHold(rows: 1000, most), other.TryHold(rows: 1000, most), ledger.HeldBytes));
        first.Dispose();
        Assert.True(other.TryHold(rows: 1000, most));
    }

    [Fact]
    public void TrialsShareTheRowsIfTheirFeaturesAreTheSame()
    {
        var (ml, data) = (new MLContext(seed: 1), Blobs.AsSingles());
        IDataView Normalize() => ml.Transforms.NormalizeMinMax("Features").Fit(data).Transform(data);
        using var shared = new SharedRows();
        RowSet Load(IDataView view)
        {
            using var source = new ViewSource(view, new("Features", null, default), shared, default);
            return source.Load(MemoryBudget.Of(megabytes: null)).Rows;
        }

        var first = Load(Normalize());
        Assert.Same(first, Load(Normalize()));
        Assert.NotSame(first, Load(data));
    }

    [Fact]
    public void ATrialThatRunsOutOfMemoryIsRunAgainAlone()
    {
        int failures = 0;
        var result = Sweep(threads: 2, runsOut: count => count == 4 && Interlocked.Increment(ref failures) == 1);
        Assert.Equal([2, 3, 4, 5, 6], result.Trials.OfType<CompletedClusterTrial>().Select(trial => trial.NumberOfClusters));
        Assert.Equal(4, result.Best.NumberOfClusters);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void NoCountIsChosenFromTheSurvivors(int threads) =>
        Expect.Error<InvalidOperationException>(() => Sweep(threads, runsOut: count => count > 2), "3 clusters ran out of memory");

    private static ClusterSweepResult Sweep(int threads, Func<int, bool> runsOut) => Partitions.Clustering.SweepClusterCount(
        Blobs.AsSingles(),
        count => new Estimator(data =>
            runsOut(count) ? throw new InsufficientMemoryException() : Train.Stage(data, new() { NumberOfClusters = count })),
        new() { MaximumNumberOfClusters = 6, NumberOfThreads = threads });
}
