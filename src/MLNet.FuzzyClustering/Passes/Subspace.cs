using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// The principal subspace of sparse or wide rows: the few directions in which they have the most scatter about the origin. Cluster centers
/// lie close to this subspace, so the search for a start runs on the sample's projection onto it.
/// </summary>
/// <remarks>
/// With thousands of features, a row of a sample is nearer to the center whose mean it is part of than to any other, so a search hardly
/// moves from its seeds. In this subspace, which for sparse rows is computed from them all, the search works as well and as fast as on data
/// with few features.
/// </remarks>
internal sealed class Subspace
{
    /// <summary>
    /// The number of axes for dense rows. Even a hundred clusters stay apart along so many, and more would add mostly noise.
    /// </summary>
    public const int DenseAxes = 64;

    // Features such as common words take up directions that no cluster needs. So beyond one axis for each cluster there are as many extra
    // axes as clusters, within these limits.
    private const int MinimumExtraAxes = 8, MaximumExtraAxes = 64;

    // The iteration stops when the scatter along the directions grows by less than this share.
    private const double LeastGain = 0.01;
    private const int MostIterations = 20;

    // An axis is only rounding error if less than this share of its length remains after orthogonalization against the earlier axes.
    private const double LeastRemainder = 1e-12;

    // If one direction has more than this many times the scatter of another, the smaller may be lost to rounding in single precision.
    private const double MaximumScatterRatio = 1e6;

    // The orthonormal axes (axes x features).
    private readonly Matrix _axes;

    /// <summary>
    /// Finds the axes by subspace iteration (the block power method) from random directions, with one pass for each iteration.
    /// </summary>
    /// <param name="rows">The rows, without missing values.</param>
    /// <param name="clusters">The number of clusters.</param>
    /// <param name="isRobust">
    /// Whether the rows, which then must be sparse, are treated as having unit length, so that an outlier does not get an axis to itself.
    /// </param>
    /// <param name="random">Supplies the initial directions.</param>
    /// <param name="runner">Runs the passes.</param>
    public Subspace(RowSet rows, int clusters, bool isRobust, Random random, PassRunner runner)
    {
        int count = rows.IsSparse ? PackedPoints.Pad(clusters + Math.Clamp(clusters, MinimumExtraAxes, MaximumExtraAxes)) : DenseAxes;

        // The memory is for the axes and their sums, and for three copies of the centers: before, during and after a pass.
        MemoryBudget.Require(
            (double)sizeof(double) * rows.Dimensions * ((2 * count) + (3 * clusters)),
            $"It holds several dense copies of {MessageFormat.Count(clusters, "center")} of "
            + $"{MessageFormat.Count(rows.Dimensions, "feature")}. "
            + "Reduce the features or the clusters.");
        _axes = new(Math.Min(count, rows.Dimensions), rows.Dimensions);
        foreach (ref double value in _axes.Values.AsSpan())
            value = random.NextDouble() - 0.5;

        var means = new WeightedMeans(_axes.Rows, rows);
        double scatter = 0;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            means.CopySums(rows.RunPass(new PowerPass(new(_axes), means, isRobust), runner), _axes);
            double[] lengths = Orthonormalize(_axes, runner.Cancellation);
            IsWellConditioned = lengths.Max() < MaximumScatterRatio * lengths.Min();
            (double previous, scatter) = (scatter, lengths.Sum());
            if (iteration > 1 && scatter <= (1 + LeastGain) * previous)
                break;
        }
    }

    /// <summary>
    /// Whether the scatters along the axes are of comparable size. It is false if one large feature or outlier may have hidden the other
    /// directions, or if the rows span fewer directions than there are axes.
    /// </summary>
    public bool IsWellConditioned { get; }

    /// <summary>The number of axes.</summary>
    public int Dimensions => _axes.Rows;

    /// <summary>Returns the coordinates of rows along the axes, as dense rows with the same weights and side columns.</summary>
    public HeldRows Project(HeldRows sample, PassRunner runner) => Projection.Apply(_axes, sample, runner);

    /// <summary>Converts coordinates along the axes (points x axes) back to points in the feature space (points x features).</summary>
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

    /// <summary>
    /// Orthonormalizes the axes in place by Gram-Schmidt, and returns each one's length after orthogonalization and before scaling. An axis
    /// that is linearly dependent on the earlier ones becomes 0.
    /// </summary>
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

    /// <summary>One step of the power method: sums weight * x (x·axis) over the rows x, for each axis.</summary>
    private sealed class PowerPass(PackedPoints axes, WeightedMeans means, bool isRobust) : Pass, IPortable
    {
        public object?[] Arguments => [axes, means, isRobust];

        public override int StatisticsLength => means.Length;

        public override int ScratchColumns => axes.PaddedCount;

        [MethodImpl(VectorKernel.HotLoop)]
        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            block.ComputeProducts<T>(axes, scratch);
            var products = scratch.Slice(0, axes.Count);
            Span<float> values = products.Values;
            for (int i = 0; i < block.PaddedCount; i++)
            {
                double divisor = isRobust && i < block.Count ? ((SparseBlock)block).Values.SquaredLength(i) : 1;
                double factor = divisor > 0 ? block.Weights[i, 0] / divisor : 0;
                for (int at = i; at < values.Length; at += Panel.Height)
                    values[at] = (float)(values[at] * factor);
            }

            means.Add<T>(block, products, statistics, mayBeNegative: true);
        }
    }
}
