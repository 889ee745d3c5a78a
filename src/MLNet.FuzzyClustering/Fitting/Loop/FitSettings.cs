using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>The common options as the loop needs them: checked, and with every default filled in.</summary>
/// <param name="Clusters">The number of clusters, or the most for a trainer that finds it.</param>
/// <param name="InitialCenters">In working units; null to search for a start.</param>
/// <param name="MaximumIterations">The limit for each run.</param>
/// <param name="Tolerance">The relative change at which the final run stops; 0 to run every iteration.</param>
/// <param name="Restarts">The number of independent seedings.</param>
/// <param name="SampleSize">The number of rows that starts are tried on, if the data has more than twice as many.</param>
/// <param name="Seed">Decides every random choice.</param>
/// <param name="Progress">Hears of each iteration.</param>
internal sealed record FitSettings(
    int Clusters, Matrix? InitialCenters, int MaximumIterations, double Tolerance, int Restarts, int SampleSize, int Seed,
    IProgress<TrainingProgress>? Progress)
{
    /// <summary>Enough rows to place a center.</summary>
    public const int UsualRowsPerCluster = 100;

    private const int SmallestSample = 5000;

    /// <summary>Centers in working units that replace the search. Unlike the user's, they do not fix the order of the clusters.</summary>
    public Matrix? FoundCenters { get; init; }

    public bool HasEqualInitialCenters => InitialCenters is { } centers
        && Enumerable.Range(0, centers.Rows).Any(c => Enumerable.Range(0, c).Any(other => centers[c].SequenceEqual(centers[other])));

    public static int SampleSizeFor(int clusters, int rowsPerCluster = UsualRowsPerCluster) =>
        (int)Math.Clamp((long)rowsPerCluster * clusters, SmallestSample, int.MaxValue);

    /// <summary>The most rows that are their own sample.</summary>
    public static long LargestUnsampled(int sampleSize) => 2L * sampleSize;
}
