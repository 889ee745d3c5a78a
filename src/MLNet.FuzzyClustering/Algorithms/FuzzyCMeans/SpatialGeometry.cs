using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;

/// <summary>
/// The Euclidean geometry of rows that are blended with their <see cref="Neighborhood"/>. Each row's squared gap is added to its distances,
/// which makes them a weighted mean of the row's own squared distance and its neighbors'. Only reported values have the factor 1 + α.
/// </summary>
internal sealed class SpatialGeometry(WorkingUnits workingUnits, double weight) : Geometry
{
    public override Dissimilarities CreateDissimilarities(Matrix centers, double? noiseLength) =>
        new SpatialDistances(base.CreateDissimilarities(centers, noiseLength), centers.Rows, workingUnits.LengthExponent);

    public override double ToUserUnits(double sum, WorkingUnits units) => (1 + weight) * base.ToUserUnits(sum, units);

    /// <summary>Adds the squared gaps to the distances from the centers, and not to that of a noise cluster.</summary>
    private sealed class SpatialDistances(Dissimilarities ofBlends, int centers, int lengthExponent) : Dissimilarities
    {
        // Beside a gap of this many working units the blends' distances are lost in rounding, and a longer one could overflow a sum.
        private const float LongestGap = 1L << 32;

        public override object?[] Arguments => [ofBlends, centers, lengthExponent];

        public override int Count => ofBlends.Count;

        public override int ScratchColumns => Math.Max(ofBlends.ScratchColumns, Count + 1);

        [MethodImpl(VectorKernel.HotLoop)]
        public override void Compute<T>(RowBlock block, Panel scratch)
        {
            ofBlends.Compute<T>(block, scratch);
            var gaps = scratch.Column(Count);
            Precision.Narrow(block.GetSideColumn(Neighborhood.Gaps.Name).Column(0), Math.ScaleB(1, -lengthExponent), gaps);
            ref float first = ref scratch.First;
            for (nint i = 0, rows = block.PaddedCount, end = (nint)centers * Panel.Height; i < rows; i += T.Count)
            {
                T gap = T.Min(T.Load(in gaps[0], i), T.Create(LongestGap));
                for (nint at = i; at < end; at += Panel.Height)
                    T.MultiplyAdd(gap, gap, T.Load(in first, at)).Store(ref first, at);
            }
        }
    }
}
