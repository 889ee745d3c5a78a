namespace MLNet.FuzzyClustering.Sharding.Tests;

/// <summary>The shards give what one machine gives for their rows, which the library's own tests hold to papers and peers.</summary>
public sealed class SameResultTests(Silos silos) : IClassFixture<Silos>
{
    // Above 10,000 rows the data is no longer its own sample.
    private static readonly double[][] Large = Parts.Rows(10_500), Small = Parts.Rows(1200);

    public static TheoryData<string> Trainers => Subject.Names();

    public static TheoryData<string> SparseTrainers => Subject.Names(subject => subject.CreateOptions(1).RowRules.MayStaySparse);

    [Theory, MemberData(nameof(Trainers))]
    public async Task EveryTrainerGivesOneMachinesModel(string name)
    {
        var trainer = Subject.All[name].Create(3, options =>
        {
            Subject.TrySet(options, "InitialCenters", Parts.Start);
            (options.MaximumNumberOfIterations, options.OptimizationTolerance, options.NumberOfRestarts) = (6, 0, 1);
        });

        var sharded = await trainer.FitAsync(silos.Client, silos.Add(Large.AsShards()));

        Parts.Agree(trainer.Fit(Large.AsSingles()), sharded, Small[..50].AsSingles());
    }

    [Theory, InlineData(1200), InlineData(30_000)]
    public async Task ADefaultFitDrawsTheSameSampleAndSoFindsTheSameStart(int count)
    {
        double[][] rows = DataSets.Uniform(count, dimensions: 8, seed: 1);
        var trainer = Train.Trainer(new() { NumberOfClusters = 5, MaximumNumberOfIterations = 10, NumberOfRestarts = 2 });

        var sharded = await trainer.FitAsync(silos.Client, silos.Add(rows.AsShards()));

        // Uniform rows have many optima, and a fuzzifier below 2 that is read from the sample.
        Assert.InRange(sharded.Model.Fuzzifier, 1, 1.5);
        Parts.Agree(trainer.Fit(rows.AsSingles()), sharded, rows[..50].AsSingles());
    }

    [Theory, InlineData(1200), InlineData(10_500)]
    public async Task TheCountIsFoundThoughTwoShardsHaveOneClusterEach(int count)
    {
        var options = new AutoFuzzyCMeansTrainer.Options { MaximumNumberOfClusters = 5 };

        var stage = await Train.Catalog.AutoFuzzyCMeans(options).FitAsync(silos.Client, silos.Add(Parts.Rows(count).AsShards()));

        Expect.Close(Parts.Centers, stage.Model.Centers, 0.25);
    }

    [Fact]
    public async Task FillValuesAtTheStartOfOneShardAreLeftOutAsOnOneMachine()
    {
        double[][] rows = [.. Small.Select(double[] (row, i) => [i < 40 ? 1e8 : row[0], .. row[1..]])];
        var trainer = Train.Catalog.AutoFuzzyCMeans(new() { MaximumNumberOfClusters = 5 });

        var sharded = await trainer.FitAsync(silos.Client, silos.Add(rows.AsShards()));

        Assert.Equal((Parts.Centers.Length, 40), (sharded.Model.NumberOfClusters, sharded.Model.Summary.SkippedRows));
        Expect.Mentions(Assert.Single(sharded.Model.Summary.Warnings), "Slot 0", "100000000 in 40 rows");
        Parts.Agree(trainer.Fit(rows.AsSingles()), sharded, Small[..50].AsSingles());
    }

    [Theory, InlineData(WeightSpace.Grid), InlineData(WeightSpace.Sampled)]
    public async Task ThePossibilisticPapersFormMergesItsNormalizers(WeightSpace space)
    {
        var options = new BayesianPossibilisticCMeansTrainer.Options { WeightSpace = space, Lambda = 0.5, NumberOfReferencePoints = 200 };
        var trainer = Train.Catalog.BayesianPossibilisticCMeans(Train.Steps(options, Parts.Start, 3));

        var sharded = await trainer.FitAsync(silos.Client, silos.Add(Small.AsShards()));

        Parts.Agree(trainer.Fit(Small.AsSingles()), sharded, Small[..50].AsSingles());
    }

