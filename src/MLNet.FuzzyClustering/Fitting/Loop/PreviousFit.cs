using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>What the fitting loop needs of the model that is being retrained or updated, in the working units of the new fit.</summary>
/// <param name="Centers">Its centers (clusters x features), in the order of its labels.</param>
/// <param name="Fuzzifier">Its fuzzifier, or NaN if it has none.</param>
/// <param name="Memory">In an update, what is not forgotten of its rows. It is null in a retraining.</param>
/// <param name="Objective">The objective of those remembered rows under the previous model, in the user's units.</param>
internal sealed record PreviousFit(Matrix Centers, double Fuzzifier, ClusterMemory? Memory, double Objective);
