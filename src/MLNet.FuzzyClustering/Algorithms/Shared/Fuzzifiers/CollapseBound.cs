using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;

/// <summary>
/// Computes the fuzzifier above which it is a stable solution for all centers to lie at the mean of the data (Yu, Cheng and Huang, 2004).
/// The default fuzzifier is derived from it. The bound is 1/(1 − 2λ), where λ is the top eigenvalue of the mean of y yᵀ/‖y‖², and y is a
/// row minus the mean. For λ of 0.5 or more it is infinite.
/// </summary>
internal static class CollapseBound
{
    private const int MaximumIterations = 200;
    private const double Tolerance = 1e-5;

    public static double Of(double eigenvalue) => eigenvalue is < 0.5 and > 0 ? 1 / (1 - (2 * eigenvalue)) : double.PositiveInfinity;

    /// <summary>
    /// Returns the fuzzifier a third of the way from 1 to the bound, but at most 2, because centers begin to merge well below the bound.
    /// </summary>
    public static double DefaultFuzzifier(double bound) => Math.Min(2, 1 + ((bound - 1) / 3));

    public static double DefaultFuzzifier(RowSet rows, PassRunner runner) => DefaultFuzzifier(Of(TopEigenvalue(rows, runner)));

    /// <summary>
    /// Computes λ by power iteration, which never forms the matrix and so suits wide data. Returns 0 if all rows are equal.
    /// </summary>
    public static double TopEigenvalue(RowSet rows, PassRunner runner)
    {
        float[] mean = Array.ConvertAll(RowMean.Of(rows, runner).Values, value => (float)value);

        // The random seed is fixed, so that the bound depends only on the rows. Any initial direction works unless it is orthogonal to the
        // top eigenvector.
        var random = new Random(0);
        double[] direction = [.. mean.Select(_ => random.NextDouble() - 0.25)];
        double length = TensorPrimitives.Norm<double>(direction), eigenvalue = 0;
        for (int iteration = 0; iteration < MaximumIterations; iteration++)
        {
            float[] unitDirection = new float[mean.Length];
            Precision.Narrow(direction, 1 / length, unitDirection);
            double[] statistics =
                rows.IsSparse
                    ? SparsePowerIterationPass.Of(mean, unitDirection, rows, runner)
                    : rows.RunPass(new PowerIterationPass(mean, unitDirection), runner);
            direction = statistics[..^1];
            length = TensorPrimitives.Norm<double>(direction);
            if (length == 0)
                return 0;

            double previous = eigenvalue;
            eigenvalue = length / statistics[^1];
            if (eigenvalue - previous <= Tolerance * eigenvalue)
                break;
        }

        return eigenvalue;
    }

    /// <summary>
    /// One step of the power iteration on dense rows. Its statistics are the vector Σ weight * y (y·direction)/‖y‖², followed by Σ weight.
    /// Both sums leave out the rows that lie at the mean. A missing value is replaced by the feature's mean.
    /// </summary>
    private sealed class PowerIterationPass(float[] mean, float[] direction) : Pass
    {
        public override int StatisticsLength => mean.Length + 1;

        public override int ScratchColumns => 1;

        [MethodImpl(VectorKernel.HotLoop)]
        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            Panel.CheckShapes(block.PaddedCount, block.AsDense().Values.Columns == mean.Length);
            ref float values = ref block.AsDense().Values.First;
            ref float factors = ref scratch.First;
            T totalWeight = default;
            for (nint i = 0; i < block.PaddedCount; i += T.Count)
            {
                T projection = default, squared = default;
                for (int j = 0; j < mean.Length; j++)
                {
                    T y = Centered<T>(ref values, i, j);
                    projection = T.MultiplyAdd(y, T.Create(direction[j]), projection);
                    squared = T.MultiplyAdd(y, y, squared);
                }

                T weight = T.Load(in block.Weights.First, i);
                totalWeight += T.IfEqual(squared, default, default, weight);
                T.IfEqual(squared, default, default, weight * projection / squared).Store(ref factors, i);
            }

            statistics[^1] += T.Sum(totalWeight);
            for (int j = 0; j < mean.Length; j++)
            {
                T sum = default;
                for (nint i = 0; i < block.PaddedCount; i += T.Count)
                    sum = T.MultiplyAdd(Centered<T>(ref values, i, j), T.Load(in factors, i), sum);
                statistics[j] += T.Sum(sum);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private T Centered<T>(ref float values, nint row, int feature) where T : struct, ILanes<T> =>
            ZeroIfNaN.Apply(T.Load(in values, ((nint)feature * Panel.Height) + row) - T.Create(mean[feature]));
    }
}
