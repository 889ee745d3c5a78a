using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Fitting;

/// <summary>The common options as the loop needs them: checked, and with every default filled in.</summary>
/// <param name="Clusters">The number of clusters.</param>
/// <param name="InitialCenters">In working units; null to search for a start.</param>
/// <param name="MaximumIterations">The limit for each run.</param>
/// <param name="Tolerance">The relative change at which the final run stops; 0 to run every iteration.</param>
/// <param name="Restarts">The number of independent seedings.</param>
/// <param name="Seed">Decides every random choice.</param>
/// <param name="Progress">Hears of each iteration.</param>
internal sealed record FitSettings(
    int Clusters, Matrix? InitialCenters, int MaximumIterations, double Tolerance, int Restarts, int Seed,
    IProgress<TrainingProgress>? Progress);
