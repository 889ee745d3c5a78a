using MLNet.FuzzyClustering.Evaluation.Drift;

namespace MLNet.FuzzyClustering.Tests.Lifecycle;

[Trait("Category", "Quick")]
public sealed class DriftTests
{
    private static readonly double[][] Centers = [[0, 0, 0], [12, 0, 5], [0, 12, 10]];

    private readonly MLContext _ml = new(seed: 1);
    private readonly Random _random = new(1);

    [Fact]
    public void TheFiguresAreThoseOfAPlainCalculation()
    {
        double[][] training = Draw(600), fresh = [.. Draw(99).Map((value, j) => j == 2 ? value + 1 : value), [1, double.NaN, 1]];
        var stage = Fit(training);
        double Distance(double[] row) => Math.Sqrt(stage.Model.Centers.Min(center => DataSets.SquaredDistance(row, center)));
        double[] Shares(double[][] rows) =>
            [.. stage.Transform(rows.AsDoubles()).Labels().CountBy(label => label).OrderBy(pair => pair.Key)
                .Select(pair => (double)pair.Value / rows.Length)];

        var drift = _ml.Clustering.EvaluateDrift(stage, fresh.AsDoubles());

        Expect.Close([Shares(training), Shares(fresh[..99])], [drift.TrainingClusterShares, drift.ClusterShares], 1e-6);
        Assert.Equal(training.Average(Distance), drift.TrainingMeanDistance, 1e-5);
        Assert.Equal(fresh[..99].Average(Distance), drift.MeanDistance, 1e-5);
        Assert.Equal(Distance(fresh[0]), stage.Model.GetDistance(fresh[0]), 1e-12);
        Assert.Equal(double.NaN, stage.Model.GetDistance(fresh[99]));
        Assert.Equal(100, drift.NumberOfRows);
        Assert.Equal(0.01, drift.UnscoredShare, 1e-7);
        var slot = drift.Slots.Single(each => each.Slot == 2);
        double mean = training.Average(row => row[2]), deviation = Math.Sqrt(training.Average(row => Math.Pow(row[2] - mean, 2)));
        Assert.Equal((fresh[..99].Average(row => row[2]) - mean) / deviation, slot.Shift, 1e-5);
        Assert.Equal(0.01, drift.Slots.Single(each => each.Slot == 1).MissingShare, 1e-7);
        Expect.Mentions(drift.ToString(), drift.Verdict, "Share of cluster 3", "Features[2]: mean ");
    }

    [Fact]
    public void TheDistanceOfAMixtureIsThatOfMahalanobis()
    {
        var model = _ml.Clustering.Trainers.GaussianMixture(numberOfClusters: 3).Fit(DataSets.Iris.AsSingles()).Model;
        double[] row = DataSets.Iris.Rows[0];
        int setosa = Enumerable.Range(0, 3).MinBy(c => model.Centers[c][2]);

        double expected = Plain.Mahalanobis(row, model.Centers[setosa], model.Covariances[setosa].ToMatrix());
        Assert.Equal(Math.Sqrt(expected), model.GetDistance(row), 1e-9);
    }

