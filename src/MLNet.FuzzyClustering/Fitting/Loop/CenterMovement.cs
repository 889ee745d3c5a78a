using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Fitting.Loop;

internal static class CenterMovement
{
    // Four units in the last place of a float. Sums in float jitter by about one, and would never meet a finer tolerance.
    private const double Rounding = 4.0 / (1 << FloatBits.MantissaBits);

    /// <summary>The longest move of any center, as a share of <paramref name="radius"/>. Moves within rounding count as none.</summary>
    /// <remarks>
    /// The centers are watched, not the objective: it is flat at its minimum, so in float it stands still while the centers
    /// are right to only three digits.
    /// </remarks>
    public static double Relative(Matrix before, Matrix after, double radius)
    {
        double longest = 0;
        for (int c = 0; c < before.Rows; c++)
        {
            ReadOnlySpan<double> from = before[c], to = after[c];
            double squared = 0, radiusShare = radius / Math.Sqrt(from.Length);
            for (int j = 0; j < from.Length; j++)
            {
                double move = Math.Abs(to[j] - from[j]);
                if (move > Rounding * (Math.Abs(from[j]) + radiusShare))
                    squared += move * move;
            }

            longest = Math.Max(longest, squared);
        }

        return longest == 0 ? 0 : Math.Sqrt(longest) / radius;
    }
}
