using System.Runtime.ExceptionServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// Runs passes over rows, one at a time, on several threads. Blocks are taken in batches of a fixed size and the batches'
/// statistics are added in their order, so the result has the same bits at any thread count.
/// </summary>
/// <param name="threads">The maximum number of threads, including the caller's.</param>
/// <param name="cancellation">Stops a pass.</param>
/// <param name="fork">
/// Runs the given number of workers concurrently and waits for them, or null to use the thread pool. It may skip any worker but the first.
/// </param>
internal sealed class PassRunner(int threads, CancellationToken cancellation, Action<int, Action<int>>? fork = null)
{
    private const int LeastBlocksPerBatch = 8;

    // Each batch has to clear and merge all the statistics, which with sparse rows could be most of its work. So a batch is made large
    // enough to do this many units of other work for each statistic.
    private const double WorkPerStatistic = 8;

    // The work (rows * cost * features) that makes it worth waking one more thread: about 30 microseconds.
    private const double WorkPerThread = 1 << 20;

    // The fixed cost of a row, expressed as a number of extra features.
    private const int RowOverhead = 8;

    // The number of unused columns after each worker's scratch panel. A processor core prefetches along its stride, and without a gap it
    // takes cache lines that the next worker is writing, which can cancel the gain of a second thread.
    private const int GuardColumns = 32;

    private readonly List<Panel> _scratch = [];
    private readonly Stack<double[]> _spareStatistics = [];

    public CancellationToken Cancellation => cancellation;

    /// <summary>Runs a pass over blocks that this process can read, on as many threads as the amount of work justifies.</summary>
    public double[] Run(Pass pass, LocalRows rows)
    {
        double workPerRow = pass.Cost * (rows.ValuesPerRow + RowOverhead), work = rows.Count * workPerRow;
        int batchSize = (int)Math.Max(LeastBlocksPerBatch, WorkPerStatistic * pass.StatisticsLength / (workPerRow * Panel.Height));
        double batches = Math.Ceiling((double)rows.Count / batchSize / Panel.Height);
        int workers = (int)Math.Clamp(Math.Min(batches, work / WorkPerThread), 1, threads);
        PrepareBuffers(pass, workers);

        using var blocks = rows.Blocks.GetEnumerator();
        var execution = new PassExecution(pass, blocks, batchSize, _spareStatistics, maximumAhead: 4 * workers, cancellation);
        if (workers == 1)
            execution.Work(_scratch[0]);
        else
            (fork ?? ForkOnThreadPool)(workers, worker => execution.Work(_scratch[worker]));
        return execution.GetResult();
    }

    /// <summary>Runs independent pieces of work on the threads. Each gets its index and a scratch panel that may hold anything.</summary>
    public void ForEach(int count, int scratchColumns, Action<int, Panel> work)
    {
        int next = -1, workers = Math.Min(count, threads);
        ExceptionDispatchInfo? failure = null;
        PrepareScratch(scratchColumns, workers);
        void Work(int worker)
        {
            try
            {
                while (failure is null && Interlocked.Increment(ref next) is var index && index < count)
                {
                    cancellation.ThrowIfCancellationRequested();
                    work(index, _scratch[worker]);
                }
            }
            catch (Exception error)
            {
                failure ??= ExceptionDispatchInfo.Capture(error);
            }
        }

        if (workers > 1)
            (fork ?? ForkOnThreadPool)(workers, Work);
        else
            Work(0);
        failure?.Throw();
    }

    private static void ForkOnThreadPool(int workers, Action<int> work) =>
        Parallel.For(0, workers, new ParallelOptions { TaskScheduler = TaskScheduler.Default }, work);

    /// <summary>Gives each worker a scratch panel that is wide enough, and discards spare statistics arrays of the wrong length.</summary>
    private void PrepareBuffers(Pass pass, int workers)
    {
        PrepareScratch(pass.ScratchColumns, workers);
        if (_spareStatistics.TryPeek(out double[]? spare) && spare.Length != pass.StatisticsLength)
            _spareStatistics.Clear();
    }

