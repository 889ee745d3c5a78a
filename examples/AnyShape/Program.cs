using AnyShape;
using Microsoft.ML;
using MLNet.FuzzyClustering;

// Lets AutoClustering choose a model for each of several generated shapes.
var ml = new MLContext(seed: 1);
foreach (var (name, _, rows) in Shapes.All)
{
    Console.Write($"{name}: ");
    IDataView data = ml.Data.LoadFromMatrix(rows);
    var stage = ml.Clustering.Trainers.AutoClustering().Fit(data);
    Console.WriteLine(stage.Model.Reason);
}

// A graph model also scores rows that it has never seen.
IDataView moons = ml.Data.LoadFromMatrix(Shapes.All[0].Rows);
var options = new FuzzyGraphClusteringTrainer.Options { NoiseCluster = true };
FuzzyGraphClusteringModel model = ml.Clustering.Trainers.FuzzyGraphClustering(options).Fit(moons).Model;

float[] memberships = new float[model.NumberOfClusters];
foreach (double[] row in (double[][])[[0, 1], [1, -0.5], [-3, 3]])
{
    model.GetMemberships(row, memberships);
    Console.WriteLine($"At ({row[0]}, {row[1]}): memberships {memberships[0]:F2} and {memberships[1]:F2}, noise {model.GetNoise(row):F2}");
}
