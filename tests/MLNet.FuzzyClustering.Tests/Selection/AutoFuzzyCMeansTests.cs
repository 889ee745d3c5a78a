using static MLNet.FuzzyClustering.Tests.Support.Sweeps;

namespace MLNet.FuzzyClustering.Tests.Selection;

public sealed class AutoFuzzyCMeansTests
{
    private static readonly LabeledRows Blobs = DataSets.Blobs(5, 4, 60, seed: 1);

    [Theory]
    [InlineData(60)]
    [InlineData(3000)]
    public void ItReadsTheDataOnceAndFitsAsFuzzyCMeansDoes(int rowsEach)
    {
        int readings = 0;
        double[][] rows = DataSets.Blobs(5, 4, rowsEach, seed: 1).Rows;
        IEnumerable<Input<double>> Read()
        {
            readings++;
            foreach (double[] row in rows)
                yield return new() { Features = row };
        }

        var model = Auto(Views.Of(Read(), 4), new() { Seed = 7 }).Model;

        Assert.Equal(1, readings);
        Expect.SameModel(Train.Model(rows.AsDoubles(), new() { NumberOfClusters = 5, Seed = 7 }), model);
    }

    [Fact]
    public void NeitherThreadsNorStreamingChangeABit()
    {
        var data = DataSets.Blobs(3, 24, 4000, seed: 2).AsSingles();
        var held = Auto(data, new() { NumberOfThreads = 1 }).Model;
        var streamed = Auto(data, new() { NumberOfThreads = 4, MemoryBudgetMb = 1 }).Model;
        Expect.SameModel(held, streamed);
        Assert.Equal(held.CriterionValues, streamed.CriterionValues);
    }

    [Fact]
    public void ItComesBackWholeFromTheMiddleOfASavedPipeline()
    {
        var (ml, data) = (new MLContext(seed: 1), DataSets.Wine.AsSingles());
        var fitted = ml.Transforms.NormalizeMeanVariance("Features", fixZero: false).Append(ml.Clustering.Trainers.AutoFuzzyCMeans())
            .Append(ml.Transforms.Conversion.MapKeyToValue("Name", "PredictedLabel")).Fit(data);
        var loaded = SavedModels.Load(SavedModels.Save(fitted, data));

        static AutoFuzzyCMeansModel Find(ITransformer chain) =>
            ((IEnumerable<ITransformer>)chain).OfType<FuzzyClusteringTransformer<AutoFuzzyCMeansModel>>().Single().Model;
        var (before, after) = (Find(fitted), Find(loaded));
        Expect.SameModel(before, after);
        Expect.SameOutputs(fitted.Transform(data), loaded.Transform(data));
        Assert.Equal((before.Criterion, before.Reason, before.ShowsNoClusters), (after.Criterion, after.Reason, after.ShowsNoClusters));
        Assert.Equal(before.CriterionValues, after.CriterionValues);

        using var engine =
            ml.Model.CreatePredictionEngine<Input<float>, Prediction>(loaded, inputSchemaDefinition: Views.Schema<float>(13));
        Assert.Equal(3, engine.Predict(new() { Features = DataSets.Wine.Rows[0].ToSingles() }).Membership.Length);
    }

