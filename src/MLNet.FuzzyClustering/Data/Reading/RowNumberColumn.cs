using Microsoft.ML;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>The side column with each row's position in its source, which counts the rows that are left out too.</summary>
/// <param name="First">The number of the first row. Shards start far apart, so that their rows' numbers differ and ascend.</param>
internal sealed record RowNumberColumn(long First = 0) : ISideColumn
{
    public static SideColumnLayout Layout { get; } = new("RowNumber", Width: 1);

    object?[] IPortable.Arguments => [First];

    /// <summary>Returns the numbers of a block's rows, in ascending order.</summary>
    public static ReadOnlySpan<double> GetNumbers(RowBlock block) => block.GetSideColumn(Layout.Name).Column(0)[..block.Count];

    /// <summary>Reads the features of the rows at some positions. A row that the data no longer has is left empty.</summary>
    public static double[][] ReadRows(IDataView data, string featureColumnName, long[] positions, CancellationToken cancellation)
    {
        var (features, rows) = (data.Schema[featureColumnName], Array.ConvertAll(positions, double[] (_) => []));
        using var cursor = data.GetRowCursor([features]);
        var read = ColumnReaders.Features(cursor, features);
        foreach (var (k, position) in positions.Index().OrderBy(wanted => wanted.Item))
        {
            while (cursor.Position < position)
            {
                cancellation.ThrowIfCancellationRequested();
                if (!cursor.MoveNext())
                    return rows;
            }

            rows[k] = [.. read()];
        }

        return rows;
    }

    public DataViewSchema.Column[] FindInputs(DataViewSchema schema) => [];

    public SideColumnLayout GetLayout(int dimensions) => Layout;

    public SideValueReader OpenForTraining(DataViewRow cursor, DataViewSchema.Column[] inputs)
    {
        double[] number = new double[1];
        return () =>
        {
            number[0] = First + cursor.Position;
            return number;
        };
    }
}
