using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Fitting.Diagnostics;

/// <summary>The centers of a solution that do not stand for a cluster of their own.</summary>
/// <param name="Coincident">Centers whose rows another center would serve as well.</param>
/// <param name="Empty">Other centers, which are the nearest of no row.</param>
/// <param name="Unresolved">Centers whose rows and whose neighbor are both too close for a float, so that rounding placed them.</param>
internal sealed record CenterHealth(int[] Coincident, int[] Empty, int[] Unresolved)
{
    // A length is resolved if it spans this many of the smallest steps that a float can take there.
    private const double LeastSteps = 50;

    /// <param name="centers">One center in each row.</param>
    /// <param name="cells">Their cells.</param>
    /// <param name="leastContrast">
    /// The <see cref="NearestCenterStatistics.Contrast"/> below which a center is no different from its neighbor. The distance between two
    /// centers cannot tell: how close is too close depends on the size of their clusters and on the number of features.
    /// </param>
    public static CenterHealth Of(Matrix centers, NearestCenterStatistics cells, double leastContrast)
    {
        var all = Enumerable.Range(0, centers.Rows);
        int[] blurred = [.. all.Where(c => cells.Contrast(c) < leastContrast)];
        int[] empty = [.. all.Where(c => cells.Weight(c) == 0)];

        // Of two centers on one spot, the first takes all the rows.
        int[] shadowed =
            [.. empty.Where(c => blurred.Length > 0 && blurred.Contains(all.Except(empty).MinBy(other => centers.Distance(c, other))))];
        return new([.. blurred.Concat(shadowed)], [.. empty.Except(shadowed)], [.. all.Except(empty).Where(IsUnresolved)]);

        bool IsUnresolved(int c)
        {
            // The step is set by the center's distance from the origin or, near the origin, by the underflow of a square.
            double step = (TensorPrimitives.Norm<double>(centers[c]) / (1 << FloatBits.MantissaBits)) + Math.Sqrt(FloatBits.SmallestNormal);
            return cells.Radius(c) < LeastSteps * step && all.Any(other => other != c && centers.Distance(c, other) < LeastSteps * step);
        }
    }
}
