using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Fitting.Sources;

/// <summary>
/// One copy of the rows for all the trials of a sweep. The first trial loads it. A later trial reuses it if it has the same data view, or a
/// view with the same checksum, as when each trial fits its own normalizer. This class is thread-safe.
/// </summary>
internal sealed class SharedRows : IDisposable
{
    private readonly Lock _gate = new();
    private readonly MemoryLedger.Claim _claim = new(MemoryLedger.Process);
    private (ViewSource Source, TrainingData Data)? _held;
    private RowRequest? _request;
    private Checksum? _checksum;
    private bool _isTooLarge;

    /// <summary>Returns the shared rows for a source, and loads them on the first call.</summary>
    /// <returns>Null if the source has to load its own rows, because they differ from the shared ones or are too large to hold.</returns>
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
