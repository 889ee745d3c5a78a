using System.Buffers;
using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The clusters that <see cref="FuzzyGraphClusteringTrainer"/> found. The model keeps <see cref="NumberOfLandmarks"/> of the training rows,
/// and a row's memberships are a weighted mean of those of its nearest ones. They sum to 1, together with its degree of noise if there is a
/// noise cluster. Each center is one of those rows, which represents its cluster but plays no part of its own in scoring.
/// </summary>
[SavedAs("FuzzyGraphClustering")]
public sealed class FuzzyGraphClusteringModel : FuzzyClusteringModel
{
    /// <summary>The most neighbors. Scoring keeps them on the stack.</summary>
    internal const int MostNeighbors = 1000;

    // At its cluster's median reach, the odds that a row is noise are e to minus this power.
    private const double NoiseSteepness = 6;

    // The score takes the logarithm of a membership, and so counts one of 0 as this.
    private const double LeastMembership = 1e-30;

    private readonly Matrix _landmarks;
    private readonly NearestPoints _search;

    // The memberships above 0 of each landmark.
    private readonly (int Cluster, float Degree)[][] _memberships;

    // For each cluster, the logarithm of its median reach in the user's units, and what is added to that where a row is half noise.
    private readonly double[] _logReaches, _noiseMargins;

    internal FuzzyGraphClusteringModel(
        Matrix centers, TrainingSummary summary, FuzzyGraphClusteringTrainer.Options options, int neighbors, Matrix landmarks,
        (int Cluster, float Degree)[][] memberships, double[] logReaches, double[] noiseMargins)
        : base(centers, summary)
    {
        (Distance, HasNoise, NumberOfNeighbors) = (options.Distance, options.NoiseCluster, neighbors);
        (_landmarks, _memberships, _logReaches, _noiseMargins) = (landmarks, memberships, logReaches, noiseMargins);
        _search = new(_landmarks, Distance == DistanceMetric.Manhattan);
    }

    internal FuzzyGraphClusteringModel(ModelReader reader)
        : base(reader)
    {
        (Distance, HasNoise, NumberOfNeighbors) = (reader.ReadComputedDistance(), reader.ReadBoolean(), reader.ReadInt32());
        _landmarks = reader.ReadMatrix();
        BinaryFields.Require(_landmarks.Columns == NumberOfFeatures, "its landmarks have the wrong number of features");
        BinaryFields.Require(
            NumberOfNeighbors >= 1 && NumberOfNeighbors <= Math.Min(NumberOfLandmarks, MostNeighbors),
            "its number of neighbors is impossible");
        _memberships = [.. Enumerable.Range(0, NumberOfLandmarks).Select(_ => reader.ReadArray(ReadMembership, minimum: 1))];
        _logReaches = reader.ReadDoubles(NumberOfClusters, double.IsFinite, "reaches");
        _noiseMargins = reader.ReadDoubles(NumberOfClusters, margin => margin > 0 && double.IsFinite(margin), "margins of noise");
        _search = new(_landmarks, Distance == DistanceMetric.Manhattan);
    }

    /// <summary>How two rows are compared.</summary>
    public DistanceMetric Distance { get; }

    /// <summary>The number of landmarks from which a row gets its memberships.</summary>
    public int NumberOfNeighbors { get; }

    /// <summary>The number of distinct training rows that the model keeps, and that a saved model holds.</summary>
    public int NumberOfLandmarks => _landmarks.Rows;

    internal override bool HasNoise { get; }

    internal override bool ScalesRowsToUnitLength => Distance == DistanceMetric.Cosine;

    internal override bool TakesSparseRows => true;

    /// <inheritdoc cref="FuzzyCMeansModel.GetNoise(ReadOnlySpan{float})"/>
    public float GetNoise(ReadOnlySpan<float> features) => ReadNoiseAndDispose(Score(features));

    /// <inheritdoc cref="FuzzyCMeansModel.GetNoise(ReadOnlySpan{float})"/>
    public float GetNoise(ReadOnlySpan<double> features) => ReadNoiseAndDispose(Score(features));

    /// <summary>
    /// Returns the mean distance to the nearest few landmarks. One that is the row itself is passed over, so that a training row is
    /// measured as a fresh one is.
    /// </summary>
    internal override double MeasureDistance(FeatureRow features, ScoredRow row, int cluster)
    {
        const int Measured = 3;
        Span<double> distances = stackalloc double[Math.Max(Measured, NumberOfNeighbors) + 1];
        TryFindNearest(features, stackalloc int[distances.Length], distances);
        int first = IsLandmark(distances) ? 1 : 0;
        var nearest = distances[first..Math.Min(first + Measured, NumberOfLandmarks)];
        return _search.Unit * TensorPrimitives.Sum<double>(nearest) / nearest.Length;
    }

    internal override int? FindHeldOutCluster(FeatureRow features)
    {
        Span<int> nearest = stackalloc int[NumberOfNeighbors + 2];
        Span<double> distances = stackalloc double[NumberOfNeighbors + 2], shares = new double[NumberOfClusters];
        TryFindNearest(features, nearest, distances);
        var others = IsLandmark(distances) && NumberOfNeighbors < NumberOfLandmarks ? 1.. : ..^1;
        Interpolate(nearest[others], distances[others], shares);
        return TensorPrimitives.IndexOfMax<double>(shares);
    }

