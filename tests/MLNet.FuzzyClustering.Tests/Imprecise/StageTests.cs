using MLNet.FuzzyClustering.Algorithms.FuzzyEM;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Imprecise;

/// <summary>What the conformance suite asks with precise values, asked again with trapezoids.</summary>
public sealed class StageTests
{
    private static readonly LabeledRows Blobs = DataSets.Around([[9, 0, 0, 9], [0, 9, 0, 0], [0, 0, 9, 18]], [150, 100, 60], new(1));

    private static readonly Trapezoid[][] Rows = Blobs.Rows.Blur(new Random(2).AnyKind);

    private static readonly IDataView Data = Rows.AsKnots();

    private readonly MLContext _ml = new(seed: 1);

    private static FuzzyEMTrainer Trainer => Train.Catalog.FuzzyEM(Trapezoids.Options(3, o => o.ExpectedValueColumnName = "Expected"));

    [Fact]
    public void TheStageKeepsItsPromisedColumnsAndLoadsWhole()
    {
        var stage = Trainer.Fit(Data);

        Assert.Equal(Shapes.Describe(Trainer.GetOutputSchema(Shapes.Of(Data))), Shapes.Describe(Shapes.Of(stage.Transform(Data))));
        Conforms.Usable(Subject.All["FuzzyEM"], stage, Data);
        Conforms.Same(stage, (FuzzyClusteringTransformer)SavedModels.Load(SavedModels.Save(stage, Data)), Data);
    }

    [Fact]
    public void APredictionEngineAndTheModelGiveWhatTransformGives()
    {
        var stage = Trainer.Fit(Data);
        var outputs = Conforms.Outputs(stage, Data);
        using var engine = _ml.Model.CreatePredictionEngine<KnotRow, Prediction>(stage, inputSchemaDefinition: Trapezoids.Schema(4));

        var (memberships, expected) = (new float[3], new double[4]);
        foreach (var (i, row) in Rows.Index())
        {
            stage.Model.GetMemberships(row, memberships);
            stage.Model.GetExpectedValues(row, expected);
            Assert.Equal(outputs["Membership"][i].ToSingles(), engine.Predict(KnotRow.Of(row)).Membership);
            Assert.Equal(outputs["Membership"][i].ToSingles(), memberships);
            Assert.Equal(outputs["Expected"][i].ToSingles(), expected.ToSingles());
            Assert.All(
                row.Zip(expected), cell => Assert.False(cell.Second < cell.First.SupportLower || cell.Second > cell.First.SupportUpper));
        }
    }

    [Fact]
    public void ARowOfWhichNothingIsKnownGetsTheProportionsAndTheMean()
    {
        var stage = Trainer.Fit(Data);
        var model = stage.Model;

        var outputs = Conforms.Outputs(stage, Trapezoids.Of([new(), KnotRow.Of([.. Enumerable.Repeat(Trapezoid.Missing, 4)])], 4));

        var mean = Enumerable.Range(0, 4).Select(j => model.Proportions.Zip(model.Centers, (share, center) => share * center[j]).Sum());
        Expect.Close([model.Proportions, model.Proportions], outputs["Membership"], 1e-6);
        Expect.Close([mean, mean], outputs["Expected"], 1e-5);
    }

    [Fact]
    public void AWeightEqualsSoManyCopiesOfTheRow()
    {
        var random = new Random(3);
        double[] weights = [.. Rows.Select(_ => (double)random.Next(4))];
        var trainer = Train.Catalog.FuzzyEM("A", "B", "C", "D", 3, exampleWeightColumnName: "Weight");

        var weighted = trainer.Fit(Rows.AsKnots(weights)).Model;
        var repeated = trainer.Fit(Rows.SelectMany((row, i) => Enumerable.Repeat(row, (int)weights[i])).ToArray().AsKnots()).Model;

        Expect.Close(repeated.Centers, weighted.Centers, 2e-4);
        Expect.Close(repeated.Variances, weighted.Variances, 2e-4);
        Expect.Relative(repeated.Bic, weighted.Bic, 1e-7);
    }

    /// <summary>One feature is missing throughout the first block, from which the origin is usually taken.</summary>
    [Fact]
    public void NeitherThreadsNorTheMemoryBudgetChangeABit()
    {
        var rows = DataSets.WideBlobs(dimensions: 4, gap: 6, [6000, 4000, 2000], seed: 3).Rows.Blur(new Random(4).AnyKind);
        Array.ForEach(rows[..400], row => row[1] = Trapezoid.Missing);
        FuzzyClusteringTransformer Fit(int threads, int? budget) => Train.Catalog.FuzzyEM(Trapezoids.Options(3, options =>
            (options.NumberOfThreads, options.MemoryBudgetMb, options.MaximumNumberOfIterations) = (threads, budget, 3)))
            .Fit(rows.AsKnots());

        var single = Fit(threads: 1, budget: null);

        Conforms.Same(single, Fit(threads: 5, budget: null), rows[..50].AsKnots());
        Conforms.Same(single, Fit(threads: 2, budget: 1), rows[..50].AsKnots());
    }

    [Fact]
    public void AStreamedSourceWhoseRampsChangeIsRefused()
    {
        int readings = 0;
        IEnumerable<KnotRow> Read()
        {
            double ramp = ++readings;
            for (int i = 0; i < 40_000; i++)
                yield return KnotRow.Of([new(i - ramp, i, i, i)]);
        }

        var trainer = Train.Catalog.FuzzyEM(Trapezoids.Options(2, options => options.MemoryBudgetMb = 1));

        Expect.Error<InvalidOperationException>(() => trainer.Fit(Trapezoids.Of(Read(), 1)), "changed");
    }

    [Fact]
    public void NeitherAPassNorScoringAllocatesForEachRow()
    {
        var model = Trainer.Fit(Data).Model;
        var identity = Covariance.TryCreate(new(4, isFull: false, [1, 1, 1, 1]))!;
        var pass = new TrapezoidPass(new(model.CenterMatrix, [identity, identity, identity], 0, [.. model.Proportions]));
        using var source = new ViewSource(Data, new("B", null, Trapezoids.Options(3).RowRules), shared: null, default);
        var (rows, runner, expected) = (source.Load(MemoryBudget.Of(null)).Rows, new PassRunner(1, default), new double[4]);
        long Allocated(int copies)
        {
            var many = new HeldRows([.. Enumerable.Repeat(rows.HoldAll().Blocks.Single(), copies)], rows.Dimensions);
            long before = GC.GetAllocatedBytesForCurrentThread();
            many.RunPass(pass, runner);
            for (int i = 0; i < many.Count; i++)
                model.GetExpectedValues(Rows[i % Rows.Length], expected);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(1);

        Assert.InRange(Allocated(50) - Allocated(1), long.MinValue, 49 * rows.Count / 10);
    }
}
