using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>A model that has been fitted to a sample and judged.</summary>
/// <param name="Description">What the user is told of it.</param>
/// <param name="Finish">Fits it to all the rows, with the user's settings, and logs its warnings.</param>
internal sealed record Candidate(ClusteringCandidate Description, Func<TrainingLog, FuzzyClusteringModel> Finish);
