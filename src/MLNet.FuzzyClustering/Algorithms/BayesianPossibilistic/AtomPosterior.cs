using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;

/// <summary>A model's posterior over its atoms for one row, in double: p(x, u) = exp(−λ Σ u d − offset).</summary>
/// <param name="Atoms">By label.</param>
/// <param name="Priors">Each atom's prior probability.</param>
/// <param name="Offsets">For densities in the user's units. They hold the priors and the normalizers.</param>
/// <param name="InverseLambda">1 / λ.</param>
internal sealed record AtomPosterior(AtomSet Atoms, double[] Priors, double[] Offsets, SquaredLengths InverseLambda)
{
    // Below this a membership has lost digits, and its score comes from its likeliest atom.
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

    /// <param name="scaled">λ d for each cluster.</param>
    /// <param name="logPosterior">Receives a value for each atom.</param>
    /// <returns>The log density.</returns>
    public double Compute(ReadOnlySpan<double> scaled, Span<double> logPosterior)
    {
        double largest = double.NegativeInfinity, total = 0;
        for (int k = 0; k < logPosterior.Length; k++)
        {
            logPosterior[k] = -Offsets[k];
            foreach (var (cluster, degree) in Atoms.Entries[k])
                logPosterior[k] -= degree * scaled[cluster];
            largest = Math.Max(largest, logPosterior[k]);
        }

        foreach (ref double log in logPosterior)
            total += Math.Exp(log -= largest);
        total = Math.Log(total);
        foreach (ref double log in logPosterior)
            log -= total;
        return largest + total;
    }

    /// <summary>Fills in the expected degrees and the noise, and as scores their −ln. The spare has room for each cluster.</summary>
    public void Summarize(ReadOnlySpan<double> logPosterior, Span<double> spare, ScoredRow row)
    {
        var sums = row.Scores;
        sums.Clear();
        spare.Fill(double.MinValue);
        for (int k = 0; k < logPosterior.Length; k++)
        {
            double posterior = Math.Exp(logPosterior[k]);
            sums[^1] += Atoms.Entries[k].Length == 0 ? posterior : 0;
            foreach (var (cluster, degree) in Atoms.Entries[k])
                (sums[cluster], spare[cluster]) = (sums[cluster] + (degree * posterior), Math.Max(spare[cluster], logPosterior[k]));
        }

        for (int c = 0; c < sums.Length; c++)
        {
            double degree = Math.Min(sums[c], 1);
            row.Degrees[c] = (float)degree;
            sums[c] = degree > SmallestMembership || c == spare.Length ? Math.Abs(Math.Log(degree)) : -spare[c];
        }
    }

    /// <summary><see cref="Compute"/> and <see cref="Summarize"/> as formulas.</summary>
    public ScoringFormulas Export(Formula scaled, Formula isScored)
    {
        var (atoms, clusters) = (Enumerable.Range(0, Atoms.Count), Enumerable.Range(0, Atoms.Clusters));
        var degrees = new Formula.Constant(
            [.. atoms.SelectMany(k => clusters.Select(c => Atoms.Degree(k, c)))], [Atoms.Count, Atoms.Clusters]);
        double[] isNoise = Array.ConvertAll(Atoms.Entries, atom => atom.Length == 0 ? 1.0 : 0);

        var energies = scaled.Times(degrees.Transpose()) + Offsets;
        var (posterior, logDensity) = MembershipFormulas.Soft(energies, Atoms.Count, temperature: 1);
        var memberships = posterior.Times(degrees).AtMost(1);

        // The last column stands in for the atoms of a cluster that has none.
        var surprises = Formula.Concat(axis: 1, [energies + logDensity, Formula.If(isScored, double.MaxValue, 0)]);
        var ofLikeliest = Formula.Concat(
            axis: 1, clusters.Select(c => surprises.Columns(atoms.Where(k => Atoms.Degree(k, c) > 0).Append(Atoms.Count)).RowLeast()));
        return new(
            isScored, Formula.If(memberships > SmallestMembership, memberships.Log().Abs(), ofLikeliest),
            Formula.Concat(axis: 1, [memberships, (posterior * isNoise).RowSum().AtMost(1)]))
        {
            LogDensity = logDensity,
        };
    }
}
