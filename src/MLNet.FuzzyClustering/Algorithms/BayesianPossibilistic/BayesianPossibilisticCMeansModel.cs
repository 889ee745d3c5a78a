using System.Buffers;
using MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The clusters that <see cref="BayesianPossibilisticCMeansTrainer"/> found. Each row has an unknown vector of degrees, one from 0 to 1 for
/// each cluster. That vector is one of a finite set, the <see cref="Atoms"/>: with three clusters, for example, the atom (0, 0.8, 0)
/// belongs only to the second, and (0, 0, 0) is noise. A row's memberships are its expected degrees, and need not sum to 1.
/// </summary>
/// <remarks>
/// The weight spaces Grid, Sampled and Custom give the model the form that it has in the manuscript "Bayesian Possibilistic C-Means
/// Clustering". Its densities and likelihood are then relative to the distribution of the training rows. So they cannot be compared with
/// those of a Gaussian mixture, and <see cref="Bic"/> cannot choose the number of clusters.
/// </remarks>
[SavedAs("BayesianPossibilisticCMeans")]
public sealed class BayesianPossibilisticCMeansModel : CMeansModel, IInformationCriteria
{
    // The sum of the training rows' weights, in the user's units.
    private readonly double _totalWeight;

    // 1 / λ, which is a squared length, in the square of the scoring unit.
    private readonly double _inverseLambda;

    internal BayesianPossibilisticCMeansModel(
        Matrix centers, TrainingSummary summary, WeightSpace space, AtomPosterior posterior, long parameterCount, double totalWeight)
        : base(centers, summary, MissingValueHandling.SkipRow) =>
        (WeightSpace, Posterior, NumberOfParameters, _totalWeight, _inverseLambda) =
            (space, posterior, parameterCount, totalWeight, posterior.InverseLambda.InUnit(ScoringUnit)[0]);

    internal BayesianPossibilisticCMeansModel(ModelReader reader)
        : base(reader)
    {
        (WeightSpace, Posterior) = (reader.ReadEnum<WeightSpace>("weight space"), AtomPosterior.Read(reader, NumberOfClusters));
        (NumberOfParameters, _totalWeight) = (reader.ReadInt64(), reader.ReadDouble(weight => weight > 0, "number of rows"));
        _inverseLambda = Posterior.InverseLambda.InUnit(ScoringUnit)[0];
    }

    /// <summary>
    /// The way in which the set of <see cref="Atoms"/> was made. "Weight" in this name means a degree, not a row weight or a prior
    /// probability.
    /// </summary>
    public WeightSpace WeightSpace { get; }

    /// <summary>
    /// The parameter λ, whether it was given or learned, in 1 / the squared units of the feature column. At a degree of 1, a cluster has
    /// the variance 1 / (2λ) in each feature.
    /// </summary>
    public double Lambda => 1 / Posterior.InverseLambda.InUserUnits()[0];

