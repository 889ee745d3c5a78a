using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Linear;

internal static class UnitLength
{
    /// <summary>Divides a vector by its length, which may be beyond the range of a double. The two spans may be the same.</summary>
    /// <returns>False, with nothing written, if the vector is all zeros or is not finite.</returns>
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
