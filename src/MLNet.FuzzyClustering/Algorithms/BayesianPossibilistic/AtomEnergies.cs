using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;

/// <summary>
/// Computes each row's energy for each atom: λ Σ u d plus the atom's offset, which makes it −ln p(x, u). The energies fill the first
/// columns of the scratch panel, and the squared distances d to the centers are left in the columns after them. The centers are in working
/// units, and λ is in 1 / squared working units.
/// </summary>
internal sealed class AtomEnergies(AtomSet atoms, Matrix centers, double lambda, double[] offsets) : Dissimilarities
{
    // The cap on an energy. It keeps the difference of two energies from being infinity minus infinity, which is NaN.
    private const float LargestEnergy = 1e30f;

    private readonly PackedPoints _centers = new(centers);

    public override object?[] Arguments => [atoms, _centers.Points, lambda, offsets];

    public AtomSet Atoms => atoms;

    public override int Count => atoms.Count;

    public override int ScratchColumns => Count + _centers.PaddedCount;

    [MethodImpl(VectorKernel.HotLoop)]
    public override void Compute<T>(RowBlock block, Panel scratch)
    {
        var distances = scratch.Slice(Count, _centers.PaddedCount);
        block.ComputeDistances<T, Squared>(_centers, distances);
        for (int k = 0; k < Count; k++)
        {
            ref float energy = ref scratch[0, k];
            scratch.Column(k).Fill((float)Math.Min(offsets[k], LargestEnergy));
            foreach (var (cluster, degree) in atoms.Entries[k])
            {
                ref float distance = ref distances[0, cluster];
                T factor = T.Create((float)(lambda * degree));
                for (nint i = 0; i < block.PaddedCount; i += T.Count)
                {
                    T.Min(T.MultiplyAdd(T.Load(in distance, i), factor, T.Load(in energy, i)), T.Create(LargestEnergy))
                        .Store(ref energy, i);
                }
            }
        }
    }
}
