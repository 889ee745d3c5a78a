using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

// Made-up readings of a pump's flow and pressure. It runs in three modes, and one reading in five is a fault, which can lie anywhere.
float[][] modes = [[20, 70], [50, 50], [80, 20]];
var random = new Random(1);
Reading[] readings = [.. Enumerable.Range(0, 1000).Select(i => i % 5 == 0
    ? new Reading { Features = [150 * random.NextSingle(), 150 * random.NextSingle()], IsFault = true }
    : new Reading { Features = [.. modes[i % 3].Select(value => value + (2 * Gaussian()))] })];

var ml = new MLContext(seed: 1);
var trainers = ml.Clustering.Trainers;
var data = ml.Data.LoadFromEnumerable(readings);

// Training does not see which readings are faults. Each model gives its own sign of one.
var plain = trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data);
var withNoise = trainers.FuzzyCMeans(new FuzzyCMeansTrainer.Options { NumberOfClusters = 3, NoiseCluster = true }).Fit(data);
var mixture = trainers.KLFuzzyCMeans(new KLFuzzyCMeansTrainer.Options { NumberOfClusters = 3, NoiseCluster = true }).Fit(data);
var possibilistic = trainers.PossibilisticCMeans(numberOfClusters: 3).Fit(data);

Console.WriteLine($"{"",-30}{"sign of a fault",-26}{"worst center",14}{"faults found",14}{"false alarms",14}");
Report("FuzzyCMeans", plain, "no membership above 0.5", HasNoMembershipAboveHalf);
Report("FuzzyCMeans, noise cluster", withNoise, "Noise above 0.5", IsMostlyNoise);
Report("KLFuzzyCMeans, noise cluster", mixture, "Noise above 0.5", IsMostlyNoise);
Report("PossibilisticCMeans", possibilistic, "no membership above 0.5", HasNoMembershipAboveHalf);

Console.WriteLine($"\nThe noise distance chosen from the data is {withNoise.Model.NoiseDistance:F1}. New readings:");
using var engine = ml.Model.CreatePredictionEngine<Reading, Verdict>(withNoise);
foreach (float[] features in new float[][] { [51, 49], [58, 55], [140, 140] })
{
    var verdict = engine.Predict(new Reading { Features = features });
    Console.WriteLine($"  ({string.Join(", ", features)}): nearest mode {verdict.PredictedLabel}, noise {verdict.Noise:F2}");
}

void Report(string name, FuzzyClusteringTransformer fitted, string sign, Func<IDataView, IEnumerable<bool>> flag)
{
    double miss = modes.Max(mode => fitted.Model.Centers.Min(center => double.Hypot(center[0] - mode[0], center[1] - mode[1])));
    var flagged = readings.Zip(flag(fitted.Transform(data))).Where(pair => pair.Second).ToLookup(pair => pair.First.IsFault);
    string found = $"{flagged[true].Count()} of {readings.Count(reading => reading.IsFault)}";
    Console.WriteLine($"{name,-30}{sign,-26}{$"{miss:F1} off",14}{found,14}{flagged[false].Count(),14}");
    foreach (string warning in fitted.Model.Summary.Warnings)
        Console.WriteLine($"  Warning: {warning}");
}

static IEnumerable<bool> IsMostlyNoise(IDataView scored) => scored.GetColumn<float>("Noise").Select(noise => noise > 0.5);

static IEnumerable<bool> HasNoMembershipAboveHalf(IDataView scored) =>
    scored.GetColumn<float[]>("Membership").Select(memberships => memberships.Max() <= 0.5);

float Gaussian() => MathF.Sqrt(-2 * MathF.Log(1 - random.NextSingle())) * MathF.Cos(MathF.Tau * random.NextSingle());

internal sealed class Reading
{
    [VectorType(2)]
    public float[] Features { get; set; } = [];

    public bool IsFault { get; set; }
}

internal sealed class Verdict
{
    public uint PredictedLabel { get; set; }

    public float Noise { get; set; }
}
