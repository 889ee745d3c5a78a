using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Fitting.Sources;

/// <summary>The rows of one data view, for one fit. Disposing it releases their share of the process's memory budget.</summary>
/// <param name="data">The data view.</param>
/// <param name="request">The columns to read, and the rules for reading them.</param>
/// <param name="shared">The rows that other trials of a sweep may already hold, or null outside a sweep.</param>
/// <param name="cancellation">Stops reading.</param>
internal sealed class ViewSource(IDataView data, RowRequest request, SharedRows? shared, CancellationToken cancellation)
    : IRowSource, IDisposable
{
    private readonly MemoryLedger.Claim _claim = new(MemoryLedger.Process);
    private BlockReader _reader = new(data, request, shardLayout: null, cancellation);
    private RowLayout? _layoutOfAllRows;

    public IDataView Data => data;

    public RowRequest Request => _reader.Request;

    public int Dimensions => _reader.Dimensions;

    public TrainingData Load(MemoryBudget budget) => shared?.Load(this, budget) ?? Load(budget, _claim);

    /// <summary>
    /// Loads the rows, and charges their memory to <paramref name="claim"/>. The first rows decide between dense and sparse blocks. If that
    /// choice proves doubtful, the layout is decided from all the rows, and they are loaded again.
    /// </summary>
    public TrainingData Load(MemoryBudget budget, MemoryLedger.Claim claim)
    {
        try
        {
            var loaded = new LoadedRows(_reader, budget.SharedThrough(claim));
            if (!_reader.NeedsLayoutFromAllRows)
                return TrainingData.Of(this, _reader.Origin, loaded.Statistics, loaded.ToRowSet);
            _layoutOfAllRows = _reader.ChooseLayoutFromAllRows();
        }
        catch (NotEnoughMemoryException) when (_reader.IsSparse is null)
        {
            // There is not enough memory for dense blocks, but sparse ones may fit.
            _layoutOfAllRows = _reader.ChooseLayoutFromAllRows();
            if (!_layoutOfAllRows.IsSparse)
                throw;
        }

        claim.Set(0);
        _reader = new(data, Request, shardLayout: null, cancellation, _layoutOfAllRows);
        return Load(budget, claim);
    }

    public void Reset(RowRequest changed)
    {
        _claim.Set(0);
        _reader = new(data, changed, shardLayout: null, cancellation, _layoutOfAllRows);
    }

    public KnownClass[] ReadClasses(string columnName, int limit) =>
        KnownLabelColumn.ReadClasses(data, columnName, Request.WeightColumnName, limit, cancellation);

    public double[][] ReadDistinct(int wanted) => _reader.ReadDistinct(wanted);

    public (long Position, double[] Features)[] ReadRows(long[] numbers) =>
        [.. numbers.Zip(RowNumberColumn.ReadRows(data, Request.FeatureColumnName, numbers, cancellation))];

    public Checksum ReadChecksum() => _reader.ReadChecksum();

    public void Dispose() => _claim.Dispose();
}
