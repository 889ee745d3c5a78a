using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

namespace Manual;

/// <summary>From the pages on known labels, on images and maps, and on medoids.</summary>
internal static class SideInformation
{
    public static void Run(MLContext ml, IDataView data)
    {
        var flowers = ml.Data.CreateEnumerable<Flower>(data, reuseRowObject: false)
            .Select((flower, row) => new Flower { Features = flower.Features, Label = row % 5 == 0 ? flower.Label : "" });
        KnownLabels(ml, ml.Data.LoadFromEnumerable(flowers));
        Regions(ml);
        Medoids(ml, data);
    }

    private static void KnownLabels(MLContext ml, IDataView data)
    {
        // Every fifth flower has its species in the column Label. For the others it is blank.
        var stage = ml.Clustering.Trainers.GaussianMixture(new() { KnownLabelColumnName = "Label" }).Fit(data);
        Console.WriteLine(string.Join(", ", stage.Model.ClusterNames));   // setosa, versicolor, virginica

        IDataView scored = stage.Transform(data);
        IDataView named = ml.Transforms.Conversion.MapKeyToValue("Species", "PredictedLabel").Fit(scored).Transform(scored);

        Console.WriteLine($"The last flower is taken for {named.GetColumn<string>("Species").Last()}.");
    }

    private static void Regions(MLContext ml)
    {
        IDataView regions = ml.Data.LoadFromMatrix(new double[][] { [1.0], [1.2], [2.1], [0.9], [3.0], [3.2], [2.9] });
        int[][] adjoining = [[1, 2], [0, 2], [0, 1, 3], [2, 4], [3, 5, 6], [4, 6], [4, 5]];   // row numbers, from 0
        IDataView map = ml.Data.AddNeighborhood(regions, adjoining);
        var stage = ml.Clustering.Trainers
            .FuzzyCMeans(new() { NumberOfClusters = 2, NeighborhoodColumnName = "Neighborhood", SpatialWeight = 1 }).Fit(map);

        Console.WriteLine($"The regions are in the clusters {string.Join(", ", stage.Transform(map).GetColumn<uint>("PredictedLabel"))}.");
    }

    private static void Medoids(MLContext ml, IDataView data)
    {
        var model = ml.Clustering.Trainers.FuzzyCMedoids(numberOfClusters: 3).Fit(data).Model;
        Console.WriteLine(string.Join(", ", model.MedoidRows.Order()));   // 7, 99, 112 for the iris data

        string[] words = ["cart", "card", "care", "bard", "mole", "hole", "pole", "hold", "cole"];
        double Distance(string a, string b) => a.Zip(b).Count(pair => pair.First != pair.Second);
        IDataView matrix = ml.Data.LoadFromMatrix([.. words.Select(a => words.Select(b => Distance(a, b)).ToArray())]);
        var stage = ml.Clustering.Trainers.FuzzyCMedoids(numberOfClusters: 2, distance: DistanceMetric.Precomputed).Fit(matrix);

        // A new item needs its distances to the medoids only.
        double[] row = new double[words.Length];
        foreach (long medoid in stage.Model.MedoidRows)
            row[medoid] = Distance("cord", words[medoid]);
        float[] memberships = new float[2];
        stage.Model.GetMemberships(row, memberships);

        Console.WriteLine($"'cord' belongs with '{words[stage.Model.MedoidRows[1]]}' to a degree of {memberships[1]:F2}.");
    }
}
