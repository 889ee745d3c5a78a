using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>A model that has been fitted to a sample and judged.</summary>
/// <param name="Verdict">What the judge has found.</param>
/// <param name="Finish">Fits it to all the rows, with the user's settings, and logs its warnings.</param>
internal sealed record Candidate(Verdict Verdict, Func<TrainingLog, FuzzyClusteringModel> Finish)
{
    public ClusteringCandidate Description => Verdict.Description;
}