    [Theory, InlineData(1200), InlineData(10_500)]
    public async Task TrapezoidsReachTheSampleAndThePasses(int count)
    {
        var random = new Random(1);
        var rows = Parts.Rows(count).Blur(random.AnyKind);
        var trainer = Train.Catalog.FuzzyEM(Train.Steps(Trapezoids.Options(3), Parts.Start, 4));

        var sharded = await trainer.FitAsync(silos.Client, silos.Add(rows.Split().Select(part => part.AsKnots())));

        Parts.Agree(trainer.Fit(rows.AsKnots()), sharded, rows[..50].AsKnots());
    }

    [Fact]
    public async Task WideRowsAreSearchedAndAcceleratedAsOnOneMachine()
    {
        double[][] rows = DataSets.Embeddings(10_500, dimensions: 128, clusters: 3, spread: 0.2, seed: 1).Rows;
        var trainer = Train.Catalog.HardCMeans(new HardCMeansTrainer.Options { NumberOfClusters = 4, NumberOfRestarts = 1 });

        var sharded = await trainer.FitAsync(silos.Client, silos.Add(rows.AsShards()));

        Assert.InRange(sharded.Model.Summary.Iterations, 5, 20);
        Expect.Relative(trainer.Fit(rows.AsSingles()).Model.Summary.Objective, sharded.Model.Summary.Objective, 1e-4);
    }

    [Theory, MemberData(nameof(SparseTrainers))]
    public async Task SparseRowsGiveOneMachinesModel(string name)
    {
        // The last part alone would be kept dense.
        var random = new Random(1);
        double Value(int i, int j) => j % 50 == i % 3 ? 4 + random.NextDouble() : random.Next(i < 810 ? 100 : 5) == 0 ? 0.3 : 0;
        double[][] rows =
            [.. Enumerable.Range(0, 900).Select(i => Enumerable.Range(0, 200).Select(j => Value(i, j + (i % 7 / 6))).ToArray())];
        var trainer = Subject.All[name].Create(3, options => (options.MaximumNumberOfIterations, options.OptimizationTolerance) = (4, 0));

        var sharded = await trainer.FitAsync(silos.Client, silos.Add(rows.Split().Select(part => part.AsSparse())));

        Parts.Agree(trainer.Fit(rows.AsSparse()), sharded, rows[..50].AsSparse());
    }

    [Fact]
    public async Task WeightsAndSizesThatDifferByShardKeepTheirProportions()
    {
        double[][] rows = [.. Small.Select((row, i) => i < 1080 ? row : row.Select(value => value * 9).ToArray())];
        double[] weights = [.. rows.Select((_, i) => i % 10 == 0 ? 0 : i < 400 ? 300.0 : 2)];
        var trainer = Parts.Trainer(5, options => options.ExampleWeightColumnName = "Weight");

        var sharded = await trainer.FitAsync(silos.Client, silos.Add(rows.Split().Zip(weights.Split(), Views.AsDoubles)));

        Parts.Agree(trainer.Fit(rows.AsDoubles(weights)), sharded, rows[..50].AsDoubles());
    }

    [Theory, InlineData(MissingValueHandling.UseAvailable, 0), InlineData(MissingValueHandling.SkipRow, 407)]
    public async Task AFeatureMayBeMissingFromAWholeShard(MissingValueHandling handling, int skipped)
    {
        double[][] rows = [.. Small.Select((row, i) => i < 407 ? [row[0], double.NaN, row[2]] : row)];
        var trainer = Parts.Trainer(5, options => options.MissingValues = handling);

        var sharded = await trainer.FitAsync(silos.Client, silos.Add(rows.AsShards()));

        Assert.Equal(skipped, sharded.Model.Summary.SkippedRows);
        Parts.Agree(trainer.Fit(rows.AsSingles()), sharded, rows[400..450].AsSingles(), except: skipped > 0 ? ["Summary"] : []);
    }

