namespace MLNet.FuzzyClustering.Tool.Modeling.Training;

/// <summary>
/// Places each center by how far it is from the mean of all rows, in each feature's standard deviations. The tables of centers and the
/// charts use it.
/// </summary>
internal sealed class Profiles
{
    public Profiles(Fit fit)
    {
        double[] lengths = fit.HasDirections ? MeanLengths(fit) : [.. fit.Outcome.Centers.Select(_ => 1.0)];
        Positions = [.. fit.Stage.Model.Centers.Select((center, c) => center.Select(value => value * lengths[c]).ToArray())];
        Deviations =
            Array.ConvertAll(Positions, place => place.Select((value, j) => fit.Space.ModelSpreads[j].Standardize(value)).ToArray());
    }

    /// <summary>
    /// The centers in the units that the trainer receives, as clusters x features. A center that is only a direction is scaled to the mean
    /// length of its rows, so that it lies among them.
    /// </summary>
    public double[][] Positions { get; }

    /// <summary>The signed number of standard deviations by which each center differs from the mean, as clusters x features.</summary>
    public double[][] Deviations { get; }

    /// <summary>
    /// Returns the indices of up to <paramref name="count"/> features in which the centers differ most, in the file's order.
    /// </summary>
    public int[] MostDistinguishing(int count) => [.. Enumerable.Range(0, Deviations[0].Length)
        .OrderByDescending(j => Deviations.Max(center => center[j]) - Deviations.Min(center => center[j])).Take(count).Order()];

    /// <summary>Returns, for each cluster, the unweighted mean Euclidean length of the rows assigned to it.</summary>
    private static double[] MeanLengths(Fit fit)
    {
        var scores = fit.Outcome.Scores;
        double[] lengths = new double[scores.ClusterCount];
        for (int row = 0; row < scores.RowCount; row++)
        {
            if (scores.Cluster(row) is > 0 and int cluster)
                lengths[cluster - 1] += fit.Space.ModelValues(row).Aggregate(0.0, double.Hypot) / scores.Sizes[cluster - 1];
        }

        return lengths;
    }
}
