using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Linear;

/// <summary>Normalizes vectors to a Euclidean length of 1, as the cosine distance needs for rows and centers.</summary>
internal static class UnitLength
{
    /// <summary>
    /// Divides a vector by its length, even if the length or its square is beyond the range of a double. The two spans may be the same.
    /// </summary>
    /// <returns>True if the result was written. False, with nothing written, if the vector is all zeros or is not finite.</returns>
    [MethodImpl(VectorKernel.HotLoop)]
    public static bool TryScale(ReadOnlySpan<double> vector, Span<double> destination)
    {
        const double SmallestSafeSquare = 1e-280;
        double squared = RowMath.Dot(vector, vector);
        if (squared is not (>= SmallestSafeSquare and <= double.MaxValue))
        {
            double largest = 0;
            foreach (double value in vector)
                largest = Math.Max(largest, Math.Abs(value));
            if (largest == 0 || !double.IsFinite(largest))
                return false;

            for (int j = 0; j < vector.Length; j++)
                destination[j] = vector[j] / largest;
            vector = destination[..vector.Length];
            squared = RowMath.Dot(vector, vector);
        }

        double inverse = 1 / Math.Sqrt(squared);
        for (int j = 0; j < vector.Length; j++)
            destination[j] = vector[j] * inverse;
        return true;
    }
}
