using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// Provides the <see cref="ShapeSample"/> for the trials of a sweep, and each trial's labels for its rows. The sample does not depend on
/// the labels, so it is drawn once for all the trials whose features have the same checksum. Several threads may use this at once.
/// </summary>
/// <param name="mostClusters">The largest count that the sweep may try, which sets the size of the sample.</param>
/// <param name="usualClusters">The largest count that the sweep always tries, for which the subspace of sparse rows is sized.</param>
/// <param name="seed">The seed of the random draws.</param>
internal sealed class ShapeSampler(int mostClusters, int usualClusters, int seed)
{
    private readonly Lock _gate = new();
    private DrawnSample? _latest;

    /// <summary>
    /// Returns the sample and the label of each of its rows. It draws a new sample if the features differ from those of the latest one.
    /// </summary>
    /// <param name="rows">One trial's scored rows, which must include the features.</param>
    /// <param name="cancellation">Stops the work on a new sample.</param>
    public (ShapeSample Sample, int[] Labels) Read(ScoredRows rows, CancellationToken cancellation)
    {
        DrawnSample drawn;
        lock (_gate)
            drawn = _latest ??= Draw(rows, cancellation);
        var (labels, checksum) = ReadLabels(rows, drawn.Positions);
        if (checksum == drawn.Checksum)
            return (drawn.Sample, labels);

        lock (_gate)
            drawn = _latest = _latest.Checksum == checksum ? _latest : Draw(rows, cancellation);
        return (drawn.Sample, ReadLabels(rows, drawn.Positions).Labels);
    }

    /// <summary>
    /// Reads the rows once, and returns the labels at the given ascending positions and the checksum of all the features.
    /// </summary>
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

    /// <summary>
    /// Reads the rows once, and returns a sample in which a row's chance is proportional to its weight times its importance factor. The
    /// factor is 1 if <paramref name="getFactor"/> is null.
    /// </summary>
    private (Sampled<SampledRow>[] Rows, Checksum Checksum) DrawSample(ScoredRows rows, int size, Func<StoredRow, double>? getFactor)
    {
        var (sample, checksum, position) = (new PrioritySample<SampledRow>(size, seed), default(Checksum), 0L);
        foreach (var block in rows.Read())
        {
            for (int i = 0; i < block.Count; i++, position++)
            {
                var row = block.Row(i);
                var picked = new SampledRow(row, position, getFactor?.Invoke(row) ?? 1);
                sample.Offer(Math.Min(block.Weights[i] * picked.Factor, double.MaxValue), () => picked);
            }

            checksum = block.AddFeaturesTo(checksum);
        }

        return (sample.ToArray(), checksum);
    }

    /// <summary>
    /// Returns the function that gives a row's importance factor. As in <see cref="CoresetSampler"/>, half of a row's chance comes from its
    /// squared distance to the mean, so that a rare and distant cluster is in the sample. The mean and the mean squared distance are
    /// estimated from a pilot sample that was drawn by weight alone.
    /// </summary>
    private static Func<StoredRow, double> CreateImportanceFactor(Sampled<SampledRow>[] pilot, int dimensions)
    {
        const double MaximumRatio = 1e12;
        var sums = new MeanSums(dimensions);
        double largest = pilot.Max(row => row.Weight), total = pilot.Sum(row => row.Weight / largest);
        foreach (var row in pilot)
            sums.Add(row.Item.Row.Row, row.Weight / largest / total);
        var mean = new PointDistances(Matrix.FromRows([[.. sums.Mean().Select(x => double.IsNaN(x) ? 0 : x)]]));
        double[] distance = new double[1];

        double meanSquaredDistance = pilot.Sum(row => row.Weight / largest / total * SquaredDistanceToMean(row.Item.Row));
        return row => 1 + (SquaredDistanceToMean(row) / meanSquaredDistance is > 0 and double ratio ? Math.Min(ratio, MaximumRatio) : 0);

        double SquaredDistanceToMean(StoredRow row)
        {
            mean.Compute<Squared>(row.Row, distance);
            if (double.IsNaN(distance[0]))
                mean.ComputeObserved<Squared>(row.Row, distance);
            return distance[0];
        }
    }

    /// <summary>
    /// Draws a new sample by row weight. If that leaves rows out, it serves as the pilot of a second draw that also favors rows far from
    /// the mean. The weights are then divided by those importance factors, so that the sample stays unbiased.
    /// </summary>
    private DrawnSample Draw(ScoredRows rows, CancellationToken cancellation)
    {
        // The number of rows, and of values stored in each, is known only after the rows have been read once.
        if (rows.Count == 0)
            ReadLabels(rows, []);
        bool isSparse = SparseRows.ShouldBeSparse(rows.Dimensions, rows.ValuesPerRow);
        int size = ShapeSample.Size(mostClusters, isSparse ? rows.ValuesPerRow : rows.Dimensions);
        var (picked, checksum) = DrawSample(rows, size, getFactor: null);
        if (picked.Length < rows.Count)
            (picked, _) = DrawSample(rows, size, CreateImportanceFactor(picked, rows.Dimensions));

        var features = Array.ConvertAll(picked, row => row.Item.Row);
        double[] weights = Array.ConvertAll(picked, row => row.Weight / row.Item.Factor);
        var sample = isSparse
            ? Project(features, weights, cancellation)
            : new(Matrix.FromRows(Array.ConvertAll(features, row => row.ToDense())), weights, seed);
        return new(sample, Array.ConvertAll(picked, row => row.Item.Position), checksum);
    }

    /// <summary>
    /// Makes the sample from sparse rows by projecting them onto their principal directions, since no measure detects clusters among
    /// thousands of features.
    /// </summary>
    private ShapeSample Project(StoredRow[] features, double[] weights, CancellationToken cancellation)
    {
        var (rows, units) = SparseRows.ToBlocks(features, i => weights[i]);
        var runner = new PassRunner(threads: 1, cancellation);
        Subspace Find(bool isRobust) => new(rows, usualClusters, isRobust, new Random(seed), runner);
        var subspace = Find(isRobust: false) is { IsWellConditioned: true } plain ? plain : Find(isRobust: true);
        return new(MatrixRows.FromBlocks(subspace.Project(rows, runner)).Rows, weights, seed, units.LengthExponent);
    }

    private readonly record struct SampledRow(StoredRow Row, long Position, double Factor);

    private sealed record DrawnSample(ShapeSample Sample, long[] Positions, Checksum Checksum);
}
