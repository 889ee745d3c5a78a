using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Sharding.Caller;
using MLNet.FuzzyClustering.Sharding.Hosting;
using MLNet.FuzzyClustering.Sharding.Messages;
using Orleans.Configuration;

namespace MLNet.FuzzyClustering.Sharding.Tests;

public sealed class FaultTests(Silos silos) : IClassFixture<Silos>
{
    private static readonly double[][] Rows = Parts.Rows(1200);

    [Fact]
    public Task AnUnknownShardFailsByName() => Blames("no/such+shard", "No such shard");

    [Fact]
    public Task AMissingFileFailsByName()
    {
        using var folder = new TemporaryFolder();
        string path = folder.PathOf("gone.csv");
        return Blames(silos.Add(() => new MLContext().Data.LoadFromTextFile(path, [new("Features", DataKind.Single, 0, 2)])), "gone.csv");
    }

    [Fact]
    public Task AnErrorInTheMiddleOfAShardFailsByName()
    {
        var rows = Rows.Select((row, i) => i < 999 ? new Input<double> { Features = row } : throw new IOException("Bad disk."));
        return Blames(silos.Add(() => Views.Of(rows, 3)), "Bad disk.");
    }

    [Fact]
    public Task ASourcesOwnTimeoutIsNotTakenForTheClusters() =>
        Blames(silos.Add(() => throw new TaskCanceledException("The store took too long.")), "The store took too long.");

    [Fact]
    public Task AShardOfNullFailsByName() => Blames(silos.Add(() => null!), "returned null");

    [Fact]
    public Task AShardWithoutTheColumnFailsByName() =>
        Blames(silos.Add(() => Rows.Blur(value => Trapezoids.Rounded(value, 1)).AsKnots()), "'Features' is not in the data", "'A'");

    [Fact]
    public Task ARowThatIsRefusedIsNumberedWithinItsShard() => Blames(
        silos.Add(() => ((double[][])[.. Rows[..5], [1, double.NaN, 1]]).AsSingles()), "Row 5 has NaN in slot 1", "MissingValues is Fail");

    [Fact]
    public async Task TheShardWithTheRarestWidthIsBlamedEvenIfItIsFirst()
    {
        string[] shards = silos.Add([Rows.Select(row => row[..2]).ToArray().AsSingles(), .. Rows.AsShards()]);

        var error = await Assert.ThrowsAsync<ShardException>(() => Parts.Trainer(2).FitAsync(silos.Client, shards));

        Assert.Equal(shards[0], error.ShardName);
        Expect.Mentions(error.Message, $"'{shards[0]}' has 2 features", $"'{shards[1]}' has 3");
    }

    [Fact]
    public Task AStreamedShardThatChangesFailsByName()
    {
        var (rows, readings) = (Parts.Rows(120_000), 0);
        IEnumerable<Input<double>> Read()
        {
            foreach (double[] row in rows.Skip(++readings > 2 ? 1 : 0))
                yield return new() { Features = row };
        }

        return Blames(silos.Add(() => Views.Of(Read(), 3)), "changed between two passes");
    }

    [Fact]
    public async Task AnEmptyShardIsPassedOverWithAWarning()
    {
        string[] shards = silos.Add([Views.Of(Array.Empty<Input<float>>(), 3), Rows.AsSingles()]);

        var model = (await Parts.Trainer(30, options => options.OptimizationTolerance = 1e-3).FitAsync(silos.Client, shards)).Model;

        Expect.Mentions(Assert.Single(model.Summary.Warnings), "no usable rows", $"'{shards[0]}'");
        Expect.Close(Parts.Trainer(model.Summary.Iterations).Fit(Rows.AsSingles()).Model.Centers, model.Centers, 0);
    }

