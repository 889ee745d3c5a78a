using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Fitting.Sources;

/// <summary>
/// One copy of the rows for all the trials of a sweep. The first trial loads it. A later one uses it if it has the same view or, as when
/// each trial fits a normalizer of its own, a view with the same checksum. Any number of threads may use this.
/// </summary>
internal sealed class SharedRows : IDisposable
{
    private readonly Lock _gate = new();
    private readonly MemoryLedger.Claim _claim = new(MemoryLedger.Process);
    private (ViewSource Source, TrainingData Data)? _held;
    private RowRequest? _request;
    private Checksum? _checksum;
    private bool _isTooLarge;

    /// <returns>Null if the source has to load rows of its own.</returns>
    public TrainingData? Load(ViewSource source, MemoryBudget budget)
    {
        lock (_gate)
        {
            if (_isTooLarge)
                return null;
            if (_held is null)
            {
                var loaded = source.Load(budget, _claim);
                (_held, _isTooLarge) = (loaded.Rows.IsHeld ? (source, loaded) : null, !loaded.Rows.IsHeld);
                _request = source.Request;
                return loaded;
            }
        }

        var (first, data) = _held.Value;
        bool isSame = source.Request.IsSameAs(_request!) && source.Dimensions == first.Dimensions
            && (source.Data == first.Data || source.ReadChecksum() == GetChecksum(first));
        return isSame ? data with { Source = source } : null;
    }

    public void Dispose() => _claim.Dispose();

    private Checksum GetChecksum(ViewSource first)
    {
        lock (_gate)
            return _checksum ??= first.ReadChecksum();
    }
}
