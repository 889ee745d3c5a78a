using System.Globalization;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering;

/// <summary>One model that <see cref="AutoClusteringTrainer"/> has tried, with the figures by which it was judged.</summary>
public sealed record ClusteringCandidate
{
    internal ClusteringCandidate(ClusterFamilies family, int clusters, CovarianceType? covarianceType, int separatedGroups, double score) =>
        (Family, NumberOfClusters, CovarianceType, NumberOfSeparatedGroups, Score) =
            (family, clusters, covarianceType, separatedGroups, score);

    /// <summary>The kind of model.</summary>
    public ClusterFamilies Family { get; }

    /// <summary>Its number of clusters.</summary>
    public int NumberOfClusters { get; }

    /// <summary>The covariance type of an elliptical model, and otherwise null.</summary>
    public CovarianceType? CovarianceType { get; }

    /// <summary>
    /// The number of groups that are left after joining the clusters that are not separated. Two clusters are separated if a valley in the
    /// density lies between them, or if they are distinct Gaussians. It is <see cref="NumberOfClusters"/> if all are.
    /// </summary>
    public int NumberOfSeparatedGroups { get; }

    /// <summary>
    /// The figure by which the candidates are ranked, in nats. Larger is better. If all the clusters are clearly separated, it is the
    /// entropy of their sizes. It is lowered for each doubtful border, for a cluster of a few outliers, and for a cluster that spans a
    /// valley which a graph has found.
    /// </summary>
    public double Score { get; }

    /// <summary>Whether this is the model that was chosen.</summary>
    public bool IsChosen { get; internal init; }

    internal string Name => CovarianceType is { } type ? $"{Family} ({type})" : $"{Family}";

    /// <summary>The score with two decimals. Adding 0 removes the sign of a negative zero.</summary>
    internal string ShownScore => (Math.Round(Score, 2) + 0).ToString("F2", CultureInfo.InvariantCulture);

    /// <summary>Returns the family, the numbers of clusters and of separated groups, and the score.</summary>
    public override string ToString() => $"{Name}: {MessageFormat.Count(NumberOfClusters, "cluster")} in "
        + $"{MessageFormat.Count(NumberOfSeparatedGroups, "separated group")}, score {ShownScore}";

    internal static ClusteringCandidate Read(ModelReader reader) => new(
        reader.ReadEnum<ClusterFamilies>("family"), reader.ReadInt32(),
        reader.ReadBoolean() ? reader.ReadEnum<CovarianceType>("type of covariance") : null, reader.ReadInt32(), reader.ReadDouble())
    {
        IsChosen = reader.ReadBoolean(),
    };

    internal void Write(BinaryWriter writer)
    {
        writer.Write((byte)Family);
        writer.Write(NumberOfClusters);
        writer.Write(CovarianceType is not null);
        if (CovarianceType is { } type)
            writer.Write((byte)type);
        writer.Write(NumberOfSeparatedGroups);
        writer.Write(Score);
        writer.Write(IsChosen);
    }
}
