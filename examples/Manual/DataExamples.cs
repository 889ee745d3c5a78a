using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

namespace Manual;

/// <summary>The examples in the doc comments of the methods of <c>ml.Data</c> and <c>ml.Transforms</c>.</summary>
internal static class DataExamples
{
    public static Action<MLContext>[] All { get; } =
    [
        ml =>
        {
            double[][] rows = [[1, 2], [2, 1], [8, 8], [9, 11]];
            IDataView points = ml.Data.LoadFromMatrix(rows, "Width", "Height");
            Console.WriteLine(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 2).Fit(points).Model);
        },
        ml =>
        {
            float[][] rows = [[1, 2], [2, 1], [8, 8], [9, 11]];
            IDataView points = ml.Data.LoadFromMatrix(rows, "Width", "Height");
            Console.WriteLine(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 2).Fit(points).Model);
        },
        ml =>
        {
            double[,] rows = { { 1, 2 }, { 2, 1 }, { 8, 8 }, { 9, 11 } };
            IDataView points = ml.Data.LoadFromMatrix(rows);
            Console.WriteLine(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 2).Fit(points).Model);
        },
        ml =>
        {
            float[,] rows = { { 1, 2 }, { 2, 1 }, { 8, 8 }, { 9, 11 } };
            IDataView points = ml.Data.LoadFromMatrix(rows);
            Console.WriteLine(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 2).Fit(points).Model);
        },
        ml =>
        {
            List<ReadOnlyMemory<float>> embeddings = [new([1, 0]), new([0.96f, 0.28f]), new([0, 1])];
            IDataView points = ml.Data.LoadFromMatrix(embeddings);
            Console.WriteLine(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 2).Fit(points).Model);
        },
        ml =>
        {
            IDataView table = ml.Data.LoadFromEnumerable(
                [new { Age = 23f, Plan = "Free" }, new { Age = 31f, Plan = "Free" }, new { Age = 58f, Plan = "Gold" }]);
            Console.WriteLine(ml.Transforms.FeaturizeTable("Features", "Age", "Plan").Fit(table));
        },
        ml =>
        {
            IDataView table = ml.Data.LoadFromEnumerable(
                [new { Age = 23f, Plan = "Free" }, new { Age = 31f, Plan = "Free" }, new { Age = 58f, Plan = "Gold" }]);
            var options = new TableFeaturizingOptions { ColumnWeights = { ["Plan"] = 0.5 } };
            Console.WriteLine(ml.Transforms.FeaturizeTable("Features", options, "Age", "Plan").Fit(table));
        },
        ml =>
        {
            float[] redsThenGreens = [1, 2, 8, 9, 5, 6, 1, 0];
            IDataView pixels = ml.Data.LoadFromRaster(redsThenGreens, width: 2, height: 2, RasterLayout.Planar);
            Console.WriteLine(string.Join(", ", pixels.GetColumn<float[]>("Features").First()));
        },
        ml =>
        {
            float[,,] bands = { { { 1, 5 }, { 2, 6 } }, { { 8, 1 }, { -9999, -9999 } } };
            IDataView pixels = ml.Data.LoadFromRaster(bands, new() { NoDataValue = -9999, Statistic = NeighborhoodStatistic.Median });
            Console.WriteLine(string.Join(", ", pixels.GetColumn<float[]>("Neighborhood").First()));
        },
        ml =>
        {
            IDataView pixels = ml.Data.LoadFromRaster(new float[,] { { 1, 2, 8, 9 }, { 2, 1, 9, 8 } });
            var trainer = ml.Clustering.Trainers.FuzzyCMeans(new() { NumberOfClusters = 2, NeighborhoodColumnName = "Neighborhood" });
            Console.WriteLine(trainer.Fit(pixels).Model);
        },
        ml =>
        {
            IDataView regions = ml.Data.LoadFromMatrix(new double[][] { [1], [2], [6] });
            IDataView map = ml.Data.AddNeighborhood(regions, [[1], [0, 2], [1]]);
            Console.WriteLine(string.Join(", ", map.GetColumn<double[]>("Neighborhood").Select(mean => mean[0])));
        },
        ml =>
        {
            IDataView pixels = ml.Data.LoadFromRaster(new float[,] { { 1, 2, 8, 9 }, { 2, 1, 9, 8 } });
            var trainer = ml.Clustering.Trainers.FuzzyCMeans(new() { NumberOfClusters = 2, NeighborhoodColumnName = "Neighborhood" });
            float[,,] memberships = ml.Data.CreateRaster(trainer.Fit(pixels).Transform(pixels));
            Console.WriteLine(memberships[1, 3, 0]);
        },
        ml =>
        {
            IDataView pixels = ml.Data.LoadFromRaster(new float[,] { { 1, 2, 8, 9 }, { 2, 1, 9, 8 } });
            var trainer = ml.Clustering.Trainers.FuzzyCMeans(new() { NumberOfClusters = 2, NeighborhoodColumnName = "Neighborhood" });
            int[,] labels = ml.Data.CreateLabelRaster(trainer.Fit(pixels).Transform(pixels));
            Console.WriteLine(labels[1, 3]);
        },
    ];
}
