using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms.Text;
using MLNet.FuzzyClustering;

var ml = new MLContext(seed: 1);
Ticket[] tickets = [.. Tickets.Generate(20_000)];
var data = ml.Data.LoadFromEnumerable(tickets);

// Whole words by TF-IDF, so that the common ones count for little. The trainer keeps these sparse rows sparse.
var words = new TextFeaturizingEstimator.Options
{
    WordFeatureExtractor = new() { NgramLength = 1, Weighting = NgramExtractingEstimator.WeightingCriteria.TfIdf },
    CharFeatureExtractor = null,
    KeepPunctuations = false,
};

// The trainer chooses a fuzzifier that gives soft memberships and keeps the centers apart.
var clusters = new FuzzyCMeansTrainer.Options { NumberOfClusters = 4, Distance = DistanceMetric.Cosine };
var pipeline = ml.Transforms.Text.FeaturizeText("Features", words, nameof(Ticket.Text))
    .Append(ml.Clustering.Trainers.FuzzyCMeans(clusters))
    .Fit(data);

var model = pipeline.LastTransformer.Model;
var scored = pipeline.Transform(data);
Console.WriteLine($"{tickets.Length:N0} tickets, {model.NumberOfFeatures:N0} different words.");
foreach (string warning in model.Summary.Warnings)
    Console.WriteLine($"Warning: {warning}");

// A center has a weight for each word, and its heaviest words name it.
VBuffer<ReadOnlyMemory<char>> vocabulary = default;
scored.Schema["Features"].GetSlotNames(ref vocabulary);
string[] names = [.. model.Centers.Select(center => string.Join(
    ", ", center.Index().OrderByDescending(word => word.Item).Take(4).Select(word => vocabulary.GetItemOrDefault(word.Index))))];
foreach (var (index, name) in names.Index())
    Console.WriteLine($"  Cluster {index + 1}: {name}");

Console.WriteLine("\nThe mean of a ticket's largest membership:");
var largest = tickets.Zip(scored.GetColumn<float[]>("Membership")).ToLookup(pair => pair.First.HasTwoSubjects, pair => pair.Second.Max());
Console.WriteLine($"  {largest[false].Average():F2} with one subject, and {largest[true].Average():F2} with two");

Console.WriteLine("\nNew tickets:");
using var engine = ml.Model.CreatePredictionEngine<Ticket, Routing>(pipeline);
foreach (string text in (string[])["My password is locked", "The courier lost my parcel, so I want a refund to my card"])
    Console.WriteLine($"  {string.Join("  ", engine.Predict(new() { Text = text }).Membership.Select(u => $"{u:F2}"))}  {text}");

internal sealed class Routing
{
    public float[] Membership { get; set; } = [];
}
