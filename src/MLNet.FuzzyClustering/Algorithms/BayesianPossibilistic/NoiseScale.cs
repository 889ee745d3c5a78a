using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Algorithms.CMeans;
using MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;
using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;

/// <summary>
/// What a hard fit that ignores outliers says of the clusters' size, and the box in which noise is uniform. In working units.
/// </summary>
/// <param name="Length">The distance from a center beyond which a row is taken for noise at the start.</param>
/// <param name="Lambda">The λ to start from.</param>
/// <param name="LogVolume">That of the box.</param>
/// <param name="LogUnit">What a log volume gains on the way to the user's units.</param>
internal sealed record NoiseScale(double Length, double Lambda, double LogVolume, double LogUnit)
{
    // A side of the box spans at least so many of a cluster's deviations. Along a constant feature the noise would otherwise be
    // denser than any cluster.
    private const double LeastSide = 6;

    // Clusters of one repeated row are taken to have this share of the length as their deviation.
    private const double LeastShareOfLength = 1e-3;

    /// <summary>Clusters cannot close in on repeated rows by more than a hundredth of their first deviation.</summary>
    public double LargestLambda => 1e4 * Lambda;

    public static NoiseScale Of(Fitter fitter)
    {
        var (clusters, dimensions) = (Enumerable.Range(0, fitter.Settings.Clusters), fitter.Sample.Dimensions);
        double length = NoiseLengthChoice.FromSpread(fitter, Geometry.Euclidean);
        var hard = CenterAlgorithm.Hard(Geometry.Euclidean, fitter.Settings.Clusters) with { NoiseLength = length };
        var cells = fitter.Examine(hard, fitter.Rehearse(hard)).Cells;
        double squaredRadius =
            clusters.Sum(c => cells.Size(c) * cells.Radius(c) * cells.Radius(c)) / Math.Max(clusters.Sum(cells.Size), 1e-300);
        double deviation =
            Math.Max(Math.Max(Math.Sqrt(squaredRadius / dimensions), LeastShareOfLength * length), 1e2 * WorkingUnits.ShortestLength);

        var box = FindBox(fitter);
        return new(
            length, 1 / (2 * deviation * deviation),
            Enumerable.Range(0, dimensions).Sum(j => Math.Log(Math.Max(box[1][j] - box[0][j], LeastSide * deviation))),
            dimensions * fitter.Data.Units.LengthExponent * Math.Log(2));
    }

    /// <summary>The least and the greatest value of each feature, as two rows.</summary>
    public static Matrix FindBox(Fitter fitter)
    {
        var box = new Matrix(2, fitter.Data.Rows.Dimensions);
        box[0].Fill(double.PositiveInfinity);
        box[1].Fill(double.NegativeInfinity);
        foreach (var block in fitter.Data.Rows.Blocks)
        {
            fitter.Runner.Cancellation.ThrowIfCancellationRequested();
            for (int j = 0; j < box.Columns; j++)
            {
                var values = block.Values.Column(j)[..block.Count];
                (box[0][j], box[1][j]) =
                    (Math.Min(box[0][j], TensorPrimitives.Min(values)), Math.Max(box[1][j], TensorPrimitives.Max(values)));
            }
        }

        return box;
    }
}
