namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>How many training rows a cluster was fitted to.</summary>
/// <param name="Rows">The rows with the cluster's label.</param>
/// <param name="AllRows">The rows of all clusters.</param>
/// <param name="MeanDistance">The mean distance of the cluster's rows from it.</param>
internal readonly record struct ClusterSupport(double Rows, double AllRows, double MeanDistance);
