using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>
/// One of the two partitions that <see cref="PartitionComparer"/> compares, with the centers or label means that the earth mover's distance
/// needs.
/// </summary>
/// <param name="partition">The column of memberships or labels.</param>
/// <param name="features">
/// The feature column that this side's cursor reads, or null. The means of labels may be computed from the features of either side.
/// </param>
/// <param name="prototypes">The centers behind the memberships. It is null for labels, or if the centers are unknown.</param>
internal sealed class ComparedSide(PartitionColumn partition, DataViewSchema.Column? features, Prototypes? prototypes)
{
    private readonly Dictionary<int, LabelSums> _labelSums = [];

    public PartitionColumn Partition => partition;

    public DataViewSchema.Column? Features => features;

    public Prototypes? Prototypes => prototypes;

    /// <summary>
    /// For each label, the mean of its rows' features, and the weighted sum of their memberships in each cluster of the other side (empty
    /// if that side has labels too). The result is cached, so read it only after all rows have been added.
    /// </summary>
    public Dictionary<int, (double[] Mean, double[] Memberships)> LabelSummaries =>
        field ??= _labelSums.ToDictionary(label => label.Key, label => (label.Value.Features.Mean(), label.Value.Memberships));

    /// <summary>Finds the features and the centers of both sides.</summary>
    public static (ComparedSide First, ComparedSide Second) Of(
        PartitionColumn first, PartitionColumn second, PartitionComparisonOptions options)
    {
        // If one side has memberships and the other has labels, the label means are computed from the features of the side with
        // memberships, since the two data sets may be scaled differently.
        string? name = options.FeatureColumnName;
        DataViewSchema.Column? Find(PartitionColumn side) =>
            name is null || side.Data.Schema.GetColumnOrNull(name) is not null ? side.FindFeatures(name) : null;
        var (firstFeatures, secondFeatures) = (Find(first), Find(second));

        // Neither side has the named column, so this lookup is made only to throw its error.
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
                return new(side, null, Prototypes.FromAnnotations(side));

            bool hasWeights = isFirst || side.Data.Schema.Any(column => column.Name == options.ExampleWeightColumnName);
            var rows = new ScoredRows(side, features, hasWeights ? options.FindWeights(side.Data) : null, options.CancellationToken);
            return new(side, features, Prototypes.Of(rows, fuzzifier: null, options.Seed));
        }
    }

    /// <summary>Adds a row to the sums of its label. The row's memberships on the other side are normalized to sum to 1.</summary>
    public void AddLabeled(int label, FeatureRow row, ReadOnlySpan<double> otherMemberships, double weight)
    {
        ref var sums = ref CollectionsMarshal.GetValueRefOrAddDefault(_labelSums, label, out _);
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
