using System.Numerics.Tensors;
using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Evaluation.Validity;

/// <summary>
/// The indices that need only distances, for a model whose features are precomputed distances. Xie and Beni's needs those to the medoids,
/// so it serves any rows. The silhouette needs those between the rows, so it serves only the training matrix, of which it reads every cell.
/// </summary>
internal sealed class MatrixIndices
{
    private readonly DataViewSchema.Column _features;
    private readonly PartitionColumn _partition;
    private readonly Prototypes _medoids;
    private readonly CancellationToken _cancellation;

    // Each row's cluster, weight, and gap between its two largest memberships. A row that is left out has a weight of 0.
    private readonly List<(int Label, double Weight, double Gap)> _rows = [];
    private readonly double _compactness, _separation;

    /// <param name="partition">The memberships.</param>
    /// <param name="features">The column of distances.</param>
    /// <param name="medoids">The medoids' own rows of distances, and their slots.</param>
    /// <param name="options">Names the weights, and stops the reading.</param>
    public MatrixIndices(PartitionColumn partition, DataViewSchema.Column features, Prototypes medoids, EvaluationOptions options)
    {
        (_partition, _features, _medoids, _cancellation) = (partition, features, medoids, options.CancellationToken);
        int[] slots = medoids.DistanceSlots!;
        _separation = FindSeparation(medoids.Centers, slots);
        var weights = options.FindWeights(partition.Data);
        using var cursor = partition.Data.GetRowCursor(new[] { partition.Column, features, weights }.OfType<DataViewSchema.Column>());
        var (reader, read) = (new PartitionReader(partition, cursor, keysAsMemberships: true), ColumnReaders.Features(cursor, features));
        var readWeight = weights is { } column ? ColumnReaders.Weights(cursor, column) : () => 1;
        while (cursor.MoveNext())
        {
            _cancellation.ThrowIfCancellationRequested();
            if (readWeight() is not (> 0 and var weight) || !reader.Read())
            {
                _rows.Add(default);
                continue;
            }

            var distances = read();
            double second = 0;
            for (int c = 0; c < slots.Length; c++)
            {
                _compactness += weight * Math.Pow(reader.Memberships[c] * distances[slots[c]] / _separation, 2);
                second = c == reader.Label ? second : Math.Max(second, reader.Memberships[c]);
            }

            _rows.Add((reader.Label, weight, reader.Memberships[reader.Label] - second));
        }
    }

    public string? WhyNoSeparation => _separation > 0 ? null : "Two medoids are at no distance from each other.";

    public double XieBeni => _compactness / _rows.Sum(row => row.Weight);

    /// <summary>Returns the fuzzy silhouette, or else the reason why it is undefined.</summary>
    public (double Value, string? WhyUndefined) ComputeSilhouette()
    {
        const string NotTheMatrix = "It needs the distances between the rows, so it takes only the whole training matrix, in its order.";
        if (_rows.Count != InputColumns.FeatureCount(_features))
            return (double.NaN, NotTheMatrix);

        double[] sizes = new double[_partition.Clusters], sums = new double[sizes.Length];
        _rows.ForEach(row => sizes[row.Label] += row.Weight);
        if (sizes.Count(size => size > 0) < 2)
            return (double.NaN, "Each row has its largest membership in the same cluster.");

        using var cursor = _partition.Data.GetRowCursor([_features]);
        var (read, total) = (ColumnReaders.Features(cursor, _features), 0.0);
        for (int i = 0; i < _rows.Count && cursor.MoveNext(); i++)
        {
            _cancellation.ThrowIfCancellationRequested();
            var (label, weight, gap) = _rows[i];
            if (weight == 0)
                continue;

            var distances = read();
            if (DiffersFromMedoid(distances, i) || !TrySumByCluster(distances, i, sums))
                return (double.NaN, NotTheMatrix);

            double others = sizes[label] - weight + Sampled.DuplicateWeight(weight);
            total += others > 0 ? weight * gap * Silhouettes.Silhouette(sums, sizes, label, others) : 0;
        }

        return (total / _rows.Sum(row => row.Weight * row.Gap), null);
    }

    private static double FindSeparation(Matrix medoids, int[] slots) =>
        (from c in Enumerable.Range(0, slots.Length) from other in slots.Where((_, k) => k != c) select medoids[c][other])
            .DefaultIfEmpty().Min();

    /// <summary>Whether a row has a medoid's place, but not the distances that the medoid had in training.</summary>
    private bool DiffersFromMedoid(ReadOnlySpan<double> distances, int row) =>
        Array.IndexOf(_medoids.DistanceSlots!, row) is >= 0 and var cluster
        && TensorPrimitives.Distance<double>(distances, _medoids.Centers[cluster])
            > DistanceMatrixColumn.RoundingShare * TensorPrimitives.Norm(distances);

    /// <summary>Sums a row's distances to each cluster's other rows. It fails if one is missing, or if its own is not its least.</summary>
    private bool TrySumByCluster(ReadOnlySpan<double> distances, int row, double[] sums)
    {
        Array.Clear(sums);
        var (least, largest) = (distances[row], 0.0);
        for (int k = 0; k < distances.Length; k++)
        {
            if (k != row && _rows[k] is (var label, > 0 and var weight, _))
            {
                sums[label] += weight * distances[k];
                (least, largest) = (Math.Min(least, distances[k]), Math.Max(largest, distances[k]));
            }
        }

        return distances[row] <= least + (DistanceMatrixColumn.RoundingShare * largest);
    }
}
