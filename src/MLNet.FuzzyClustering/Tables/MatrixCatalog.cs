using System.Runtime.InteropServices;
using Microsoft.ML;
using MLNet.FuzzyClustering.Tables;

namespace MLNet.FuzzyClustering;

/// <summary>Adds <c>LoadFromMatrix</c> to <c>MLContext.Data</c>, for numbers that are already in arrays.</summary>
public static class MatrixCatalog
{
    /// <summary>
    /// Presents a matrix as data with one vector column, "Features", whose items have the matrix's own type. Arrays are not copied, so
    /// leave them unchanged while the data is in use.
    /// </summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="rows">One or more rows of the same length, with NaN for a missing value.</param>
    /// <param name="slotNames">A name for each value of a row, which <c>DescribeClusters</c> shows, or none.</param>
    /// <exception cref="ArgumentException">There are no rows, the rows differ in length, or the names do not fit them.</exception>
    /// <example>
    /// <code>
    /// double[][] rows = [[1, 2], [2, 1], [8, 8], [9, 11]];
    /// IDataView points = ml.Data.LoadFromMatrix(rows, "Width", "Height");
    /// Console.WriteLine(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 2).Fit(points).Model);
    /// </code>
    /// </example>
    public static IDataView LoadFromMatrix(this DataOperationsCatalog catalog, double[][] rows, params string[] slotNames)
    {
        CheckNotNull(catalog, rows);
        return new MatrixView<double>(rows.Length, row => rows[row], slotNames);
    }

    /// <inheritdoc cref="LoadFromMatrix(DataOperationsCatalog, double[][], string[])" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// float[][] rows = [[1, 2], [2, 1], [8, 8], [9, 11]];
    /// IDataView points = ml.Data.LoadFromMatrix(rows, "Width", "Height");
    /// Console.WriteLine(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 2).Fit(points).Model);
    /// </code>
    /// </example>
    public static IDataView LoadFromMatrix(this DataOperationsCatalog catalog, float[][] rows, params string[] slotNames)
    {
        CheckNotNull(catalog, rows);
        return new MatrixView<float>(rows.Length, row => rows[row], slotNames);
    }

    /// <inheritdoc cref="LoadFromMatrix(DataOperationsCatalog, double[][], string[])" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// double[,] rows = { { 1, 2 }, { 2, 1 }, { 8, 8 }, { 9, 11 } };
    /// IDataView points = ml.Data.LoadFromMatrix(rows);
    /// Console.WriteLine(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 2).Fit(points).Model);
    /// </code>
    /// </example>
    public static IDataView LoadFromMatrix(this DataOperationsCatalog catalog, double[,] rows, params string[] slotNames)
    {
        CheckNotNull(catalog, rows);
        return new MatrixView<double>(rows.GetLength(0), row => RowOf(rows, row), slotNames);
    }

    /// <inheritdoc cref="LoadFromMatrix(DataOperationsCatalog, double[][], string[])" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// float[,] rows = { { 1, 2 }, { 2, 1 }, { 8, 8 }, { 9, 11 } };
    /// IDataView points = ml.Data.LoadFromMatrix(rows);
    /// Console.WriteLine(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 2).Fit(points).Model);
    /// </code>
    /// </example>
    public static IDataView LoadFromMatrix(this DataOperationsCatalog catalog, float[,] rows, params string[] slotNames)
    {
        CheckNotNull(catalog, rows);
        return new MatrixView<float>(rows.GetLength(0), row => RowOf(rows, row), slotNames);
    }

    /// <summary>
    /// Presents a sequence of vectors, such as embeddings, as data with one vector column of Single. The sequence is read once, now. The
    /// values of a collection are not copied. Those of any other sequence are, since it may use one buffer for all its rows.
    /// </summary>
    /// <inheritdoc cref="LoadFromMatrix(DataOperationsCatalog, double[][], string[])" path="/*[not(self::example)]"/>
    /// <example>
    /// <code>
    /// List&lt;ReadOnlyMemory&lt;float>> embeddings = [new([1, 0]), new([0.96f, 0.28f]), new([0, 1])];
    /// IDataView points = ml.Data.LoadFromMatrix(embeddings);
    /// Console.WriteLine(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 2).Fit(points).Model);
    /// </code>
    /// </example>
    public static IDataView LoadFromMatrix(
        this DataOperationsCatalog catalog, IEnumerable<ReadOnlyMemory<float>> rows, params string[] slotNames)
    {
        CheckNotNull(catalog, rows);
        ReadOnlyMemory<float>[] held =
            rows is IReadOnlyCollection<ReadOnlyMemory<float>> ? [.. rows] : [.. rows.Select(row => row.ToArray())];
        return new MatrixView<float>(held.Length, row => held[row].Span, slotNames);
    }

    private static void CheckNotNull(DataOperationsCatalog catalog, object rows)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(rows);
    }

    private static ReadOnlySpan<T> RowOf<T>(T[,] matrix, int row) => matrix.GetLength(1) == 0
        ? []
        : MemoryMarshal.CreateReadOnlySpan(ref matrix[matrix.GetLowerBound(0) + row, matrix.GetLowerBound(1)], matrix.GetLength(1));
}