    /// <summary>
    /// The vectors of degrees that a row may have (atoms x clusters). <c>Atoms[k][c]</c> is the degree, from 0 to 1, of atom k in the
    /// cluster with label c + 1.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Atoms => new ComputedList<IReadOnlyList<double>>(
        Posterior.Atoms.Count, k => new ComputedList<double>(NumberOfClusters, c => Posterior.Atoms.Degree(k, c)));

    /// <summary>The prior probability of each of the <see cref="Atoms"/>, whether it was fixed or learned. They sum to 1.</summary>
    public IReadOnlyList<double> AtomWeights => Posterior.Priors.AsReadOnly();

    /// <inheritdoc cref="GaussianMixtureModel.LogLikelihood"/>
    public double LogLikelihood => -Summary.Objective;

    /// <summary>The number of free parameters: the centers, and λ and the prior probabilities if they were learned.</summary>
    public long NumberOfParameters { get; }

    /// <summary>
    /// The Bayesian information criterion, −2 ln L + p ln N, where p is the number of free parameters and N is the sum of the rows'
    /// weights. In the weight spaces Single and Pairs, smaller is better. In Grid, Sampled and Custom the likelihood is relative to the
    /// training rows, so do not use this value to compare numbers of clusters.
    /// </summary>
    public double Bic => (NumberOfParameters * Math.Log(_totalWeight)) - (2 * LogLikelihood);

    /// <summary>
    /// Akaike's information criterion, −2 ln L + 2p, for p free parameters. It has the same limitation as <see cref="Bic"/>, and otherwise
    /// smaller is better.
    /// </summary>
    public double Aic => 2 * (NumberOfParameters - LogLikelihood);

    internal AtomPosterior Posterior { get; }

    internal override bool HasNoise => true;

    /// <summary>The probability that all of a row's degrees are 0, or NaN if it cannot be scored.</summary>
    /// <inheritdoc cref="FuzzyCMeansModel.GetNoise(ReadOnlySpan{float})"/>
    public float GetNoise(ReadOnlySpan<float> features) => ReadNoiseAndDispose(Score(features));

    /// <inheritdoc cref="GetNoise(ReadOnlySpan{float})"/>
    public float GetNoise(ReadOnlySpan<double> features) => ReadNoiseAndDispose(Score(features));

    /// <summary>
    /// Returns the natural logarithm of the model's density at a row, or NaN if the row cannot be scored. In the weight spaces Grid,
    /// Sampled and Custom, the density is relative to the distribution of the training rows.
    /// </summary>
    /// <inheritdoc cref="GaussianMixtureModel.GetLogDensity(ReadOnlySpan{float})"/>
    public double GetLogDensity(ReadOnlySpan<float> features) => ReadLogDensityAndDispose(Score(features));

    /// <inheritdoc cref="GetLogDensity(ReadOnlySpan{float})"/>
    public double GetLogDensity(ReadOnlySpan<double> features) => ReadLogDensityAndDispose(Score(features));

    /// <summary>Computes a row's posterior probability for each of the <see cref="Atoms"/>.</summary>
    /// <param name="features"><see cref="FuzzyClusteringModel.NumberOfFeatures"/> values, in the units of the feature column.</param>
    /// <param name="destination">Receives a value for each atom, and NaN for each if the row cannot be scored.</param>
    /// <exception cref="ArgumentException">There are too many or too few features, or the destination is too short.</exception>
    public void GetPosterior(ReadOnlySpan<double> features, Span<double> destination)
    {
        CheckWidth(features);
        var posterior = SliceDestination(destination, Posterior.Atoms.Count, "atom");

        // The model has noise, but this row only lends its scores as scratch space, which needs exactly one value for each cluster.
        using var row = ScoredRow.Rent(NumberOfClusters, hasNoise: false);
        bool isScored = !double.IsNaN(Compute(features, row.Scores, posterior));
        foreach (ref double value in posterior)
            value = isScored ? Math.Exp(value) : double.NaN;
    }

    /// <inheritdoc cref="GetPosterior(ReadOnlySpan{double}, Span{double})"/>
    public void GetPosterior(ReadOnlySpan<float> features, Span<double> destination) =>
        GetPosterior(Array.ConvertAll(features.ToArray(), value => (double)value), destination);

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write((byte)WeightSpace);
        Posterior.Write(writer);
        writer.Write(NumberOfParameters);
        writer.Write(_totalWeight);
    }

    internal override ScoringFormulas Export(Formula features)
    {
        var (distances, isScorable) = ExportDistances<Squared>(features);
        return Posterior.Export((distances / _inverseLambda).AtMost(MaximumSquaredDistance), isScorable);
    }

    private protected override bool TryScore(FeatureRow features, ScoredRow row)
    {
        double[] buffer = ArrayPool<double>.Shared.Rent(NumberOfClusters + Posterior.Atoms.Count);
        Span<double> scratch = buffer.AsSpan(0, NumberOfClusters), logPosterior = buffer.AsSpan(NumberOfClusters, Posterior.Atoms.Count);
        bool isScored = !double.IsNaN(row.LogDensity = Compute(features, scratch, logPosterior));
        if (isScored)
            Posterior.WriteOutputs(logPosterior, scratch, row);
        ArrayPool<double>.Shared.Return(buffer);
        return isScored;
    }

    /// <summary>
    /// Computes the logarithm of a row's posterior probability for each atom. <paramref name="scratch"/> needs one value for each cluster,
    /// and is overwritten with λ times the squared distances.
    /// </summary>
    /// <returns>The log density, or NaN if the row cannot be scored.</returns>
    private double Compute(FeatureRow features, Span<double> scratch, Span<double> logPosterior)
    {
        if (!TryComputeDistances<Squared>(features, scratch))
            return double.NaN;
        foreach (ref double distance in scratch)
            distance = Math.Min(distance / _inverseLambda, MaximumSquaredDistance);
        return Posterior.Compute(scratch, logPosterior);
    }
}