    internal override void Renumber(int[] order)
    {
        base.Renumber(order);
        int[] places = [.. Enumerable.Range(0, order.Length).OrderBy(label => order[label])];
        foreach (ref var memberships in _memberships.AsSpan())
            memberships = [.. memberships.Select(membership => (places[membership.Cluster], membership.Degree)).Order()];
        foreach (double[] values in new[] { _logReaches, _noiseMargins })
            Array.ConvertAll(order, c => values[c]).CopyTo(values, 0);
    }

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write((byte)Distance);
        writer.Write(HasNoise);
        writer.Write(NumberOfNeighbors);
        writer.WriteMatrix(_landmarks);
        foreach (var memberships in _memberships)
        {
            writer.WriteArray(memberships, membership =>
            {
                writer.Write(membership.Cluster);
                writer.Write(membership.Degree);
            });
        }

        writer.WriteDoubles([.. _logReaches, .. _noiseMargins]);
    }

    internal override ScoringFormulas Export(Formula features) => throw CannotExport(
        "its memberships come from a search for the nearest landmarks. Score with ML.NET, or train a classifier on its labels.");

    private protected override bool TryScore(FeatureRow features, ScoredRow row)
    {
        // The landmark after the last neighbor sets the distance at which a neighbor's weight has fallen to 0.
        Span<int> nearest = stackalloc int[NumberOfNeighbors + 1];
        Span<double> distances = stackalloc double[NumberOfNeighbors + 1];
        if (!TryFindNearest(features, nearest, distances))
            return false;

        var shares = row.Scores[..NumberOfClusters];
        double reach = Interpolate(nearest, distances, shares), typicalLogReach = 0, margin = 0;
        for (int c = 0; c < shares.Length; c++)
            (typicalLogReach, margin) = (typicalLogReach + (shares[c] * _logReaches[c]), margin + (shares[c] * _noiseMargins[c]));

        // The score's first term is ln(1 + r²), where r is the row's reach over the typical one.
        double logRatio = Math.Log(reach) + Math.Log(_search.Unit) - typicalLogReach;
        double sparseness = (2 * Math.Max(logRatio, 0)) + Math.Log(1 + Math.Exp(-2 * Math.Abs(logRatio)));
        double clustered = HasNoise ? 1 / (1 + Math.Exp(NoiseSteepness * ((logRatio / margin) - 1))) : 1;
        for (int c = 0; c < shares.Length; c++)
            (row.Degrees[c], shares[c]) = ((float)(clustered * shares[c]), sparseness - Math.Log(Math.Max(shares[c], LeastMembership)));
        if (HasNoise)
            (row.Degrees[^1], row.Scores[^1]) = ((float)(1 - clustered), 0);
        return true;
    }

    /// <summary>Whether a row is itself a landmark, but for rounding, given its ascending distances to the nearest ones.</summary>
    private bool IsLandmark(ReadOnlySpan<double> distances) => NumberOfLandmarks > 1 && distances[0] <= 1e-3 * distances[1];

    private (int Cluster, float Degree) ReadMembership(ModelReader reader)
    {
        var (cluster, degree) = (reader.ReadInt32(), reader.ReadSingle());
        BinaryFields.Require(cluster >= 0 && cluster < NumberOfClusters && degree is > 0 and <= 1, "it has an impossible membership");
        return (cluster, degree);
    }

    /// <summary>Returns false if the row is not finite, has no direction for the cosine distance, or is too far for a double.</summary>
    private bool TryFindNearest(FeatureRow features, Span<int> nearest, Span<double> distances)
    {
        double[] direction = ArrayPool<double>.Shared.Rent(ScalesRowsToUnitLength ? features.Values.Length : 0);
        bool isUsable = !ScalesRowsToUnitLength || UnitLength.TryScale(features.Values, direction);
        if (isUsable)
            _search.Find(ScalesRowsToUnitLength ? features.With(direction) : features, nearest, distances);
        ArrayPool<double>.Shared.Return(direction);
        return isUsable && double.IsFinite(distances[NumberOfNeighbors - 1]);
    }

    /// <summary>
    /// Fills in the weighted mean of the neighbors' memberships, and returns the row's reach. A neighbor's weight is (1/d − 1/R)², where R
    /// is the distance of the next landmark. So a landmark gets its own memberships, and they change smoothly in between.
    /// </summary>
    private double Interpolate(ReadOnlySpan<int> nearest, ReadOnlySpan<double> distances, Span<double> shares)
    {
        shares.Clear();
        double total = 0, reach = 0;
        for (int k = 0; k < NumberOfNeighbors; k++)
        {
            // The weights are taken relative to the first. If all the distances are equal, so are the weights.
            double closeness = distances[k] == distances[0] ? 1
                : distances[0] / distances[k] * (1 - (distances[k] / distances[^1])) / (1 - (distances[0] / distances[^1]));
            foreach (var (cluster, degree) in _memberships[nearest[k]])
                (shares[cluster], total) = (shares[cluster] + (closeness * closeness * degree), total + (closeness * closeness * degree));
            reach += distances[k] / NumberOfNeighbors;
        }

        foreach (ref double share in shares)
            share /= total;
        return reach;
    }
}
