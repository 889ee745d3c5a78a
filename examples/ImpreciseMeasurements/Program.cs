using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;
using static Microsoft.ML.Transforms.MissingValueReplacingEstimator;

// Made-up water samples from two sources. Lead below 2 µg/L cannot be detected, a test strip gives the pH only to a whole unit, and
// one sample in five was not tested for nitrate.
string[] features = ["lead", "pH", "nitrate"];
(float[] Means, float[] Deviations)[] sources = [([2, 7.4f, 12], [0.8f, 0.4f, 3]), ([6, 6.3f, 25], [1.5f, 0.4f, 5])];
const float DetectionLimit = 2;
var random = new Random(1);
Sample[] samples = [.. Enumerable.Range(0, 3000).Select(i =>
{
    var (means, deviations) = sources[i % 3 == 0 ? 1 : 0];
    float[] truth = [.. means.Zip(deviations, (mean, deviation) => mean + (deviation * Gaussian()))];
    return Report(truth[0], truth[1], i % 5 == 0 ? float.NaN : truth[2]);
})];

var ml = new MLContext(seed: 1);
var data = ml.Data.LoadFromEnumerable(samples);

// Two columns make intervals. Three would make triangles, and four trapezoids. The units differ, and need no normalizing.
var sweep = ml.Clustering.SweepClusterCount(
    data, count => ml.Clustering.Trainers.FuzzyEM(nameof(Sample.Lower), nameof(Sample.Upper), count),
    new() { Criterion = ClusterCountCriterion.Bic, MinimumNumberOfClusters = 1, MaximumNumberOfClusters = 4 });
Console.WriteLine(sweep.Reason);

var stage = ml.Clustering.Trainers.FuzzyEM(new FuzzyEMTrainer.Options
{
    SupportLowerColumnName = nameof(Sample.Lower),
    SupportUpperColumnName = nameof(Sample.Upper),
    NumberOfClusters = sources.Length,
    ExpectedValueColumnName = nameof(Verdict.Expected),
}).Fit(data);
foreach (string warning in stage.Model.Summary.Warnings)
    Console.WriteLine($"Warning: {warning}");

// The usual way out is one number for each value: half the detection limit, the middle of the interval, the mean where missing.
var usual = ml.Transforms.ReplaceMissingValues(nameof(Sample.Guess), replacementMode: ReplacementMode.Mean)
    .Append(ml.Clustering.Trainers.GaussianMixture(nameof(Sample.Guess), null, sources.Length, CovarianceType.Diagonal))
    .Fit(data).LastTransformer.Model;

Console.WriteLine($"\n{"mean ± deviation",-20}{"true",16}{"fuzzy EM",16}{"one number each",18}");
for (int c = 0; c < sources.Length; c++)
{
    for (int j = 0; j < features.Length; j++)
    {
        Console.WriteLine($"{$"source {c + 1}, {features[j]}",-20}{Show(sources[c].Means[j], Math.Pow(sources[c].Deviations[j], 2)),16}"
            + $"{Show(stage.Model.Centers[c][j], stage.Model.Variances[c][j]),16}"
            + $"{Show(usual.Centers[c][j], usual.Covariances[c][j][j]),18}");
    }
}

using var engine = ml.Model.CreatePredictionEngine<Sample, Verdict>(stage);
var verdict = engine.Predict(Report(lead: 0.5f, acidity: 7.2f, nitrate: float.NaN));
Console.WriteLine($"\nNo lead detected, a pH from 7 to 8, nitrate not tested: source {verdict.PredictedLabel}. The expected values are "
    + $"{string.Join(", ", features.Zip(verdict.Expected, (name, value) => $"{name} {value:F2}"))}.");

// The model takes trapezoids of any kind, whatever it was trained on.
float[] memberships = new float[sources.Length];
stage.Model.GetMemberships([Trapezoid.Triangle(2, 3.5, 5), Trapezoid.Missing, Trapezoid.AtLeast(15)], memberships);
Console.WriteLine($"Lead about 3.5, nitrate at least 15: the memberships are {string.Join(" and ", memberships.Select(u => $"{u:F2}"))}.");

// What the laboratory reports. A side without a limit is infinite, and a missing value is NaN in both columns.
static Sample Report(float lead, float acidity, float nitrate) => new()
{
    Lower = [lead < DetectionLimit ? float.NegativeInfinity : lead, MathF.Floor(acidity), nitrate],
    Upper = [Math.Max(lead, DetectionLimit), MathF.Floor(acidity) + 1, nitrate],
    Guess = [lead < DetectionLimit ? DetectionLimit / 2 : lead, MathF.Floor(acidity) + 0.5f, nitrate],
};

static string Show(double mean, double variance) => $"{mean:F2} ± {Math.Sqrt(variance):F2}";

float Gaussian() => MathF.Sqrt(-2 * MathF.Log(1 - random.NextSingle())) * MathF.Cos(MathF.Tau * random.NextSingle());

internal sealed class Sample
{
    [VectorType(3)]
    public float[] Lower { get; set; } = [];

    [VectorType(3)]
    public float[] Upper { get; set; } = [];

    [VectorType(3)]
    public float[] Guess { get; set; } = [];
}

internal sealed class Verdict
{
    public uint PredictedLabel { get; set; }

    public float[] Expected { get; set; } = [];
}
