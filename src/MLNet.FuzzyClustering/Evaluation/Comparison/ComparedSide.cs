using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>One of two compared partitions, and where its clusters lie.</summary>
/// <param name="partition">The column.</param>
/// <param name="features">The column that this side's cursor reads, if any. Labels take their means from either side's.</param>
/// <param name="prototypes">The centers of memberships. Null for labels, or if they are unknown.</param>
internal sealed class ComparedSide(PartitionColumn partition, DataViewSchema.Column? features, Prototypes? prototypes)
{
    private readonly Dictionary<int, LabelSums> _labels = [];

    public PartitionColumn Partition => partition;

    public DataViewSchema.Column? Features => features;

    public Prototypes? Prototypes => prototypes;

    /// <summary>Once all rows are added: each label's mean, and the memberships that its rows have on the other side.</summary>
    public Dictionary<int, (double[] Mean, double[] Memberships)> Labels =>
        field ??= _labels.ToDictionary(label => label.Key, label => (label.Value.Features.Mean(), label.Value.Memberships));

    /// <summary>Finds the features and the centers of both sides.</summary>
    public static (ComparedSide First, ComparedSide Second) Of(
        PartitionColumn first, PartitionColumn second, PartitionComparisonOptions options)
    {
        // Labels take their means in the features of the memberships, since the two data sets may be scaled differently.
        string? name = options.FeatureColumnName;
        DataViewSchema.Column? Find(PartitionColumn side) =>
            name is null || side.Data.Schema.GetColumnOrNull(name) is not null ? side.FindFeatures(name) : null;
        var (firstFeatures, secondFeatures) = (Find(first), Find(second));
        if (name is not null && (firstFeatures ?? secondFeatures) is null)
            InputColumns.Features(first.Data.Schema, name);
        if (!second.IsFuzzy && firstFeatures is not null)
            secondFeatures = null;
        else if (!first.IsFuzzy && second.IsFuzzy && secondFeatures is not null)
            firstFeatures = null;

        return (Side(first, firstFeatures, isFirst: true), Side(second, secondFeatures, isFirst: false));

        ComparedSide Side(PartitionColumn side, DataViewSchema.Column? features, bool isFirst)
        {
            if (!side.IsFuzzy)
                return new(side, features, null);
            if (features is null)
                return new(side, null, Prototypes.Annotated(side));

            bool hasWeights = isFirst || side.Data.Schema.Any(column => column.Name == options.ExampleWeightColumnName);
            var rows = new ScoredRows(side, features, hasWeights ? options.FindWeights(side.Data) : null, options.CancellationToken);
            return new(side, features, Prototypes.Of(rows, fuzzifier: null, options.Seed));
        }
    }

    /// <summary>Adds a row of a column of labels.</summary>
    public void AddLabeled(int label, FeatureRow row, ReadOnlySpan<double> otherMemberships, double weight)
    {
        ref var sums = ref CollectionsMarshal.GetValueRefOrAddDefault(_labels, label, out _);
        sums ??= new(new(row.Length), new double[otherMemberships.Length]);
        sums.Features.Add(row, weight);
        if (!otherMemberships.IsEmpty)
        {
            double factor = weight / TensorPrimitives.Sum(otherMemberships);
            TensorPrimitives.MultiplyAdd(otherMemberships, factor, sums.Memberships, sums.Memberships);
        }
    }

    private sealed record LabelSums(MeanSums Features, double[] Memberships);
}
