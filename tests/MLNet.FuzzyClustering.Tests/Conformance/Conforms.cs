using System.Collections;
using System.Globalization;

namespace MLNet.FuzzyClustering.Tests.Conformance;

/// <summary>Assertions that hold for a model of any kind.</summary>
internal static class Conforms
{
    /// <summary>Three round clusters of 90, 60 and 30 rows, which differ in direction too. Class 0 is the largest.</summary>
    public static LabeledRows Blobs => DataSets.Around([[14, 2, 3], [1, 15, 2], [3, 1, 13]], [90, 60, 30], new(1));

    /// <summary>Every value that a model shows, its summary's included, by the name of its property.</summary>
    public static List<(string Name, object? Value)> Contents(object model) =>
        [.. model.GetType().GetProperties().OrderBy(property => property.Name)
            .SelectMany(property => Flatten(property.GetValue(model)).Select(value => (property.Name, value)))];

    /// <summary>The values of each column that the stage adds.</summary>
    public static Dictionary<string, double[][]> Outputs(ITransformer stage, IDataView data)
    {
        var scored = stage.Transform(data);
        return scored.Schema.Skip(data.Schema.Count).ToDictionary(column => column.Name, column => column.Type switch
        {
            VectorDataViewType => scored.Vectors(column.Name),
            KeyDataViewType => [.. scored.GetColumn<uint>(column).Select(label => new double[] { label })],
            _ => [.. scored.GetColumn<float>(column).Select(value => new double[] { value })],
        });
    }

    public static void Same(FuzzyClusteringTransformer expected, FuzzyClusteringTransformer actual, IDataView data)
    {
        Assert.Equal(expected.GetType(), actual.GetType());
        Assert.Equal(Contents(expected.Model), Contents(actual.Model));
        Assert.Equal(Outputs(expected, data), Outputs(actual, data));
    }

    /// <summary>No parameter is NaN, and each row gets degrees in range, a label that is their largest, and scores that agree.</summary>
    public static void Usable(Subject subject, FuzzyClusteringTransformer stage, IDataView data)
    {
        Assert.DoesNotContain(Contents(stage.Model), entry => entry is (not nameof(AutoFuzzyCMeansModel.CriterionValues), double.NaN));
        var outputs = Outputs(stage, data);
        Assert.All(outputs.Values.SelectMany(rows => rows).SelectMany(row => row), value => Assert.True(double.IsFinite(value)));
        Assert.NotEmpty(outputs["Membership"]);
        foreach (var (i, memberships) in outputs["Membership"].Index())
        {
            double[] degrees = [.. memberships, .. outputs.GetValueOrDefault("Noise")?[i] ?? []], scores = outputs["Score"][i];
            Assert.All(degrees.Concat(outputs.GetValueOrDefault("Typicality")?[i] ?? []), degree => Assert.InRange(degree, 0, 1));
            if (subject.SumsToOne)
                Assert.Equal(1, degrees.Sum(), 1e-5);

            int best = (int)outputs["PredictedLabel"][i][0] - 1;
            Assert.Equal(memberships.Max(), memberships[best]);
            Assert.InRange(scores[best], 0, scores.Min() * (1 + 1e-6));
        }
    }

    private static string? Show(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture);

    private static IEnumerable<object?> Flatten(object? value) => value switch
    {
        TrainingSummary or FuzzyClusteringModel => Contents(value).Select(entry => entry.Value),
        ClusteringDiagnostic or DiagnosticPart => [string.Join("; ", Contents(value).Select(entry => Show(entry.Value)))],
        IEnumerable items and not string => items.Cast<object?>().SelectMany(Flatten),
        _ => [value],
    };
}
