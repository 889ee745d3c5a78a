using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

Environment.CurrentDirectory = AppContext.BaseDirectory;   // where the build has put data/penguins.csv

var ml = new MLContext(seed: 1);
IDataView penguins = ml.Data.LoadFromTextFile("data/penguins.csv", new TextLoader.Options
{
    Separators = [','],
    HasHeader = true,
    MissingRealsAsNaNs = true,   // without this, a blank is read as 0
    Columns =
    [
        new("BillLength", DataKind.Single, 1), new("BillDepth", DataKind.Single, 2), new("Flipper", DataKind.Single, 3),
        new("Mass", DataKind.Single, 4), new("Species", DataKind.String, 6),
    ],
});

var model = ml.Transforms.FeaturizeTable("Features", "BillLength", "BillDepth", "Flipper", "Mass")
    .Append(ml.Clustering.Trainers.AutoClustering())
    .Fit(penguins);
IDataView scored = model.Transform(penguins);   // adds Membership, PredictedLabel and Score
Console.WriteLine(ml.Clustering.DescribeClusters(scored));
