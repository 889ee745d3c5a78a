using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;

/// <summary>
/// Bayesian possibilistic c-means in the form of the manuscript "Bayesian Possibilistic C-Means Clustering" (its Algorithm 1), in which λ
/// and the atoms' priors are fixed. An atom's normalizer c(u) is the mean of exp(−λ Σ u d) over the rows and any reference points, and each
/// center moves to the mean weighted by E[u]. That update ignores how c(u) depends on the centers, so the likelihood can fall.
/// </summary>
/// <param name="atoms">The vectors of degrees that a row may have.</param>
/// <param name="priors">Each atom's prior probability.</param>
/// <param name="lambda">λ, in 1 / squared working units.</param>
/// <param name="reference">The reference points, each of which counts as one row, or null for none.</param>
/// <param name="context">The fit in progress.</param>
internal sealed class FixedPriorAlgorithm(AtomSet atoms, double[] priors, double lambda, RowSet? reference, FitContext context)
    : AtomAlgorithm(atoms)
{
    /// <summary>
    /// Draws reference points uniformly from the <see cref="DataBox"/>, in working units. Returns null if the count is null.
    /// </summary>
    public static RowSet? DrawReference(FitContext context, int? count)
    {
        if (count is null)
            return null;
        var (box, points) = (DataBox.Of(context), new Matrix(count.Value, context.Data.Rows.Dimensions));
        for (int i = 0; i < points.Values.Length; i++)
            points.Values[i] = double.Lerp(box.Least[i % points.Columns], box.Greatest[i % points.Columns], context.Random.NextDouble());
        return MatrixRows.ToBlocks(points);
    }

    public override AtomMixture StartFromCenters(Matrix centers) => new(centers, lambda, priors);

    /// <summary>
    /// Returns each atom's ln c(u) − ln prior. Computing the normalizers c(u) takes a pass over the rows, and another over any reference
    /// points.
    /// </summary>
    public override double[] GetOffsets(AtomMixture parameters, RowSet rows)
    {
        var pass = new NormalizerPass(new(Atoms, parameters.Centers, lambda, new double[Atoms.Count]));
        double[] sums = rows.RunPass(pass, context.Runner);
        if (reference is not null)
        {
            double[] referenceSums = reference.RunPass(pass, context.Runner);
            TensorPrimitives.Multiply(
                referenceSums.AsSpan(Atoms.Count), sums[^1] / context.Data.EffectiveRowCount(sums[^1]), referenceSums.AsSpan(Atoms.Count));
            pass.Merge(sums, referenceSums);
        }

        return [.. priors.Select((prior, k) => Math.Log(sums[Atoms.Count + k] / sums[^1]) - sums[k] - Math.Log(prior))];
    }

    protected override AtomMixture Maximize(AtomMixture parameters, Expectation expectation) =>
        parameters with { Centers = expectation.Means };

    /// <summary>
    /// Sums the atoms' normalizers. The statistics are each atom's least energy, then each atom's Σ weight * exp(least − energy), which
    /// cannot underflow, and last Σ weight.
    /// </summary>
    private sealed class NormalizerPass(AtomEnergies energies) : Pass, IPortable
    {
        private readonly int _count = energies.Count;

        public object?[] Arguments => [energies];

        public override int StatisticsLength => (2 * _count) + 1;

        public override int ScratchColumns => energies.ScratchColumns;

        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            energies.Compute<T>(block, scratch);
            for (int k = 0; k < _count; k++)
            {
                float least = TensorPrimitives.Min(scratch.Column(k)[..block.Count]);
                ref float energy = ref scratch[0, k];
                T sum = default;
                for (nint i = 0; i < block.PaddedCount; i += T.Count)
                {
                    T exponent = T.Min(T.Create(least) - T.Load(in energy, i), default) * T.Create(1 / MathF.Log(2));
                    sum = T.MultiplyAdd(LaneMath.Exp2(exponent), T.Load(in block.Weights.First, i), sum);
                }

                AddPartialSum(statistics, k, least, T.Sum(sum));
            }

            WeightedSums.AddTotals<T>(block.Weights, block.PaddedCount, statistics[^1..]);
        }

        public override void Merge(Span<double> total, ReadOnlySpan<double> later)
        {
            for (int k = 0; k < _count; k++)
                AddPartialSum(total, k, later[k], later[_count + k]);
            total[^1] += later[^1];
        }

        /// <summary>Adds a partial sum to an atom's statistics. The result is relative to the lower of the two least energies.</summary>
        private void AddPartialSum(Span<double> statistics, int atom, double least, double sum)
        {
            ref double knownLeast = ref statistics[atom];
            ref double total = ref statistics[_count + atom];
            if (sum > 0 && (total == 0 || least < knownLeast))
                (knownLeast, total) = (least, sum + (total > 0 ? total * Math.Exp(least - knownLeast) : 0));
            else if (sum > 0)
                total += sum * Math.Exp(knownLeast - least);
        }
    }
}
