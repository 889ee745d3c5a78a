using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// A mixture of diagonal Gaussians in the user's units, ready for trapezoids. In training the lanes of a vector are rows, and in scoring
/// they are clusters.
/// </summary>
/// <remarks>
/// A row's score for a cluster is −2 ln(π γ), where γ is the row's likelihood there, less the least that it could be if the centers were
/// free to move. So it is never negative, and for a precise row it is that of a Gaussian mixture.
/// </remarks>
internal sealed class ImpreciseMixture : IPortable
{
    // One row for each feature, and a column for each cluster. The last cluster is repeated to fill a vector.
    private readonly Matrix _means, _inverseDeviations, _logPeaks;
    private readonly double[] _logProportions;

    /// <param name="centers">In the user's units.</param>
    /// <param name="covariances">Diagonal, in the square of the unit.</param>
    /// <param name="lengthExponent">The unit is 2 to this power, in the user's units.</param>
    /// <param name="proportions">None is 0.</param>
    public ImpreciseMixture(Matrix centers, IReadOnlyList<Covariance> covariances, int lengthExponent, double[] proportions)
    {
        (Clusters, Dimensions, Arguments) = (centers.Rows, centers.Columns, [centers, covariances, lengthExponent, proportions]);
        int padded = (Clusters + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        (_means, _inverseDeviations, _logPeaks) = (new(Dimensions, padded), new(Dimensions, padded), new(Dimensions, padded));
        _logProportions = new double[padded];
        for (int lane = 0; lane < padded; lane++)
        {
            int c = Math.Min(lane, Clusters - 1);
            _logProportions[lane] = Math.Log(proportions[c]);
            for (int j = 0; j < Dimensions; j++)
            {
                double inverse = 1 / Math.Sqrt(covariances[c].Matrix.Values[j]);
                _means[j][lane] = centers[c][j];
                _inverseDeviations[j][lane] = Math.Clamp(Math.ScaleB(inverse, -lengthExponent), double.Epsilon, double.MaxValue);
                _logPeaks[j][lane] = Math.Log(inverse / NormalTail.WholeMass) - (lengthExponent * Math.Log(2));
            }
        }
    }

    public object?[] Arguments { get; }

    public int Clusters { get; }

    public int Dimensions { get; }

    public Vector<double> LogProportion(int cluster) => Vector.Create(_logProportions[cluster]);

    /// <summary>One cluster's Gaussian in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GaussianLanes Repeat(int cluster, int feature)
    {
        int at = (feature * _logProportions.Length) + cluster;
        return new(Vector.Create(_means.Values[at]), Vector.Create(_inverseDeviations.Values[at]), Vector.Create(_logPeaks.Values[at]));
    }

    /// <summary>Writes a row's scores.</summary>
    /// <returns>The ln(π γ) that a score of 0 stands for.</returns>
    [MethodImpl(VectorKernel.HotLoop)]
    public double Score(ReadOnlySpan<double> knots, Span<double> scores)
    {
        double highest = double.NegativeInfinity;
        for (int first = 0; first < Clusters; first += Vector<double>.Count)
        {
            Vector<double> sum = new(_logProportions, first), ceiling = sum;
            for (int j = 0; j < Dimensions; j++)
            {
                var (trapezoid, gaussians) = (TrapezoidLanes.Repeat(knots[(Knots.PerFeature * j)..]), Load(first, j));
                sum += TrapezoidMoments.Of(trapezoid, gaussians).LogLikelihood;
                ceiling += TrapezoidMoments.Ceiling(trapezoid, gaussians);
            }

            for (int lane = 0; lane < Vector<double>.Count && first + lane < Clusters; lane++)
                (scores[first + lane], highest) = (sum[lane], Math.Max(highest, ceiling[lane]));
        }

        foreach (ref double score in scores)
            score = Math.Max(2 * (highest - score), 0);
        return highest;
    }

    /// <summary>Each feature's expected value within each cluster (equation 20), averaged by the row's memberships.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void GetExpectedValues(ReadOnlySpan<double> knots, ReadOnlySpan<float> memberships, Span<double> values)
    {
        for (int j = 0; j < Dimensions; j++, knots = knots[Knots.PerFeature..])
        {
            var trapezoid = TrapezoidLanes.Repeat(knots);
            double sum = 0, total = 0;
            for (int first = 0; first < Clusters; first += Vector<double>.Count)
            {
                var gaussians = Load(first, j);
                var expected = gaussians.Mean + (TrapezoidMoments.Of(trapezoid, gaussians).Mean / gaussians.InverseDeviation);
                for (int lane = 0; lane < Vector<double>.Count && first + lane < Clusters; lane++)
                {
                    if (memberships[first + lane] is > 0 and float degree)
                        (sum, total) = (sum + (degree * expected[lane]), total + degree);
                }
            }

            // Rounding must not take it out of the support, or change a precise value.
            values[j] = Math.Clamp(sum / total, knots[0], knots[3]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private GaussianLanes Load(int firstCluster, int feature)
    {
        int at = (feature * _logProportions.Length) + firstCluster;
        return new(new(_means.Values, at), new(_inverseDeviations.Values, at), new(_logPeaks.Values, at));
    }
}
