using MathNet.Numerics.Statistics;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering;

/// <summary>
/// How much a partition changes when the rows are resampled (Falasconi et al., 2010). A variability is the mean, over every two
/// bootstrap samples, of 1 − the adjusted Rand index of their partitions on the rows that both drew. Smaller is more stable.
/// </summary>
public sealed class StabilityMetrics
{
    internal StabilityMetrics(double[] fuzzy, double[] hard, double[] byCluster, int samples, bool arePairsSampled)
    {
        (FuzzyVariability, FuzzyVariabilityDeviation) = (fuzzy.Mean(), fuzzy.PopulationStandardDeviation());
        (HardVariability, HardVariabilityDeviation) = (hard.Mean(), hard.PopulationStandardDeviation());
        (ClusterStability, NumberOfBootstrapSamples, ArePairsSampled) = (Array.AsReadOnly(byCluster), samples, arePairsSampled);
    }

    /// <summary>
    /// The variability computed from the fuzzy adjusted Rand index (fBPSE). It is above 0 even for equal partitions, and grows with their
    /// fuzziness, so compare it only between fits with the same fuzzifier.
    /// </summary>
    public double FuzzyVariability { get; }

    /// <summary>The standard deviation of the values whose mean is <see cref="FuzzyVariability"/>.</summary>
    public double FuzzyVariabilityDeviation { get; }

    /// <summary>
    /// The variability computed from hard labels, which put each row in the cluster of its largest membership (hBPSE). It is 0 if every
    /// sample gives the same labels.
    /// </summary>
    public double HardVariability { get; }

    /// <summary>The standard deviation of the values whose mean is <see cref="HardVariability"/>.</summary>
    public double HardVariabilityDeviation { get; }

    /// <summary>
    /// For each cluster of the fit on all rows, the mean over the samples of the share of rows that it has in common with the most
    /// similar cluster (their Jaccard index). It is 1 for a cluster that is always found again, and NaN for one that has no rows.
    /// </summary>
    public IReadOnlyList<double> ClusterStability { get; }

    /// <summary>The number of resampled fits.</summary>
    public int NumberOfBootstrapSamples { get; }

    /// <summary>Whether the partitions were compared on a sample of the pairs of rows.</summary>
    public bool ArePairsSampled { get; }

    /// <summary>Returns the variabilities with their deviations, and the stability of each cluster.</summary>
    public override string ToString()
    {
        static string Format(double value) => MessageFormat.Number(value, digits: 3);
        return MessageFormat.Lines(
            $"Stability over {MessageFormat.Count(NumberOfBootstrapSamples, "bootstrap sample")}",
            MessageFormat.Table(
            [
                [nameof(FuzzyVariability), $"{Format(FuzzyVariability)} (deviation {Format(FuzzyVariabilityDeviation)})"],
                [nameof(HardVariability), $"{Format(HardVariability)} (deviation {Format(HardVariabilityDeviation)})"],
                [nameof(ClusterStability), MessageFormat.List([.. ClusterStability.Select(Format)])],
            ]));
    }
}
