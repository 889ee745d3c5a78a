namespace MLNet.FuzzyClustering.Data;

/// <summary>Rows to train on, as blocks that come in the same order every time.</summary>
/// <param name="Blocks">A list, or a sequence that reads the source again each time it is enumerated.</param>
/// <param name="Count">The number of rows.</param>
/// <param name="Dimensions">The number of features.</param>
/// <param name="HasMissing">Whether any value is NaN.</param>
internal sealed record RowSet(IEnumerable<RowBlock> Blocks, long Count, int Dimensions, bool HasMissing);
