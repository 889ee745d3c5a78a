using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>Measures how far the centers moved in one update, for the convergence test.</summary>
internal static class CenterMovement
{
    // This is four units in the last place of a float. Sums in single precision vary by about one such unit between iterations, and would
    // never meet a finer tolerance.
    private const double RelativeRoundingError = 4.0 / (1 << FloatBits.MantissaBits);

    /// <summary>
    /// Returns the longest move of any center, as a share of <paramref name="radius"/>. A coordinate's move within rounding error counts as
    /// 0. The centers (clusters x features) and the radius, which is not squared, are in the same units.
    /// </summary>
    /// <remarks>
    /// Convergence is judged by the centers and not by the objective. The objective is flat at its minimum, so in single precision it stops
    /// changing while the centers are correct to only three digits.
    /// </remarks>
    public static double Relative(Matrix before, Matrix after, double radius)
    {
        double longestSquared = 0;
        for (int c = 0; c < before.Rows; c++)
        {
            ReadOnlySpan<double> from = before[c], to = after[c];
            double squared = 0, radiusPerFeature = radius / Math.Sqrt(from.Length);
            for (int j = 0; j < from.Length; j++)
            {
                double move = Math.Abs(to[j] - from[j]);
                if (move > RelativeRoundingError * (Math.Abs(from[j]) + radiusPerFeature))
                    squared += move * move;
            }

            longestSquared = Math.Max(longestSquared, squared);
        }

        return longestSquared == 0 ? 0 : Math.Sqrt(longestSquared) / radius;
    }
}
