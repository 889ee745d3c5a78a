using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;

/// <summary>
/// Finds a higher fuzzifier than the default for sparse rows. Among thousands of features, clusters that have formed hold together far
/// above the <see cref="CollapseBound"/>, and the default leaves every membership at 0 or 1. So the clusters are found roughly first, and
/// the fuzzifier is set by how soft it makes their memberships.
/// </summary>
internal static class FuzzifierRaise
{
    // The mean of the rows' largest memberships at the rough centers. The fit then ends a little below it, and text collapses near 0.5.
    private const double LargestMembership = 0.9;

    private const int RoughIterations = 3, MostJudgedBlocks = 8, Bisections = 12;

    /// <summary>Returns a fuzzifier from the default up to 2, and the rough centers.</summary>
    /// <param name="context">The fit in progress.</param>
    /// <param name="algorithm">Fuzzy c-means with the default fuzzifier and the Euclidean or the cosine distance.</param>
    /// <param name="usual">The default fuzzifier.</param>
    public static (double Fuzzifier, Matrix Start) Find(FitContext context, IClusteringAlgorithm<Matrix> algorithm, double usual)
    {
        var run = algorithm.CreateStarts(context.Data.Rows).Search(context, context.Data.Rows);
        context.RunBriefly(algorithm, run, RoughIterations);
        var rows = MeasureRows(run.Parameters, context.Sample);
        bool IsHard(double excess) => rows.Average(row => 1 / row.Sum(log => Math.Exp(-log / excess))) > LargestMembership;

        var (low, high) = (usual - 1, 1.0);
        for (int i = 0; i < Bisections; i++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = IsHard(middle) ? (middle, high) : (low, middle);
        }

        return (1 + low, run.Parameters);
    }

    /// <summary>
    /// Returns, for some rows of the sample, the logarithm of each squared distance over the least one. Repeats count once, because a text
    /// that is repeated often has a center to itself, and stays there under any fuzzifier.
    /// </summary>
    private static HashSet<double[]> MeasureRows(Matrix centers, HeldRows sample)
    {
        var points = new PackedPoints(centers);
        var (distances, step) = (Panel.Unaligned(points.PaddedCount), (sample.Blocks.Count + MostJudgedBlocks - 1) / MostJudgedBlocks);
        HashSet<double[]> rows = new(new RowValueComparer());
        foreach (var block in sample.Blocks.Where((_, b) => b % step == 0))
        {
            block.ComputeDistances(points, distances);
            for (int i = 0; i < block.Count; i++)
            {
                double[] row = [.. Enumerable.Range(0, points.Count).Select(c => (double)distances[i, c])];
                double least = row.Min();
                rows.Add(Array.ConvertAll(row, distance => distance == least ? 0 : Math.Log(distance / least)));
            }
        }

        return rows;
    }
}
