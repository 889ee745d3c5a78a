namespace MLNet.FuzzyClustering.Tests.Imprecise;

/// <summary>The evaluators and the sweep, on trapezoids.</summary>
public sealed class EvaluationTests
{
    private static readonly LabeledRows Blobs = DataSets.Around([[9, 0, 0, 9], [0, 9, 0, 0], [0, 0, 9, 18]], [150, 100, 60], new(1));

    private static readonly Trapezoid[][] Rows = Blobs.Rows.Blur(new Random(2).AnyKind);

    private static readonly IDataView Data = Rows.AsKnots(classes: Blobs.Classes);

    private readonly MLContext _ml = new(seed: 1);

    private static FuzzyEMTrainer Trainer => Train.Catalog.FuzzyEM(Trapezoids.Options(3, o => o.ExpectedValueColumnName = "Expected"));

    [Fact]
    public void TheEvaluatorTakesEachTrapezoidAtTheMiddleOfItsCoreOrAtItsLimit()
    {
        var stage = Trainer.Fit(Data);
        var scored = stage.Transform(Data);
        double[][] points = [.. Rows.Select(row => row.Select(
            value => new[] { value.CoreLower, value.CoreUpper }.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average()).ToArray())];
        double[][] centers = [.. stage.Model.Centers.Select(center => center.ToArray())];

        var metrics = _ml.Clustering.EvaluateFuzzy(scored, labelColumnName: "Label");

        double scatter = points.Zip(scored.Memberships(), (point, degrees) =>
            centers.Zip(degrees, (center, u) => u * u * PlainFuzzyCMeans.Distance(point, center)).Sum()).Average();
        double gap = centers.Select((center, c) => DataSets.SquaredDistance(center, centers[(c + 1) % 3])).Min();
        Assert.Empty(metrics.UndefinedReasons);
        Expect.Relative(scatter / gap, metrics.XieBeni, 1e-6);
        Assert.Equal(Agreement.AdjustedRand(Blobs.Classes, scored.Labels()), metrics.LabelAgreement!.AdjustedRandIndex, 1e-9);
        Assert.InRange(metrics.LabelAgreement.AdjustedRandIndex, 0.95, 1);
    }

    [Fact]
    public void TheEvaluatorDoesNotTakeTheLowerEndsAloneForTheFeatures()
    {
        var scored = Trainer.Append(_ml.Transforms.DropColumns("C")).Fit(Data).Transform(Data);

        Expect.Mentions(_ml.Clustering.EvaluateFuzzy(scored).UndefinedReasons["XieBeni"], "needs the features");
        Expect.Error<ArgumentOutOfRangeException>(() => _ml.Clustering.EvaluateFuzzy(scored, new() { FeatureColumnName = "B" }), "'C'");
        Assert.True(_ml.Clustering.EvaluateFuzzy(scored, new() { FeatureColumnName = "Expected" }).XieBeni > 0);
    }

    [Theory]
    [InlineData(ClusterCountCriterion.Bic)]
    [InlineData(ClusterCountCriterion.Consensus)]
    public void ASweepFindsTheCount(ClusterCountCriterion criterion)
    {
        var sweep = Sweep(Data, criterion, 6);

        Assert.Equal(3, sweep.Best.NumberOfClusters);
        Assert.All(sweep.Trials, trial => Assert.Null(trial.Error));
    }

    [Fact]
    public void ToTheEvaluatorAHugeLimitIsAsGoodAsNone()
    {
        FuzzyClusteringMetrics Evaluate(double top)
        {
            var data = Blobs.Rows.Blur(value => value > 17 ? Trapezoid.Interval(17, top) : Trapezoid.Precise(value)).AsKnots();
            return _ml.Clustering.EvaluateFuzzy(SavedModels.Load(SavedModels.Save(Trainer.Fit(data), data)).Transform(data));
        }

        var (open, closed) = (Evaluate(double.PositiveInfinity), Evaluate(1e30));

        Expect.Relative(open.XieBeni, closed.XieBeni, 1e-3);
        Assert.Equal(open.FuzzySilhouette, closed.FuzzySilhouette, 1e-6);
    }

    [Fact]
    public void CensoredValuesDrawAWarningFromTheConsensusAndNoneFromBic()
    {
        var data = DataSets.Around([[0, 0], [9, 9]], [300, 200], new(3)).Rows
            .Blur(value => value < 0 ? Trapezoid.AtMost(0) : Trapezoid.Precise(value)).AsKnots();
        var (consensus, bic) = (Sweep(data, ClusterCountCriterion.Consensus, 4), Sweep(data, ClusterCountCriterion.Bic, 4));

        Assert.Contains(consensus.Warnings, warning => warning.Contains("has only a limit", StringComparison.Ordinal));
        Assert.Equal(2, bic.Best.NumberOfClusters);
        Assert.Empty(bic.Warnings);
    }

    [Fact]
    public void TheTrueCountIsMoreStableThanALargerOne()
    {
        double Variability(int count) => _ml.Clustering.EvaluateStability(
            Data, _ml.Clustering.Trainers.FuzzyEM("A", "B", "C", "D", count), new() { NumberOfBootstrapSamples = 4 }).HardVariability;

        var (right, larger) = (Variability(3), Variability(5));

        // A sweep takes a difference of up to 0.01 for sampling noise.
        Assert.InRange(right, 0, 0.05);
        Assert.InRange(larger - right, 0.01, 1);
    }

    private ClusterSweepResult Sweep(IDataView data, ClusterCountCriterion criterion, int most) => _ml.Clustering.SweepClusterCount(
        data, count => _ml.Clustering.Trainers.FuzzyEM("A", "B", "C", "D", count),
        new() { Criterion = criterion, MaximumNumberOfClusters = most });
}
