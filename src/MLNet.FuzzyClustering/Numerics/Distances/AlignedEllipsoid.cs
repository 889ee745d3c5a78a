using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>An <see cref="Ellipsoid"/> with a diagonal covariance, whose axes are therefore the feature axes.</summary>
internal sealed class AlignedEllipsoid(double[] center, Covariance covariance) : Ellipsoid(center, covariance)
{
    private readonly float[] _inverseDeviations = Array.ConvertAll(covariance.Whitener.Values, value => (float)value);

    public override int SpareColumns => 0;

    protected override int SecondMomentsLength => Center.Length;

    [MethodImpl(VectorKernel.HotLoop)]
    public override void ComputeDistances<T>(Panel values, int rows, Panel distances, Panel scratch)
    {
        Panel.CheckShapes(rows, values.Columns == Center.Length && distances.Columns == 1);
        float[] centers = RoundedCenter, inverses = _inverseDeviations;
        ref float x = ref values.First;
        for (nint i = 0; i < rows; i += 2 * T.Count)
        {
            T sumA = default, sumB = default;
            nint at = i;
            for (int j = 0; j < centers.Length; j++, at += Panel.Height)
            {
                T center = T.Create(centers[j]), inverse = T.Create(inverses[j]);
                T a = (T.Load(in x, at) - center) * inverse, b = (T.Load(in x, at + T.Count) - center) * inverse;
                sumA = T.MultiplyAdd(a, a, sumA);
                sumB = T.MultiplyAdd(b, b, sumB);
            }

            sumA.Store(ref distances.First, i);
            sumB.Store(ref distances.First, i + T.Count);
        }
    }

    [MethodImpl(VectorKernel.HotLoop)]
    protected override void AddMoments<T>(Panel values, int rows, Panel weights, Panel scratch, Span<double> first, Span<double> second)
    {
        ref float w = ref weights.First;
        for (int j = 0; j < first.Length; j++)
        {
            ref float x = ref Unsafe.Add(ref values.First, (nint)j * Panel.Height);
            T center = T.Create(RoundedCenter[j]), inverse = T.Create(_inverseDeviations[j]);
            T firstA = default, firstB = default, secondA = default, secondB = default;
            for (nint i = 0; i < rows; i += 2 * T.Count)
            {
                T a = (T.Load(in x, i) - center) * inverse, b = (T.Load(in x, i + T.Count) - center) * inverse;
                T weightedA = a * T.Load(in w, i), weightedB = b * T.Load(in w, i + T.Count);
                firstA += weightedA;
                firstB += weightedB;
                secondA = T.MultiplyAdd(weightedA, a, secondA);
                secondB = T.MultiplyAdd(weightedB, b, secondB);
            }

            var sums = T.Sum(firstA, firstB, secondA, secondB);
            first[j] += (double)sums[0] + sums[1];
            second[j] += (double)sums[2] + sums[3];
        }
    }

    protected override LowerTriangle ReadSecondMoments(ReadOnlySpan<double> second) => new(Center.Length, isFull: false, second.ToArray());
}
