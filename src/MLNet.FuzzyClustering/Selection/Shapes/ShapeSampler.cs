using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// Gives a sweep's trials their <see cref="ShapeSample"/>, with each one's labels for it. The sample follows from the features alone,
/// so it is drawn once for all the trials whose features have the same checksum. Any number of threads may use this.
/// </summary>
/// <param name="mostClusters">The largest count that the sample has to be able to show.</param>
/// <param name="usualClusters">The largest count that is tried in any case.</param>
/// <param name="seed">Decides the draw.</param>
internal sealed class ShapeSampler(int mostClusters, int usualClusters, int seed)
{
    private readonly Lock _gate = new();
    private Drawn? _latest;

    /// <param name="rows">Scored rows with features.</param>
    /// <param name="cancellation">Stops the work on a new sample.</param>
    public (ShapeSample Sample, int[] Labels) Read(ScoredRows rows, CancellationToken cancellation)
    {
        Drawn drawn;
        lock (_gate)
            drawn = _latest ??= Draw(rows, cancellation);
        var (labels, checksum) = ReadLabels(rows, drawn.Positions);
        if (checksum == drawn.Checksum)
            return (drawn.Sample, labels);

        lock (_gate)
            drawn = _latest = _latest.Checksum == checksum ? _latest : Draw(rows, cancellation);
        return (drawn.Sample, ReadLabels(rows, drawn.Positions).Labels);
    }

    private static (int[] Labels, Checksum Checksum) ReadLabels(ScoredRows rows, long[] positions)
    {
        var (labels, checksum, next, first) = (new int[positions.Length], default(Checksum), 0, 0L);
        foreach (var block in rows.Read())
        {
            for (; next < positions.Length && positions[next] < first + block.Count; next++)
                labels[next] = block.Label((int)(positions[next] - first));
            (checksum, first) = (block.AddFeaturesTo(checksum), first + block.Count);
        }

        return (labels, checksum);
    }

    /// <summary>Reads the rows once, and gives a sample in which a row's chance is its weight times a factor.</summary>
    private (Sampled<Picked>[] Rows, Checksum Checksum) Pick(ScoredRows rows, int size, Func<StoredRow, double>? getFactor)
    {
        var (sample, checksum, position) = (new PrioritySample<Picked>(size, seed), default(Checksum), 0L);
        foreach (var block in rows.Read())
        {
            for (int i = 0; i < block.Count; i++, position++)
            {
                var row = block.Row(i);
                var picked = new Picked(row, position, getFactor?.Invoke(row) ?? 1);
                sample.Offer(Math.Min(block.Weights[i] * picked.Factor, double.MaxValue), () => picked);
            }

            checksum = block.AddFeaturesTo(checksum);
        }

        return (sample.ToArray(), checksum);
    }

    /// <summary>
    /// As in <see cref="CoresetSampler"/>, half of a row's chance comes from its squared distance to the mean, so that a rare and far
    /// cluster is in the sample. A first sample by weight alone gives the mean and the usual distance.
    /// </summary>
    private static Func<StoredRow, double> CreateFactor(Sampled<Picked>[] pilot, int dimensions)
    {
        const double Largest = 1e12;
        var sums = new MeanSums(dimensions);
        double largest = pilot.Max(row => row.Weight), total = pilot.Sum(row => row.Weight / largest);
        foreach (var row in pilot)
            sums.Add(row.Item.Row.Row, row.Weight / largest / total);
        var mean = new PointDistances(Matrix.FromRows([[.. sums.Mean().Select(x => double.IsNaN(x) ? 0 : x)]]));
        double[] distance = new double[1];

        double usual = pilot.Sum(row => row.Weight / largest / total * Measure(row.Item.Row));
        return row => 1 + (Measure(row) / usual is > 0 and double ratio ? Math.Min(ratio, Largest) : 0);

        double Measure(StoredRow row)
        {
            mean.Compute<Squared>(row.Row, distance);
            if (double.IsNaN(distance[0]))
                mean.ComputeObserved<Squared>(row.Row, distance);
            return distance[0];
        }
    }

    private Drawn Draw(ScoredRows rows, CancellationToken cancellation)
    {
        // Only a reading tells how many values the rows store.
        if (rows.Count == 0)
            ReadLabels(rows, []);
        bool isSparse = SparseRows.Suit(rows.Dimensions, rows.ValuesPerRow);
        int size = ShapeSample.Size(mostClusters, isSparse ? rows.ValuesPerRow : rows.Dimensions);
        var (picked, checksum) = Pick(rows, size, getFactor: null);
        if (picked.Length < rows.Count)
            (picked, _) = Pick(rows, size, CreateFactor(picked, rows.Dimensions));

        var features = Array.ConvertAll(picked, row => row.Item.Row);
        double[] weights = Array.ConvertAll(picked, row => row.Weight / row.Item.Factor);
        var sample = isSparse
            ? Project(features, weights, cancellation)
            : new(Matrix.FromRows(Array.ConvertAll(features, row => row.ToDense())), weights, seed);
        return new(sample, Array.ConvertAll(picked, row => row.Item.Position), checksum);
    }

    /// <summary>Sparse rows are judged along their principal directions. Among thousands of features no measure sees clusters.</summary>
    private ShapeSample Project(StoredRow[] features, double[] weights, CancellationToken cancellation)
    {
        var (rows, units) = SparseRows.ToBlocks(features, i => weights[i]);
        Subspace Find(bool isRobust) => new(rows, usualClusters, isRobust, new Random(seed), new PassRunner(threads: 1, cancellation));
        var subspace = Find(isRobust: false) is { IsSound: true } plain ? plain : Find(isRobust: true);
        return new(MatrixRows.FromBlocks(subspace.Project(rows)).Rows, weights, seed, units.LengthExponent);
    }

    private readonly record struct Picked(StoredRow Row, long Position, double Factor);

    private sealed record Drawn(ShapeSample Sample, long[] Positions, Checksum Checksum);
}
