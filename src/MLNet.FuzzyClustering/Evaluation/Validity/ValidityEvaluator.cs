using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Evaluation.Comparison;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Messages;
using static MLNet.FuzzyClustering.ValidityIndices;

namespace MLNet.FuzzyClustering.Evaluation.Validity;

/// <summary>
/// Carries out one evaluation of scored data, for <c>EvaluateFuzzy</c> or for a trial of a sweep. It accumulates the sums that the
/// requested indices need, and decides which indices are defined.
/// </summary>
internal sealed class ValidityEvaluator
{
    // The indices that are computed from sums of distances to the centers.
    private const ValidityIndices ScatterIndices = XieBeni | Kwon | FukuyamaSugeno | ZahidSC | Pbmf;

    private readonly FuzzyEvaluationOptions _options;
    private readonly PartitionColumn? _labels;
    private readonly IndexValues _values = new();

    public ValidityEvaluator(IDataView data, FuzzyEvaluationOptions options)
    {
        var partition = PartitionColumn.FindMemberships(data, options.MembershipColumnName);
        (_options, _labels) = (options, options.LabelColumnName is { } label ? PartitionColumn.FindLabels(data, label) : null);
        Rows = new(partition, partition.FindFeatures(options.FeatureColumnName), options.FindWeights(data), options.CancellationToken);
        Memberships = new(Rows.Clusters, options.Indices);
    }

    public ScoredRows Rows { get; }

    /// <summary>The sums of the memberships. They are complete once <see cref="Evaluate"/> has returned.</summary>
    public MembershipSums Memberships { get; }

    private string? WhyNoFeatures => Rows.Features is null
        ? "It needs the features, and the data has no such vector column. Keep that column, or name it in FeatureColumnName."
        : null;

    private string? WhyOneCluster => Rows.Clusters < 2 ? "It needs at least two clusters." : null;

    /// <summary>
    /// Computes the requested indices. Call it only once. It reads the rows once for the sums, and again where needed: to estimate the
    /// fuzzifier or the centers, for PBMF and the partition density, and to compare with labels.
    /// </summary>
    public FuzzyClusteringMetrics Evaluate()
    {
        var prototypes = Rows.Features is null ? null : Prototypes.Of(Rows, _options.Fuzzifier, _options.Seed);
        string? whyNoCenters = prototypes is null ? WhyNoFeatures : prototypes.WhyUndefined;
        string? whyNoCovariances = whyNoCenters ?? (Rows.Dimensions > CovarianceSums.MaximumFeatures
            ? $"It needs a covariance matrix, which is computed for at most {CovarianceSums.MaximumFeatures} features."
            : null);

        var scatter = whyNoCenters is null && IsRequested(ScatterIndices) ? new ScatterSums(prototypes!, _options.Indices) : null;
        var covariances = whyNoCovariances is null && IsRequested(FuzzyHypervolume | PartitionDensity)
            ? new CovarianceSums(prototypes!)
            : null;
        bool hasDistances = prototypes?.DistanceSlots is not null;
        var sample = new PrioritySample<LabeledPoint>(_options.GetSilhouetteRows(Rows.Dimensions), _options.Seed);
        foreach (var block in Rows.Read())
        {
            Memberships.Add(block);
            scatter?.Add(block);
            covariances?.Add(block);
            if (IsRequested(FuzzySilhouette) && Rows.Features is not null && !hasDistances)
                block.Offer(sample, LabeledPoint.Copy, completeOnly: true);
        }

        if (Rows.FeatureCheckError is { } fault && IsRequested(ScatterIndices | FuzzyHypervolume | PartitionDensity | FuzzySilhouette))
            throw Errors.InvalidOperation(DiagnosticCode.FeaturesReplaced, fault);

        whyNoCovariances ??= covariances?.Factor();
        RunSecondPass(IsRequested(Pbmf) ? scatter : null, IsRequested(PartitionDensity) && whyNoCovariances is null ? covariances : null);
        SetMembershipIndices();
        var matrix = hasDistances && IsRequested(XieBeni | FuzzySilhouette)
            ? new MatrixIndices(Rows.Partition, Rows.Features!.Value, prototypes!, _options)
            : null;
        SetScatterIndices(scatter!, whyNoCenters, matrix);
        SetVolumeIndices(covariances!, whyNoCovariances);
        if (matrix is null)
            SetSilhouette(sample.ToArray());
        else
            SetSilhouette(matrix);

        return new(_values)
        {
            NumberOfClusters = Rows.Clusters,
            NumberOfRows = Rows.Count,
            SkippedRows = Rows.Skipped,
            Fuzzifier = prototypes?.Fuzzifier ?? double.NaN,
            AreCentersEstimated = prototypes?.AreEstimated ?? false,
            IsSilhouetteSampled = sample.Offered > _options.GetSilhouetteRows(Rows.Dimensions),
            LabelAgreement = _labels is null ? null : PartitionComparer.AgainstLabels(Rows, prototypes, _labels, _options),
        };
    }

    private bool IsRequested(ValidityIndices anyOf) => (_options.Indices & anyOf) != 0;

