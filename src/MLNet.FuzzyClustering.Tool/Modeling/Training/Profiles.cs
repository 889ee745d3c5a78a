namespace MLNet.FuzzyClustering.Tool.Modeling.Training;

/// <summary>
/// Describes each center by how far it is from the mean of all rows, in each feature's standard deviations. The text summary and the
/// report use it.
/// </summary>
internal sealed class Profiles
{
    // A description mentions a feature only if the center is at least this many standard deviations from the mean.
    private const double MinNotableDeviation = 0.3;
    private const int MaxTraits = 3;

    private readonly IReadOnlyList<string> _names;

    public Profiles(Fit fit)
    {
        _names = fit.Outcome.Features;
        double[] lengths = fit.HasDirections ? MeanLengths(fit) : [.. fit.Outcome.Centers.Select(_ => 1.0)];
        Positions = [.. fit.Outcome.Centers.Select((center, c) => Array.ConvertAll(center, value => value * lengths[c]))];
        Deviations = Array.ConvertAll(Positions, place => place.Select((value, j) => fit.Space.Spreads[j].Standardize(value)).ToArray());
    }

    /// <summary>
    /// The centers in the file's units, as clusters x features. A center that is only a direction is scaled to the mean length of its
    /// rows, so that it lies among them.
    /// </summary>
    public double[][] Positions { get; }

    /// <summary>The signed number of standard deviations by which each center differs from the mean, as clusters x features.</summary>
    public double[][] Deviations { get; }

    /// <summary>
    /// Returns the indices of up to <paramref name="count"/> features in which the centers differ most, in the file's order.
    /// </summary>
    public int[] MostDistinguishing(int count) => [.. Enumerable.Range(0, _names.Count)
        .OrderByDescending(j => Deviations.Max(center => center[j]) - Deviations.Min(center => center[j])).Take(count).Order()];

    /// <summary>Describes what sets a cluster (numbered from 0) apart, as in "high proline (+1.2), low hue (-0.8)".</summary>
    public string Describe(int cluster)
    {
        string[] traits = [.. Deviations[cluster].Index().Where(trait => Math.Abs(trait.Item) >= MinNotableDeviation)
            .OrderByDescending(trait => Math.Abs(trait.Item)).Take(MaxTraits)
            .Select(trait => $"{(trait.Item > 0 ? "high" : "low")} {Words.Shorten(_names[trait.Index])} "
                + $"({(trait.Item > 0 ? "+" : "")}{(Math.Abs(trait.Item) < 1000 ? $"{trait.Item:F1}" : Words.Number(trait.Item))})")];
        return traits.Length > 0 ? string.Join(", ", traits) : "near the mean in every feature";
    }

    /// <summary>Returns, for each cluster, the unweighted mean Euclidean length of the rows assigned to it, in the file's units.</summary>
    private static double[] MeanLengths(Fit fit)
    {
        var scores = fit.Outcome.Scores;
        double[] lengths = new double[scores.ClusterCount];
        for (int row = 0; row < scores.RowCount; row++)
        {
            if (scores.Cluster(row) is > 0 and int cluster)
            {
                double length = fit.Space.Features.Aggregate(0.0, (sum, feature) => double.Hypot(sum, feature.Representative(row)));
                lengths[cluster - 1] += length / scores.Sizes[cluster - 1];
            }
        }

        return lengths;
    }
}
