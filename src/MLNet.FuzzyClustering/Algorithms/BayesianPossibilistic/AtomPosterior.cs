using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;

/// <summary>
/// Scores rows for <see cref="BayesianPossibilisticCMeansModel"/>. It computes one row's posterior over the atoms in double precision, from
/// p(x, u) = exp(−λ Σ u d − offset).
/// </summary>
/// <param name="Atoms">The atoms, with the clusters in the order of their labels.</param>
/// <param name="Priors">Each atom's prior probability.</param>
/// <param name="Offsets">Each atom's offset, which combines its prior and its normalizer, for densities in the user's units.</param>
/// <param name="InverseLambda">1 / λ, which is a squared length, as the only value.</param>
internal sealed record AtomPosterior(AtomSet Atoms, double[] Priors, double[] Offsets, SquaredLengths InverseLambda)
{
    // A smaller membership has lost precision, so its score is taken from the cluster's most probable atom instead.
    private const double SmallestMembership = 1e-280;

    public static AtomPosterior Read(ModelReader reader, int clusters)
    {
        var atoms = AtomSet.Read(reader, clusters);
        return new(
            atoms, reader.ReadDoubles(atoms.Count, prior => prior is >= 0 and <= 1, "priors"),
            reader.ReadDoubles(atoms.Count, double.IsFinite, "normalizers"), SquaredLengths.Read(reader, 1, "lambda"));
    }

    public void Write(BinaryWriter writer)
    {
        Atoms.Write(writer);
        writer.WriteDoubles([.. Priors, .. Offsets]);
        InverseLambda.Write(writer);
    }

    /// <summary>Computes one row's posterior over the atoms.</summary>
    /// <param name="scaledDistances">λ d for each cluster, where d is the squared distance to its center. The product has no unit.</param>
    /// <param name="logPosterior">Receives the logarithm of each atom's posterior probability.</param>
    /// <returns>The row's log density.</returns>
    public double Compute(ReadOnlySpan<double> scaledDistances, Span<double> logPosterior)
    {
        double largest = double.NegativeInfinity, total = 0;
        for (int k = 0; k < logPosterior.Length; k++)
        {
            logPosterior[k] = -Offsets[k];
            foreach (var (cluster, degree) in Atoms.Entries[k])
                logPosterior[k] -= degree * scaledDistances[cluster];
            largest = Math.Max(largest, logPosterior[k]);
        }

        foreach (ref double log in logPosterior)
            total += Math.Exp(log -= largest);
        total = Math.Log(total);
        foreach (ref double log in logPosterior)
            log -= total;
        return largest + total;
    }

    /// <summary>
    /// Writes a row's expected degree in each cluster and its probability of being noise, and −ln of each as its scores.
    /// <paramref name="scratch"/> needs one value for each cluster, and its contents on entry are ignored.
    /// </summary>
    public void WriteOutputs(ReadOnlySpan<double> logPosterior, Span<double> scratch, ScoredRow row)
    {
        // The scores first collect the expected degrees, with the probability of noise last. The scratch collects each cluster's largest
        // log posterior among the atoms in which it has a degree.
        var sums = row.Scores;
        sums.Clear();
        scratch.Fill(double.MinValue);
        for (int k = 0; k < logPosterior.Length; k++)
        {
            double posterior = Math.Exp(logPosterior[k]);
            sums[^1] += Atoms.Entries[k].Length == 0 ? posterior : 0;
            foreach (var (cluster, degree) in Atoms.Entries[k])
                (sums[cluster], scratch[cluster]) = (sums[cluster] + (degree * posterior), Math.Max(scratch[cluster], logPosterior[k]));
        }

        for (int c = 0; c < sums.Length; c++)
        {
            double degree = Math.Min(sums[c], 1);
            row.Degrees[c] = (float)degree;
            sums[c] = degree > SmallestMembership || c == scratch.Length ? Math.Abs(Math.Log(degree)) : -scratch[c];
        }
    }

    /// <summary>Expresses <see cref="Compute"/> and <see cref="WriteOutputs"/> as formulas, for the export to ONNX.</summary>
    public ScoringFormulas Export(Formula scaledDistances, Formula isScored)
    {
        var (atoms, clusters) = (Enumerable.Range(0, Atoms.Count), Enumerable.Range(0, Atoms.Clusters));
        var degrees = new Formula.Constant(
            [.. atoms.SelectMany(k => clusters.Select(c => Atoms.Degree(k, c)))], [Atoms.Count, Atoms.Clusters]);
        double[] isNoise = Array.ConvertAll(Atoms.Entries, atom => atom.Length == 0 ? 1.0 : 0);

        var energies = scaledDistances.MatrixProduct(degrees.Transpose()) + Offsets;
        var (posterior, logDensity) = MembershipFormulas.Soft(energies, Atoms.Count, temperature: 1);
        var memberships = posterior.MatrixProduct(degrees).AtMost(1);

        // The extra last column holds the largest double. It gives the minimum below a value for a cluster that is in no atom.
        var negativeLogs = Formula.Concat(axis: 1, [energies + logDensity, Formula.If(isScored, double.MaxValue, 0)]);
        var fallbackScores = Formula.Concat(
            axis: 1, clusters.Select(c => negativeLogs.Columns(atoms.Where(k => Atoms.Degree(k, c) > 0).Append(Atoms.Count)).RowMin()));
        return new(
            isScored, Formula.If(memberships > SmallestMembership, memberships.Log().Abs(), fallbackScores),
            Formula.Concat(axis: 1, [memberships, (posterior * isNoise).RowSum().AtMost(1)]))
        {
            LogDensity = logDensity,
        };
    }
}
