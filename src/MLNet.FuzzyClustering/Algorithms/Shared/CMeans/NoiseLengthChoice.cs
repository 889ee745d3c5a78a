using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.CMeans;

/// <summary>
/// Chooses the distance of the noise cluster from the data, as a length in working units (see <see cref="Geometry"/>). Davé's own choice is
/// a mean over all rows and centers, which grows with the gaps between the clusters and with the very outliers that it should catch. This
/// choice depends only on the half of the rows that are nearest to their centers.
/// </summary>
internal static class NoiseLengthChoice
{
    // The noise length lies above the median distance by this multiple of the gap between the median and the lower quartile. With many
    // features all rows are about equally far from their centers, so it is also at least LeastRatioToMedian times the median.
    private const double QuartileGaps = 6;
    private const double LeastRatioToMedian = 1.5;

    private const int MostRounds = 4;

    // The shortest candidate length is chosen unless a longer one raises the share of the rows near a center by at least this much.
    private const double LeastGain = 0.01;

    // A row within this fraction of the previous noise length lies on its center. It is ignored, because it says nothing about the spread
    // of the cluster.
    private const double OnCenterFraction = 1e-5;

    // Many repeats of one row, such as the background of an image, say nothing about the spread either. So rows at the same distance count
    // as at most this share of all rows.
    private const double MostRepeatedShare = 0.05;

    /// <summary>
    /// Returns the noise length for fuzzy c-means. Splitting a large cluster can lower the objective more than giving a center to a small
    /// one, which is then taken for noise. So the length from <see cref="FromSpread"/> is doubled, up to three times, if the fitted centers
    /// then lie near to more of the rows.
    /// </summary>
    public static double Choose(FitContext context, Geometry geometry, double fuzzifier)
    {
        double length = FromSpread(context, geometry);
        var algorithm = CenterAlgorithm.Fuzzy(geometry, context.Settings.Clusters, fuzzifier);
        double[] candidates = [length, 2 * length, 4 * length, 8 * length], coveredShares = Array.ConvertAll(candidates, next =>
            GetNearestDistances(
                context.Sample, geometry, context.FitOnSample(algorithm with { NoiseLength = next }).Parameters, ignoredUpTo: -1)!
                .ShareUpTo(LeastRatioToMedian * length));
        return candidates[Array.FindIndex(coveredShares, share => share > coveredShares.Max() - LeastGain)];
    }

    /// <summary>
    /// Estimates the noise length from the distances of the rows to their nearest centers. It starts from one center, at the median, and
    /// then refits hard c-means with the latest length until the length stops changing. If every row lies at the median, there is no spread
    /// to measure and the result is 1.
    /// </summary>
    /// <remarks>
    /// Short lengths are tried first. With a long one, the objective gains more from a center in widely spread noise than from one in a
    /// cluster. Real clusters then merge, and their large spread confirms the long length.
    /// </remarks>
    public static double FromSpread(FitContext context, Geometry geometry)
    {
        var sample = context.Sample;
        if (GetNearestDistances(sample, geometry, geometry.ToValidCenters(sample.Medians()), ignoredUpTo: 0)
            ?.WithTiesCapped(MostRepeatedShare) is not { } lengths)
        {
            return 1;
        }

        RefitUntilStable(ShortLength, ratio: 2);
        RefitUntilStable(FullLength, ratio: 1.1);
        return FullLength(lengths);

        // Refits until a round changes the chosen length by a factor of less than the ratio, or the rounds run out.
        void RefitUntilStable(Func<WeightedValues, double> chooseLength, double ratio)
        {
            for (int round = 0; round < MostRounds; round++)
            {
                double length = chooseLength(lengths);
                var fit = context.FitOnSample(CenterAlgorithm.Hard(geometry, context.Settings.Clusters) with { NoiseLength = length });
                lengths = GetNearestDistances(sample, geometry, fit.Parameters, OnCenterFraction * length)
                    ?.WithTiesCapped(MostRepeatedShare) ?? lengths;
                if (Math.Abs(Math.Log(chooseLength(lengths) / length)) < Math.Log(ratio))
                    break;
            }
        }
    }

    private static double ShortLength(WeightedValues lengths) =>
        Math.Max(LeastRatioToMedian * lengths.Quantile(0.5), WorkingUnits.ShortestLength);

    private static double FullLength(WeightedValues lengths)
    {
        double median = lengths.Quantile(0.5);
        return Math.Max(ShortLength(lengths), median + (QuartileGaps * (median - lengths.Quantile(0.25))));
    }

    /// <summary>
    /// Returns the length from each row to its nearest center, leaving out those up to <paramref name="ignoredUpTo"/>. Returns null if that
    /// leaves none. A negative limit keeps every row, even one that lies on a center.
    /// </summary>
    private static WeightedValues? GetNearestDistances(HeldRows sample, Geometry geometry, Matrix centers, double ignoredUpTo)
    {
        var dissimilarities = geometry.CreateDissimilarities(centers, noiseLength: null);
        var scratch = Panel.Aligned(dissimilarities.ScratchColumns);
        return sample.CollectValues(block =>
        {
            VectorKernel.Run(new DissimilarityKernel(dissimilarities, block, scratch));
            for (int i = 0; i < block.Count; i++)
            {
                float nearest = scratch[i, 0];
                for (int c = 1; c < dissimilarities.Count; c++)
                    nearest = Math.Min(nearest, scratch[i, c]);
                scratch[i, 0] = geometry.ToLength(nearest) is var length && length > ignoredUpTo ? (float)length : float.NaN;
            }

            return scratch.Slice(0, 1);
        });
    }

    private readonly struct DissimilarityKernel(Dissimilarities dissimilarities, RowBlock block, Panel scratch) : IVectorKernel
    {
        public void Run<T>() where T : struct, ILanes<T> => dissimilarities.Compute<T>(block, scratch);
    }
}
