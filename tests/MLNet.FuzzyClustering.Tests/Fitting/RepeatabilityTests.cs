namespace MLNet.FuzzyClustering.Tests.Fitting;

public sealed class RepeatabilityTests
{
    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData(9000, 2.0)]
    [InlineData(40_000, null)]
    public void ASeedGivesTheSameBitsAtAnyThreadCount(int rows, double? m)
    {
        var data = DataSets.Uniform(rows, 20, seed: 1).AsSingles();
        FuzzyCMeansModel Fit(int threads) => Train.Model(data, new()
        {
            NumberOfClusters = 12,
            Fuzzifier = m,
            NumberOfThreads = threads,
            NumberOfRestarts = 2,
            MaximumNumberOfIterations = 8,
            Seed = 7,
        });

        var expected = Fit(1);

        Assert.All([2, 3, 16], threads => Expect.SameModel(expected, Fit(threads)));
    }

    [Theory]
    [InlineData(9000, true, true)]
    [InlineData(9000, false, false)]
    [InlineData(20_000, false, true)]
    public void TheBudgetDoesNotChangeABit(int count, bool hasInitialCenters, bool isStreamed)
    {
        var random = new Random(1);
        double[][] rows = DataSets.Blobs(4, 40, count / 4, seed: 1).Rows.Map((value, _) => random.Next(1000) == 0 ? double.NaN : value);
        int readings = 0;
        IEnumerable<Input<double>> Read()
        {
            readings++;
            return rows.Select((row, i) => new Input<double> { Features = row, Weight = i % 5 });
        }

        FuzzyCMeansModel Fit(int? budget) => Train.Model(Views.Of(Enumerable.Range(0, 1).SelectMany(_ => Read()), 40), new()
        {
            NumberOfClusters = 4,
            InitialCenters = hasInitialCenters ? DataSets.Uniform(4, 40, seed: 1) : null,
            MaximumNumberOfIterations = 10,
            ExampleWeightColumnName = "Weight",
            MissingValues = MissingValueHandling.UseAvailable,
            MemoryBudgetMb = budget,
        });

        var inMemory = Fit(null);
        Assert.Equal(1, readings);

        Expect.SameModel(inMemory, Fit(1));
        Assert.Equal(isStreamed, readings > 2);
    }

    [Theory]
    [InlineData(-1, 0)]
    [InlineData(1, 0)]
    [InlineData(0, 0.5)]
    public void AStreamedSourceThatChangesIsAnError(int extraRows, double shift)
    {
        double[][] rows = DataSets.Uniform(20_001, 20, seed: 1);
        int readings = 0;
        IEnumerable<double[]> Read() => readings++ == 0
            ? rows.Take(20_000)
            : rows.Take(20_000 + extraRows).Select((row, i) => i == 12_345 ? [row[0] + shift, .. row[1..]] : row);
        var data = Views.Of(Enumerable.Range(0, 1).SelectMany(_ => Read()).Select(row => new Input<double> { Features = row }), 20);

        Expect.Error<InvalidOperationException>(() => Train.Model(data, new() { MemoryBudgetMb = 1 }), "changed", "MemoryBudgetMb");
    }

    [Fact]
    public void ANullSeedComesFromTheContext()
    {
        var data = DataSets.Uniform(500, 2, seed: 1).AsSingles();
        FuzzyCMeansModel Fit(int contextSeed, int? seed) => new MLContext(contextSeed).Clustering.Trainers
            .FuzzyCMeans(new Options { NumberOfClusters = 9, Seed = seed }).Fit(data).Model;

        Expect.SameModel(Fit(1, null), Fit(1, null));
        Expect.SameModel(Fit(1, 5), Fit(2, 5));
        Assert.NotEqual(Fit(1, null).Summary.ObjectiveHistory, Fit(2, null).Summary.ObjectiveHistory);
    }

    [Fact]
    public void ATrainerCanBeFittedAgainAndAtOnce()
    {
        var data = DataSets.Wine.Standardized().AsSingles();
        var trainer = Train.Trainer(new() { NumberOfClusters = 4 });

        var expected = trainer.Fit(data).Model;

        Assert.All(ParallelEnumerable.Range(0, 8).Select(_ => trainer.Fit(data).Model), model => Expect.SameModel(expected, model));
    }

    [Fact]
    public void OptionsAreCopiedWhenTheTrainerIsMade()
    {
        var data = DataSets.Iris.AsSingles();
        static Options Create() => new() { InitialCenters = DataSets.Iris.Rows[49..52], MaximumNumberOfIterations = 2 };
        var options = Create();
        var trainer = Train.Trainer(options);

        (options.InitialCenters![0][0], options.Fuzzifier, options.FeatureColumnName) = (100, 5, "Other");

        Expect.SameModel(Train.Model(data, Create()), trainer.Fit(data).Model);
    }
}
