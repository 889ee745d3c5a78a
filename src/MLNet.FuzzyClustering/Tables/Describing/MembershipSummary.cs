using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Describing;

/// <summary>Gathers what the memberships alone say of the clusters: their sizes, their cores and their overlaps.</summary>
internal sealed class MembershipSummary(int clusters, double coreThreshold)
{
    // Overlaps take time in the square of the clusters, so they come from a sample of at most this many rows and memberships.
    private const int MostSampledRows = 50_000, MostSampledMemberships = 1 << 21;

    private readonly PrioritySample<double[]> _sample = new(Math.Clamp(MostSampledMemberships / clusters, 100, MostSampledRows), seed: 0);

    /// <summary>The rows that have their largest membership in each cluster.</summary>
    public Tally[] Sizes { get; } = new Tally[clusters];

    /// <summary>Those of them whose membership reaches the threshold.</summary>
    public Tally[] Cores { get; } = new Tally[clusters];

    /// <summary>The weighted sum of the memberships in each cluster.</summary>
    public double[] FuzzySizes { get; } = new double[clusters];

    public void Add(ReadOnlySpan<double> memberships, AssignedRow row)
    {
        Sizes[row.Cluster] += new Tally(1, row.Weight);

        // Memberships are floats, and 0.7f is below 0.7.
        if ((float)memberships[row.Cluster] >= (float)coreThreshold)
            Cores[row.Cluster] += new Tally(1, row.Weight);
        for (int c = 0; c < clusters; c++)
            FuzzySizes[c] += row.Weight * memberships[c];
        if (_sample.MayKeep(row.Priority))
            _sample.Offer(memberships.ToArray(), row.Weight, row.Priority);
    }

    /// <summary>Returns the fuzzy Jaccard index of every two clusters (clusters x clusters).</summary>
    public double[][] FindOverlaps()
    {
        var rows = _sample.ToArray();
        double[][] columns = [.. Enumerable.Range(0, clusters).Select(c => Array.ConvertAll(rows, row => row.Weight * row.Item[c]))];
        double[] sums = Array.ConvertAll(columns, column => TensorPrimitives.Sum<double>(column)), smaller = new double[rows.Length];
        double[][] overlaps = Array.ConvertAll(columns, _ => new double[clusters]);
        for (int i = 0; i < clusters; i++)
        {
            overlaps[i][i] = 1;
            for (int k = 0; k < i; k++)
            {
                TensorPrimitives.Min<double>(columns[i], columns[k], smaller);
                double shared = TensorPrimitives.Sum<double>(smaller);
                overlaps[i][k] = overlaps[k][i] = shared > 0 ? shared / (sums[i] + sums[k] - shared) : 0;
            }
        }

        return overlaps;
    }
}
