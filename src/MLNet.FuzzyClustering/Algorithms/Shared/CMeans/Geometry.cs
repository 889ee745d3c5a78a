using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.CMeans;

/// <summary>
/// A dissimilarity, and the point that has the least of it to weighted rows. This class is the squared Euclidean distance and
/// the mean. A length is a dissimilarity that grows in proportion to the coordinates, in working units.
/// </summary>
internal class Geometry
{
    public static Geometry Euclidean { get; } = new();

    /// <summary>The same dissimilarity, with centers that are cheaper to find if there are such. It serves for trial fits.</summary>
    public virtual Geometry Rough => this;

    public virtual Dissimilarities CreateDissimilarities(Matrix centers, double? noiseLength) =>
        new CenterDistances<Squared>(centers, noiseLength * noiseLength);

    /// <summary>The nearest points that can be centers.</summary>
    public virtual Matrix Place(Matrix points) => points;

    /// <summary>The centers after one iteration.</summary>
    /// <param name="algorithm">Weighs the rows.</param>
    /// <param name="centers">The centers before it.</param>
    /// <param name="means">The weighted means that they gave.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="radius">The usual length from a row to its center.</param>
    public virtual Matrix Move(CenterAlgorithm algorithm, Matrix centers, Matrix means, RowSet rows, double radius) => means;

    public virtual double ToLength(double dissimilarity) => Math.Sqrt(dissimilarity);

    /// <summary>The usual squared Euclidean distance between two points that are a length apart.</summary>
    public virtual double ToSquaredEuclidean(double length, int dimensions) => length * length;

    /// <summary>Converts a weighted sum of dissimilarities to the user's units.</summary>
    public virtual double ToOriginal(double sum, WorkingUnits units) => units.ScatterToOriginal(sum);
}
