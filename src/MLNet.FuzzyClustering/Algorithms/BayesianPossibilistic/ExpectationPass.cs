using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;

/// <summary>
/// The E step of an <see cref="AtomAlgorithm"/>. Its statistics are the sums for the means weighted by E[u], then each atom's summed
/// posterior probability, and then Σ E[u] d.
/// </summary>
internal sealed class ExpectationPass(AtomEnergies energies, WeightedMeans means) : WeighingPass(energies, new SoftMinimum(temperature: 1))
{
    private readonly AtomSet _atoms = energies.Atoms;

    public override object?[] Arguments => [Dissimilarities, means];

    protected override int AlgorithmStatisticsLength => means.Length + _atoms.Count + 1;

    protected override int AlgorithmSpareColumns => PackedPoints.Pad(_atoms.Clusters) + _atoms.Clusters;

    /// <summary>
    /// Adds the sums of one block. The columns of <paramref name="weights"/> are atoms here, not clusters: each holds the posterior
    /// probability of its atom times the row weight.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    protected override void Add<T>(RowBlock block, Panel weights, Panel spare, Span<double> statistics)
    {
        // The spare panel starts with the squared distances that AtomEnergies left there. The columns after them receive E[u].
        var expected = spare.Slice(PackedPoints.Pad(_atoms.Clusters), _atoms.Clusters);
        expected.Values.Clear();
        for (int k = 0; k < _atoms.Count; k++)
        {
            ref float posterior = ref weights[0, k];
            foreach (var (cluster, degree) in _atoms.Entries[k])
            {
                ref float sum = ref expected[0, cluster];
                for (nint i = 0; i < block.PaddedCount; i += T.Count)
                    T.MultiplyAdd(T.Load(in posterior, i), T.Create((float)degree), T.Load(in sum, i)).Store(ref sum, i);
            }
        }

        means.Add<T>(block, expected, statistics);
        WeightedSums.AddTotals<T>(weights, block.PaddedCount, statistics.Slice(means.Length, _atoms.Count));
        for (int c = 0; c < _atoms.Clusters; c++)
            statistics[^1] += TensorPrimitives.Dot(expected.Column(c)[..block.Count], spare.Column(c)[..block.Count]);
    }
}
