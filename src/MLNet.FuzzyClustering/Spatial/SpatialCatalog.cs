using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Spatial;

namespace MLNet.FuzzyClustering;

/// <summary>Adds to <c>MLContext.Data</c> the ways from images and maps to rows with neighborhoods, and back.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads of LoadFromRaster differ in their required parameters.")]
public static class SpatialCatalog
{
    internal const string NeighborhoodColumnName = "Neighborhood";

    /// <summary>
    /// Presents an image, or a raster of any number of bands, as a row for each pixel. The columns are "Features", with the pixel's bands;
    /// "Neighborhood", with the mean or median of the other pixels in a window around it; and its coordinates "X" and "Y", from 0. At a
    /// border or beside masked pixels the window is smaller. The values are copied.
    /// </summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="values">The same number of values for each pixel, with NaN for a missing one.</param>
    /// <param name="width">The number of pixels in a line.</param>
    /// <param name="height">The number of lines.</param>
    /// <param name="layout">The order of the values.</param>
    /// <param name="options">The window and the mask, or null for the mean of 3 x 3 pixels.</param>
    /// <exception cref="ArgumentException">The values or the mask do not fit the size, or an option is out of its range.</exception>
    /// <example>
    /// <code>
    /// float[] redsThenGreens = [1, 2, 8, 9, 5, 6, 1, 0];
    /// IDataView pixels = ml.Data.LoadFromRaster(redsThenGreens, width: 2, height: 2, RasterLayout.Planar);
    /// Console.WriteLine(string.Join(", ", pixels.GetColumn&lt;float[]>("Features").First()));
    /// </code>
    /// </example>
    public static IDataView LoadFromRaster(
        this DataOperationsCatalog catalog,
        ReadOnlySpan<float> values,
        int width,
        int height,
        RasterLayout layout,
        RasterOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        return new RasterView(new(values, width, height, layout, options ?? new()));
    }

    /// <inheritdoc cref="LoadFromRaster(DataOperationsCatalog, ReadOnlySpan{float}, int, int, RasterLayout, RasterOptions)"
    ///     path="/summary"/>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="pixels">The values as [y, x, band], with NaN for a missing one.</param>
    /// <param name="options">The window and the mask, or null for the mean of 3 x 3 pixels.</param>
    /// <exception cref="ArgumentException">There are no values, the mask does not fit them, or an option is out of its range.</exception>
    /// <example>
    /// <code>
    /// float[,,] bands = { { { 1, 5 }, { 2, 6 } }, { { 8, 1 }, { -9999, -9999 } } };
    /// IDataView pixels = ml.Data.LoadFromRaster(bands, new() { NoDataValue = -9999, Statistic = NeighborhoodStatistic.Median });
    /// Console.WriteLine(string.Join(", ", pixels.GetColumn&lt;float[]>("Neighborhood").First()));
    /// </code>
    /// </example>
    public static IDataView LoadFromRaster(this DataOperationsCatalog catalog, float[,,] pixels, RasterOptions? options = null) =>
        LoadFromArray(catalog, pixels, options);

    /// <summary>
    /// Presents a raster of one band, such as a gray image, as a row for each pixel, with the columns of the other overloads.
    /// </summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="pixels">The values of a single band as [y, x], with NaN for a masked pixel.</param>
    /// <param name="options">The window and the mask, or null for the mean of 3 x 3 pixels.</param>
    /// <exception cref="ArgumentException">There are no values, the mask does not fit them, or an option is out of its range.</exception>
    /// <example>
    /// <code>
    /// IDataView pixels = ml.Data.LoadFromRaster(new float[,] { { 1, 2, 8, 9 }, { 2, 1, 9, 8 } });
    /// var trainer = ml.Clustering.Trainers.FuzzyCMeans(new() { NumberOfClusters = 2, NeighborhoodColumnName = "Neighborhood" });
    /// Console.WriteLine(trainer.Fit(pixels).Model);
    /// </code>
    /// </example>
    public static IDataView LoadFromRaster(this DataOperationsCatalog catalog, float[,] pixels, RasterOptions? options = null) =>
        LoadFromArray(catalog, pixels, options);

