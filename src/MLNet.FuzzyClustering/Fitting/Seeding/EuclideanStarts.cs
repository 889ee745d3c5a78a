using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Seeding;

/// <summary>Places seeds in the sample's own coordinates, which suits an algorithm whose clusters are round.</summary>
/// <typeparam name="T">The parameters of a solution, in working units.</typeparam>
/// <param name="algorithm">The algorithm.</param>
/// <param name="fromCenters">Completes centers to the algorithm's parameters.</param>
/// <param name="getNoiseDistancesSquared">
/// From the number of features, one or more values of <see cref="SeedingSpace{T}.NoiseDistanceSquared"/>, which the restarts use in turn.
/// </param>
internal sealed class EuclideanStarts<T>(
    IClusteringAlgorithm<T> algorithm, Func<Matrix, T> fromCenters, Func<int, double?[]> getNoiseDistancesSquared)
    : SeededStarts<T>(algorithm)
{
    public override T FromCenters(Matrix centers) => fromCenters(centers);

    public override IEnumerable<SeedingSpace<T>> GetSeedingSpaces(HeldRows sample) => getNoiseDistancesSquared(sample.Dimensions)
        .Select(noiseDistanceSquared => new SeedingSpace<T>(sample, fromCenters, Algorithm.GetCenters, noiseDistanceSquared));
}
