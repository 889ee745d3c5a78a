namespace MLNet.FuzzyClustering.Tests.Lifecycle;

[Trait("Category", "Quick")]
public sealed class UpdateTests
{
    private static readonly double[][] Iris = Shuffled(DataSets.Iris.Rows, seed: 1);

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(1)]
    public void FuzzyCMeansFollowsTheFormula(double forgetting)
    {
        const double M = 1.7;
        var trainer = Train.Trainer(new() { NumberOfClusters = 3, Fuzzifier = M, OptimizationTolerance = 1e-7 });
        var first = trainer.Fit(Iris[..90].AsDoubles()).Model;
        double[] Powers(double[] row, IReadOnlyList<IReadOnlyList<double>> centers) =>
            [.. PlainFuzzyCMeans.Memberships(row, centers, M).Select(u => Math.Pow(u, M))];

        // v = (ρ S v₀ + Σ u^m x) / (ρ S + Σ u^m), iterated on the new rows.
        double[] kept = [.. first.Centers.Select((_, c) => (1 - forgetting) * Iris[..90].Sum(row => Powers(row, first.Centers)[c]))];
        double[][] expected = first.Centers.Map((value, _) => value);
        for (int step = 0; step < 200; step++)
        {
            double[][] powers = [.. Iris[90..].Select(row => Powers(row, expected))];
            expected =
                [.. first.Centers.Select((start, c) => Plain.Mean([[.. start], .. Iris[90..]], [kept[c], .. powers.Select(u => u[c])]))];
        }

        Expect.Close(expected, trainer.Update(first, Iris[90..].AsDoubles(), forgetting).Model.Centers, 1e-5);
    }

    [Fact]
    public void ACodeThatTheFitTookForMissingIsLeftOutOfAnUpdate()
    {
        var trainer = Train.Catalog.AutoFuzzyCMeans(new() { MaximumNumberOfClusters = 3 });
        double[] coded = [-9999, 3, 4, 1];
        var first = trainer.Fit(Iris.Concat(Enumerable.Repeat(coded, 5)).ToArray().AsDoubles()).Model;

        var updated = trainer.Update(first, new[] { Iris[0], coded }.AsDoubles()).Model;

        Expect.Close(trainer.Update(first, Iris[..1].AsDoubles()).Model.Centers, updated.Centers, 1e-6);
        Assert.Contains("a code that the model takes for a missing value", Assert.Single(updated.Summary.Warnings));
    }

    [Fact]
    public void AnUpdateReadsTheWeightColumnOfTheFit()
    {
        var (weighted, plain) =
            (Train.Trainer(new() { NumberOfClusters = 3, ExampleWeightColumnName = "Weight" }),
                Train.Trainer(new() { NumberOfClusters = 3 }));
        double[] weights = [.. Enumerable.Repeat(1000.0, 75)];
        var (first, rest) = (weighted.Fit(Iris[..75].AsDoubles(weights)).Model, Iris[75..].AsDoubles(weights));

        Expect.Close(weighted.Update(first, rest).Model.Centers, plain.Update(first, rest).Model.Centers, 1e-12);
        Expect.Error<ArgumentException>(
            () => plain.Update(first, new MLContext().Transforms.DropColumns("Weight").Fit(rest).Transform(rest)), "weights in 'Weight'");
    }

    [Fact]
    public void ThePipelineKeepsTheScopesOfItsStages()
    {
        var (ml, trainer, data) = (new MLContext(), Train.Trainer(new() { NumberOfClusters = 3 }), Iris.AsSingles());
        var pipeline = ml.Transforms.NormalizeMinMax("Features")
            .Append(ml.Transforms.CopyColumns("Copy", "Features"), TransformerScope.TrainTest).Append(trainer).Fit(data);

        var updated = trainer.Update(pipeline, data);

        Assert.Equal(
            (3, 2), (updated.GetModelFor(TransformerScope.Testing).Count(), updated.GetModelFor(TransformerScope.Scoring).Count()));
    }

    [Fact]
    public void IrisInFiveBatchesUsuallyEndsNearTheKnownOptimumAndAlwaysReportsAnUpperBound()
    {
        const double Optimum = 60.5057;
        var trainer = Train.Trainer(new() { NumberOfClusters = 3, Fuzzifier = 2 });
        List<double> objectives = [];

        foreach (double[][] rows in Enumerable.Range(0, 21).Select(seed => Shuffled(Iris, seed)))
        {
            var model = rows.Chunk(30).Skip(1)
                .Aggregate(trainer.Fit(rows[..30].AsDoubles()), (stage, batch) => trainer.Update(stage, batch.AsDoubles())).Model;
            objectives.Add(PlainFuzzyCMeans.Objective(rows, model.Centers, 2));
            Assert.InRange(objectives[^1], Optimum, model.Summary.Objective);
        }

        Assert.InRange(objectives.Order().ElementAt(10), Optimum, 1.01 * Optimum);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e-140, 1e30)]
    [InlineData(1e120, 1e-30)]
    public void OneGaussianEndsAtTheMeanCovarianceAndLikelihoodOfAllRows(double unit, double weightUnit)
    {
        double[][] rows = DataSets.Iris.Rows.Map((value, _) => unit * value);
        double[] weights = [.. rows.Select((_, i) => weightUnit * (1 + (i / 10)))];
        var trainer = Train.Catalog.GaussianMixture(new() { NumberOfClusters = 1, Regularization = 0, ExampleWeightColumnName = "Weight" });

        // The species come one after another, and the last batch is one row.
        var stage = trainer.Fit(rows[..50].AsDoubles(weights[..50]));
        foreach (var batch in new[] { 50..149, 149..150 })
            stage = trainer.Update(stage, rows[batch].AsDoubles(weights[batch]));

        double[] mean = Plain.Mean(DataSets.Iris.Rows, weights);
        var covariance = Plain.Scatter(DataSets.Iris.Rows, weights, mean);
        double logDeterminant = Math.Log(covariance.Determinant()) + (8 * Math.Log(unit));
        Expect.Close([mean], stage.Model.Centers.Map((value, _) => value / unit), 1e-6);
        Expect.Close(covariance.ToRowArrays(), stage.Model.Covariances[0].Map((value, _) => value / unit / unit), 1e-5);
        Expect.Relative(-weights.Sum() / 2 * (logDeterminant + (4 * Math.Log(Math.Tau)) + 4), stage.Model.LogLikelihood, 1e-5);
        Expect.Relative((14 * Math.Log(weights.Sum())) - (2 * stage.Model.LogLikelihood), stage.Model.Bic, 1e-6);
    }

    [Fact]
    public void TheRidgeIsNotAddedAgainInEachUpdate()
    {
        var trainer = Train.Catalog.GaussianMixture(new() { NumberOfClusters = 1, Regularization = 0.5 });
        var first = trainer.Fit(Iris.AsDoubles());

        var last = Enumerable.Range(0, 5).Aggregate(first, (stage, _) => trainer.Update(stage, Iris.AsDoubles(), forgetting: 0.5));

        Expect.Close(first.Model.Covariances[0], last.Model.Covariances[0], 1e-5);
    }

    [Fact]
    public void OneCosineClusterEndsAtTheDirectionOfAllRows()
    {
        double[][] rows = DataSets.Uniform(60, 3, seed: 1).Map((value, j) => value - (0.3 * j));
        var trainer = Train.Trainer(new() { NumberOfClusters = 1, Distance = DistanceMetric.Cosine });

        var model = rows.Chunk(20).Skip(1)
            .Aggregate(trainer.Fit(rows[..20].AsDoubles()), (stage, batch) => trainer.Update(stage, batch.AsDoubles())).Model;

        static double[] Direction(double[] row) => [.. row.Select(value => value / Math.Sqrt(row.Sum(x => x * x)))];
        Expect.Close([Direction(Plain.Mean([.. rows.Select(Direction)], [.. rows.Select(_ => 1.0)]))], model.Centers, 1e-6);
    }

    [Fact]
    public void EachCoordinateCountsOnlyTheRowsThatHaveIt()
    {
        var trainer = Train.Catalog.HardCMeans(new() { NumberOfClusters = 1, MissingValues = MissingValueHandling.UseAvailable });
        var stage = trainer.Fit(new double[][] { [1, 10], [2, double.NaN], [3, double.NaN] }.AsDoubles());

        // The second trainer takes the handling of missing values from the model.
        stage = Train.Catalog.HardCMeans(new HardCMeansTrainer.Options()).Update(stage, new double[][] { [6, double.NaN] }.AsDoubles());
        stage = trainer.Update(stage, new double[][] { [8, 20] }.AsDoubles());

        Expect.Close([[4, 15]], stage.Model.Centers, 1e-6);
    }

    [Fact]
    public void SparseRowsGiveWhatDenseOnesDo()
    {
        var random = new Random(1);
        double[][] rows = [.. Enumerable.Range(0, 400).Select(i => DataSets.Point(300, () => 0)
            .Select((_, j) => j == 0 ? 5 + random.NextDouble() : j % 2 == i % 2 && j < 12 ? random.NextDouble() : 0).ToArray())];
        var sparse = Train.Trainer(new() { NumberOfClusters = 2, Fuzzifier = 1.5 });
        var dense = Train.Trainer(new() { NumberOfClusters = 2, Fuzzifier = 1.5, MissingValues = MissingValueHandling.UseAvailable });
        var first = sparse.Fit(rows[..200].AsSparse());

        var (expected, actual) = (dense.Update(first, rows[200..].AsDoubles()), sparse.Update(first, rows[200..].AsSparse()));

        Expect.Close(expected.Model.Centers, actual.Model.Centers, 1e-5);
        var drift = Partitions.Clustering.EvaluateDrift(actual, rows.AsSparse());
        Assert.False(drift.HasDrifted, drift.Verdict);
        Expect.Relative(
            rows.Average(row => Math.Sqrt(actual.Model.Centers.Min(c => DataSets.SquaredDistance(row, c)))), drift.MeanDistance, 1e-5);
        Expect.Relative(drift.MeanDistance, drift.TrainingMeanDistance, 0.01);
    }

    [Theory]
    [InlineData("FuzzyCMeans")]
    [InlineData("GaussianMixture")]
    public void ForgettingFollowsAMovingCluster(string name)
    {
        var (subject, random) = (Conformance.Subject.All[name], new Random(1));
        IDataView Month(int month) => DataSets.Around([[0, 0], [20, 0.5 * month]], [200, 100], random).AsSingles();
        var forgetful = subject.Fit(Month(0), 2).Model;
        var mindful = forgetful;

        foreach (var rows in Enumerable.Range(1, 12).Select(Month))
            (forgetful, mindful) = (subject.Update(forgetful, rows, forgetting: 0.5).Model, subject.Update(mindful, rows).Model);

        // Halving the weights lags by one step, and keeping them gives the mean of the whole path.
        Expect.Close([[0, 0], [20, 5.5]], forgetful.Centers, 0.2);
        Expect.Close([[0, 0], [20, 3]], mindful.Centers, 0.2);
    }

    [Fact]
    public void ACenterThatLeavesItsPlaceIsWarnedOf()
    {
        var (trainer, random) = (Train.Trainer(new() { NumberOfClusters = 2 }), new Random(1));
        var first = trainer.Fit(DataSets.Around([[0, 0], [20, 0]], [200, 100], random).AsSingles());
        var onlyTheFirst = random.Blob(200, 0, 0, 1).AsSingles();

        Assert.Empty(trainer.Update(first, onlyTheFirst, forgetting: 0.5).Model.Summary.Diagnostics);
        var warning = Assert.Single(trainer.Update(first, onlyTheFirst, forgetting: 1).Model.Summary.Diagnostics);
        Assert.Equal((DiagnosticCode.ClustersChanged, 2), (warning.Code, Assert.Single(warning.Clusters)));
    }

    [Fact]
    public void WhatWouldSpoilTheSumsIsAnError()
    {
        var (data, trainer) = (Iris.AsDoubles(), Train.Trainer(new() { NumberOfClusters = 3, Fuzzifier = 2 }));
        var model = trainer.Fit(data).Model;

        Expect.Error<ArgumentException>(() => Train.Trainer(new() { Fuzzifier = 1.5 }).Update(model, data), "Fuzzifier is 1.5", "has 2");
        foreach (double forgetting in new[] { -0.1, 1.1, double.NaN })
            Expect.Error<ArgumentOutOfRangeException>(() => trainer.Update(model, data, forgetting), "forgetting is");
        Expect.Error<InvalidOperationException>(() => trainer.Update(model, Views.Of(Array.Empty<Input<double>>(), 4)), "no usable rows");
    }

    private static double[][] Shuffled(double[][] rows, int seed)
    {
        double[][] shuffled = [.. rows];
        new Random(seed).Shuffle(shuffled);
        return shuffled;
    }
}
