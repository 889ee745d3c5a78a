using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering;

/// <summary>How one cluster differs from the previous model's, after retraining or an update.</summary>
public sealed record ClusterChange
{
    internal ClusterChange(ClusterChangeKind kind, int? previousLabel, int? label, double movement, double keptShare) =>
        (Kind, PreviousLabel, Label, Movement, KeptShare) = (kind, previousLabel, label, movement, keptShare);

    /// <summary>Whether the cluster was kept, born, merged or lost.</summary>
    public ClusterChangeKind Kind { get; }

    /// <summary>The cluster's label in the previous model, from 1, or null if it was born.</summary>
    public int? PreviousLabel { get; }

    /// <summary>
    /// The label in the new model, from 1, or null if the cluster was lost. For a merged cluster it is that of the one that it joined.
    /// Labels have no gaps, so a kept cluster gets a lower one if its own exceeds the new number of clusters.
    /// </summary>
    public int? Label { get; }

    /// <summary>
    /// The Euclidean distance from the previous center to the new one, in the units of the feature column. It is NaN for a cluster that was
    /// born or lost.
    /// </summary>
    public double Movement { get; }

    /// <summary>
    /// Of the new rows to which the previous model gives <see cref="PreviousLabel"/>, the share to which the new model gives
    /// <see cref="Label"/>. It is estimated from a sample of large data. It is NaN if there are no such rows, or no such label.
    /// </summary>
    public double KeptShare { get; }

    /// <summary>Describes the change in a sentence.</summary>
    public override string ToString() => Kind switch
    {
        ClusterChangeKind.Born => $"Cluster {Label} was born.",
        ClusterChangeKind.Lost => $"The previous cluster {PreviousLabel} was lost.",
        ClusterChangeKind.Merged => $"The previous cluster {PreviousLabel} merged into cluster {Label}.",
        _ => $"Cluster {Label}{(Label == PreviousLabel ? "" : $", previously {PreviousLabel},")} moved by "
            + MessageFormat.Number(Movement, digits: 3)
            + (double.IsNaN(KeptShare) ? "." : $", and kept {MessageFormat.Percent(KeptShare)} of its rows."),
    };

    internal static ClusterChange Read(ModelReader reader)
    {
        int? ReadLabel() => reader.ReadInt32() is > 0 and int label ? label : null;
        return new(
            reader.ReadEnum<ClusterChangeKind>("kind of change"), ReadLabel(), ReadLabel(), reader.ReadDouble(), reader.ReadDouble());
    }

    internal void Write(BinaryWriter writer)
    {
        writer.Write((byte)Kind);
        writer.Write(PreviousLabel ?? 0);
        writer.Write(Label ?? 0);
        writer.WriteDoubles([Movement, KeptShare]);
    }
}
