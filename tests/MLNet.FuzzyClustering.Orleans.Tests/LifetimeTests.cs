using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Sharding.Hosting;
using MLNet.FuzzyClustering.Sharding.Messages;

namespace MLNet.FuzzyClustering.Sharding.Tests;

/// <summary>Progress, cancellation, long work, and the release of rows.</summary>
public sealed class LifetimeTests(Silos silos) : IClassFixture<Silos>
{
    private static readonly double[][] Rows = Parts.Rows(1200);

    [Fact]
    public async Task ProgressTellsOfEachIteration()
    {
        List<TrainingProgress> reports = [];

        var stage = await Parts.Trainer(4, options => options.Progress = new OnProgress(reports.Add))
            .FitAsync(silos.Client, silos.Add(Rows.AsShards()));

        Assert.Equal([1, 2, 3, 4], reports.Select(report => report.Iteration));
        Assert.Equal(stage.Model.Summary.ObjectiveHistory, reports.Select(report => report.Objective));
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task EitherTokenStopsAFitAndIsNamedInTheException(bool isInOptions)
    {
        using var stop = new CancellationTokenSource();
        var trainer = Parts.Trainer(int.MaxValue, options =>
            (options.Progress, options.CancellationToken) = (OnProgress.At(2, stop.CancelAsync), isInOptions ? stop.Token : default));

        var fit = trainer.FitAsync(silos.Client, silos.Add(Rows.AsShards()), cancellationToken: isInOptions ? default : stop.Token);

        Assert.Equal(stop.Token, (await Assert.ThrowsAnyAsync<OperationCanceledException>(() => fit)).CancellationToken);
        Assert.True(fit.IsCanceled);
        await Eventually(() => silos.HeldBytes == 0);
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task AShardThatIsStillBeingReadStopsWhenTheFitIsCanceledOrFails(bool isCanceled)
    {
        using var stop = new CancellationTokenSource();
        var begun = new TaskCompletionSource<long>();
        IEnumerable<Input<double>> Endless()
        {
            for (int i = 0; ; i++, Thread.Sleep(i > 6400 ? 1 : 0))
            {
                if (i == 6400)
                    begun.SetResult(silos.HeldBytes);
                yield return new() { Features = Rows[i % Rows.Length] };
            }
        }

        Input<double> Interrupt(double[] row)
        {
            begun.Task.Wait();
            stop.CancelAfter(isCanceled ? 0 : Timeout.Infinite);
            return isCanceled ? new() { Features = row } : throw new IOException();
        }

        string[] shards = silos.Add([Rows.AsDoubles(), Views.Of(Endless(), 3), Views.Of(Rows.Select(Interrupt), 3)]);

        var error = await Record.ExceptionAsync(() => Parts.Trainer(1).FitAsync(silos.Client, shards, cancellationToken: stop.Token));

        Assert.IsType(isCanceled ? typeof(OperationCanceledException) : typeof(ShardException), error, exactMatch: false);

        // The thread that reads is also the one that gives the rows up.
        Assert.InRange(await begun.Task, 6400 * 3 * sizeof(float), long.MaxValue);
        await Eventually(() => silos.HeldBytes == 0);
    }

    [Fact]
    public async Task APassOfSeveralCallTimeoutsIsNeitherFailedNorRepeated()
    {
        var timeout = TimeSpan.FromSeconds(2);
        await using var hasty = await Silos.StartAsync(1, options => options.ResponseTimeout = timeout);
        var (rows, readings, slow) = (Parts.Rows(120_000), 0, 0);
        IEnumerable<Input<double>> Read()
        {
            if (++readings == slow)
                Thread.Sleep(3 * timeout);
            foreach (double[] row in rows)
                yield return new() { Features = row };
        }

        string[] shards = hasty.Add([Views.Of(Read(), 3)]);
        var trainer = Parts.Trainer(1, options => options.MemoryBudgetMb = 1);
        var quick = await trainer.FitAsync(hasty.Client, shards);
        (slow, readings) = (readings, 0);

        var stage = await trainer.FitAsync(hasty.Client, shards);

        Assert.Equal(slow, readings);
        Expect.SameModel(quick.Model, stage.Model);
    }

    [Fact]
    public async Task RowsAreHeldDuringAFitAndNothingOfItRemains()
    {
        List<WeakReference> views = [];
        string shard = silos.Add(() => Watch(Parts.Rows(64_000).AsSingles(), views));
        long held = 0;

        await Parts.Trainer(2, options => options.Progress = new OnProgress(_ => held = silos.HeldBytes)).FitAsync(silos.Client, [shard]);

        Assert.InRange(held, 64_000 * 3 * sizeof(float), 65_000 * 3 * sizeof(float));
        await Eventually(() => silos.HeldBytes == 0 && IsCollected(Assert.Single(views)));
        var management = silos.Client.GetGrain<IManagementGrain>(0);
        await Eventually(async () => !(await management.GetDetailedGrainStatistics())
            .Any(grain => grain.GrainId.Key.ToString().EndsWith(shard, StringComparison.Ordinal)));
    }

    [Fact]
    public async Task TheShardsOfASiloShareItsBudget()
    {
        // Each takes 0.69 MB, so one of the three fits.
        await using var alone = await Silos.StartAsync(1);
        long held = 0;
        var trainer = Parts.Trainer(
            1, options => (options.MemoryBudgetMb, options.Progress) = (1, new OnProgress(_ => held = alone.HeldBytes)));

        await trainer.FitAsync(alone.Client, alone.Add(Parts.Rows(180_000).Chunk(60_000).Select(part => part.AsSingles())));

        Assert.InRange(held, 60_000 * 3 * sizeof(float), 1 << 20);
    }

    [Fact]
    public async Task ACallThatArrivesAfterTheReleaseLoadsNothing()
    {
        string shard = silos.Add(() => Rows.AsSingles());
        var grain = silos.Client.GetGrain<IShardGrain>(Guid.NewGuid(), shard);
        var setup = new ShardSetup(new Options().Request, Threads: null, MemoryBudgetMb: null);

        await grain.ReleaseAsync(isLastCall: false);
        var reply = await grain.AskAsync(new(1, 1, Recipe.Pack(new LoadQuery()), Recipe.Pack(setup)));

        Assert.Equal(ShardStatus.Unknown, reply.Status);
        Assert.Empty(silos.Homes(shard));
    }

    [Fact]
    public async Task AGrainThatHasItsRowsButLacksAQuestionIsNotTakenForLost()
    {
        var grain = silos.Client.GetGrain<IShardGrain>(Guid.NewGuid(), silos.Add(() => Rows.AsSingles()));
        var setup = new ShardSetup(new Options().Request, Threads: null, MemoryBudgetMb: null);
        await grain.AskAsync(new(1, 1, Recipe.Pack(new ColumnsQuery()), Recipe.Pack(setup)));

        var reply = await grain.AskAsync(new(QueryNumber: 2, SetupNumber: 1));

        await grain.ReleaseAsync(isLastCall: true);
        Assert.Equal(ShardStatus.Missed, reply.Status);
    }

    [Fact]
    public async Task AShardThatWaitsForASlowOneIsNotCollected()
    {
        var age = TimeSpan.FromSeconds(3);
        await using var tidy = await Silos.StartAsync(1);
        string quick = tidy.Add(() => Rows.AsSingles()), slow = tidy.Add(() =>
        {
            Thread.Sleep(1.5 * age);
            tidy.Client.GetGrain<IManagementGrain>(0).ForceActivationCollection(age).GetAwaiter().GetResult();
            return Rows.AsSingles();
        });

        await Parts.Trainer(1).FitAsync(tidy.Client, [quick, slow], new() { KeepAlivePeriod = age / 15 });

        Assert.Single(tidy.Homes(quick));
    }

    [Fact]
    public void WorkThatIsDoneIsNotKeptBehindAHelperThatIsStuck()
    {
        using var helpers = new WorkerThreads(1, "Stuck");
        var release = new TaskCompletionSource();
        helpers.TryPost(release.Task.Wait);

        bool isCollected = IsCollected(ForkOnRows(helpers));

        release.SetResult();
        Assert.True(isCollected);
    }

    [Fact]
    public async Task FitsOnTheSameShardsAtOnceDoNotDisturbEachOther()
    {
        string[] shards = silos.Add(Rows.AsShards());
        FuzzyCMeansTrainer[] trainers = [.. Enumerable.Range(1, 4).Select(i => Parts.Trainer(5 * i, options => options.Fuzzifier = 1 + i))];

        var together = await Task.WhenAll(trainers.Select(trainer => trainer.FitAsync(silos.Client, shards)));

        foreach (var (trainer, stage) in trainers.Zip(together))
            Parts.Agree(trainer.Fit(Rows.AsSingles()), stage, Rows[..50].AsSingles());
    }

    [Fact]
    public async Task ShardsAreReadOutsideTheThreadPool()
    {
        HashSet<bool> onPool = [];
        var rows = Parts.Rows(240_000).Select(row =>
        {
            onPool.Add(Thread.CurrentThread.IsThreadPoolThread);
            return new Input<double> { Features = row };
        });

        await Parts.Trainer(1, options => (options.NumberOfThreads, options.MemoryBudgetMb) = (2, 1))
            .FitAsync(silos.Client, silos.Add([Views.Of(rows, 3)]));

        Assert.Equal([false], onPool);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static IDataView Watch(IDataView view, List<WeakReference> views)
    {
        views.Add(new(view));
        return view;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference ForkOnRows(WorkerThreads helpers)
    {
        float[] rows = new float[2];
        helpers.Fork(2, worker => rows[worker]++);
        return new(rows);
    }

    private static bool IsCollected(WeakReference reference)
    {
        GC.Collect();
        return !reference.IsAlive;
    }

    private static Task Eventually(Func<bool> condition) => Eventually(() => Task.FromResult(condition()));

    /// <summary>The limit only keeps a failure from hanging.</summary>
    private static async Task Eventually(Func<Task<bool>> condition)
    {
        for (int tries = 0; !await condition(); tries++)
        {
            Assert.InRange(tries, 0, 300);
            await Task.Delay(100);
        }
    }
}