    private void PrepareScratch(int leastColumns, int workers)
    {
        if (_scratch.Count > 0 && _scratch[0].Columns < leastColumns)
            _scratch.Clear();
        int columns = _scratch.Count > 0 ? _scratch[0].Columns : leastColumns;
        while (_scratch.Count < workers)
            _scratch.Add(Panel.Aligned(columns + GuardColumns).Slice(0, columns));
    }

    /// <summary>The state that the workers of one pass share.</summary>
    /// <remarks>A worker starts no batch more than <c>maximumAhead</c> past the oldest unfinished one, which bounds the memory.</remarks>
    private sealed class PassExecution(
        Pass pass, IEnumerator<RowBlock> blocks, int batchSize, Stack<double[]> spare, int maximumAhead, CancellationToken cancellation)
    {
        private readonly object _gate = new();
        private readonly double[] _total = new double[pass.StatisticsLength];
        private readonly double[]?[] _finished = new double[]?[maximumAhead];
        private long _started;
        private long _merged;
        private int _waiting;
        private ExceptionDispatchInfo? _failure;

        public void Work(Panel scratch)
        {
            try
            {
                var batch = new List<RowBlock>(LeastBlocksPerBatch);
                while (TryStartBatch(batch, out long index, out var statistics))
                {
                    if (index > 0)
                        Array.Clear(statistics);
                    VectorKernel.Run(new BatchKernel(pass, batch, scratch, statistics));
                    FinishBatch(index, statistics);
                }
            }
            catch (Exception exception)
            {
                // GetResult rethrows the exception unchanged, whereas Parallel.For would wrap it in an AggregateException.
                lock (_gate)
                {
                    _failure ??= ExceptionDispatchInfo.Capture(exception);
                    Monitor.PulseAll(_gate);
                }
            }
        }

        public double[] GetResult()
        {
            _failure?.Throw();
            return _total;
        }

        /// <summary>
        /// Takes the next batch of blocks, and an array for its statistics. Returns false if no block is left or a worker has failed.
        /// </summary>
        private bool TryStartBatch(List<RowBlock> batch, out long index, out double[] statistics)
        {
            cancellation.ThrowIfCancellationRequested();
            lock (_gate)
            {
                while (_failure is null && _started - _merged >= _finished.Length)
                {
                    _waiting++;
                    Monitor.Wait(_gate);
                    _waiting--;
                }

                (index, statistics) = (_started, []);
                batch.Clear();
                while (_failure is null && batch.Count < batchSize && blocks.MoveNext())
                    batch.Add(blocks.Current);
                if (batch.Count == 0)
                    return false;

                // The first batch has nothing to be merged with, so it adds straight into the total.
                statistics = _started++ == 0 ? _total : spare.Count > 0 ? spare.Pop() : new double[_total.Length];
                return true;
            }
        }

        /// <summary>Stores a batch's statistics, and merges into the total every finished batch that is next in order.</summary>
        private void FinishBatch(long index, double[] statistics)
        {
            lock (_gate)
            {
                _finished[index % _finished.Length] = statistics;
                while (_finished[_merged % _finished.Length] is { } next)
                {
                    if (next != _total)
                    {
                        pass.Merge(_total, next);
                        spare.Push(next);
                    }

                    _finished[_merged++ % _finished.Length] = null;
                }

                if (_waiting > 0)
                    Monitor.PulseAll(_gate);
            }
        }
    }

    /// <summary>Accumulates one batch at the processor's vector width.</summary>
    private readonly struct BatchKernel(Pass pass, List<RowBlock> blocks, Panel scratch, double[] statistics) : IVectorKernel
    {
        public void Run<T>() where T : struct, ILanes<T>
        {
            foreach (var block in blocks)
                pass.Accumulate<T>(block, scratch, statistics);
        }
    }
}
