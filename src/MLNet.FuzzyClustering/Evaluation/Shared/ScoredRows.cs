using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>
/// Streams scored data in blocks, for the evaluators and the sweep. It keeps the rows that have memberships, a positive weight and, if
/// there is a feature column, usable features. Under a spatial term the features are the blend with the neighborhood, as the model saw
/// them.
/// </summary>
internal sealed class ScoredRows(
    PartitionColumn partition, DataViewSchema.Column? features, DataViewSchema.Column? weights, CancellationToken cancellation)
{
    // Rows with more features than this are read through a single-threaded cursor.
    private const int MaxParallelFeatures = 4096;

    private readonly (DataViewSchema.Column Column, double Weight)? _neighborhood = partition.FindNeighborhood(features);

    public PartitionColumn Partition => partition;

    public DataViewSchema.Column? Features => features;

    public int Clusters => partition.Clusters;

    /// <summary>The number of features, or 0 if there is no feature column.</summary>
    public int Dimensions => features is { } column ? InputColumns.FeatureCount(column) : 0;

    /// <summary>The number of rows used. It is set at the end of <see cref="Read"/>.</summary>
    public long Count { get; private set; }

    /// <summary>The number of rows left out for NaN memberships or unusable features. It is set at the end of <see cref="Read"/>.</summary>
    public long Skipped { get; private set; }

    /// <inheritdoc cref="PartitionReader.WhyNotSumOfOne"/>
    public string? WhyNotSumOfOne { get; private set; }

    /// <summary>
    /// The <see cref="ScoredFeatureCheck.Error"/> of the feature column, or null. It is set at the end of the first <see cref="Read"/>.
    /// </summary>
    public string? FeatureCheckError { get; private set; }

    /// <summary>
    /// The average number of feature values that a row has to store, which is below the number of features for sparse rows. If any value is
    /// missing, it is the full number of features. It is set at the end of <see cref="Read"/>.
    /// </summary>
    public double ValuesPerRow { get; private set; }

    /// <summary>Makes one pass over the data. The same block is refilled for each step, so the caller must not keep it.</summary>
    public IEnumerable<ScoredBlock> Read()
    {
        DataViewSchema.Column?[] columns = [.. partition.GetCursorColumns(features), _neighborhood?.Column, weights];
        using var cursor = OpenCursor([.. columns.OfType<DataViewSchema.Column>()]);
        var reader = new PartitionReader(partition, cursor, keysAsMemberships: true);
        var readFeatures = features is null ? null : OpenFeatures(cursor, features.Value);
        var readWeight = weights is null ? null : ColumnReaders.Weights(cursor, weights.Value);
        var block = new ScoredBlock(Clusters, Dimensions);

        // Count is 0 until a reading has ended, so the features are checked only in the first one.
        var check = Count == 0 ? partition.CreateFeatureCheck(features) : null;
        (long count, long skipped, long values, bool hasMissing) = (0, 0, 0, false);
        while (cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            double weight = readWeight?.Invoke() ?? 1;
            if (weight == 0)
                continue;
            if (!TryAdd(block, reader, readFeatures, weight, check))
            {
                skipped++;
                continue;
            }

            count++;
            values += ScoredBlock.StoresRows(block.Dimensions) ? block.Row(block.Count - 1).Row.Values.Length : block.Dimensions;
            hasMissing |= block.HasMissing;
            if (block.Count < block.Capacity)
                continue;
            yield return block;
            block.Clear();
        }

        if (block.Count > 0)
            yield return block;
        CheckRowCount(count, skipped);
        (Count, Skipped, WhyNotSumOfOne) = (count, skipped, reader.WhyNotSumOfOne);
        (FeatureCheckError, ValuesPerRow) = (FeatureCheckError ?? check?.Error, hasMissing ? Dimensions : (double)values / count);
    }

    /// <summary>
    /// Reads the cursor's current row and adds it to the block. It returns false, and adds nothing, if the row has no cluster or no usable
    /// features.
    /// </summary>
    private static bool TryAdd(
        ScoredBlock block, PartitionReader reader, FeatureRowReader? readFeatures, double weight, ScoredFeatureCheck? check)
    {
        if (!reader.Read())
            return false;
        var row = readFeatures is null ? default : readFeatures();
        int observed = RowCheck.CountUsableFeatures(row, MissingValueHandling.UseAvailable);
        if (observed == 0 && readFeatures is not null)
            return false;
        check?.Add(row, reader.Memberships);
        block.Add(reader.Memberships, reader.Label, row, observed, weight);
        return true;
    }

    private FeatureRowReader OpenFeatures(DataViewRow row, DataViewSchema.Column column)
    {
        if (_neighborhood is not var (neighbors, weight))
            return partition.ReadFeatures(row, column);

        var blend = new BlendReader(new(row, column), row, neighbors, weight);
        return () => blend.Read(out _);
    }

    /// <summary>
    /// Opens a cursor, which is single-threaded for very wide rows. ML.NET's usual cursor scores on several threads and buffers hundreds of
    /// rows for each, so such rows would fill the memory.
    /// </summary>
    private DataViewRowCursor OpenCursor(DataViewSchema.Column[] columns)
    {
        var cursors = Dimensions > MaxParallelFeatures ? partition.Data.GetRowCursorSet(columns, n: 1) : [];
        if (cursors is [var only])
            return only;
        Array.ForEach(cursors, cursor => cursor.Dispose());
        return partition.Data.GetRowCursor(columns);
    }

    /// <summary>Throws if this reading found no usable row, or another number of them than the reading before.</summary>
    private void CheckRowCount(long count, long skipped)
    {
        if (Count > 0 && count != Count)
        {
            throw Errors.InvalidOperation(
                DiagnosticCode.SourceChanged,
                $"The data had {MessageFormat.Count(Count, "usable row")} on one reading and {count} on the "
                + "next. It is read more than once: use a source that gives the same rows each time, such as Data.Cache.");
        }

        if (count == 0)
        {
            throw Errors.InvalidOperation(
                DiagnosticCode.NoRowsToEvaluate,
                $"The membership column '{partition.Name}' has no rows to evaluate. " + (skipped > 0
                ? $"{MessageFormat.Count(skipped, "row")} had NaN memberships or no usable features."
                : "The data has 0 rows, or every weight is 0."));
        }
    }
}