    /// <summary>Makes the second pass, which PBMF and the partition density need. It does nothing if both arguments are null.</summary>
    private void RunSecondPass(ScatterSums? scatter, CovarianceSums? covariances)
    {
        if (scatter is null && covariances is null)
            return;
        foreach (var block in Rows.Read())
        {
            scatter?.AddDistancesToMean(block);
            covariances?.AddCentralMemberships(block);
        }
    }

    /// <summary>
    /// Stores one index, or the reason why it is undefined. The two functions are called only if the index was requested, since the sums
    /// behind the other indices may not exist.
    /// </summary>
    private void Set(ValidityIndices index, Func<string?> whyUndefined, Func<double> compute, string? name = null) =>
        _values.Set(name ?? index.ToString(), IsRequested(index) ? whyUndefined() : "It was left out of Indices.", compute);

    private void SetMembershipIndices()
    {
        string? WhyNotProbabilistic() => Rows.WhyNotSumOfOne;
        string? WhyNotProbabilisticOrOneCluster() => WhyOneCluster ?? Rows.WhyNotSumOfOne;
        double Compensated(double index) => ((Rows.Clusters * index) - 1) / (Rows.Clusters - 1);

        Set(PartitionCoefficient, WhyNotProbabilistic, () => Memberships.PartitionCoefficient);
        Set(PartitionEntropy, WhyNotProbabilistic, () => Memberships.PartitionEntropy);
        Set(ModifiedPartitionCoefficient, WhyNotProbabilisticOrOneCluster, () => Compensated(Memberships.PartitionCoefficient));
        Set(ChenLinkens, WhyNotProbabilisticOrOneCluster, () => Memberships.ChenLinkens);
        Set(CompensatedChenLinkens, WhyNotProbabilisticOrOneCluster, () => Compensated(Memberships.ChenLinkens));
    }

    private void SetScatterIndices(ScatterSums sums, string? whyNoCenters, MatrixIndices? matrix)
    {
        string? WhyNoSums() => whyNoCenters ?? sums.WhyNoMembership;
        string? WhyNoSeparation() => WhyOneCluster ?? WhyNoSums() ?? sums.WhyCoincident;
        string? WhyNoRatio() => WhyOneCluster ?? WhyNoSums() ?? sums.WhyNoFuzzyWeight ?? sums.WhyNoMean ?? sums.WhyNoScatter;

        if (matrix is null)
            Set(XieBeni, WhyNoSeparation, () => sums.Compactness / Memberships.Weight / sums.Separation);
        else
            Set(XieBeni, () => WhyOneCluster ?? matrix.WhyNoSeparation, () => matrix.XieBeni);

        Set(Kwon, () => WhyNoSeparation() ?? sums.WhyNoMean, () => (sums.Compactness + sums.Spread) / sums.Separation);
        Set(FukuyamaSugeno, () => WhyNoSums() ?? sums.WhyNoFuzzyWeight ?? sums.WhyNoMean, () => sums.FukuyamaSugeno);
        Set(ZahidSC, () => Memberships.WhyNoOverlap ?? WhyNoRatio(), () => sums.SeparationOverCompactness - Memberships.Overlap);
        Set(Pbmf, () => WhyNoRatio() ?? sums.WhyAllCoincident, () => sums.Pbmf);
    }

    private void SetVolumeIndices(CovarianceSums sums, string? whyNoCovariances)
    {
        string? WhyNoVolume() => whyNoCovariances ?? (double.IsNormal(Math.Exp(sums.LogHypervolume))
            ? null
            : "The hypervolume is outside the range of a double. LogFuzzyHypervolume has its logarithm.");

        Set(FuzzyHypervolume, () => whyNoCovariances, () => sums.LogHypervolume, nameof(FuzzyClusteringMetrics.LogFuzzyHypervolume));
        Set(FuzzyHypervolume, WhyNoVolume, () => Math.Exp(sums.LogHypervolume));
        Set(PartitionDensity, WhyNoVolume, () => sums.CentralMemberships / Math.Exp(sums.LogHypervolume));
    }

    private void SetSilhouette(MatrixIndices matrix)
    {
        var (value, whyUndefined) = IsRequested(FuzzySilhouette) ? matrix.ComputeSilhouette() : default;
        Set(FuzzySilhouette, () => WhyOneCluster ?? whyUndefined, () => value);
    }

    private void SetSilhouette(Sampled<LabeledPoint>[] sample)
    {
        double total = sample.Sum(row => row.Weight * row.Item.Gap);
        string? WhyUndefined() => WhyOneCluster ?? WhyNoFeatures
            ?? (sample.Length == 0 ? "It needs rows that lack no feature, and there are none."
            : total == 0 ? "Each row's two largest memberships are equal."
            : sample.All(row => row.Item.Label == sample[0].Item.Label) ? "Each row has its largest membership in the same cluster."
            : null);

        Set(FuzzySilhouette, WhyUndefined, () => Silhouettes.Of(sample, _options.CancellationToken)
            .Zip(sample, (silhouette, row) => silhouette * row.Weight * row.Item.Gap).Sum() / total);
    }
}
