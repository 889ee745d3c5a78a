using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The model that <see cref="AutoFuzzyCMeansTrainer"/> fits: a fuzzy c-means model that also records how its number of clusters was chosen.
/// Warnings about that choice are in the model's summary.
/// </summary>
[SavedAs("AutoFuzzyCMeans")]
public sealed class AutoFuzzyCMeansModel : FuzzyCMeansModel
{
    internal AutoFuzzyCMeansModel(FuzzyCMeansModel fitted, ClusterSweepResult sweep)
        : base(fitted.CenterMatrix, fitted.Summary, fitted.MissingValues, fitted.Fuzzifier, fitted.Distance) =>
        (Criterion, ShowsNoClusters, Reason, CriterionValues) =
            (sweep.Criterion, sweep.ShowsNoClusters, sweep.Reason, sweep.GetValues(sweep.Criterion));

    /// <summary>Creates an updated model, whose count is still the one that was chosen for the previous model.</summary>
    internal AutoFuzzyCMeansModel(FuzzyCMeansModel updated, AutoFuzzyCMeansModel previous)
        : base(updated.CenterMatrix, updated.Summary, updated.MissingValues, updated.Fuzzifier, updated.Distance) =>
        (Criterion, ShowsNoClusters, Reason, CriterionValues) =
            (previous.Criterion, previous.ShowsNoClusters, previous.Reason, previous.CriterionValues);

    internal AutoFuzzyCMeansModel(ModelReader reader)
        : base(reader)
    {
        (Criterion, ShowsNoClusters, Reason) =
            (reader.ReadEnum<ClusterCountCriterion>("criterion"), reader.ReadBoolean(), reader.ReadString());
        CriterionValues = reader.ReadValuesByCount();
    }

    /// <summary>The criterion that chose the number of clusters.</summary>
    public ClusterCountCriterion Criterion { get; }

    /// <inheritdoc cref="ClusterSweepResult.ShowsNoClusters"/>
    public bool ShowsNoClusters { get; }

    /// <summary>An explanation, in a sentence or two, of why this number of clusters was chosen.</summary>
    public string Reason { get; }

    /// <summary>The criterion's value for each number of clusters that was tried, and NaN where it has none.</summary>
    public IReadOnlyDictionary<int, double> CriterionValues { get; }

    /// <summary>Returns the description of a fuzzy c-means model, followed by <see cref="Reason"/>.</summary>
    public override string ToString() => MessageFormat.Lines(base.ToString(), Reason);

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write((byte)Criterion);
        writer.Write(ShowsNoClusters);
        writer.Write(Reason);
        writer.WriteValuesByCount(CriterionValues);
    }
}
