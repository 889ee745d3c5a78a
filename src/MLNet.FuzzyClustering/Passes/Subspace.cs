using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>The few directions in which sparse rows reach furthest from the origin. Their clusters' centers lie close to these.</summary>
/// <remarks>
/// Among thousands of features, a row of a sample is nearer to the center that it has helped to place than to any other, so a search
/// hardly moves from its seeds. Along these directions, which come from all the rows, it works as on narrow data, and is as fast.
/// </remarks>
internal sealed class Subspace
{
    // Common words, and the like, take directions that no cluster needs. So there are as many spare ones as clusters, within these limits.
    private const int LeastSpare = 8, MostSpare = 64;

    // The iteration stops when the scatter along the directions grows by less than this share.
    private const double LeastGain = 0.01;
    private const int MostIterations = 20;

    // A direction that keeps less than this share of its length beside the earlier ones is rounding error.
    private const double LeastRemainder = 1e-12;

    // Beside a direction with more than this many times its scatter, another may be lost in the rounding of a float.
    private const double WidestRange = 1e6;

    private readonly Matrix _axes;

    /// <param name="rows">Sparse rows.</param>
    /// <param name="clusters">The number of clusters.</param>
    /// <param name="isRobust">Whether only a row's direction counts, so that an outlier claims no axis.</param>
    /// <param name="random">The source of chance.</param>
    /// <param name="runner">Runs the passes.</param>
    public Subspace(RowSet rows, int clusters, bool isRobust, Random random, PassRunner runner)
    {
        int count = PackedPoints.Pad(clusters + Math.Clamp(clusters, LeastSpare, MostSpare));

        // The axes and their sums, and the centers before, during and after a pass.
        MemoryBudget.Require(
            (double)sizeof(double) * rows.Dimensions * ((2 * count) + (3 * clusters)),
            $"It holds several dense copies of {MessageFormat.Count(clusters, "center")} of {MessageFormat.Count(rows.Dimensions, "feature")}. "
            + "Reduce the features or the clusters.");
        _axes = new(Math.Min(count, rows.Dimensions), rows.Dimensions);
        foreach (ref double value in _axes.Values.AsSpan())
            value = random.NextDouble() - 0.5;

        var means = new WeightedMeans(_axes.Rows, rows);
        double scatter = 0;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            means.CopySums(runner.Run(new PowerPass(new(_axes), means, isRobust), rows), _axes);
            double[] lengths = Orthonormalize(_axes, runner.Cancellation);
            IsSound = lengths.Max() < WidestRange * lengths.Min();
            (double previous, scatter) = (scatter, lengths.Sum());
            if (iteration > 1 && scatter <= (1 + LeastGain) * previous)
                break;
        }
    }

    /// <summary>False if one large feature or outlier may have drowned the other directions, or if the rows have fewer.</summary>
    public bool IsSound { get; }

    public int Dimensions => _axes.Rows;

    /// <summary>The coordinates of some rows along the axes.</summary>
    public HeldRows Project(HeldRows sample)
    {
        var axes = new PackedPoints(_axes);
        List<RowBlock> blocks = [];
        foreach (var block in sample.Blocks.Cast<SparseBlock>())
        {
            var coordinates = Panel.Aligned(axes.Count);
            SparseKernels.ComputeProducts(block.Values, block.PaddedCount, axes, coordinates);
            blocks.Add(new DenseBlock(coordinates, block.Weights, block.Count, hasMissing: false, [.. block.SideColumns]));
        }

        return new(blocks, axes.Count);
    }

    /// <summary>The points that have these coordinates.</summary>
    public Matrix Lift(Matrix coordinates)
    {
        var points = new Matrix(coordinates.Rows, _axes.Columns);
        for (int c = 0; c < points.Rows; c++)
        {
            for (int k = 0; k < _axes.Rows; k++)
                RowMath.AddScaled(points[c], coordinates[c][k], _axes[k]);
        }

        return points;
    }

    /// <summary>Gram-Schmidt. Gives the lengths that the axes kept. One that the rows have no room for becomes 0.</summary>
    private static double[] Orthonormalize(Matrix axes, CancellationToken cancellation)
    {
        double[] lengths = new double[axes.Rows];
        for (int k = 0; k < axes.Rows; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            var axis = axes[k];
            double before = Math.Sqrt(RowMath.Dot(axis, axis));
            for (int earlier = 0; earlier < k; earlier++)
                RowMath.AddScaled(axis, -RowMath.Dot(axis, axes[earlier]), axes[earlier]);
            lengths[k] = Math.Sqrt(RowMath.Dot(axis, axis));
            if (lengths[k] <= LeastRemainder * before || !UnitLength.TryScale(axis, axis))
                axis.Clear();
        }

        return lengths;
    }

    /// <summary>Gives Σ weight * x (x·axis) for each axis.</summary>
    private sealed class PowerPass(PackedPoints axes, WeightedMeans means, bool isRobust) : Pass, IPortable
    {
        public object?[] Arguments => [axes, means, isRobust];

        public override int StatisticsLength => means.Length;

        public override int ScratchColumns => axes.Count;

        [MethodImpl(VectorKernel.HotLoop)]
        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            var (rows, products) = (((SparseBlock)block).Values, scratch.Slice(0, axes.Count));
            SparseKernels.ComputeProducts(rows, block.PaddedCount, axes, products);
            Span<float> values = products.Values;
            for (int i = 0; i < block.Count; i++)
            {
                double divisor = isRobust ? rows.SquaredLength(i) : 1, factor = divisor > 0 ? block.Weights[i, 0] / divisor : 0;
                for (int at = i; at < values.Length; at += Panel.Height)
                    values[at] = (float)(values[at] * factor);
            }

            means.Add<T>(block, products, statistics);
        }
    }
}