    /// <summary>Fisher's exact test gives these two-sided levels, doubled from one side, for k of n rows against K of N.</summary>
    [Theory]
    [InlineData(5, 100, 0, 200, 0.0077)]
    [InlineData(30, 100, 150, 1000, 0.0005)]
    public void ForSharesTheTestIsNearFishersExactOne(int k, int n, int trainingK, int trainingN, double level)
    {
        static MLNet.FuzzyClustering.Pipeline.Models.MeasureSummary Share(float count, int rows) =>
            new(count / rows, count / rows * (1 - (count / rows)), rows);

        Assert.True(MeasureTest.Differs(Share(trainingK, trainingN), Share(k, n), 1.3 * level));
        Assert.False(MeasureTest.Differs(Share(trainingK, trainingN), Share(k, n), level / 1.3));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void FreshRowsRaiseAnAlarmAtMostOnceInAHundred(bool isSkewed)
    {
        double[][] Source(int rows) => isSkewed ? Draw(rows).Map((value, _) => Math.Round(Math.Exp(value / 3))) : Draw(rows);
        int small = 0, large = 0;
        var many = _ml.Data.LoadFromMatrix(Source(20_000));

        foreach (var stage in Enumerable.Range(0, 20).Select(i => Fit(Source(i % 2 == 0 ? 150 : 1000))))
        {
            small += Enumerable.Range(0, 25)
                .Count(_ => _ml.Clustering.EvaluateDrift(stage, _ml.Data.LoadFromMatrix(Source(100))).HasDrifted);
            large += _ml.Clustering.EvaluateDrift(stage, many).HasDrifted ? 1 : 0;
        }

        Assert.InRange(small, 0, 5);
        Assert.Equal(0, large);
    }

    [Theory]
    [InlineData("HardCMeans")]
    [InlineData("FuzzyCMeans.Cosine")]
    [InlineData("GaussianMixture")]
    [InlineData("FuzzyGraphClustering")]
    public void AModelThatFitsItsOwnRowsTooWellRaisesNoAlarm(string name)
    {
        double[][] Noise(int rows) => [.. Enumerable.Range(0, rows).Select(_ => DataSets.Point(60, _random.NextGaussian))];
        var stage = Conformance.Subject.All[name].Fit(Noise(200).AsSingles(), 6, options => options.NumberOfRestarts = 1);

        var drift = _ml.Clustering.EvaluateDrift(stage, Noise(3000).AsSingles());

        Assert.False(drift.HasDrifted, drift.Verdict);
    }

    [Fact]
    public void EachKindOfChangeIsNoticedAndNamed()
    {
        var stage = Fit(Draw(12_000));
        void Check(double[][] rows, DriftKinds kind, params int[] slots)
        {
            var drift = _ml.Clustering.EvaluateDrift(stage, rows.AsDoubles());
            Assert.True(drift.Kinds.HasFlag(kind), drift.Verdict);
            if (slots is not [])
                Assert.Equal(slots, drift.Slots.Where(slot => slot.HasDrifted).Select(slot => slot.Slot));
        }

        Check(Draw(100).Map((value, j) => j == 1 ? 100 * value : value), DriftKinds.Slots, 1);
        Check(Draw(100).Map((value, j) => j == 1 ? value / 100 : value), DriftKinds.Slots, 1);
        Check([.. Draw(95), .. DataSets.Around([[6, 6, 5]], [5], _random).Rows], DriftKinds.UnfamiliarRows);
        Check(Draw(100).Map((value, j) => j == 0 && value > 6 ? double.NaN : value), DriftKinds.UnscoredRows);
        Check(Draw(100).Map((value, j) => j == 2 ? double.NaN : value), DriftKinds.UnscoredRows | DriftKinds.Slots, 2);
        Check(DataSets.Around(Centers, [80, 10, 10], _random).Rows, DriftKinds.ClusterShares);

        // This is half of the deviation within a cluster, and a tenth of the feature's own.
        Check(Draw(200).Map((value, j) => j == 0 ? value + 0.5 : value), DriftKinds.Slots, 0);
    }

    [Fact]
    public void APipelineNamesItsColumnsAndNoticesAFlagOrAConstantThatChanges()
    {
        ColumnTable Table(double flagValue, double constant)
        {
            var (table, rows) = (new ColumnTable(), Draw(300));
            table.Add("Amount", rows.Select(row => 1e9 + row[0]));
            table.Add("Flag", rows.Select(row => row[1] > 6 ? flagValue : 0));
            table.Add("Constant", rows.Select(_ => constant));
            return table;
        }

        var model =
            _ml.Transforms.Concatenate("Features", "Amount", "Flag", "Constant").Append(Train.Trainer(new() { NumberOfClusters = 2 }))
            .Fit(Table(0.1, 0.3));
        string[] Drifted(IDataView data) =>
            [.. _ml.Clustering.EvaluateDrift(model, data).Slots.Where(slot => slot.HasDrifted).Select(slot => slot.Name)];

        Assert.Equal("No drift was found in 300 rows.", _ml.Clustering.EvaluateDrift(model, Table(0.1, 0.3)).Verdict);
        Assert.Equal(["Flag"], Drifted(Table(10, 0.3)));
        Assert.Equal(["Constant"], Drifted(Table(0.1, 0.31)));
    }

    [Fact]
    public void TheWeightsOfTrainingAreUsedAgain()
    {
        IDataView Weighted(double unit)
        {
            double[][] rows = Draw(2000);
            return rows.AsDoubles([.. rows.Select(row => unit * (row[0] > 6 ? 10 : 1))]);
        }

        var stage = Train.Stage(Weighted(1), new() { NumberOfClusters = 3, ExampleWeightColumnName = "Weight" });

        Assert.False(_ml.Clustering.EvaluateDrift(stage, Weighted(1e200)).HasDrifted);
        Assert.True(
            _ml.Clustering.EvaluateDrift(stage, _ml.Transforms.DropColumns("Weight").Fit(Weighted(1)).Transform(Weighted(1))).HasDrifted);
    }

    [Fact]
    public void RowsThatTrainingSkippedAreNoDrift()
    {
        double[][] Source(double code) => Draw(1000).Map((value, j) => j == 1 && _random.NextDouble() < 0.1 ? code : value);
        foreach (double code in new[] { double.NaN, -99999 })
        {
            var stage = _ml.Clustering.Trainers.AutoFuzzyCMeans(new AutoFuzzyCMeansTrainer.Options { MaximumNumberOfClusters = 3 })
                .Fit(Source(code).AsDoubles());

            var drift = _ml.Clustering.EvaluateDrift(stage, Source(code).AsDoubles());

            Assert.False(drift.HasDrifted, drift.Verdict);
            Assert.Equal(0.1, drift.UnscoredShare, 0.03);
        }
    }

    [Fact]
    public void TheSummaryDoesNotGrowWithTheRowsOrPastAThousandFeatures()
    {
        static long Size(double[][] rows)
        {
            using var writer = new BinaryWriter(new MemoryStream());
            Train.Model(rows.AsSingles(), Train.Steps(new Options { Fuzzifier = 2 }, rows[..1], 1)).Summary.WriteHistory(writer);
            return writer.BaseStream.Length;
        }

        Assert.Equal(Size(Draw(100)), Size(Draw(20_000)));
        Assert.Equal(Size(DataSets.Uniform(20, 1500, seed: 1)), Size(DataSets.Uniform(20, 1000, seed: 1)));
    }

    [Fact]
    public void BadInputIsAnErrorThatNamesIt()
    {
        var stage = Fit(Draw(100));

        Expect.Error<ArgumentException>(() => _ml.Clustering.EvaluateDrift(stage, DataSets.Iris.AsSingles()), "4 features", "trained on 3");
        Expect.Error<ArgumentException>(
            () => _ml.Clustering.EvaluateDrift(stage, Draw(5).AsSingles(), "Mass"), "'Mass' is not in the data");
        Expect.Error<ArgumentException>(
            () => _ml.Clustering.EvaluateDrift(new TransformerChain<ITransformer>(), Draw(5).AsSingles()), "no fuzzy");
        Expect.Error<InvalidOperationException>(
            () => _ml.Clustering.EvaluateDrift(stage, Views.Of(Array.Empty<Input<float>>(), 3)), "no rows");
        Assert.Throws<OperationCanceledException>(
            () => _ml.Clustering.EvaluateDrift(stage, Draw(5).AsSingles(), null, new(canceled: true)));
    }

    [Theory]
    [InlineData(0, 5)]
    [InlineData(0.01, 100)]
    public void ASlotThatIsNearlyAlwaysZeroHasItsTrueMeanAndShowsANewUnit(double share, double factor)
    {
        double[][] WithAmounts(int count) =>
            [.. Draw(count).Select(double[] (row) => [.. row, _random.NextDouble() < share ? 1 + _random.NextDouble() : 0])];
        double[][] training = WithAmounts(4000), fresh = WithAmounts(20_000);
        double[][] changed = fresh.Map((value, j) => j < 3 ? value : share == 0 ? factor : factor * value);
        var stage = Fit(training);

        var slot = _ml.Clustering.EvaluateDrift(stage, changed.AsDoubles()).Slots[0];

        Assert.False(_ml.Clustering.EvaluateDrift(stage, fresh.AsDoubles()).HasDrifted);
        Assert.Equal((3, true), (slot.Slot, slot.HasDrifted));
        Assert.Equal(training.Average(row => row[3]), slot.TrainingMean, 1e-6);
        Assert.Equal(changed.Average(row => row[3]), slot.Mean, 1e-5);
    }

    [Fact]
    public void AConstantThatIsOnlyRoundedHasNotMoved()
    {
        double[][] rows = [.. Draw(500).Select(double[] (row) => [.. row, 0.1])];

        var drift = _ml.Clustering.EvaluateDrift(Fit(rows), rows.Map((value, _) => (float)value).AsDoubles());

        Assert.False(drift.HasDrifted);
        Assert.Equal(0, drift.Slots.Single(slot => slot.Slot == 3).Shift);
    }

    [Fact]
    public void AnUpdatedModelFindsNoDriftInItsOwnRows()
    {
        double[][] first = Draw(2000), second = Draw(2000).Map((value, _) => value + 0.5);

        var updated = Train.Trainer(new() { NumberOfClusters = 3 }).Update(Fit(first), second.AsDoubles());

        Assert.False(_ml.Clustering.EvaluateDrift(updated, first.Concat(second).ToArray().AsDoubles()).HasDrifted);
    }

    [Fact]
    public void AnUpdateThatForgetsEverythingKeepsTheScalesOfTheFit()
    {
        var trainer = Train.Trainer(new() { NumberOfClusters = 3 });
        var stage = Fit(Draw(500));
        stage = trainer.Update(trainer.Update(stage, Draw(1).AsDoubles(), forgetting: 1), Draw(500).AsDoubles(), forgetting: 0.5);
        double[][] fresh = Draw(500);

        var drift = _ml.Clustering.EvaluateDrift(stage, fresh.AsDoubles());

        Assert.Equal(
            fresh.Average(row => Math.Sqrt(stage.Model.Centers.Min(center => DataSets.SquaredDistance(row, center)))), drift.MeanDistance,
            1e-4);
    }

    private static FuzzyClusteringTransformer<FuzzyCMeansModel> Fit(double[][] rows) =>
        Train.Stage(rows.AsDoubles(), new() { NumberOfClusters = 3, NumberOfRestarts = 1 });

    private double[][] Draw(int rows) =>
        [.. Enumerable.Range(0, rows).Select(_ => Array.ConvertAll(Centers[_random.Next(3)], center => center + _random.NextGaussian()))];
}
