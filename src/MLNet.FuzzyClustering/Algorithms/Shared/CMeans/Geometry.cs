using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.CMeans;

/// <summary>
/// Defines a dissimilarity for <see cref="CenterAlgorithm"/>, and the center that minimizes its weighted sum over the rows. This base class
/// implements the squared Euclidean distance and the mean.
/// </summary>
/// <remarks>
/// A "length" is a dissimilarity converted so that it grows in proportion to the coordinates, such as the square root of a squared
/// distance. Lengths are in working units.
/// </remarks>
internal class Geometry
{
    public static Geometry Euclidean { get; } = new();

    /// <summary>A geometry for preliminary fits. It has the same dissimilarity, but approximates the centers if that is cheaper.</summary>
    public virtual Geometry Approximation => this;

    /// <summary>Whether a small change of the weights moves a center only a little, as it does a mean.</summary>
    public virtual bool MovesSmoothly => true;

    public virtual Dissimilarities CreateDissimilarities(Matrix centers, double? noiseLength) =>
        new CenterDistances<Squared>(centers, noiseLength * noiseLength);

    /// <summary>Returns, for each point (points x features), the nearest point that is a valid center in this geometry.</summary>
    public virtual Matrix ToValidCenters(Matrix points) => points;

    /// <summary>Returns the centers (clusters x features) after one iteration.</summary>
    /// <param name="algorithm">The algorithm, whose rule gives the rows their weights.</param>
    /// <param name="centers">The centers before the iteration.</param>
    /// <param name="means">The weighted means of the rows under those centers.</param>
    /// <param name="rows">The rows that the iteration runs on.</param>
    /// <param name="radius">The typical length from a row to its center.</param>
    public virtual Matrix UpdateCenters(CenterAlgorithm algorithm, Matrix centers, Matrix means, RowSet rows, double radius) => means;

    /// <summary>
    /// Changes the weights of the clusters' rows, in place, to those of single points at the centers that would pull as the rows do.
    /// </summary>
    public virtual void ReduceWeights(Matrix means, Matrix weights)
    {
    }

    public virtual double ToLength(double dissimilarity) => Math.Sqrt(dissimilarity);

    /// <summary>Returns the typical squared Euclidean distance between two points that are the given length apart.</summary>
    public virtual double ToSquaredEuclidean(double length, int dimensions) => length * length;

    /// <summary>Converts a weighted sum of dissimilarities to the user's units.</summary>
    public virtual double ToUserUnits(double sum, WorkingUnits units) => units.ScatterToUserUnits(sum);
}
