using System.Buffers;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Algorithms.FuzzyEM;
using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The Gaussian mixture of precise values that <see cref="FuzzyEMTrainer"/> found. Its means are
/// <see cref="FuzzyClusteringModel.Centers"/>. It scores trapezoids, and also plain numbers, in which NaN is a missing value.
/// </summary>
[SavedAs("FuzzyEM", FeatureSubstitute = typeof(KnotColumns))]
public sealed class FuzzyEMModel : GaussianMixtureModel, IFeatureSubstituteModel
{
    private readonly ImpreciseMixture _mixture;

    // A lower and an upper bound for each feature (2 x features), in the user's units. See TrapezoidCores.Window.
    private readonly Matrix _window;

    // The prior's λ for each feature, in the same squared unit as the covariances. It is empty if there is no prior.
    private readonly double[] _priorScales;

    internal FuzzyEMModel(EllipticalFit fit, double totalWeight, double logLikelihood, VariancePrior? prior, Matrix window)
        : base(fit, totalWeight)
    {
        (LogLikelihood, PriorDegreesOfFreedom, _priorScales) = (logLikelihood, prior?.DegreesOfFreedom, prior?.Scales ?? []);
        _window = window;
        _mixture = new(CenterMatrix, Shapes.Covariances, Shapes.LengthExponent, AllProportions);
    }

    internal FuzzyEMModel(ModelReader reader)
        : base(reader)
    {
        BinaryFields.Require(!CovarianceType.HasCorrelations() && !HasNoise, "its clusters are not of a kind that fuzzy EM has");
        LogLikelihood = reader.ReadDouble();
        PriorDegreesOfFreedom = reader.ReadBoolean() ? reader.ReadDouble(OptionCheck.IsPositive, "prior") : null;
        _priorScales = reader.ReadDoubles(PriorDegreesOfFreedom is null ? 0 : NumberOfFeatures, scale => scale >= 0, "prior");
        _window = reader.ReadMatrix();
        BinaryFields.Require(_window.Rows == 2 && _window.Columns == NumberOfFeatures, "its window has the wrong shape");
        _mixture = new(CenterMatrix, Shapes.Covariances, Shapes.LengthExponent, AllProportions);
    }

    /// <summary>
    /// The sum of the training rows' <see cref="GetLogLikelihood"/>, each times its weight. Without a prior, the objective is its negative.
    /// </summary>
    public override double LogLikelihood { get; }

    /// <summary>
    /// <c>Variances[c][j]</c> is the variance of feature j in cluster c, in the squared units of the feature column. It is the variance of
    /// the precise values, which the imprecision does not inflate.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Variances =>
        new ComputedList<IReadOnlyList<double>>(NumberOfClusters, c => ToUserUnits(Shapes.Covariances[c].Matrix.Values));

    /// <summary>The degrees of freedom m₀ of the prior on the variances, as given or chosen. It is null if there is no prior.</summary>
    public double? PriorDegreesOfFreedom { get; }

    /// <summary>
    /// The scale λ of the prior on the variances for each feature, as given or chosen, in the squared units of the feature column. It is
    /// null if there is no prior.
    /// </summary>
    public IReadOnlyList<double>? PriorScales => PriorDegreesOfFreedom is null ? null : ToUserUnits(_priorScales);

    Matrix IFeatureSubstituteModel.Window => _window;

    /// <summary>
    /// Whether the training sample had values that are one-sided, or so wide that they count as one-sided. A sweep uses it for its
    /// warnings. It is not saved with the model.
    /// </summary>
    internal bool HasCensoredValues { get; init; }

    internal override double DataObjective => -LogLikelihood;

    /// <summary>Returns the prior's scales in the working units of another fit, or null if there is no prior.</summary>
    internal double[]? GetPriorScales(WorkingUnits units) => PriorDegreesOfFreedom is null
        ? null
        : Array.ConvertAll(_priorScales, scale => Math.ScaleB(scale, 2 * (Shapes.LengthExponent - units.LengthExponent)));

    /// <summary>Computes an imprecise row's degree of membership in each cluster, as the membership column gives it.</summary>
    /// <param name="features">A trapezoid for each of the <see cref="FuzzyClusteringModel.NumberOfFeatures"/> features.</param>
    /// <param name="destination">Receives a degree for each cluster. All are NaN if a feature is not a valid trapezoid.</param>
    /// <exception cref="ArgumentException">There are too many or too few features, or the destination is too short.</exception>
    public void GetMemberships(ReadOnlySpan<Trapezoid> features, Span<float> destination)
    {
        using var row = Score(features, []);
        CopyDegrees(row.Memberships, destination);
    }

