using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Seeding;

/// <summary>A start strategy that places seeds in the sample's own coordinates, which suits an algorithm with spherical clusters.</summary>
/// <typeparam name="T">The parameters of a solution, in working units.</typeparam>
/// <param name="algorithm">The algorithm.</param>
/// <param name="fromCenters">Builds the algorithm's parameters from centers (clusters x features).</param>
/// <param name="getNoiseDistancesSquared">
/// Given the number of features, returns one or more values of <see cref="SeedingSpace{T}.NoiseDistanceSquared"/>, which the restarts use
/// in turn.
/// </param>
internal sealed class EuclideanStarts<T>(
    IClusteringAlgorithm<T> algorithm, Func<Matrix, T> fromCenters, Func<int, double?[]> getNoiseDistancesSquared)
    : SeededStarts<T>(algorithm)
{
    public override T FromCenters(Matrix centers) => fromCenters(centers);

    public override IEnumerable<SeedingSpace<T>> GetSeedingSpaces(HeldRows sample) => getNoiseDistancesSquared(sample.Dimensions)
        .Select(noiseDistanceSquared => new SeedingSpace<T>(sample, fromCenters, Algorithm.GetCenters, noiseDistanceSquared));
}
