using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>
/// The covariances of an <see cref="EllipticalClusteringModel"/>. They are stored with their own unit, because in the user's units they may
/// not fit a double.
/// </summary>
/// <param name="Type">The type of the covariances. A spherical covariance is stored as a diagonal one.</param>
/// <param name="LengthExponent">The unit of length is 2 to this power, in the user's units.</param>
/// <param name="Covariances">The covariances in the square of that unit, in label order. That of a noise cluster comes last.</param>
/// <param name="NoiseCenter">The center of the noise cluster in the user's units, or null if there is no noise cluster.</param>
internal sealed record ClusterShapes(CovarianceType Type, int LengthExponent, Covariance[] Covariances, double[]? NoiseCenter)
{
    /// <summary>
    /// Reads the covariances that <see cref="Write"/> saved, and checks that each is positive definite. <paramref name="clusters"/> does
    /// not count a noise cluster.
    /// </summary>
    public static ClusterShapes Read(ModelReader reader, int clusters, int dimensions)
    {
        var (type, exponent) = (reader.ReadEnum<CovarianceType>("type of covariance"), reader.ReadLengthExponent());
        double[]? noiseCenter = reader.ReadBoolean() ? reader.ReadDoubles(dimensions, double.IsFinite, "noise cluster") : null;
        BinaryFields.Require(type != CovarianceType.Auto, "its type of covariance is not valid");
        bool isFull = type.HasCorrelations();
        BinaryFields.Require(!isFull || dimensions <= EllipticalClusteringOptions.MostFullFeatures, "it is too wide for full covariances");

        var covariances = new Covariance[clusters + (noiseCenter is null ? 0 : 1)];
        foreach (ref var covariance in covariances.AsSpan())
        {
            double[] values = reader.ReadDoubles(LowerTriangle.Length(dimensions, isFull), double.IsFinite, "covariances");
            covariance = Covariance.TryCreate(new(dimensions, isFull, values))
                ?? throw new InvalidDataException("it has a covariance that is not positive definite");
        }

        return new(type, exponent, covariances, noiseCenter);
    }

    /// <summary>Returns the amount to add to the log determinant of a covariance in order to convert it to the user's units.</summary>
    public static double LogDeterminantOfUnit(int lengthExponent, int dimensions) => 2.0 * dimensions * lengthExponent * Math.Log(2);

    public void Write(BinaryWriter writer)
    {
        writer.Write((byte)Type);
        writer.Write(LengthExponent);
        writer.Write(NoiseCenter is not null);
        writer.WriteDoubles(NoiseCenter);
        foreach (var covariance in Covariances)
            writer.WriteDoubles(covariance.Matrix.Values);
    }

    public PointMahalanobisDistances CreateDistances(Matrix centers) => new(WithNoise(centers), Covariances, LengthExponent);

    public Formula ExportDistances(Formula rows, Matrix centers) =>
        DistanceFormulas.ToEllipsoids(rows, Matrix.FromRows(WithNoise(centers)), Covariances, LengthExponent);

    /// <summary>
    /// Returns a cluster's covariance (features x features) in the user's squared units. The entries are computed on demand, because a
    /// diagonal covariance of many features would not fit in memory as a square matrix.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> GetCovarianceView(int cluster)
    {
        var matrix = Covariances[cluster].Matrix;
        return new ComputedList<IReadOnlyList<double>>(
            matrix.Size, row => new ComputedList<double>(matrix.Size, column => Math.ScaleB(matrix[row, column], 2 * LengthExponent)));
    }

    /// <summary>Returns the centers of the clusters, followed by that of any noise cluster.</summary>
    public double[][] WithNoise(Matrix centers) =>
        [.. Enumerable.Range(0, centers.Rows).Select(c => centers[c].ToArray()).Concat(NoiseCenter is null ? [] : [NoiseCenter])];
}
