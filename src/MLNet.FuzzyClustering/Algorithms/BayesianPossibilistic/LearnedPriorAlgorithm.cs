using MathNet.Numerics.LinearAlgebra.Double;
using MLNet.FuzzyClustering.Passes;
using Matrix = MLNet.FuzzyClustering.Numerics.Linear.Matrix;

namespace MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;

/// <summary>
/// The default form. With s = Σu, an atom is the Gaussian with the mean Σ u m / s and the variance 1 / (2λs), and the atom of no cluster is
/// uniform on a box. The atoms of one set of clusters share a learned prior mass evenly. Each update is exact, so the likelihood never
/// falls.
/// </summary>
/// <param name="atoms">Each has at most two clusters.</param>
/// <param name="scale">What the data says of λ and of the noise.</param>
/// <param name="givenLambda">In working units; null to learn it.</param>
internal sealed class LearnedPriorAlgorithm(AtomSet atoms, NoiseScale scale, double? givenLambda) : AtomAlgorithm(atoms)
{
    // An atom that no row needs keeps a chance for new rows.
    private const double LeastMass = 1e-12;

    // The start gives this share to the noise, and this to the pairs.
    private const double FirstNoise = 0.2, FirstPairs = 0.1;

    private readonly int[][] _supports = [.. Enumerable.Range(0, atoms.Count)
        .GroupBy(k => string.Join(",", atoms.Entries[k].Select(entry => entry.Cluster))).Select(group => group.ToArray())];

    public override double LogUnit => scale.LogUnit;

    /// <summary>Whether the clusters have closed in on repeated rows.</summary>
    public bool HasCollapsed(AtomMixture parameters) => givenLambda is null && parameters.Lambda >= scale.LargestLambda;

    /// <summary>The free prior masses.</summary>
    public int FreeMasses => _supports.Length - 1;

    protected override double? NoiseDistanceSquared => scale.Length * scale.Length;

    public override AtomMixture StartFromCenters(Matrix centers)
    {
        double[] shares = [FirstNoise, 1 - FirstNoise, FirstPairs];
        var counts = Atoms.Entries.CountBy(atom => atom.Length).ToDictionary();
        return new(
            centers, givenLambda ?? scale.Lambda, Pool([.. Atoms.Entries.Select(atom => shares[atom.Length] / counts[atom.Length])]));
    }

    public override double[] GetOffsets(AtomMixture parameters, RowSet rows) => [.. Atoms.Entries.Select((atom, k) =>
        -Math.Log(parameters.Priors[k]) + (atom.Length == 0
            ? scale.LogVolume
            : -(parameters.Lambda * Spread(atom, parameters.Centers))
                - (scale.Dimensions / 2.0 * Math.Log(parameters.Lambda * atom.Sum(entry => entry.Degree) / Math.PI))))];

    /// <summary>
    /// The centers solve A M = Σ E[u] xᵀ, with A = Σ mass * u uᵀ / s. That is done for their moves, which keeps the digits.
    /// </summary>
    protected override AtomMixture Maximize(AtomMixture parameters, Expectation expectation)
    {
        var (centers, count) = (parameters.Centers, Atoms.Clusters);
        var (system, pulls) = (new DenseMatrix(count), DenseMatrix.Create(
            count, centers.Columns, (c, j) => expectation.Weights[c] * (expectation.Means[c][j] - centers[c][j])));
        double scatter = expectation.Scatter;
        foreach (var (atom, mass) in Atoms.Entries.Zip(expectation.Masses))
        {
            scatter -= mass * Spread(atom, centers);
            foreach (var (cluster, degree) in atom)
                system[cluster, cluster] += mass * degree;
            if (atom is not [var (a, first), var (b, second)])
                continue;

            double link = mass * first * second / (first + second);
            (system[a, a], system[b, b]) = (system[a, a] - link, system[b, b] - link);
            system[a, b] = system[b, a] += link;
            for (int j = 0; j < centers.Columns; j++)
            {
                double pull = link * (centers[a][j] - centers[b][j]);
                (pulls[a, j], pulls[b, j]) = (pulls[a, j] + pull, pulls[b, j] - pull);
            }
        }

        // The ridge keeps a center that no row needs where it is.
        for (int c = 0; c < count; c++)
            system[c, c] += (1e-12 * system[c, c]) + 1e-100;
        var moves = Atoms.Entries[^1].Length > 1 ? system.Cholesky().Solve(pulls) : pulls.MapIndexed((c, _, pull) => pull / system[c, c]);
        var next = centers.Clone();
        foreach (var (c, j, move) in moves.EnumerateIndexed())
        {
            next[c][j] += move;
            scatter -= move * pulls[c, j];
        }

        double served = expectation.Masses.Skip(1).Sum();
        double lambda = givenLambda
            ?? (served > 0 ? Math.Min(scale.Dimensions * served / (2 * Math.Max(scatter, 0)), scale.LargestLambda) : parameters.Lambda);
        return new(next, lambda, Pool(expectation.Masses));
    }

    /// <summary>Σ u ‖m − mean‖², by which Σ u d exceeds s times the squared distance to the atom's mean.</summary>
    private static double Spread((int Cluster, double Degree)[] atom, Matrix centers) =>
        atom is [var (a, first), var (b, second)] ? first * second / (first + second) * Math.Pow(centers.Distance(a, b), 2) : 0;

    private double[] Pool(double[] masses)
    {
        double total = masses.Sum();
        double[] priors = new double[masses.Length];
        foreach (int[] support in _supports)
        {
            double each = Math.Max(support.Sum(k => masses[k]) / total, LeastMass) / support.Length;
            foreach (int k in support)
                priors[k] = each;
        }

        return priors;
    }
}