    /// <summary>Fixtures/README.md says what the file holds, and why it is kept.</summary>
    [Fact]
    public void AFileOfFormatVersionOneLoadsWhole()
    {
        var loaded = SavedModels.Load(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", "auto-fuzzy-c-means.v1.zip")));
        var model = Assert.IsType<FuzzyClusteringTransformer<AutoFuzzyCMeansModel>>(loaded).Model;

        Expect.Close(PlainFuzzyCMeans.Update(DataSets.Iris.Rows, model.Centers, 2), model.Centers, 1e-4);
        Assert.Equal((2, ClusterCountCriterion.XieBeni, false), (model.NumberOfClusters, model.Criterion, model.ShowsNoClusters));
        Assert.Equal([2, 3, 4], model.CriterionValues.Keys);
        Assert.Equal(0.136908, model.CriterionValues[3], 1e-3);
        Expect.Mentions(model.Reason, "Chose 2 clusters", "XieBeni");
    }

    [Theory]
    [InlineData(ClusterCountCriterion.XieBeni)]
    [InlineData(ClusterCountCriterion.FuzzySilhouette)]
    [InlineData(ClusterCountCriterion.FuzzyHypervolume)]
    [InlineData(ClusterCountCriterion.FuzzyVariability)]
    [InlineData(ClusterCountCriterion.SphericalBic)]
    public void AnotherCriterionCanChoose(ClusterCountCriterion criterion)
    {
        var data = DataSets.Around([[0, 0], [12, 0], [0, 12], [12, 12]], [50, 50, 50, 50], new(1)).AsSingles();
        var model = new MLContext(seed: 1).Clustering.Trainers
            .AutoFuzzyCMeans(minimumNumberOfClusters: 3, maximumNumberOfClusters: 6, criterion: criterion).Fit(data).Model;
        Assert.Equal((4, criterion), (model.NumberOfClusters, model.Criterion));
        Assert.Equal([3, 4, 5, 6], model.CriterionValues.Keys);
    }

    [Theory]
    [InlineData(1e-200, 0)]
    [InlineData(1e200, 0)]
    [InlineData(1, 1e9)]
    public void TheUnitsDoNotMatter(double scale, double shift) =>
        Assert.Equal(5, Auto(Blobs.Rows.Map((value, _) => (value * scale) + shift).AsDoubles()).Model.NumberOfClusters);

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void WeightsDecideWhichClustersCount(double unit)
    {
        // One blob has no weight, and the others differ fourfold.
        var data = Blobs.Rows.AsSingles([.. Blobs.Classes.Select(blob => blob * unit)]);
        Assert.Equal(4, Auto(data, new() { ExampleWeightColumnName = "Weight" }).Model.NumberOfClusters);
    }

    [Fact]
    public void RowsThatLackValuesAreSkippedOrUsed()
    {
        double[][] rows = [.. Blobs.Rows.Select((row, i) => row.Select((value, j) => j == i % 5 ? double.NaN : value).ToArray())];
        var skipping = Auto(rows.AsSingles()).Model;
        var partial = Auto(rows.AsSingles(), new() { MissingValues = MissingValueHandling.UseAvailable }).Model;
        Assert.Equal((5, 240), (skipping.NumberOfClusters, skipping.Summary.SkippedRows));
        Assert.Equal((5, 0), (partial.NumberOfClusters, partial.Summary.SkippedRows));
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 40)]
    [InlineData(7, 1000)]
    public void AFewDistinctRowsAreEachACluster(int distinct, int copies)
    {
        double[][] rows = [.. DataSets.Uniform(distinct, 3, seed: 1).SelectMany(row => Enumerable.Repeat(row, copies))];
        var model = Auto(rows.AsSingles()).Model;
        Assert.Equal(distinct, model.NumberOfClusters);
        Assert.DoesNotContain(model.Summary.Warnings, warning => warning.Contains("range") || warning.Contains("failed"));
    }

    [Fact]
    public void AFewHeavyRowsEqualTheirRepeats()
    {
        double[][] rows = DataSets.Uniform(12, 3, seed: 1);
        double[] weights = [.. rows.Select(_ => 50.0)];
        var weighted = Auto(rows.AsSingles(weights), new() { ExampleWeightColumnName = "Weight" }).Model;
        Assert.Equal((12, false), (weighted.NumberOfClusters, weighted.ShowsNoClusters));
        Assert.Equal(12, Auto(rows.Repeat(weights).AsSingles()).Model.NumberOfClusters);
    }

    [Fact]
    public void ProgressReportsEachCountAndThenTheFit()
    {
        List<TrainingProgress> reports = [];
        Auto(Blobs.AsSingles(), new() { MaximumNumberOfClusters = 7, Progress = new Listener<TrainingProgress>(reports.Add) });
        Assert.All(reports[..6], report => Assert.Equal(TrainingStage.ChoosingCount, report.Stage));
        Assert.Equal([2, 3, 4, 5, 6, 7], reports[..6].Select(report => report.NumberOfClusters).Order());
        Assert.Equal((TrainingStage.Finishing, 5), (reports[^1].Stage, reports[^1].NumberOfClusters));
    }

    [Fact]
    public void ItCanBeCanceledWhileItSweeps()
    {
        using var source = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Auto(Blobs.AsSingles(),
                new() { CancellationToken = source.Token, Progress = new Listener<TrainingProgress>(_ => source.Cancel()) }));
    }

    [Fact]
    public void BadInputIsNamed()
    {
        var (trainers, data) = (new MLContext().Clustering.Trainers, Blobs.AsSingles());
        Expect.Error<ArgumentException>(() => trainers.AutoFuzzyCMeans(maximumNumberOfClusters: 1), "range is empty");
        Expect.Error<ArgumentException>(() => trainers.AutoFuzzyCMeans(criterion: ClusterCountCriterion.Bic), "no likelihood");
        Expect.Error<ArgumentException>(() => Auto(data, new() { Fuzzifier = 1 }), "Fuzzifier is 1");
        Expect.Error<ArgumentException>(() => Auto(data, new() { NumberOfRestarts = 0 }), "NumberOfRestarts is 0");
        Expect.Error<ArgumentException>(() => Auto(data, new() { FeatureColumnName = "X" }), "feature column 'X'");
        Expect.Error<InvalidOperationException>(() => Auto(data, new() { MaximumNumberOfClusters = 301 }), "is 301", "300 rows");
        Expect.Error<InvalidOperationException>(
            () => Auto(Enumerable.Repeat<double[]>([1], 30).ToArray().AsSingles()), "MinimumNumberOfClusters is 2", "1 distinct row");
    }
}
