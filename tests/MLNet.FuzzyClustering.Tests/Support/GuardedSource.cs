using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>Gives a trainer its rows, and each pass over all of them its scratch panel and statistics, in guarded memory.</summary>
internal sealed class GuardedSource(IRowSource inner, bool isGuardAfter) : IRowSource, IDisposable
{
    private readonly GuardedMemory _memory = new(isGuardAfter);

    public RowRequest Request => inner.Request;

    public int Dimensions => inner.Dimensions;

    public TrainingData Load(MemoryBudget budget)
    {
        var data = inner.Load(budget);
        var held = new HeldRows([.. data.Rows.HoldAll().Blocks.Select(Guard)], Dimensions);
        return data with { Rows = new GuardedRows(held, isGuardAfter) };
    }

    public void Reset(RowRequest changed) => inner.Reset(changed);

    public KnownClass[] ReadClasses(string columnName, int limit) => inner.ReadClasses(columnName, limit);

    public double[][] ReadDistinct(int wanted) => inner.ReadDistinct(wanted);

    public (long Position, double[] Features)[] ReadRows(long[] numbers) => inner.ReadRows(numbers);

    public void Dispose()
    {
        _memory.Dispose();
        (inner as IDisposable)?.Dispose();
    }

    private RowBlock Guard(RowBlock block) => block is SparseBlock sparse
        ? new SparseBlock(sparse.Values, _memory.Copy(block.Weights), [.. block.SideColumns])
        : new DenseBlock(
            _memory.Copy(block.AsDense().Values), _memory.Copy(block.Weights), block.Count, block.HasMissing, [.. block.SideColumns]);

    private sealed class GuardedRows(HeldRows held, bool isGuardAfter) : RowSet(RowSetShape.Of(held.Blocks, held.Dimensions))
    {
        public override double[] RunPass(Pass pass, PassRunner runner)
        {
            using var memory = new GuardedMemory(isGuardAfter);
            var statistics = memory.Span<double>(pass.StatisticsLength);
            foreach (var block in held.Blocks)
                VectorKernel.Run(new Kernel(pass, block, memory.Panel(pass.ScratchColumns), statistics));
            return [.. statistics];
        }

        public override HeldRows DrawSample(RowSampler sampler, PassRunner runner) => held.DrawSample(sampler, runner);

        public override HeldRows HoldAll() => held;

        public override HashSet<long> FindDistinct(int wanted, CancellationToken cancellation) => held.FindDistinct(wanted, cancellation);
    }

    private readonly ref struct Kernel(Pass pass, RowBlock block, Panel scratch, Span<double> statistics) : IVectorKernel
    {
        private readonly Span<double> _statistics = statistics;

        public void Run<T>() where T : struct, ILanes<T> => pass.Accumulate<T>(block, scratch, _statistics);
    }
}