    /// <summary>
    /// Computes the expected precise value of each feature, given the whole row. A value that is already precise stays as it is.
    /// </summary>
    /// <param name="features">A trapezoid for each of the <see cref="FuzzyClusteringModel.NumberOfFeatures"/> features.</param>
    /// <param name="destination">Receives a value for each feature. All are NaN if a feature is not a valid trapezoid.</param>
    /// <exception cref="ArgumentException">There are too many or too few features, or the destination is too short.</exception>
    public void GetExpectedValues(ReadOnlySpan<Trapezoid> features, Span<double> destination) =>
        Score(features, SliceDestination(destination, NumberOfFeatures, "feature")).Dispose();

    /// <summary>
    /// Returns the natural logarithm of a row's likelihood, or NaN if it cannot be scored. A precise value counts with its density, and any
    /// other with its probability, so only rows of similar precision can be compared.
    /// </summary>
    /// <param name="features">A trapezoid for each of the <see cref="FuzzyClusteringModel.NumberOfFeatures"/> features.</param>
    /// <exception cref="ArgumentException">There are too many or too few features.</exception>
    public double GetLogLikelihood(ReadOnlySpan<Trapezoid> features) => ReadLogDensityAndDispose(Score(features, []));

    bool IFeatureSubstituteModel.TryScore(ReadOnlySpan<double> values, ScoredRow row) => TryScoreKnots(values, row);

    void IFeatureSubstituteModel.GetExpectedValues(ReadOnlySpan<double> values, ScoredRow row, Span<double> destination) =>
        _mixture.GetExpectedValues(values, row.Memberships, destination);

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write(LogLikelihood);
        writer.Write(PriorDegreesOfFreedom is not null);
        writer.WriteDoubles(PriorDegreesOfFreedom is { } degreesOfFreedom ? [degreesOfFreedom, .. _priorScales] : []);
        writer.WriteMatrix(_window);
    }

    internal override ScoringFormulas Export(Formula features) => throw CannotExport(
        "it scores a row by integrals far into a Gaussian's tails, for which ONNX has no operator. Score in ML.NET, or for precise "
        + "values train GaussianMixture with a diagonal covariance.");

    private protected override bool TryScore(FeatureRow features, ScoredRow row)
    {
        double[] buffer = ArrayPool<double>.Shared.Rent(Knots.PerFeature * features.Length);
        var knots = buffer.AsSpan(0, Knots.PerFeature * features.Length);

        // A plain number is a trapezoid whose four knots are equal.
        for (int k = 0; k < knots.Length; k++)
            knots[k] = features.Values[k / Knots.PerFeature];
        bool isScored = Knots.ValidateAndFillMissing(knots) < 0 && TryScoreKnots(knots, row);
        ArrayPool<double>.Shared.Return(buffer);
        return isScored;
    }

    /// <summary>
    /// Scores a row that the user passed, and writes its expected values unless <paramref name="expected"/> is empty. The caller must
    /// dispose of the result.
    /// </summary>
    private ScoredRow Score(ReadOnlySpan<Trapezoid> features, Span<double> expected)
    {
        CheckWidth(features);
        double[] buffer = ArrayPool<double>.Shared.Rent(Knots.PerFeature * features.Length);
        var knots = buffer.AsSpan(0, Knots.PerFeature * features.Length);
        MemoryMarshal.Cast<Trapezoid, double>(features).CopyTo(knots);
        var row = ScoredRow.Rent(NumberOfClusters, hasNoise: false);
        if (!TryScoreKnots(Knots.ValidateAndFillMissing(knots) < 0 ? knots : [], row))
            expected.Fill(double.NaN);
        else if (!expected.IsEmpty)
            _mixture.GetExpectedValues(knots, row.Memberships, expected);
        ArrayPool<double>.Shared.Return(buffer);
        return row;
    }

    /// <summary>
    /// Scores a row of <see cref="Knots"/>. If it is empty or cannot be scored, fills the outputs with NaN and returns false.
    /// </summary>
    private bool TryScoreKnots(ReadOnlySpan<double> knots, ScoredRow row)
    {
        double highest = knots.IsEmpty ? double.NaN : _mixture.Score(knots, row.Scores);
        if (double.IsNaN(highest) || !IsAnyDistanceUsable(row.Scores))
        {
            row.FillWithNaN();
            return false;
        }

        row.LogDensity = highest + SoftMinimum.ToMemberships(row.Scores, MixtureVariant.GaussianLambda, row.Degrees);
        return true;
    }

    private ComputedList<double> ToUserUnits(double[] variances) =>
        new(variances.Length, j => Math.ScaleB(variances[j], 2 * Shapes.LengthExponent));
}
