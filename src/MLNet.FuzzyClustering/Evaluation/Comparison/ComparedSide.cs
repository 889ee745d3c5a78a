using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Microsoft.ML;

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

    /// <summary>Adds a row of a column of labels.</summary>
    public void AddLabeled(int label, ReadOnlySpan<double> row, ReadOnlySpan<double> otherMemberships, double weight)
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
