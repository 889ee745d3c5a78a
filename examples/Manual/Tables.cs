using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

namespace Manual;

/// <summary>From tables.md and describing-clusters.md.</summary>
internal static class Tables
{
    public static void Run(MLContext ml)
    {
        IDataView penguins = ml.Data.LoadFromTextFile("data/penguins.csv", new TextLoader.Options
        {
            Separators = [','],
            HasHeader = true,
            MissingRealsAsNaNs = true,   // without this, the loader reads a blank as 0
            Columns =
            [
                new("Island", DataKind.String, 0), new("Bill", DataKind.Single, 1), new("Flipper", DataKind.Single, 3),
                new("Mass", DataKind.Single, 4), new("Species", DataKind.String, 6),
            ],
        });

        var model = ml.Transforms.FeaturizeTable("Features", "Island", "Bill", "Flipper", "Mass")
            .Append(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3))
            .Fit(penguins);
        Console.WriteLine(model.First());   // what was done with each column, and why

        ClusterDescriptions clusters = ml.Clustering.DescribeClusters(model.Transform(penguins));
        Console.WriteLine(clusters);

        double mass = clusters[0]["Mass"].Median;
        double gentoo = clusters[0]["Species"].Shares["Gentoo"];

        var options = new TableFeaturizingOptions
        {
            Treatments = { ["Mass"] = ColumnTreatment.Logarithm },
            ColumnWeights = { ["Island"] = 0.5 },
            MissingValues = TableMissingValueHandling.FillAll,
        };
        var featurizer = ml.Transforms.FeaturizeTable("Features", options, "Island", "Bill", "Flipper", "Mass");

        IDataView points = ml.Data.LoadFromMatrix(new double[][] { [1, 2], [1.5, 1.8], [8, 8], [9, 11] }, "Width", "Height");

        Console.WriteLine($"{mass} g, {gentoo:P0}; {featurizer.Fit(penguins).SlotNames.Count} features; {points.GetRowCount()} points.");
    }
}
