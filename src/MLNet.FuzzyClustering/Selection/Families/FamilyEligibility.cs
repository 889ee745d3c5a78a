using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>The families that <see cref="AutoClusteringTrainer"/> can try on some data.</summary>
/// <param name="Families">Those of the allowed families that suit the data. There is at least one.</param>
/// <param name="Remarks">A sentence for each reason that has ruled out an allowed family.</param>
internal sealed record FamilyEligibility(ClusterFamilies Families, string[] Remarks)
{
    private const ClusterFamilies Flexible = ClusterFamilies.Elliptical | ClusterFamilies.Graph;

    // With more features a mixture is slow, and so flexible that it finds valleys in a sample of any data.
    private const int MostEllipticalFeatures = 32;

    // A feature is coarse if it has at most this many values, and the square of its smallest step is more than this share of the variance
    // of all the features together.
    private const int MostCoarseValues = 10;
    private const double LeastCoarseShare = 0.05;

    /// <param name="data">The training rows.</param>
    /// <param name="sample">The shared sample (rows x features), in working units.</param>
    /// <param name="options">The trainer's options.</param>
    /// <exception cref="ArgumentException">No allowed family can take the data.</exception>
    public static FamilyEligibility Of(TrainingData data, Matrix sample, AutoClusteringTrainer.Options options)
    {
        // The last two reasons give way if no round family is allowed, since those families can take such data if they must.
        bool hasRound = (options.Families & AutoClusteringTrainer.RoundFamilies) != 0;
        (ClusterFamilies Families, Func<bool> Applies, string Reason)[] rules =
        [
            (Flexible, () => data.Rows.HasMissing, "they cannot use the rows with missing values, which SkipRow would leave out"),
            (Flexible, () => data.Rows.IsSparse, "the features are sparse"),
            (ClusterFamilies.Elliptical, () => options.Distance != DistanceMetric.Euclidean, "the distance is not the Euclidean one"),
            (ClusterFamilies.Graph, () => options.FewestClusters > FuzzyGraphClusteringTrainer.Options.MostClusters,
                "the count is too large"),
            (Flexible, () => hasRound && HasCoarseFeature(sample),
                "a feature has so few values that their gaps would pass for valleys"),
            (ClusterFamilies.Elliptical, () => hasRound && sample.Columns > MostEllipticalFeatures,
                $"there are more than {MostEllipticalFeatures} features"),
        ];

        var left = options.Families;
        List<string> remarks = [];
        foreach (var (families, applies, reason) in rules)
        {
            if ((left & families) is var excluded and not ClusterFamilies.None && applies())
            {
                left &= ~excluded;
                remarks.Add($"{(excluded == Flexible ? "Elliptical and graph" : excluded)} models were not tried, because {reason}.");
            }
        }

        return left != ClusterFamilies.None ? new(left, [.. remarks]) : throw Errors.Argument(
            DiagnosticCode.InvalidOption,
            $"Families is {options.Families}, but none of those can take the data. {string.Join(' ', remarks)} Allow Round too.",
            nameof(options.Families));
    }

    private static bool HasCoarseFeature(Matrix sample)
    {
        var (totalVariance, largestStep) = (0.0, 0.0);
        for (int j = 0; j < sample.Columns; j++)
        {
            double[] values = [.. Enumerable.Range(0, sample.Rows).Select(row => sample[row][j])];
            double mean = values.Average();
            totalVariance += values.Average(value => (value - mean) * (value - mean));
            if (values.Distinct().Take(MostCoarseValues + 1).Order().ToList() is { Count: > 1 and <= MostCoarseValues } levels)
                largestStep = Math.Max(largestStep, levels.Skip(1).Zip(levels, (next, level) => next - level).Min());
        }

        return largestStep * largestStep > LeastCoarseShare * totalVariance;
    }
}
