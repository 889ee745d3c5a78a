using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// A mixture of diagonal Gaussians in the user's units, laid out for computing the likelihood of trapezoids. In training the lanes of a
/// vector are rows, and in scoring they are clusters.
/// </summary>
/// <remarks>
/// A row's score for a cluster is −2 ln(π γ), for the cluster's proportion π and the row's likelihood γ in it, minus the least value that
/// this could have in any cluster if the centers were free to move. So a score is never negative, and a precise row has the same score as
/// in a Gaussian mixture.
/// </remarks>
internal sealed class ImpreciseMixture : IPortable
{
    // Each is features x clusters. The last cluster is repeated until the number of columns is a multiple of the vector width.
    private readonly Matrix _means, _inverseDeviations, _logPeaks;
    private readonly double[] _logProportions;

    /// <param name="centers">The means (clusters x features), in the user's units.</param>
    /// <param name="covariances">Each cluster's diagonal covariance, in the square of the unit that the next parameter gives.</param>
    /// <param name="lengthExponent">The covariances' unit of length is 2 to this power, in the user's units.</param>
    /// <param name="proportions">The mixing proportions, all above 0.</param>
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

    /// <summary>Returns one cluster's Gaussian for one feature, repeated in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GaussianLanes Repeat(int cluster, int feature)
    {
        int at = (feature * _logProportions.Length) + cluster;
        return new(Vector.Create(_means.Values[at]), Vector.Create(_inverseDeviations.Values[at]), Vector.Create(_logPeaks.Values[at]));
    }

    /// <summary>Writes the score for each cluster of a row of <see cref="Knots"/>.</summary>
    /// <returns>The ln(π γ) that a score of 0 stands for.</returns>
    [MethodImpl(VectorKernel.HotLoop)]
    public double Score(ReadOnlySpan<double> knots, Span<double> scores)
    {
        double highest = double.NegativeInfinity;
        for (int first = 0; first < Clusters; first += Vector<double>.Count)
        {
            Vector<double> sum = new(_logProportions, first), bound = sum;
            for (int j = 0; j < Dimensions; j++)
            {
                var (trapezoid, gaussians) = (TrapezoidLanes.Repeat(knots[(Knots.PerFeature * j)..]), Load(first, j));
                sum += TrapezoidMoments.Of(trapezoid, gaussians).LogLikelihood;
                bound += TrapezoidMoments.LogLikelihoodBound(trapezoid, gaussians);
            }

            for (int lane = 0; lane < Vector<double>.Count && first + lane < Clusters; lane++)
                (scores[first + lane], highest) = (sum[lane], Math.Max(highest, bound[lane]));
        }

        foreach (ref double score in scores)
            score = Math.Max(2 * (highest - score), 0);
        return highest;
    }

    /// <summary>
    /// Writes each feature's expected precise value: its expected value within each cluster (equation 20 of Quost and Denœux, 2010),
    /// averaged with the row's memberships as weights.
    /// </summary>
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

            // The clamp keeps rounding from moving the result out of the support, or from changing a precise value.
            values[j] = Math.Clamp(sum / total, knots[0], knots[3]);
        }
    }

    /// <summary>Returns the Gaussians of consecutive clusters for one feature, one in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private GaussianLanes Load(int firstCluster, int feature)
    {
        int at = (feature * _logProportions.Length) + firstCluster;
        return new(new(_means.Values, at), new(_inverseDeviations.Values, at), new(_logPeaks.Values, at));
    }
}
