using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The model that <see cref="AutoClusteringTrainer"/> fits. It scores rows as <see cref="Chosen"/> does, has that model's centers and
/// summary, and records how it was chosen. Warnings about the choice are in the summary.
/// </summary>
[SavedAs("AutoClustering")]
public sealed class AutoClusteringModel : FuzzyClusteringModel
{
    internal AutoClusteringModel(FuzzyClusteringModel chosen, ClusteringCandidate[] candidates, string reason, bool showsNoClusters)
        : base(chosen.CenterMatrix, chosen.Summary) =>
        (Chosen, Candidates, Reason, ShowsNoClusters) = (chosen, Array.AsReadOnly(candidates), reason, showsNoClusters);

    internal AutoClusteringModel(ModelReader reader)
        : this(ReadChosen(reader), reader.ReadArray(ClusteringCandidate.Read, minimum: 1), reader.ReadString(), reader.ReadBoolean())
    {
    }

    /// <summary>
    /// The model that was chosen and finished on all rows: a <see cref="FuzzyCMeansModel"/>, a <see cref="GaussianMixtureModel"/> or a
    /// <see cref="FuzzyGraphClusteringModel"/>.
    /// </summary>
    public FuzzyClusteringModel Chosen { get; }

    /// <summary>The family of <see cref="Chosen"/>.</summary>
    public ClusterFamilies Family => Chosen switch
    {
        GaussianMixtureModel => ClusterFamilies.Elliptical,
        FuzzyGraphClusteringModel => ClusterFamilies.Graph,
        _ => Chosen.HasNoise ? ClusterFamilies.NoiseAware : ClusterFamilies.Round,
    };

    /// <summary>The models that were compared, from the simplest family to the most flexible.</summary>
    public IReadOnlyList<ClusteringCandidate> Candidates { get; }

    /// <summary>An explanation, in a few sentences, of why this model was chosen, and of any family that could not be tried.</summary>
    public string Reason { get; }

    /// <summary>Whether no model found separated clusters, and the rows are no more clustered than one blob or uniform noise.</summary>
    public bool ShowsNoClusters { get; }

    internal override FuzzyClusteringModel Unwrapped => Chosen;

    internal override double AnnotatedFuzzifier => Chosen.AnnotatedFuzzifier;

    internal override bool HasNoise => Chosen.HasNoise;

    internal override bool ScalesRowsToUnitLength => Chosen.ScalesRowsToUnitLength;

    internal override bool TakesSparseRows => Chosen.TakesSparseRows;

    /// <summary>Returns the description of the model, followed by <see cref="Reason"/> and a table of the candidates.</summary>
    public override string ToString() => MessageFormat.Lines(
        base.ToString(), Reason,
        MessageFormat.Table(
            [
                ["Candidate", "Clusters", "Separated groups", "Score", ""],
                .. Candidates.Select(string[] (candidate) =>
                [
                    candidate.Name, $"{candidate.NumberOfClusters}", $"{candidate.NumberOfSeparatedGroups}",
                    candidate.ShownScore, candidate.IsChosen ? "chosen" : "",
                ]),
            ],
            alignsRight: column => column > 0));

    internal override double MeasureDistance(FeatureRow features, ScoredRow row, int cluster) =>
        Chosen.MeasureDistance(features, row, cluster);

    internal override void Renumber(int[] order)
    {
        base.Renumber(order);
        Chosen.Renumber(order);
    }

    // The centers and the summary are saved once, with the chosen model.
    internal override void Write(BinaryWriter writer)
    {
        writer.Write((byte)Family);
        Chosen.Write(writer);
        writer.WriteArray(Candidates, candidate => candidate.Write(writer));
        writer.Write(Reason);
        writer.Write(ShowsNoClusters);
    }

    internal override ScoringFormulas Export(Formula features) => Chosen.Export(features);

    private protected override bool TryScore(FeatureRow features, ScoredRow row) => Chosen.ScoreOrFillWithNaN(features, row);

    private static FuzzyClusteringModel ReadChosen(ModelReader reader) => (ClusterFamilies)reader.ReadByte() switch
    {
        ClusterFamilies.Round or ClusterFamilies.NoiseAware => new FuzzyCMeansModel(reader),
        ClusterFamilies.Elliptical => new GaussianMixtureModel(reader),
        ClusterFamilies.Graph => new FuzzyGraphClusteringModel(reader),
        _ => throw new InvalidDataException("its family is unknown"),
    };
}
