using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Sources;

/// <summary>
/// The result of reading a source for the first time. The rows are held in memory if they fit the budget. Otherwise only a checksum of each
/// block is kept, to detect a source that changes while it is streamed.
/// </summary>
internal sealed class LoadedRows
{
    private readonly BlockReader _source;
    private readonly MemoryBudget _budget;
    private readonly List<UnscaledBlock> _held = [];
    // The checksum of each block if the rows are streamed, or null while they are held.
    private readonly List<Checksum>? _fingerprints;

    /// <summary>
    /// Reads the source. As soon as the rows exceed the budget, the blocks held so far are replaced by their checksums. The reading is
    /// incomplete if it ends with <see cref="BlockReader.NeedsLayoutFromAllRows"/> set.
    /// </summary>
    public LoadedRows(BlockReader source, MemoryBudget budget)
    {
        (_source, _budget) = (source, budget);
        foreach (var unscaled in source.Read(columns => _fingerprints is null ? Panel.Aligned(columns) : Panel.Unaligned(columns), budget))
        {
            Statistics = Statistics.Plus(RowStatistics.Of(unscaled));
            if (_fingerprints is null && !budget.TryHold(Statistics.Count, Statistics.Bytes))
                (_fingerprints, _held) = ([.. _held.Select(block => block.Fingerprint())], []);
            if (_fingerprints is null)
                _held.Add(unscaled);
            else
                _fingerprints.Add(unscaled.Fingerprint());
        }

        Statistics = Statistics with
        {
            SkippedRows = source.SkippedRows,
            ZeroWeightRows = source.ZeroWeightRows,
            IsStreamed = _fingerprints is not null,
            Extremes = source.Extremes,
        };
    }

    public RowStatistics Statistics { get; }

    /// <summary>Returns the rows in the working units of the fit. Held blocks are rescaled in place, so call this only once.</summary>
    public LocalRows ToRowSet(WorkingUnits units) => _fingerprints is null
        ? new HeldRows(_held.ConvertAll(block => block.RescaleTo(units)), _source.Dimensions)
        : new StreamedRows(RowSetShape.Of(Statistics, _source.Dimensions), () => Stream(units, _fingerprints));

    /// <summary>Reads the source again, and throws if its blocks differ from those of the first read.</summary>
    private IEnumerable<RowBlock> Stream(WorkingUnits units, List<Checksum> fingerprints)
    {
        int index = 0;
        foreach (var unscaled in _source.Read(Panel.Unaligned, _budget))
        {
            if (index == fingerprints.Count || unscaled.Fingerprint() != fingerprints[index++])
                throw SourceChangedError();
            yield return unscaled.RescaleTo(units);
        }

        if (index < fingerprints.Count)
            throw SourceChangedError();
    }

    private InvalidOperationException SourceChangedError() => Errors.InvalidOperation(
        DiagnosticCode.SourceChanged,
        MessageText.Join(
            $"The rows of {Mention.FeatureColumn(_source.Request.FeatureColumnName)} changed between two passes. They are read on each "
            + $"pass because they exceed MemoryBudgetMb.",
            "Raise the budget, or use a source that gives the same rows in the same order."));
}
