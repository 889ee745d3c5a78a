namespace MLNet.FuzzyClustering.Tests.Conformance;

/// <summary>What every trainer promises about weights, threads, memory, progress and cancellation.</summary>
public sealed class TrainingConformanceTests
{
    private static readonly double[][] Centers = [[7, 3, 3], [3, 7, 3], [3, 3, 7]];

    public static TheoryData<string> Subjects => Subject.Names();

    /// <summary>The clusters overlap, so that every row's weight shows in every center.</summary>
    [Theory]
    [MemberData(nameof(Subjects))]
    [Trait("Category", "Quick")]
    public void AWeightEqualsSoManyCopiesOfTheRow(string name)
    {
        var random = new Random(2);
        double[][] rows = DataSets.Around(Centers, [120, 80, 50], random).Rows;
        double[] weights = [.. rows.Select(_ => (double)random.Next(4))];
        var copies = rows.SelectMany((row, i) => Enumerable.Repeat(row, (int)weights[i])).ToArray().AsDoubles();
        FuzzyClusteringTransformer Fit(IDataView data) => Subject.All[name].Fit(data, 3, options =>
        {
            options.ExampleWeightColumnName = "Weight";
            Subject.TrySet(options, "InitialCenters", Centers);
        });

        var (weighted, repeated) = (Fit(rows.AsDoubles(weights)), Fit(copies));

        Expect.Close(repeated.Model.Centers, weighted.Model.Centers, 2e-4);
        Expect.Close(repeated.Transform(copies).Memberships(), weighted.Transform(copies).Memberships(), 2e-4);
        Expect.Relative(repeated.Model.Summary.Objective, weighted.Model.Summary.Objective, 1e-5);
    }

    /// <summary>The rows exceed a budget of 1 MB, are searched through a sample, and are enough work for several threads.</summary>
    [Theory]
    [MemberData(nameof(Subjects))]
    public void NeitherThreadsNorTheMemoryBudgetChangeABit(string name)
    {
        double[][] rows = DataSets.WideBlobs(dimensions: 16, gap: 6, [9000, 6000, 3000], seed: 3).Rows;
        FuzzyClusteringTransformer Fit(int threads, int? budget) => Subject.All[name].Fit(rows.AsSingles(), 3, options =>
        {
            (options.NumberOfThreads, options.MemoryBudgetMb) = (threads, budget);
            (options.MaximumNumberOfIterations, options.NumberOfRestarts) = (3, 3);
            Subject.TrySet(options, "MaximumNumberOfLandmarks", 1000);
        });

        var single = Fit(threads: 1, budget: null);

        Conforms.Same(single, Fit(threads: 5, budget: null), rows[..50].AsSingles());
        Conforms.Same(single, Fit(threads: 2, budget: 1), rows[..50].AsSingles());
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    [Trait("Category", "Quick")]
    public void TheLastProgressIsTheModelsAndAToleranceOfZeroRunsEveryIteration(string name)
    {
        List<TrainingProgress> reports = [];

        var summary = Subject.All[name].Fit(Conforms.Blobs.AsSingles(), 3, options =>
            (options.Progress, options.MaximumNumberOfIterations, options.OptimizationTolerance) =
                (new Listener<TrainingProgress>(reports.Add), 40, 0)).Model.Summary;

        Assert.Equal(40, summary.Iterations);
        Assert.Equal((TrainingStage.Finishing, 40, summary.Objective), (reports[^1].Stage, reports[^1].Iteration, reports[^1].Objective));
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    [Trait("Category", "Quick")]
    public void CancellationStopsAFitBeforeItStartsAndInEitherStage(string name)
    {
        foreach (var stage in new TrainingStage?[] { null, TrainingStage.Searching, TrainingStage.Finishing })
        {
            using var source = new CancellationTokenSource();
            int reportsAfter = 0;
            if (stage is null)
                source.Cancel();
            var listener = new Listener<TrainingProgress>(progress =>
            {
                reportsAfter += source.IsCancellationRequested ? 1 : 0;
                if (progress.Stage == stage)
                    source.Cancel();
            });

            Assert.ThrowsAny<OperationCanceledException>(() => Subject.All[name].Fit(Conforms.Blobs.AsSingles(), 3, options =>
                (options.Progress, options.CancellationToken, options.OptimizationTolerance) = (listener, source.Token, 0)));
            Assert.Equal(0, reportsAfter);
        }
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    [Trait("Category", "Quick")]
    public void RowsWithNaNAreSkippedCountedAndWarnedOf(string name)
    {
        var subject = Subject.All[name];
        double other = subject.UsesMissingValues ? double.NaN : 1;
        double[][] clean = Conforms.Blobs.Rows, dirty = [[other, double.NaN, other], .. clean, [double.NegativeInfinity, 1, 1]];

        var model = subject.Fit(dirty.AsSingles(), 3).Model;

        Expect.Close(subject.Fit(clean.AsSingles(), 3).Model.Centers, model.Centers, 0);
        Assert.Equal(2, model.Summary.SkippedRows);
        string warning = Assert.Single(model.Summary.Warnings);
        Expect.Mentions(warning, "Skipped 2 rows");
        Assert.Equal(
            subject.OptionsType.GetProperty("MissingValues") is not null && !subject.IsDirectional,
            warning.Contains("UseAvailable", StringComparison.Ordinal));
    }
}
