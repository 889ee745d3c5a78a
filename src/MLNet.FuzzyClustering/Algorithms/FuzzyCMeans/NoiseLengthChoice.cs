using MLNet.FuzzyClustering.Algorithms.CMeans;
using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;

/// <summary>
/// Chooses the distance of the noise cluster from the data. Davé's own choice is a mean over all rows and centers, which grows with
/// the gaps between the clusters and with the very outliers that it is to catch. This one looks only at the nearer half of the rows.
/// </summary>
internal static class NoiseLengthChoice
{
    // The length lies this many times as far above the median as the lower quartile lies below it. With many features all rows are
    // about equally far from their centers, and then the least ratio to the median holds.
    private const double Spreads = 6;
    private const double LeastRatio = 1.5;

    private const int MostRounds = 4;
    private const double SettledShare = 0.9;

    // A row within this share of the previous length sits on its center, and says nothing about how far rows stray.
    private const double OnCenter = 1e-5;

    /// <summary>Starts from one center, and then refits hard clusters under the latest length for as long as that falls.</summary>
    public static double Choose(Fitter fitter, Geometry geometry)
    {
        var sample = fitter.Sample;
        var middle = new Matrix(1, sample.Dimensions);
        for (int j = 0; j < sample.Dimensions; j++)
            middle[0][j] = sample.Gather(block => block.Values.Slice(j, 1))?.Quantile(0.5) ?? 0;

        double length = Estimate(sample, geometry, geometry.Place(middle), ignored: 0) ?? 1;
        for (int round = 0; round < MostRounds; round++)
        {
            var centers = fitter.Rehearse(CenterAlgorithm.Hard(geometry, fitter.Settings.Clusters) with { NoiseLength = length })
                .Parameters;
            double previous = length;
            length = Estimate(sample, geometry, centers, OnCenter * previous) ?? previous;
            if (length > SettledShare * previous)
                break;
        }

        return length;
    }

    private static double? Estimate(RowSet sample, Geometry geometry, Matrix centers, double ignored)
    {
        var measure = geometry.Measure(centers, noiseLength: null);
        var scratch = Panel.Aligned(measure.ScratchColumns);
        var lengths = sample.Gather(block =>
        {
            VectorKernel.Run(new MeasureKernel(measure, block, scratch));
            for (int i = 0; i < block.Count; i++)
            {
                float nearest = scratch[i, 0];
                for (int c = 1; c < measure.Count; c++)
                    nearest = Math.Min(nearest, scratch[i, c]);
                scratch[i, 0] = geometry.ToLength(nearest) is var length && length > ignored ? (float)length : float.NaN;
            }

            return scratch.Slice(0, 1);
        });
        if (lengths is null)
            return null;

        double median = lengths.Quantile(0.5);
        return Math.Max(Math.Max(LeastRatio * median, median + (Spreads * (median - lengths.Quantile(0.25)))), WorkingUnits.ShortestLength);
    }

    private readonly struct MeasureKernel(Dissimilarities measure, RowBlock block, Panel scratch) : IVectorKernel
    {
        public void Run<T>() where T : struct, ILanes<T> => measure.Compute<T>(block, scratch);
    }
}
