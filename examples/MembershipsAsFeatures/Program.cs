using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

// Two made-up classes that wind around each other, so that no line separates them. Memberships say where in the plane a point is,
// and with them a linear classifier can follow the curves.
var random = new Random(1);
var ml = new MLContext(seed: 1);
var split = ml.Data.TrainTestSplit(ml.Data.LoadFromEnumerable([.. Enumerable.Range(0, 4000).Select(i => Draw(i % 2 == 0))]), 0.25);
var trainers = ml.Clustering.Trainers;

Console.WriteLine("Accuracy of logistic regression on points that training did not see, from:");
Report("the two coordinates", Classifier("Features").Fit(split.TrainSet));
Report("16 hard clusters", trainers.HardCMeans(numberOfClusters: 16).Append(Classifier("Membership")).Fit(split.TrainSet));
Report("16 fuzzy clusters", trainers.FuzzyCMeans(numberOfClusters: 16).Append(Classifier("Membership")).Fit(split.TrainSet));

// A long, tilted cluster covers more of an arm than a round one.
var fitted = trainers.GaussianMixture(numberOfClusters: 16).Append(Classifier("Membership")).Fit(split.TrainSet);
Report("16 Gaussians", fitted);

// The clustering and the classifier are saved as one model. The classifier's PredictedLabel hides that of the clustering.
using var file = new MemoryStream();
ml.Model.Save(fitted, split.TrainSet.Schema, file);
using var engine = ml.Model.CreatePredictionEngine<Point, Prediction>(ml.Model.Load(file, out _));
var point = Draw(label: true);
var prediction = engine.Predict(point);
Console.WriteLine($"\nAfter saving and loading, a new point of class {point.Label} gets {prediction.PredictedLabel}, "
    + $"with a probability of {prediction.Probability:F2} and a largest membership of {prediction.Membership.Max():F2}.");

IEstimator<ITransformer> Classifier(string features) =>
    ml.BinaryClassification.Trainers.LbfgsLogisticRegression(featureColumnName: features, l1Regularization: 0, l2Regularization: 0.01f);

void Report(string features, ITransformer model) =>
    Console.WriteLine($"  {features,-22}{ml.BinaryClassification.Evaluate(model.Transform(split.TestSet)).Accuracy,8:P1}");

Point Draw(bool label)
{
    float angle = 1 + (8 * MathF.Sqrt(random.NextSingle())), radius = (label ? 1 : -1) * (angle + (2 * random.NextSingle()) - 1);
    return new() { Features = [radius * MathF.Cos(angle), radius * MathF.Sin(angle)], Label = label };
}

internal sealed class Point
{
    [VectorType(2)]
    public float[] Features { get; set; } = [];

    public bool Label { get; set; }
}

internal sealed class Prediction
{
    public float[] Membership { get; set; } = [];

    public bool PredictedLabel { get; set; }

    public float Probability { get; set; }
}
