using System.Buffers;
using MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The clusters that <see cref="BayesianPossibilisticCMeansTrainer"/> found. A row's memberships are its expected degrees, and need not sum
/// to 1. In the paper's form of the model (the weight spaces Grid, Sampled and Custom), densities and the likelihood are relative to the
/// distribution of the training rows.
/// </summary>
[SavedAs("BayesianPossibilisticCMeans")]
public sealed class BayesianPossibilisticCMeansModel : CMeansModel, IInformationCriteria
{
    private readonly AtomPosterior _posterior;
    private readonly double _rows, _inverseLambda;

    internal BayesianPossibilisticCMeansModel(
        Matrix centers, TrainingSummary summary, WeightSpace space, AtomPosterior posterior, long parameters, double rows)
        : base(centers, summary, MissingValueHandling.SkipRow) =>
        (WeightSpace, _posterior, NumberOfParameters, _rows, _inverseLambda) =
            (space, posterior, parameters, rows, posterior.InverseLambda.InUnit(Unit)[0]);

    internal BayesianPossibilisticCMeansModel(ModelReader reader)
        : base(reader)
    {
        (WeightSpace, _posterior) = (reader.ReadEnum<WeightSpace>("weight space"), AtomPosterior.Read(reader, NumberOfClusters));
        (NumberOfParameters, _rows) = (reader.ReadInt64(), reader.ReadDouble(rows => rows > 0, "number of rows"));
        _inverseLambda = _posterior.InverseLambda.InUnit(Unit)[0];
    }

    /// <summary>The kind of atoms that the model has.</summary>
    public WeightSpace WeightSpace { get; }

    /// <summary>
    /// The parameter λ, whether it was given or learned. At a degree of 1, a cluster has the variance 1 / (2λ) in each feature.
    /// </summary>
    public double Lambda => 1 / _posterior.InverseLambda.InUserUnits()[0];

    /// <summary>The vectors of degrees that a row may have. <c>Atoms[k][0]</c> is a degree in the cluster with label 1.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Atoms => new ComputedList<IReadOnlyList<double>>(
        _posterior.Atoms.Count, k => new ComputedList<double>(NumberOfClusters, c => _posterior.Atoms.Degree(k, c)));

    /// <summary>The prior probability of each of the <see cref="Atoms"/>, whether it was fixed or learned.</summary>
    public IReadOnlyList<double> AtomWeights => _posterior.Priors.AsReadOnly();

    /// <inheritdoc cref="GaussianMixtureModel.LogLikelihood"/>
    public double LogLikelihood => -Summary.Objective;

    /// <summary>The number of free parameters: the centers, and λ and the prior masses if they were learned.</summary>
    public long NumberOfParameters { get; }

    /// <inheritdoc cref="GaussianMixtureModel.Bic"/>
    public double Bic => (NumberOfParameters * Math.Log(_rows)) - (2 * LogLikelihood);

    /// <inheritdoc/>
    public double Aic => 2 * (NumberOfParameters - LogLikelihood);

    internal override bool HasNoise => true;

    /// <summary>The probability that all of a row's degrees are 0, or NaN if it cannot be scored.</summary>
    /// <inheritdoc cref="FuzzyCMeansModel.GetNoise(ReadOnlySpan{float})"/>
    public float GetNoise(ReadOnlySpan<float> features) => ReadNoiseAndDispose(Score(features));

    /// <inheritdoc cref="GetNoise(ReadOnlySpan{float})"/>
    public float GetNoise(ReadOnlySpan<double> features) => ReadNoiseAndDispose(Score(features));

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
        var posterior = SliceDestination(destination, _posterior.Atoms.Count, "atom");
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
        _posterior.Write(writer);
        writer.Write(NumberOfParameters);
        writer.Write(_rows);
    }

    internal override ScoringFormulas Export(Formula features)
    {
        var (distances, isScorable) = ExportDistances<Squared>(features);
        return _posterior.Export((distances / _inverseLambda).AtMost(MaximumSquaredDistance), isScorable);
    }

    private protected override bool TryScore(FeatureRow features, ScoredRow row)
    {
        double[] buffer = ArrayPool<double>.Shared.Rent(NumberOfClusters + _posterior.Atoms.Count);
        Span<double> scratch = buffer.AsSpan(0, NumberOfClusters), logPosterior = buffer.AsSpan(NumberOfClusters, _posterior.Atoms.Count);
        bool isScored = !double.IsNaN(row.LogDensity = Compute(features, scratch, logPosterior));
        if (isScored)
            _posterior.WriteOutputs(logPosterior, scratch, row);
        ArrayPool<double>.Shared.Return(buffer);
        return isScored;
    }

    /// <summary>
    /// Computes the logarithm of a row's posterior for each atom. <paramref name="distances"/> is scratch space with one value for each
    /// cluster.
    /// </summary>
    /// <returns>The log density, or NaN if the row cannot be scored.</returns>
    private double Compute(FeatureRow features, Span<double> distances, Span<double> logPosterior)
    {
        if (!TryComputeDistances<Squared>(features, distances))
            return double.NaN;
        foreach (ref double distance in distances)
            distance = Math.Min(distance / _inverseLambda, MaximumSquaredDistance);
        return _posterior.Compute(distances, logPosterior);
    }
}
