using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering;

/// <summary>
/// How new rows compare with a model's training rows. The figures for those are estimated from a sample of at most about 5,000 of them.
/// </summary>
public sealed class DriftMetrics
{
    private const int MostShownSlots = 5, MostShownClusters = 20;

    internal DriftMetrics()
    {
    }

    /// <summary>Whether the rows have drifted. For fresh rows of the training source, that is so at most 1 time in 100.</summary>
    public bool HasDrifted => Kinds != DriftKinds.None;

    /// <summary>The ways in which the rows have drifted.</summary>
    public DriftKinds Kinds { get; internal init; }

    /// <summary>The verdict and its reasons, in a sentence.</summary>
    public string Verdict { get; internal init; } = "";

    /// <summary>The number of new rows, without those of weight 0.</summary>
    public long NumberOfRows { get; internal init; }

    /// <summary>Each cluster's share of the new rows that could be scored, by their labels. It is NaN if none could.</summary>
    public IReadOnlyList<double> ClusterShares { get; internal init; } = [];

    /// <summary>Each cluster's share of the training rows.</summary>
    public IReadOnlyList<double> TrainingClusterShares { get; internal init; } = [];

    /// <summary>The mean <see cref="FuzzyClusteringModel.GetDistance(ReadOnlySpan{double})"/> of the new rows.</summary>
    public double MeanDistance { get; internal init; }

    /// <summary>The same for the training rows. A model with few rows for each parameter is nearer to those than to fresh ones.</summary>
    public double TrainingMeanDistance { get; internal init; }

    /// <summary>The share of the new rows that are unlike any seen: farther from their cluster than all but outliers were.</summary>
    public double UnfamiliarShare { get; internal init; }

    /// <summary>The share of the training rows that were as far out. It is about 0, unless they had outliers.</summary>
    public double TrainingUnfamiliarShare { get; internal init; }

    /// <summary>The share of the new rows that the model cannot score.</summary>
    public double UnscoredShare { get; internal init; }

    /// <summary>The share of the rows that training skipped.</summary>
    public double TrainingUnscoredShare { get; internal init; }

    /// <summary>
    /// The features, from the one that moved most to the one that moved least, with those that have drifted first. Of more than 1,000
    /// features, only the 1,000 that varied most in training are watched.
    /// </summary>
    public IReadOnlyList<SlotDrift> Slots { get; internal init; } = [];

    /// <summary>Returns the verdict, a table of the figures, and the features that moved most.</summary>
    public override string ToString()
    {
        static string Percent(double share) => double.IsNaN(share) ? "NaN" : MessageFormat.Number(Math.Round(100 * share, digits: 1)) + "%";
        return MessageFormat.Lines(
        [
            Verdict,
            MessageFormat.Table(
                [
                    ["", "Training", "New"],
                    .. ClusterShares.Take(MostShownClusters).Select(string[] (share, c) =>
                        [$"Share of cluster {c + 1}", Percent(TrainingClusterShares[c]), Percent(share)]),
                    ["Mean distance", MessageFormat.Readable(TrainingMeanDistance), MessageFormat.Readable(MeanDistance)],
                    ["Unlike any seen", Percent(TrainingUnfamiliarShare), Percent(UnfamiliarShare)],
                    ["Not scored", Percent(TrainingUnscoredShare), Percent(UnscoredShare)],
                ],
                alignsRight: column => column > 0),
            "The features that moved most:",
            .. Slots.Take(MostShownSlots).Select(slot => $"  {slot}"),
        ]);
    }
}
