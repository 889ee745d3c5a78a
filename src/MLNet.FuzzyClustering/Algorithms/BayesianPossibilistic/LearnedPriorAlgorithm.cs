using MathNet.Numerics.LinearAlgebra.Double;
using MLNet.FuzzyClustering.Passes;
using Matrix = MLNet.FuzzyClustering.Numerics.Linear.Matrix;

namespace MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;

/// <summary>
/// The default form of Bayesian possibilistic c-means. With s = Σu and the centers m, an atom is the Gaussian with the mean Σ u m / s and
/// the variance 1 / (2λs). The all-zero atom is the noise, which is uniform on a box. Atoms that have the same set of clusters form a
/// group, and share one learned prior probability equally. Each update is exact, so the likelihood never falls.
/// </summary>
/// <param name="atoms">The atoms. The first is the all-zero atom, and each of the others has one or two clusters.</param>
/// <param name="scale">The initial λ and the noise's distribution, as estimated from the data.</param>
/// <param name="givenLambda">A fixed λ in 1 / squared working units, or null to learn it.</param>
internal sealed class LearnedPriorAlgorithm(AtomSet atoms, NoiseScale scale, double? givenLambda) : AtomAlgorithm(atoms)
{
    // The floor on a group's prior probability, so that an atom that explains no training row remains possible for new rows.
    private const double LeastGroupPrior = 1e-12;

    // The initial prior probabilities of the noise and of all pairs together, before the probabilities are scaled to a sum of 1.
    private const double InitialNoisePrior = 0.2, InitialPairsPrior = 0.1;

    // The indices of the atoms, grouped by their set of clusters. Each group shares one prior probability.
    private readonly int[][] _atomGroups = [.. Enumerable.Range(0, atoms.Count)
        .GroupBy(k => string.Join(",", atoms.Entries[k].Select(entry => entry.Cluster))).Select(group => group.ToArray())];

    public override double LogUnitVolume => scale.LogUnitVolume;

    /// <summary>Whether the clusters have collapsed onto repeated rows, so that a learned λ has reached its upper limit.</summary>
    public bool HasCollapsed(AtomMixture parameters) => givenLambda is null && parameters.Lambda >= scale.LargestLambda;

    /// <summary>The number of free parameters in the groups' prior probabilities, which sum to 1.</summary>
    public int FreePriors => _atomGroups.Length - 1;

    protected override double? NoiseDistanceSquared => scale.NoiseDistance * scale.NoiseDistance;

    public override AtomMixture StartFromCenters(Matrix centers)
    {
        // The shares are indexed by the number of clusters in an atom: none, one or two.
        double[] shares = [InitialNoisePrior, 1 - InitialNoisePrior, InitialPairsPrior];
        var counts = Atoms.Entries.CountBy(atom => atom.Length).ToDictionary();
        return new(
            centers, givenLambda ?? scale.Lambda, ToPriors([.. Atoms.Entries.Select(atom => shares[atom.Length] / counts[atom.Length])]));
    }

    public override double[] GetOffsets(AtomMixture parameters, RowSet rows) => [.. Atoms.Entries.Select((atom, k) =>
        -Math.Log(parameters.Priors[k]) + (atom.Length == 0
            ? scale.LogVolume
            : -(parameters.Lambda * CenterScatter(atom, parameters.Centers))
                - (scale.Dimensions / 2.0 * Math.Log(parameters.Lambda * atom.Sum(entry => entry.Degree) / Math.PI))))];

    /// <summary>
    /// Updates the centers, λ and the priors. The matrix M of the centers solves A M = Σ E[u] xᵀ, with A = Σ mass * u uᵀ / s over the
    /// atoms. The system is solved for the centers' moves and not for the centers themselves, which preserves precision.
    /// </summary>
    protected override AtomMixture Maximize(AtomMixture parameters, Expectation expectation)
    {
        var (centers, count) = (parameters.Centers, Atoms.Clusters);
        var (system, residuals) = (new DenseMatrix(count), DenseMatrix.Create(
            count, centers.Columns, (c, j) => expectation.Weights[c] * (expectation.Means[c][j] - centers[c][j])));
        double scatter = expectation.Scatter;
        foreach (var (atom, mass) in Atoms.Entries.Zip(expectation.Masses))
        {
            scatter -= mass * CenterScatter(atom, centers);
            foreach (var (cluster, degree) in atom)
                system[cluster, cluster] += mass * degree;
            if (atom is not [var (a, first), var (b, second)])
                continue;

            double coupling = mass * first * second / (first + second);
            (system[a, a], system[b, b]) = (system[a, a] - coupling, system[b, b] - coupling);
            system[a, b] = system[b, a] += coupling;
            for (int j = 0; j < centers.Columns; j++)
            {
                double residual = coupling * (centers[a][j] - centers[b][j]);
                (residuals[a, j], residuals[b, j]) = (residuals[a, j] + residual, residuals[b, j] - residual);
            }
        }

        // A small ridge on the diagonal keeps a center in place if no row has any weight in it.
        for (int c = 0; c < count; c++)
            system[c, c] += (1e-12 * system[c, c]) + 1e-100;

        // Atoms of two clusters come last. Without them the system is diagonal.
        var moves = Atoms.Entries[^1].Length > 1
            ? system.Cholesky().Solve(residuals)
            : residuals.MapIndexed((c, _, residual) => residual / system[c, c]);
        var next = centers.Clone();
        foreach (var (c, j, move) in moves.EnumerateIndexed())
        {
            next[c][j] += move;
            scatter -= move * residuals[c, j];
        }

        // The first atom is the noise, which says nothing about λ.
        double nonNoiseMass = expectation.Masses.Skip(1).Sum();
        double lambda = givenLambda
            ?? (nonNoiseMass > 0
                ? Math.Min(scale.Dimensions * nonNoiseMass / (2 * Math.Max(scatter, 0)), scale.LargestLambda)
                : parameters.Lambda);
        return new(next, lambda, ToPriors(expectation.Masses));
    }

    /// <summary>
    /// Returns Σ u ‖m − mean‖², the scatter of an atom's centers m about its mean. Σ u d exceeds s times a row's squared distance to that
    /// mean by this much.
    /// </summary>
    private static double CenterScatter((int Cluster, double Degree)[] atom, Matrix centers) =>
        atom is [var (a, first), var (b, second)] ? first * second / (first + second) * Math.Pow(centers.Distance(a, b), 2) : 0;

    /// <summary>
    /// Turns the atoms' masses (their summed posterior probabilities) into prior probabilities, which are equal for the atoms that have the
    /// same set of clusters.
    /// </summary>
    private double[] ToPriors(double[] masses)
    {
        double total = masses.Sum();
        double[] priors = new double[masses.Length];
        foreach (int[] atomGroup in _atomGroups)
        {
            double each = Math.Max(atomGroup.Sum(k => masses[k]) / total, LeastGroupPrior) / atomGroup.Length;
            foreach (int k in atomGroup)
                priors[k] = each;
        }

        return priors;
    }
}