    [Fact]
    public async Task AnOutlierInATinyFirstShardDoesNotBecomeTheOrigin()
    {
        double[][] rows = [[1e9, 1e9, 1e9], .. Small];
        var trainer = Parts.Trainer(5, options => options.NoiseDistance = 5);
        string[] shards = silos.Add([rows[..1].AsSingles(), .. Small.Chunk(100).Select(part => part.AsSingles())]);

        var sharded = await trainer.FitAsync(silos.Client, shards);

        Parts.Agree(trainer.Fit(rows.AsSingles()), sharded, Small[..50].AsSingles());
    }

    [Fact]
    public async Task ClustersThatNoShardHasEnoughRowsForAreFound()
    {
        var shards = Parts.Centers.Select(center => Enumerable.Repeat(center, 4000).ToArray().AsDoubles());

        var stage = await Train.Catalog.HardCMeans(numberOfClusters: 3).FitAsync(silos.Client, silos.Add(shards));

        Expect.Close(Parts.Centers.OrderBy(center => center[0]), stage.Model.Centers, 1e-6);
    }

    [Fact]
    public async Task OneShardGivesOneMachinesBits()
    {
        var trainer = Train.Catalog.GaussianMixture(numberOfClusters: 3);
        var data = Large.AsSingles();

        Conforms.Same(trainer.Fit(data), await trainer.FitAsync(silos.Client, silos.Add([data])), Small[..50].AsSingles());
    }

    [Fact]
    public async Task NeitherThreadsNorStreamingChangeABit()
    {
        double[][] rows = Parts.Rows(240_000);
        int readings = 0;
        IEnumerable<Input<double>> Read(double[][] part)
        {
            Interlocked.Increment(ref readings);
            foreach (double[] row in part)
                yield return new() { Features = row };
        }

        string[] shards = silos.Add(rows.Chunk(120_000).Select(part => Views.Of(Read(part), 3)));
        var held = await Parts.Trainer(3, options => options.NumberOfThreads = 1).FitAsync(silos.Client, shards);
        int readingsIfHeld = Interlocked.Exchange(ref readings, 0);
        var streamed = await Parts.Trainer(3, options => (options.NumberOfThreads, options.MemoryBudgetMb) = (4, 1))
            .FitAsync(silos.Client, shards);

        // Each shard once, and the first block of the first.
        Assert.Equal(3, readingsIfHeld);
        Assert.InRange(readings, 2 * 4, int.MaxValue);
        Expect.SameModel(held.Model, streamed.Model);
    }

    [Fact]
    public async Task PlacementDoesNotChangeABit()
    {
        // In the shared cluster, the grains of earlier tests can make Orleans place all new ones on one silo.
        await using var alone = await Silos.StartAsync(1);
        await using var pair = await Silos.StartAsync(2);
        IDataView[] views = [.. Large.Chunk(500).Select(part => part.AsSingles())];
        var trainer = Train.Catalog.GustafsonKessel(numberOfClusters: 3);
        string[] spread = pair.Add(views);

        var (onOne, onTwo) = (await trainer.FitAsync(alone.Client, alone.Add(views)), await trainer.FitAsync(pair.Client, spread));

        Assert.Equal(2, spread.SelectMany(pair.Homes).Distinct().Count());
        Conforms.Same(onOne, onTwo, views[0]);
    }

    [Fact]
    public async Task TheModelLoadsAndScoresInAProcessWithoutOrleans()
    {
        using var folder = new TemporaryFolder();
        var (ml, data) = (new MLContext(), Small.AsSingles());
        var stage = await Parts.Trainer(5).FitAsync(silos.Client, silos.Add(Small.AsShards()));
        ml.Model.Save(stage, data.Schema, folder.PathOf("model.zip"));
        using (var file = File.Create(folder.PathOf("in.idv")))
            ml.Data.SaveAsBinary(data, file);

        await OtherProcess.Run("ModelHost", [folder.PathOf("model.zip"), folder.PathOf("in.idv"), folder.PathOf("out.idv")]);

        string dependencies = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "MLNet.FuzzyClustering.ModelHost.deps.json"));
        Assert.DoesNotContain("Orleans", dependencies);
        Expect.SameOutputs(stage.Transform(data), ml.Data.LoadFromBinary(folder.PathOf("out.idv")));
    }
}
