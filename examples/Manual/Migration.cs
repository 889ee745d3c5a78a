using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

namespace Manual;

/// <summary>From coming-from.md.</summary>
internal static class Migration
{
    public static void Run(MLContext ml)
    {
        double[][] matrix = [[1, 1], [1, 2], [2, 1], [8, 8], [8, 9], [9, 8]];   // a row for each observation
        IDataView data = ml.Data.LoadFromMatrix(matrix);

        var stage = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 2, fuzzifier: 2).Fit(data);
        float[][] memberships = [.. stage.Transform(data).GetColumn<float[]>("Membership")];

        Console.WriteLine($"The first of {memberships.Length} rows has the memberships {string.Join(", ", memberships[0])}.");
    }
}
