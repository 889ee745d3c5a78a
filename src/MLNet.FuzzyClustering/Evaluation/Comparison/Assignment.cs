using MLNet.FuzzyClustering.Evaluation.Shared;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>A copy of one row of a partition.</summary>
/// <param name="Label">Its cluster, from 0. It is −1 for a row that takes no part.</param>
/// <param name="Memberships">Empty for a label, and for a row that takes no part.</param>
internal readonly record struct Assignment(int Label, float[] Memberships)
{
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
