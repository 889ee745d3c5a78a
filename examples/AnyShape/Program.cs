using AnyShape;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

// Clusters several generated shapes with each family, and lets AutoClustering choose. Given a path, it draws the results there as SVG.
var ml = new MLContext(seed: 1);
var trainers = ml.Clustering.Trainers;
var picture = new Picture("Round, count given", "Elliptical, count given", "Graph, count given", "AutoClustering");
foreach (var (name, count, rows) in Shapes.All)
{
    Console.Write($"{name}: ");
    IDataView data = ml.Data.LoadFromMatrix(rows);
    var stage = ml.Clustering.Trainers.AutoClustering().Fit(data);
    Console.WriteLine(stage.Model.Reason);

    ITransformer[] stages =
    [
        trainers.FuzzyCMeans(numberOfClusters: count).Fit(data), trainers.GaussianMixture(numberOfClusters: count).Fit(data),
        trainers.FuzzyGraphClustering(numberOfClusters: count).Fit(data), stage,
    ];
    float[][][] results = [.. stages.Select(each => each.Transform(data).GetColumn<float[]>("Membership").ToArray())];
    picture.AddRow(rows, results, caption: $"{stage.Model.Family}");
}

if (args is [var path])
    File.WriteAllText(path, picture.ToSvg());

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
