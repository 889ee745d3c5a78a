using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Fitting.Diagnostics;

/// <summary>The indices of the centers in a solution that do not represent a separate cluster. Training warns about them.</summary>
/// <param name="Coincident">The centers whose nearest rows are about as close to another center.</param>
/// <param name="Empty">The centers that are not the nearest center of any row, other than the coincident ones.</param>
/// <param name="Unresolved">
/// The centers that were placed by rounding: both their nearest rows and another center are too close to them for single precision.
/// </param>
internal sealed record CenterHealth(int[] Coincident, int[] Empty, int[] Unresolved)
{
    // A distance counts as resolved if it is at least this many times the spacing of floats at the center's position.
    private const double MinimumFloatSteps = 50;

    /// <summary>Checks the centers of a solution.</summary>
    /// <param name="centers">The centers (clusters x features), in working units.</param>
    /// <param name="nearestRows">The statistics of each center's nearest rows.</param>
    /// <param name="leastContrast">
    /// The <see cref="NearestCenterStatistics.Contrast"/> below which a center counts as coincident with its neighbor. The distance between
    /// two centers cannot decide this, because how close is too close depends on the size of their clusters and on the number of features.
    /// </param>
    public static CenterHealth Of(Matrix centers, NearestCenterStatistics nearestRows, double leastContrast)
    {
        var all = Enumerable.Range(0, centers.Rows);
        int[] lowContrast = [.. all.Where(c => nearestRows.Contrast(c) < leastContrast)];
        int[] empty = [.. all.Where(c => nearestRows.Weight(c) == 0)];

        // When two centers are at the same point, the first is the nearest center of all their rows. So an empty center counts as
        // coincident if the closest nonempty center has a low contrast.
        int[] hiddenDuplicates = [.. empty.Where(c =>
            lowContrast.Length > 0 && lowContrast.Contains(all.Except(empty).MinBy(other => centers.Distance(c, other))))];
        return new(
            [.. lowContrast.Concat(hiddenDuplicates)], [.. empty.Except(hiddenDuplicates)], [.. all.Except(empty).Where(IsUnresolved)]);

        bool IsUnresolved(int c)
        {
            // The step is set by the center's distance from the origin or, near the origin, by the underflow of a square.
            double step = (TensorPrimitives.Norm<double>(centers[c]) / (1 << FloatBits.MantissaBits)) + Math.Sqrt(FloatBits.SmallestNormal);
            return nearestRows.Radius(c) < MinimumFloatSteps * step
                && all.Any(other => other != c && centers.Distance(c, other) < MinimumFloatSteps * step);
        }
    }
}
