using MLNet.FuzzyClustering.Evaluation.Shared;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>A copy of one row's label and memberships in one partition, as kept in the samples on which partitions are compared.</summary>
/// <param name="Label">The row's cluster, counted from 0, or −1 for a row that is left out of the comparison.</param>
/// <param name="Memberships">
/// The row's membership in each cluster. It is empty if the partition has only labels, or if the row is left out.
/// </param>
internal readonly record struct Assignment(int Label, float[] Memberships)
{
    /// <summary>The assignment of a row that is left out of the comparison.</summary>
    public static Assignment Absent => new(-1, []);

    public static Assignment Of(PartitionReader reader)
    {
        var memberships = reader.Memberships;
        float[] copy = memberships.IsEmpty ? [] : new float[memberships.Length];
        for (int c = 0; c < copy.Length; c++)
            copy[c] = (float)memberships[c];
        return new(reader.Label, copy);
    }
}