    /// <summary>
    /// Adds a column with the mean or median features of each row's neighbors, such as the adjoining regions of a map. The features are
    /// read now, so scale them first. A value that is not finite is left out, and a row without neighbors gets its own features.
    /// </summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="data">The rows, which have to come in the same order on every reading.</param>
    /// <param name="neighbors">For each row, the numbers of its neighbors' rows, counted from 0. The relation need not be mutual.</param>
    /// <param name="statistic">How the neighbors are summarized.</param>
    /// <param name="featureColumnName">The name of the feature column, a known-size vector of floats or doubles.</param>
    /// <param name="outputColumnName">The name of the new column.</param>
    /// <exception cref="ArgumentException">The feature column is missing or unsuitable, or the lists do not fit the rows.</exception>
    /// <example>
    /// <code>
    /// IDataView regions = ml.Data.LoadFromMatrix(new double[][] { [1], [2], [6] });
    /// IDataView map = ml.Data.AddNeighborhood(regions, [[1], [0, 2], [1]]);
    /// Console.WriteLine(string.Join(", ", map.GetColumn&lt;double[]>("Neighborhood").Select(mean => mean[0])));
    /// </code>
    /// </example>
    public static IDataView AddNeighborhood(
        this DataOperationsCatalog catalog,
        IDataView data,
        IReadOnlyList<IEnumerable<int>> neighbors,
        NeighborhoodStatistic statistic = NeighborhoodStatistic.Mean,
        string featureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName,
        string outputColumnName = NeighborhoodColumnName)
    {
        ArgumentNullException.ThrowIfNull(neighbors);
        OptionCheck.CheckEnum(statistic, nameof(statistic));
        OptionCheck.CheckName(outputColumnName, nameof(outputColumnName));
        var features = InputColumns.Features(Find(catalog, data, featureColumnName, nameof(featureColumnName), InputColumns.FeatureRole));
        return ((VectorDataViewType)features.Type).ItemType == NumberDataViewType.Single
            ? new NeighborListView<float>(data, features, outputColumnName, neighbors, statistic)
            : new NeighborListView<double>(data, features, outputColumnName, neighbors, statistic);
    }

    /// <summary>Returns a column of rows that come from <c>LoadFromRaster</c>, such as their memberships, as a raster.</summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="data">The rows, in any order, with their columns "X" and "Y".</param>
    /// <param name="columnName">The name of a column of numbers, flags or keys, or of vectors of those.</param>
    /// <returns>The values as [y, x, slot]. They are NaN for a pixel that has no row, as a masked one has not.</returns>
    /// <exception cref="ArgumentException">A column is missing or unsuitable.</exception>
    /// <example>
    /// <code>
    /// IDataView pixels = ml.Data.LoadFromRaster(new float[,] { { 1, 2, 8, 9 }, { 2, 1, 9, 8 } });
    /// var trainer = ml.Clustering.Trainers.FuzzyCMeans(new() { NumberOfClusters = 2, NeighborhoodColumnName = "Neighborhood" });
    /// float[,,] memberships = ml.Data.CreateRaster(trainer.Fit(pixels).Transform(pixels));
    /// Console.WriteLine(memberships[1, 3, 0]);
    /// </code>
    /// </example>
    public static float[,,] CreateRaster(
        this DataOperationsCatalog catalog, IDataView data, string columnName = FuzzyClusteringOptions.DefaultMembershipColumnName) =>
        RasterWriter.Write(data, Find(catalog, data, columnName, nameof(columnName), "raster"));

    /// <summary>Returns the clusters of rows that come from <c>LoadFromRaster</c> as a raster.</summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="data">The scored rows, in any order, with their columns "X" and "Y".</param>
    /// <param name="columnName">The name of a key column.</param>
    /// <returns>The labels, from 1, as [y, x]. A pixel that has no row, or could not be scored, has 0.</returns>
    /// <exception cref="ArgumentException">A column is missing or unsuitable.</exception>
    /// <example>
    /// <code>
    /// IDataView pixels = ml.Data.LoadFromRaster(new float[,] { { 1, 2, 8, 9 }, { 2, 1, 9, 8 } });
    /// var trainer = ml.Clustering.Trainers.FuzzyCMeans(new() { NumberOfClusters = 2, NeighborhoodColumnName = "Neighborhood" });
    /// int[,] labels = ml.Data.CreateLabelRaster(trainer.Fit(pixels).Transform(pixels));
    /// Console.WriteLine(labels[1, 3]);
    /// </code>
    /// </example>
    public static int[,] CreateLabelRaster(
        this DataOperationsCatalog catalog, IDataView data, string columnName = FuzzyClusteringOptions.DefaultPredictedLabelColumnName)
    {
        var column = Find(catalog, data, columnName, nameof(columnName), "label");
        float[,,] keys = column.Type is KeyDataViewType ? RasterWriter.Write(data, column)
            : throw InputColumns.Mismatch($"The label column '{columnName}' is {column.Type}, but must hold keys. Use CreateRaster.");
        int[,] labels = new int[keys.GetLength(0), keys.GetLength(1)];
        for (int y = 0; y < labels.GetLength(0); y++)
        {
            for (int x = 0; x < labels.GetLength(1); x++)
                labels[y, x] = float.IsNaN(keys[y, x, 0]) ? 0 : (int)keys[y, x, 0];
        }

        return labels;
    }

    private static IDataView LoadFromArray(DataOperationsCatalog catalog, Array pixels, RasterOptions? options)
    {
        ArgumentNullException.ThrowIfNull(pixels);
        var values =
            MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<byte, float>(ref MemoryMarshal.GetArrayDataReference(pixels)), pixels.Length);
        return catalog.LoadFromRaster(values, pixels.GetLength(1), pixels.GetLength(0), RasterLayout.Interleaved, options);
    }

    private static DataViewSchema.Column Find(DataOperationsCatalog catalog, IDataView data, string name, string parameter, string role)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        OptionCheck.CheckName(name, parameter);
        return InputColumns.Find(data.Schema, name, role);
    }
}
