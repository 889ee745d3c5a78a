using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Seeding;

/// <summary>
/// The sample in coordinates where the Euclidean distance is a fair guide to an algorithm's clusters. Seeds are placed there.
/// </summary>
/// <param name="Rows">The sample, in those coordinates.</param>
/// <param name="ToParameters">The parameters to begin from, given centers in those coordinates.</param>
/// <param name="ToCenters">A solution's centers, in those coordinates.</param>
/// <param name="NoiseDistanceSquared">The squared distance beyond which a row is noise, and draws no center toward it; null for no limit.</param>
internal sealed record SeedingSpace<TParameters>(
    HeldRows Rows, Func<Matrix, TParameters> ToParameters, Func<TParameters, Matrix> ToCenters, double? NoiseDistanceSquared = null);
