using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>Streams the rows that have memberships, a positive weight and, if there is a feature column, usable features.</summary>
internal sealed class ScoredRows(
    PartitionColumn partition, DataViewSchema.Column? features, DataViewSchema.Column? weights, CancellationToken cancellation)
{
    private const int MostParallelFeatures = 4096;

    public PartitionColumn Partition => partition;

    public DataViewSchema.Column? Features => features;

    public int Clusters => partition.Clusters;

    /// <summary>0 if there is no feature column.</summary>
    public int Dimensions => features is { } column ? InputColumns.FeatureCount(column) : 0;

    /// <summary>The rows used, once they have been read.</summary>
    public long Count { get; private set; }

    /// <summary>The rows with NaN memberships or unusable features, once they have been read.</summary>
    public long Skipped { get; private set; }

    /// <inheritdoc cref="PartitionReader.WhyNotSumOfOne"/>
    public string? WhyNotSumOfOne { get; private set; }

    /// <summary>Once the rows have been read, the <see cref="ScoredFeatureCheck.Fault"/> of their features.</summary>
    public string? WhyWrongFeatures { get; private set; }

    /// <summary>The values that a row has to store on average, once the rows have been read. Missing ones make all count.</summary>
    public double ValuesPerRow { get; private set; }

    /// <summary>Reads the source once. One block is filled again and again.</summary>
    public IEnumerable<ScoredBlock> Read()
    {
        DataViewSchema.Column?[] columns = [.. partition.ColumnsWith(features), weights];
        using var cursor = Open([.. columns.OfType<DataViewSchema.Column>()]);
        var reader = new PartitionReader(partition, cursor, keysAsDegrees: true);
        var readFeatures = features is null ? null : partition.ReadFeatures(cursor, features.Value);
        var readWeight = weights is null ? null : ColumnReaders.Weights(cursor, weights.Value);
        var block = new ScoredBlock(Clusters, Dimensions);
        var check = Count == 0 ? partition.CreateCheck(features) : null;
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
            if (block.Count < block.Height)
                continue;
            yield return block;
            block.Clear();
        }

        if (block.Count > 0)
            yield return block;
        Check(count, skipped);
        (Count, Skipped, WhyNotSumOfOne) = (count, skipped, reader.WhyNotSumOfOne);
        (WhyWrongFeatures, ValuesPerRow) = (WhyWrongFeatures ?? check?.Fault, hasMissing ? Dimensions : (double)values / count);
    }

    private static bool TryAdd(
        ScoredBlock block, PartitionReader reader, StoredFeatureReader? readFeatures, double weight, ScoredFeatureCheck? check)
    {
        if (!reader.Read())
            return false;
        var row = readFeatures is null ? default : readFeatures();
        int observed = RowCheck.UsableFeatures(row, MissingValueHandling.UseAvailable);
        if (observed == 0 && readFeatures is not null)
            return false;
        check?.Add(row, reader.Memberships);
        block.Add(reader.Memberships, reader.Label, row, observed, weight);
        return true;
    }

    /// <summary>
    /// ML.NET's usual cursor scores on several threads, and buffers hundreds of rows for each. Very wide rows would fill the memory.
    /// </summary>
    private DataViewRowCursor Open(DataViewSchema.Column[] columns)
    {
        var cursors = Dimensions > MostParallelFeatures ? partition.Data.GetRowCursorSet(columns, n: 1) : [];
        if (cursors is [var only])
            return only;
        Array.ForEach(cursors, cursor => cursor.Dispose());
        return partition.Data.GetRowCursor(columns);
    }

    private void Check(long count, long skipped)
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