    [Fact]
    public async Task ShardsThatEachFittedTheirOwnEncodingGetAWarning()
    {
        var ml = new MLContext();
        IDataView Encode(params string[] colors) => ml.Data.LoadFromEnumerable(colors.Select(color => new Colored(color))) is var data
            ? ml.Transforms.Categorical.OneHotEncoding("Features", nameof(Colored.Color)).Fit(data).Transform(data)
            : data;
        string[] shards = silos.Add([Encode("red", "blue"), Encode("red", "blue"), Encode("blue", "red")]);
        var trainer = Train.Catalog.HardCMeans(numberOfClusters: 2);

        var (alike, unlike) = (await trainer.FitAsync(silos.Client, shards[..2]), await trainer.FitAsync(silos.Client, shards));

        Assert.Empty(alike.Model.Summary.Warnings);
        Expect.Mentions(Assert.Single(unlike.Model.Summary.Warnings), $"other names in shard '{shards[2]}'");
    }

    [Theory, InlineData("NaN"), InlineData("repeats"), InlineData("range"), InlineData("centers")]
    public async Task FaultsOfTheWholeDataAreWordedAsOnOneMachine(string fault)
    {
        double[][] rows = fault switch
        {
            "NaN" => Rows.Map((_, _) => double.NaN),
            "repeats" => [.. Rows.Select((_, i) => Parts.Centers[i / 600])],
            "range" => [.. Rows.Select((row, i) => i < 400 ? [0, 0, 0] : new[] { 1e12, 1e12 + (i / 1100), 0 })],
            _ => [.. Rows.Select(row => row[..2])],
        };
        var trainer = Parts.Trainer(2);
        var expected = Assert.ThrowsAny<Exception>(() => trainer.Fit(rows.AsDoubles()));

        var actual = await Assert.ThrowsAsync(
            expected.GetType(), () => trainer.FitAsync(silos.Client, silos.Add(rows.Split().Select(part => part.AsDoubles()))));

        Assert.Equal(expected.Message, actual.Message);
    }

    [Fact]
    public void OtherEstimatorsAreRefused()
    {
        var ml = new MLContext();
        var pipeline = ml.Transforms.NormalizeMinMax("Features").Append(Parts.Trainer(1));

        Expect.Error<NotSupportedException>(() => ml.Clustering.Trainers.KMeans().FitAsync(silos.Client, ["a"]), "KMeansTrainer cannot");
        Expect.Error<NotSupportedException>(() => pipeline.FitAsync(silos.Client, ["a"]), "EstimatorChain cannot", "earlier stages");
    }

    [Fact]
    public void AStepThatNeedsTheRowsInOneProcessIsRefused()
    {
        var rows = new RemoteRows(default, shards: [], dispatcher: null!);

        Expect.Error<NotSupportedException>(
            () => rows.RunPass(new StatefulPass(), new PassRunner(1, default)), "cannot be trained on shards", nameof(StatefulPass));
    }

    [Fact]
    public void BadArgumentsAreRefusedBeforeAnyCall()
    {
        var trainer = Parts.Trainer(1);

        Expect.Error<ArgumentException>(() => trainer.FitAsync(silos.Client, []), "no shards");
        Expect.Error<ArgumentException>(() => trainer.FitAsync(silos.Client, ["a", " "]), "Shard 1", "no name");
        Expect.Error<ArgumentException>(() => trainer.FitAsync(silos.Client, ["a", "b", "a"]), "'a'", "more than once");
        Expect.Error<ArgumentException>(
            () => trainer.FitAsync(silos.Client, ["a"], new() { RecoveryTimeout = default }), "RecoveryTimeout");
    }

    [Fact]
    public async Task ASiloOfAnotherVersionIsRefused()
    {
        var grain = silos.Client.GetGrain<IShardGrain>(Guid.NewGuid(), "any");

        var reply = await grain.AskAsync(new(1, 1, Recipe.Pack(new ColumnsQuery()), Setup: "of an unknown form", Version: "0.0.1"));

        Assert.Equal(ShardStatus.Failed, reply.Status);
        Expect.Mentions((string)reply.Content!, "the caller 0.0.1", ShardRequest.LocalVersion);
    }

