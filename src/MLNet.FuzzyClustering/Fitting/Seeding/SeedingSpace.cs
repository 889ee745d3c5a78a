using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Seeding;

/// <summary>
/// The sample in coordinates in which an algorithm's clusters are roughly spherical, so that k-means++ can place seeds for it.
/// </summary>
/// <param name="Rows">The sample in those coordinates.</param>
/// <param name="ToParameters">Makes the parameters to start from, given centers in those coordinates.</param>
/// <param name="ToCenters">Returns a solution's centers in those coordinates.</param>
/// <param name="NoiseDistanceSquared">The squared distance beyond which a row is noise and attracts no seed, or null for no limit.</param>
internal sealed record SeedingSpace<TParameters>(
    HeldRows Rows, Func<Matrix, TParameters> ToParameters, Func<TParameters, Matrix> ToCenters, double? NoiseDistanceSquared = null);
