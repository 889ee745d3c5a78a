using CustomerSegments;
using Microsoft.ML;
using MLNet.FuzzyClustering;

var ml = new MLContext(seed: 1);
IDataView customers = ml.Data.LoadFromEnumerable(Customer.Generate(2000));

// Churn is not clustered on, so that the segments can be compared by it.
var model = ml.Transforms.FeaturizeTable("Features", "Tenure", "MonthlyCharges", "DataGigabytes", "Contract", "Paperless")
    .Append(ml.Clustering.Trainers.AutoFuzzyCMeans())
    .Fit(customers);
Console.WriteLine($"{model.First()}\n");

ClusterDescriptions segments = ml.Clustering.DescribeClusters(model.Transform(customers));
Console.WriteLine($"{segments}\n");

ClusterDescription atRisk = segments.MaxBy(segment => segment["Churn"].Mean)!;
Console.WriteLine($"Segment {atRisk.Label} loses the most customers.");
Console.WriteLine($"A typical one:  {atRisk.TypicalRows[0]}");
Console.WriteLine($"One between it and segment {atRisk.AmbiguousRows[0].RunnerUpLabel}:  {atRisk.AmbiguousRows[0]}");

// A blank, and a contract that the model has never seen, are no error.
using var engine = ml.Model.CreatePredictionEngine<Customer, Segmented>(model);
var newcomer = engine.Predict(new() { Tenure = 1, MonthlyCharges = float.NaN, DataGigabytes = 12, Contract = "Prepaid", Paperless = true });
Console.WriteLine($"A new customer is in segment {newcomer.PredictedLabel}, to a degree of {newcomer.Membership.Max():F2}.");

internal sealed class Segmented
{
    public uint PredictedLabel { get; set; }

    public float[] Membership { get; set; } = [];
}