    [Fact]
    public void OnlyPortableTypesAreMadeFromAMessage() =>
        Assert.Throws<KeyNotFoundException>(() => Recipe.Unpack<object>(new Recipe("System.Text.StringBuilder", [])));

    [Fact]
    public void AMessageThatHoldsItselfIsRefused()
    {
        object?[] items = new object?[1];
        items[0] = new Recipe(nameof(DistinctSourceRowsQuery), items);
        Expect.Error<InvalidDataException>(() => Recipe.Unpack<object>(items[0]), "nested more than 64 levels");
    }

    [Fact]
    public async Task ASiloThatCannotOpenShardsSaysSo()
    {
        await using var bare = await Silos.StartAsync(1, opensShards: false);

        var error = await Assert.ThrowsAsync<ShardException>(() => Parts.Trainer(1).FitAsync(bare.Client, ["a"]));

        Expect.Mentions(error.Message, "'a'", "AddFuzzyClusteringShards");
    }

    [Theory, InlineData(3, 1200), InlineData(300, 300)]
    public async Task AMessageThatIsTooLargeNamesTheLimit(int clusters, int count)
    {
        // First the sample is too large, and then the centers.
        await using var narrow = await Silos.StartAsync(1, options => options.MaxMessageBodySize = 100_000);
        double[][] rows = DataSets.Uniform(count, dimensions: 50, seed: 1);
        var trainer = Train.Trainer(new() { NumberOfClusters = clusters, InitialCenters = clusters == count ? rows : null, Fuzzifier = 2 });
        string[] shards = narrow.Add(rows.Chunk(count / (clusters == count ? 3 : 1)).Select(part => part.AsSingles()));

        var error = await Assert.ThrowsAsync<ShardException>(() => trainer.FitAsync(narrow.Client, shards));

        Expect.Mentions(error.Message, "MaxMessageBodySize");
    }

    [Fact]
    public async Task TheClientsLimitCountsIfItIsTheLowerOne()
    {
        await using var uneven = await Silos.StartAsync(
            1, options => options.MaxMessageBodySize = options is ClientMessagingOptions ? 100_000 : options.MaxMessageBodySize);
        string[] shards = uneven.Add([DataSets.Uniform(2000, dimensions: 50, seed: 1).AsSingles()]);

        var error = await Assert.ThrowsAsync<ShardException>(() => Train.Catalog.FuzzyCMeans().FitAsync(uneven.Client, shards));

        Expect.Mentions(error.Message, "allows 100,000", "MaxMessageBodySize");
    }

    [Fact]
    public async Task AWideSampleComesInSeveralMessages()
    {
        // The rows are their own sample, and take 37 MB.
        await using var limited = await Silos.StartAsync(1, options => options.MaxMessageBodySize = 35_000_000);
        var data = DataSets.Uniform(3000, dimensions: 3072, seed: 1).AsSingles();
        var trainer = Train.Catalog.HardCMeans(new() { NumberOfClusters = 2, NumberOfRestarts = 1, MaximumNumberOfIterations = 1 });

        var stage = await trainer.FitAsync(limited.Client, limited.Add([data]));

        Expect.Close(trainer.Fit(data).Model.Centers, stage.Model.Centers, 0);
    }

    private async Task Blames(string shard, params string[] mentions)
    {
        var trainer = Parts.Trainer(5, options => (options.MissingValues, options.MemoryBudgetMb) = (MissingValueHandling.Fail, 1));
        string[] good = silos.Add(Rows.AsShards());

        var error = await Assert.ThrowsAsync<ShardException>(() => trainer.FitAsync(silos.Client, [good[0], shard, .. good[1..]]));

        Assert.Equal(shard, error.ShardName);
        Expect.Mentions(error.Message, [$"Shard '{shard}'", .. mentions]);
    }

    private sealed record Colored(string Color);

    private sealed class StatefulPass : Pass
    {
        public override int StatisticsLength => 1;

        public override int ScratchColumns => 1;

        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics) => statistics[0]++;
    }
}
