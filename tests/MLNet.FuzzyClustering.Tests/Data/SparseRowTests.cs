using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Data;

public sealed class SparseRowTests
{
    private const int Features = 600;

    private static readonly Lazy<(double[][] Rows, IDataView Sparse)> ManyRows = new(() =>
    {
        double[][] rows = Rows(12_000);
        return (rows, rows.AsSparse());
    });

    public static TheoryData<string> Subjects => Subject.Names(subject => subject.CreateOptions(3).RowRules.MayStaySparse);

    public static TheoryData<string> AllSubjects => Subject.Names();

    /// <summary>Three groups of rows with 12 values each, half of them in the group's own features. The last block is not full.</summary>
    private static double[][] Rows(int count = 700)
    {
        var random = new Random(1);
        float Small() => random.NextSingle() - 0.5f;
        return [.. Enumerable.Range(0, count).Select(i =>
        {
            double[] row = new double[Features];
            for (int k = 0; k < 12; k++)
                row[k % 2 == 0 ? (10 * (i % 3)) + random.Next(10) : random.Next(30, Features)] = k % 2 == 0 ? 2 : Small();
            return row;
        })];
    }

    private static double[][] Start(double[][] rows, int clusters) =>
        [.. Enumerable.Range(0, clusters).Select(c => rows[c].Zip(rows[c + 30], (x, y) => (x + y) / 2).ToArray())];

    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData(1, 2.0, 0)]
    [InlineData(3, 1.2, 0)]
    [InlineData(6, 1.1, 0)]
    [InlineData(9, 2.0, 0)]
    [InlineData(3, 1.2, 1.7e9)]
    public void IterationsAreThoseOfAPlainLoop(int clusters, double m, double timeStamp)
    {
        double[][] rows = Rows().Select((row, i) => (double[])[.. row, timeStamp == 0 ? 0 : timeStamp + (i % 3)]).ToArray();
        double[] weights = [.. rows.Select((_, i) => 1.0 + (i % 4))];
        double[][] start = Start(rows, clusters);
        var options = Train.Steps(new Options { Fuzzifier = m, ExampleWeightColumnName = "Weight" }, start, iterations: 3);

        var stage = Train.Stage(rows.AsSparse(weights), options);

        double[][] expected = Enumerable.Range(0, 3).Aggregate(start, (centers, _) => PlainFuzzyCMeans.Update(rows, centers, m, weights));
        Expect.Close(expected, stage.Model.Centers, 2e-5);
        Expect.Relative(PlainFuzzyCMeans.Objective(rows, expected, m, weights), stage.Model.Summary.Objective, 1e-5);
        Expect.Close(
            rows.Select(row => PlainFuzzyCMeans.Memberships(row, stage.Model.Centers, m)),
            stage.Transform(rows.AsSparse()).Memberships(), 1e-5);
        Assert.Contains("kept sparse", Train.Log(rows.AsSparse(weights), options), StringComparison.Ordinal);
    }

    /// <summary>A reflection keeps every distance and angle, and leaves no value 0.</summary>
    [Theory]
    [MemberData(nameof(Subjects))]
    public void ADefaultFitIsThatOfTheSameRowsTurnedDense(string name)
    {
        static double[] Reflect(IEnumerable<double> row) => row.Sum() * 2 / Features is var shift ? [.. row.Select(x => x - shift)] : [];
        double[][] rows = [.. Rows().Where((_, i) => i % 3 <= i / 100)], dense = Array.ConvertAll(rows, Reflect);
        FuzzyClusteringTransformer Fit(IDataView data, Func<double[], double[]> map) => Subject.All[name].Fit(data, 3, options =>
            Subject.TrySet(options, "InitialCenters", Array.ConvertAll(Start(Rows(), 3), row => map(row))));

        var (expected, actual) = (Fit(dense.AsDoubles(), Reflect), Fit(rows.AsSparse(), row => row));

        // A search on sparse rows chooses a higher fuzzifier, so the dense fit is continued with that.
        if (actual.Model.Unwrapped is FuzzyCMeansModel raised && name.StartsWith("Auto", StringComparison.Ordinal))
        {
            expected =
                Train.Trainer(new() { Fuzzifier = raised.Fuzzifier, Distance = raised.Distance }).Fit(dense.AsDoubles(), expected.Model);
        }

        Expect.Close(expected.Model.Centers, actual.Model.Centers.Select(Reflect), 1e-3);
        Expect.Close(expected.Transform(dense.AsDoubles()).Memberships(), actual.Transform(rows.AsSparse()).Memberships(), 1e-3);
    }

    /// <summary>The rows exceed a budget of 1 MB, are searched through a sample, and make several batches.</summary>
    [Theory]
    [MemberData(nameof(Subjects))]
    public void NeitherThreadsNorTheBudgetNorTheSourcesLayoutChangeABit(string name)
    {
        var (rows, sparse) = ManyRows.Value;
        FuzzyClusteringTransformer Fit(IDataView data, int threads, int? budget) => Subject.All[name].Fit(data, 3, options =>
        {
            (options.NumberOfThreads, options.MemoryBudgetMb, options.MaximumNumberOfIterations, options.NumberOfRestarts) =
                (threads, budget, 3, 2);
            Subject.TrySet(options, "MaximumNumberOfLandmarks", 1000);
        });

        var expected = Fit(sparse, threads: 1, budget: null);

        Conforms.Same(expected, Fit(rows.AsDoubles(), threads: 5, budget: null), rows[..50].AsSparse());
        Conforms.Same(expected, Fit(sparse, threads: 2, budget: 1), rows[..50].AsSparse());
    }

    [Theory]
    [MemberData(nameof(AllSubjects))]
    public void EveryModelScoresASparseRowAsItDoesADenseOne(string name)
    {
        var stage = Subject.All[name].Fit(Conforms.Blobs.Rows.AsDoubles(), 3, options =>
            Subject.TrySet(options, "MissingValues", Subject.All[name].IsDirectional ? default : MissingValueHandling.UseAvailable));
        double[][] rows = [[14, 0, 0], [0, 15, 2], [0, 0, 0], [0, double.NaN, 9], [double.PositiveInfinity, 0, 0], [0, 1e200, 0]];

        Expect.Close(stage.Transform(rows.AsDoubles()).Memberships(), stage.Transform(rows.AsSparse()).Memberships(), 1e-6);
    }

    [Fact]
    public void ARowBesideAFarCenterKeepsItsDigitsWhenScored()
    {
        double[][] rows = [[1e9, 0, 0], [1e9 + 2, 0, 0], [1e9 + 10, 0, 0], [1e9 + 12, 0, 0]];

        var scored = Train.Catalog.HardCMeans(numberOfClusters: 2).Fit(rows.AsDoubles()).Transform(rows.AsSparse());

        Expect.Close([[1, 121], [1, 81], [81, 1], [121, 1]], scored.Vectors("Score"), 1e-5);
    }

    /// <summary>Dense, one block of these rows would take 1.3 GB.</summary>
    [Theory]
    [InlineData(DistanceMetric.Euclidean)]
    [InlineData(DistanceMetric.Cosine)]
    public void TheWidestRowsAreNeverMadeDense(DistanceMetric distance)
    {
        const int Widest = 1 << 20;
        var data = Views.Of(
            Enumerable.Range(0, 3000).Select(i => new SparseInput { Features = new(Widest, 2, [5, 1], [i % 2, Widest - 1 - i]) }), Widest);
        var options = new Options { Fuzzifier = 2, Distance = distance, NumberOfThreads = 1 };
        double[][] start = [new double[Widest], new double[Widest]];
        (start[0][0], start[1][1]) = (1, 1);

        long before = GC.GetAllocatedBytesForCurrentThread();
        int[] labels = Train.AndScore(data, Train.Steps(options, start, iterations: 2)).Labels();

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1L << 30);
        Assert.Equal(Enumerable.Range(0, 3000).Select(i => 1 + (i % 2)), labels);
    }

    [Theory]
    [InlineData("FuzzyCMeans")]
    [InlineData("FuzzyCMeans.Cosine")]
    [InlineData("HardCMeans")]
    public void DefaultOptionsFindTheTopicsOfFeaturizedText(string name)
    {
        var data = Documents.Generate(count: 3000, vocabulary: 5000, topics: 6, length: 50, seed: 1, topicShare: 0.5).ToList().Featurize();

        var stage = Subject.All[name].Fit(data, 6);

        Assert.True(Agreement.EachClassHasItsOwnCluster(data.Classes(), stage.Transform(data).Labels()));
        Assert.Empty(stage.Model.Summary.Warnings);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(7)]
    [Trait("Duration", "Long")]
    public void AutoFuzzyCMeansCountsTheTopicsOfFeaturizedText(int topics)
    {
        var data = Documents.Generate(count: 3000, vocabulary: 5000, topics, length: 50, seed: 1, topicShare: 0.5).ToList().Featurize();

        var model = Train.Catalog.AutoFuzzyCMeans().Fit(data).Model;

        Assert.Equal(topics, model.ShowsNoClusters ? 1 : model.NumberOfClusters);
    }

    [Theory]
    [InlineData(1e5, 0)]
    [InlineData(1e9, 0)]
    [InlineData(0, 1e8)]
    [InlineData(0, 1e15)]
    public void NeitherALargeColumnNorAnOutlierDrownsTheOtherFeatures(double column, double outlier)
    {
        int[] classes = [.. Enumerable.Range(0, 600).Select(i => i == 400 && outlier > 0 ? 6 : i % 6)];
        double[][] rows = [.. classes.Select(c =>
        {
            double[] row = new double[Features];
            (row[0], row[1 + c]) = (c == 6 ? outlier : c % 2 * column, 1);
            return row;
        })];

        Assert.All<string>(["HardCMeans", "FuzzyCMeans"], name => Assert.True(Agreement.EachClassHasItsOwnCluster(
            classes, Subject.All[name].Fit(rows.AsSparse(), classes.Max() + 1).Transform(rows.AsSparse()).Labels())));
    }

    [Fact]
    public void TheSilhouetteOfVeryWideRowsIsSampledUnlessItsSizeIsGiven()
    {
        // 2^24 values are 256 of these rows.
        const int Wide = 1 << 16;
        var data = Views.Of(
            Enumerable.Range(0, 260).Select(i => new SparseInput { Features = new(Wide, 2, [5, 1], [i % 2, 2 + i]) }), Wide);
        var scored = Train.AndScore(data, new() { NumberOfClusters = 2 });
        FuzzyClusteringMetrics Evaluate(int? size) => new MLContext().Clustering
            .EvaluateFuzzy(scored, new() { Indices = ValidityIndices.FuzzySilhouette, SilhouetteSampleSize = size });

        Assert.True(Evaluate(null).IsSilhouetteSampled);
        Assert.False(Evaluate(260).IsSilhouetteSampled);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(319)]
    [InlineData(400)]
    public void DenseRowsMayFollowSparseOnes(int sparseRows)
    {
        double[][] rows = [.. Rows(sparseRows), .. DataSets.Uniform(500, Features, seed: 2)];
        double[][] start = Start(rows[^100..], 3);

        var model = Train.Model(rows.AsSparse(), Train.Steps(new Options { Fuzzifier = 1.5 }, start, iterations: 1));

        Expect.Close(PlainFuzzyCMeans.Update(rows, start, 1.5), model.Centers, 1e-5);
    }

    [Fact]
    public void BadValuesAreSkippedOrNamedByTheirSlot()
    {
        double[][] rows = Rows();
        (rows[5][417], rows[600]) = (double.NaN, new double[Features]);

        Assert.Equal(1, Train.Model(rows.AsSparse(), new() { NumberOfClusters = 3 }).Summary.SkippedRows);
        Assert.Equal(2, Train.Model(rows.AsSparse(), new() { NumberOfClusters = 3, Distance = DistanceMetric.Cosine }).Summary.SkippedRows);
        Expect.Error<InvalidOperationException>(
            () => Train.Model(rows.AsSparse(), new() { MissingValues = MissingValueHandling.Fail }), "Row 5", "slot 417");
    }

    [Fact]
    public void RepeatedRowsAreCountedOnceAndSitOnTheirCenters()
    {
        double[][] distinct = [.. Rows(2), new double[Features]], rows = [.. Enumerable.Range(0, 900).Select(i => distinct[i % 3])];

        Expect.Error<InvalidOperationException>(() => Train.Model(rows.AsSparse(), new() { NumberOfClusters = 4 }), "3 distinct rows");
        Assert.All(Train.AndScore(rows.AsSparse(), new() { NumberOfClusters = 3 }).Memberships(), row => Assert.Equal(1, row.Max(), 1e-6));
    }

    [Fact]
    public void AStreamedValueThatMovesToAnotherSlotIsAChange()
    {
        var (rows, readings) = (Rows(12_000), 0);
        IEnumerable<SparseInput> Read()
        {
            int slot = Features + (readings++ == 0 ? 0 : 1);
            foreach (double[] row in rows)
            {
                int[] indices = [.. Enumerable.Range(0, Features).Where(j => row[j] != 0), row == rows[9000] ? slot : Features];
                yield return new() { Features = new(Features + 2, indices.Length, [.. indices.Select(_ => 1.0)], indices) };
            }
        }

        Expect.Error<InvalidOperationException>(() => Train.Model(Views.Of(Read(), Features + 2), new() { MemoryBudgetMb = 1 }), "changed");
    }
}
