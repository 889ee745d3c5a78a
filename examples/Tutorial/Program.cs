using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

Environment.CurrentDirectory = AppContext.BaseDirectory;   // where the build has put data/penguins.csv

var ml = new MLContext(seed: 1);
var options = new TextLoader.Options { Separators = [','], HasHeader = true, MissingRealsAsNaNs = true };
IDataView penguins = ml.Data.LoadFromTextFile<Penguin>("data/penguins.csv", options);

var trainer = ml.Clustering.Trainers.AutoClustering();
var model = ml.Transforms.FeaturizeTable("Features", "BillLength", "BillDepth", "Flipper", "Mass").Append(trainer).Fit(penguins);
Console.WriteLine(model.LastTransformer.Model.Reason);
foreach (string warning in model.LastTransformer.Model.Summary.Warnings)
    Console.WriteLine(warning);

ClusterDescriptions segments = ml.Clustering.DescribeClusters(model.Transform(penguins));
foreach (ClusterDescription segment in segments)
{
    Console.WriteLine($"{segment.Name}: {segment.NumberOfRows} penguins, {segment.Traits[0]}");
    Console.WriteLine($"  Not clustered on: {segment.OtherTraits[0]}");
}

Console.WriteLine(segments[0].AmbiguousRows[0]);

ml.Model.Save(model, penguins.Schema, "penguins.zip");
ITransformer loaded = ml.Model.Load("penguins.zip", out DataViewSchema input);

using var engine = ml.Model.CreatePredictionEngine<Penguin, Segmented>(loaded);
Segmented newcomer = engine.Predict(new Penguin { BillLength = 44, BillDepth = 18, Flipper = 195, Mass = 3800 });
Console.WriteLine($"Cluster {newcomer.PredictedLabel}: {string.Join(", ", newcomer.Membership.Select(degree => $"{degree:F2}"))}");

// A made-up next season, in which every penguin is 400 grams heavier.
List<Penguin> heavier = [.. ml.Data.CreateEnumerable<Penguin>(penguins, reuseRowObject: false)];
heavier.ForEach(penguin => penguin.Mass += 400);
IDataView nextSeason = ml.Data.LoadFromEnumerable(heavier);
Console.WriteLine(ml.Clustering.EvaluateDrift(loaded, nextSeason).Verdict);

ITransformer retrained = trainer.Fit(nextSeason, loaded);
foreach (ClusterChange change in retrained.GetClusteringStage().Model.Summary.Changes)
    Console.WriteLine(change);
ml.Model.Save(retrained, input, "penguins-next.zip");

internal sealed class Penguin
{
    [LoadColumn(0)] public string Island { get; set; } = "";
    [LoadColumn(1)] public float BillLength { get; set; }
    [LoadColumn(2)] public float BillDepth { get; set; }
    [LoadColumn(3)] public float Flipper { get; set; }
    [LoadColumn(4)] public float Mass { get; set; }
    [LoadColumn(6)] public string Species { get; set; } = "";
}

internal sealed class Segmented
{
    public uint PredictedLabel { get; set; }
    public float[] Membership { get; set; } = [];
}
