using Microsoft.ML.Runtime;

namespace MLNet.FuzzyClustering.Tests.Fitting;

[Trait("Category", "Quick")]
public sealed class ProgressTests
{
    [Fact]
    public void ProgressCoversEachRestartAndEndsAtTheSummary()
    {
        List<TrainingProgress> reports = [];

        var summary = Train.Model(
            DataSets.Iris.AsSingles(),
            new() { NumberOfClusters = 3, NumberOfRestarts = 30, Progress = new Listener<TrainingProgress>(reports.Add) }).Summary;

        Assert.InRange(reports.Where(report => report.Stage == TrainingStage.Searching).DistinctBy(report => report.Run).Count(), 30, 60);
        Assert.Equal(reports.OrderBy(report => (report.Stage, report.Run, report.Iteration)), reports);
        Assert.Equal(
            (TrainingStage.Finishing, summary.Iterations, summary.Objective),
            (reports[^1].Stage, reports[^1].Iteration, reports[^1].Objective));
    }

    [Fact]
    public void InitialCentersMakeOneRunWhoseObjectiveNeverRises()
    {
        List<TrainingProgress> reports = [];

        var summary = Train.Model(
            DataSets.Iris.AsSingles(),
            new() { InitialCenters = DataSets.Iris.Rows[..3], Progress = new Listener<TrainingProgress>(reports.Add) }).Summary;

        Assert.All(reports, report => Assert.Equal((TrainingStage.Finishing, 1), (report.Stage, report.Run)));
        Assert.Equal(Enumerable.Range(1, summary.Iterations), reports.Select(report => report.Iteration));
        Assert.Equal(summary.ObjectiveHistory, reports.Select(report => report.Objective));
        Assert.All(reports.Zip(reports.Skip(1)), pair => Assert.InRange(pair.Second.Objective, 0, pair.First.Objective * (1 + 1e-6)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    public void AToleranceOfZeroRunsEveryIteration(int iterations)
    {
        var options = new Options { NumberOfClusters = 3, OptimizationTolerance = 0, MaximumNumberOfIterations = iterations };

        Assert.Equal(iterations, Train.Model(DataSets.Iris.AsSingles(), options).Summary.Iterations);
    }

    [Theory]
    [InlineData(TrainingStage.Searching, 1)]
    [InlineData(TrainingStage.Finishing, 1)]
    [InlineData(TrainingStage.Finishing, 4)]
    public void CancelingStopsBeforeTheNextIteration(TrainingStage stage, int threads)
    {
        using var source = new CancellationTokenSource();
        var progress = new Listener<TrainingProgress>(report =>
        {
            Assert.False(source.IsCancellationRequested);
            if (report.Stage == stage)
                source.Cancel();
        });
        var options =
            new Options { NumberOfThreads = threads, NumberOfRestarts = 1, Progress = progress, CancellationToken = source.Token };

        var error = Assert.Throws<OperationCanceledException>(() => Train.Model(DataSets.Uniform(30_000, 4, seed: 1).AsSingles(), options));

        Assert.Equal(source.Token, error.CancellationToken);
    }

    [Fact]
    public void CancelingStopsTheReadingOfAnEndlessSource()
    {
        using var source = new CancellationTokenSource();
        var rows = Enumerable.InfiniteSequence(0, 1).Select(i =>
        {
            if (i == 1000)
                source.Cancel();
            return new Input<float> { Features = [float.NaN] };
        });

        Assert.Throws<OperationCanceledException>(() => Train.Model(Views.Of(rows, 1), new() { CancellationToken = source.Token }));
    }

    [Fact]
    public void MessagesAndWarningsReachTheContextsLog()
    {
        var ml = new MLContext(seed: 1);
        List<LoggingEventArgs> log = [];
        ml.Log += (_, message) => log.Add(message);
        double[][] rows = [.. DataSets.Iris.Rows, [1, double.NaN, 1, 1]];

        var summary = ml.Clustering.Trainers.FuzzyCMeans(new Options { MaximumNumberOfIterations = 2 }).Fit(rows.AsSingles()).Model.Summary;

        Assert.Equal(2, summary.Warnings.Count);
        Assert.Equal(
            summary.Warnings, log.Where(message => message.Kind == ChannelMessageKind.Warning).Select(message => message.RawMessage));
        Expect.Mentions(
            string.Join("\n", log.Select(message => message.Message)), "150 rows of 4 features", "Skipped 1 row ", "fuzzifier of 2");
    }
}
