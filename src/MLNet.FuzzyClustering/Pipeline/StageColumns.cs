namespace MLNet.FuzzyClustering.Pipeline;

/// <summary>The names of the column that a fitted stage reads, and of those that it adds.</summary>
internal sealed record StageColumns(string Features, string Membership, string PredictedLabel, string Score);
