using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Fitting.Sources;

/// <summary>The rows of one data view, for one fit. Disposing it gives up their share of the process's memory budget.</summary>
/// <param name="data">The rows.</param>
/// <param name="request">What to read of them.</param>
/// <param name="shared">Rows that other fits of a sweep may hold already; null outside a sweep.</param>
/// <param name="cancellation">Stops a reading.</param>
internal sealed class ViewSource(IDataView data, RowRequest request, SharedRows? shared, CancellationToken cancellation)
    : IRowSource, IDisposable
{
    private readonly MemoryLedger.Claim _claim = new(MemoryLedger.Process);
    private BlockReader _rows = new(data, request, shardLayout: null, cancellation);
    private RowLayout? _counted;

    public IDataView Data => data;

    public RowRequest Request => _rows.Request;

    public int Dimensions => _rows.Dimensions;

    public TrainingData Load(MemoryBudget budget) => shared?.Load(this, budget) ?? Load(budget, _claim);

    /// <summary>The first rows choose between dense and sparse blocks. If there is reason to doubt them, all the rows do.</summary>
    public TrainingData Load(MemoryBudget budget, MemoryLedger.Claim claim)
    {
        try
        {
            var loaded = new LoadedRows(_rows, budget.SharedThrough(claim));
            if (!_rows.IsLayoutInDoubt)
                return TrainingData.Of(this, _rows.Origin, loaded.Statistics, loaded.ToRowSet);
            _counted = _rows.CountLayout();
        }
        catch (NotEnoughMemoryException) when (_rows.IsSparse is null)
        {
            // There is no room for dense blocks, but sparse ones may fit.
            _counted = _rows.CountLayout();
            if (!_counted.IsSparse)
                throw;
        }

        claim.Set(0);
        _rows = new(data, Request, shardLayout: null, cancellation, _counted);
        return Load(budget, claim);
    }

    public void Revise(FillValue[] fillValues)
    {
        _claim.Set(0);
        _rows = new(data, Request with { FillValues = fillValues }, shardLayout: null, cancellation, _counted);
    }

    public double[][] ReadDistinct(int wanted) => _rows.ReadDistinct(wanted);

    public Checksum ReadChecksum() => _rows.ReadChecksum();

    public void Dispose() => _claim.Dispose();
}
