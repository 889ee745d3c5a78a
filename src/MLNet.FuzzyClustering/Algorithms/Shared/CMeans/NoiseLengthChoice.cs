using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.CMeans;

/// <summary>
/// Chooses the distance of the noise cluster from the data. Davé's own choice is a mean over all rows and centers, which grows with
/// the gaps between the clusters and with the very outliers that it is to catch. This one goes by the nearer half of the rows.
/// </summary>
internal static class NoiseLengthChoice
{
    // The length lies this many times as far above the median as the lower quartile lies below it. With many features all rows are
    // about equally far from their centers, and then the least ratio to the median holds.
    private const double Spreads = 6;
    private const double LeastRatio = 1.5;

    private const int MostRounds = 4;

    // A longer length has to bring this share of the rows within reach of a center.
    private const double LeastGain = 0.01;

    // A row within this share of the previous length sits on its center, and says nothing about how far rows stray.
    private const double OnCenter = 1e-5;

    // Nor do the many repeats of one row, such as the background of an image. They count as at most this share of the rows.
    private const double MostRepeatedShare = 0.05;

    /// <summary>
    /// Splitting a large cluster can pay more than serving a small one, which then passes for noise. So the length from the rows' spread
    /// is doubled, up to three times, if the fuzzy centers then lie near to more of the rows.
    /// </summary>
    public static double Choose(FitContext context, Geometry geometry, double fuzzifier)
    {
        double length = FromSpread(context, geometry);
        var algorithm = CenterAlgorithm.Fuzzy(geometry, context.Settings.Clusters, fuzzifier);
        double[] tried = [length, 2 * length, 4 * length, 8 * length], served = Array.ConvertAll(tried, next =>
            GetNearestDistances(context.Sample, geometry, context.FitOnSample(algorithm with { NoiseLength = next }).Parameters, ignored: -1)!
                .ShareUpTo(LeastRatio * length));
        return tried[Array.FindIndex(served, share => share > served.Max() - LeastGain)];
    }

    /// <summary>Starts from one center, and then refits hard clusters under the latest length until that settles.</summary>
    /// <remarks>
    /// Short lengths come first. Under a long one, a center is better spent on widely spread noise than on a cluster, and the merged
    /// clusters then confirm that length.
    /// </remarks>
    public static double FromSpread(FitContext context, Geometry geometry)
    {
        var sample = context.Sample;
        if (GetNearestDistances(sample, geometry, geometry.Place(sample.Medians()), ignored: 0)?.WithTiesCapped(MostRepeatedShare) is not { } lengths)
            return 1;

        Settle(ShortLength, ratio: 2);
        Settle(FullLength, ratio: 1.1);
        return FullLength(lengths);

        void Settle(Func<WeightedValues, double> rule, double ratio)
        {
            for (int round = 0; round < MostRounds; round++)
            {
                double length = rule(lengths);
                var fit = context.FitOnSample(CenterAlgorithm.Hard(geometry, context.Settings.Clusters) with { NoiseLength = length });
                lengths = GetNearestDistances(sample, geometry, fit.Parameters, OnCenter * length)?.WithTiesCapped(MostRepeatedShare) ?? lengths;
                if (Math.Abs(Math.Log(rule(lengths) / length)) < Math.Log(ratio))
                    break;
            }
        }
    }

    private static double ShortLength(WeightedValues lengths) => Math.Max(LeastRatio * lengths.Quantile(0.5), WorkingUnits.ShortestLength);

    private static double FullLength(WeightedValues lengths)
    {
        double median = lengths.Quantile(0.5);
        return Math.Max(ShortLength(lengths), median + (Spreads * (median - lengths.Quantile(0.25))));
    }

    /// <summary>The rows' lengths to their nearest centers, or null if none is above the ignored one.</summary>
    private static WeightedValues? GetNearestDistances(HeldRows sample, Geometry geometry, Matrix centers, double ignored)
    {
        var measure = geometry.CreateDissimilarities(centers, noiseLength: null);
        var scratch = Panel.Aligned(measure.ScratchColumns);
        return sample.Gather(block =>
        {
            VectorKernel.Run(new DissimilarityKernel(measure, block, scratch));
            for (int i = 0; i < block.Count; i++)
            {
                float nearest = scratch[i, 0];
                for (int c = 1; c < measure.Count; c++)
                    nearest = Math.Min(nearest, scratch[i, c]);
                scratch[i, 0] = geometry.ToLength(nearest) is var length && length > ignored ? (float)length : float.NaN;
            }

            return scratch.Slice(0, 1);
        });
    }

    private readonly struct DissimilarityKernel(Dissimilarities measure, RowBlock block, Panel scratch) : IVectorKernel
    {
        public void Run<T>() where T : struct, ILanes<T> => measure.Compute<T>(block, scratch);
    }
}
