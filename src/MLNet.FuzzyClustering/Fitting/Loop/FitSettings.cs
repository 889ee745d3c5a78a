using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>
/// The options that all trainers share, in the form that the fitting loop needs: checked, and with every default filled in.
/// </summary>
/// <param name="Clusters">The number of clusters, or the maximum number for a trainer that finds the count itself.</param>
/// <param name="InitialCenters">
/// The centers (clusters x features, in working units) that the user or the previous model gives, or null to search for a start.
/// </param>
/// <param name="MaximumIterations">The maximum number of iterations in each run.</param>
/// <param name="Tolerance">The relative change at which the final run stops, or 0 to run every iteration.</param>
/// <param name="Restarts">The number of independent seedings.</param>
/// <param name="SampleSize">The number of rows that starts are tried on, if the data has more than twice as many.</param>
/// <param name="Seed">The seed for every random choice.</param>
/// <param name="Progress">Receives a report after each iteration, or is null.</param>
internal sealed record FitSettings(
    int Clusters, Matrix? InitialCenters, int MaximumIterations, double Tolerance, int Restarts, int SampleSize, int Seed,
    IProgress<TrainingProgress>? Progress)
{
    /// <summary>The default number of sample rows for each cluster, which is enough to place a center.</summary>
    public const int UsualRowsPerCluster = 100;

    private const int SmallestSample = 5000;

    /// <summary>
    /// Centers from an earlier fit (clusters x features, in working units) to start from in place of a search. Unlike
    /// <see cref="InitialCenters"/>, they do not fix the order of the clusters.
    /// </summary>
    public Matrix? WarmStartCenters { get; init; }

    /// <summary>The model that is being retrained or updated, or null in a first fit.</summary>
    public PreviousFit? Previous { get; init; }

    /// <summary>The classes of the labeled rows, or null if no row has a known label.</summary>
    public KnownClasses? Known { get; init; }

    /// <summary>Whether the rows are only an addition to those of the previous model, and so need not show every cluster.</summary>
    public bool IsUpdate => Previous?.Memory is not null;

    /// <summary>Whether <see cref="InitialCenters"/> come from the option of that name.</summary>
    public bool HasUsersCenters => InitialCenters is not null && Previous is null;

    /// <summary>Whether any two of the user's initial centers are identical.</summary>
    public bool HasEqualInitialCenters => HasUsersCenters && InitialCenters is { } centers
        && Enumerable.Range(0, centers.Rows).Any(c => Enumerable.Range(0, c).Any(other => centers[c].SequenceEqual(centers[other])));

    public static int SampleSizeFor(int clusters, int rowsPerCluster = UsualRowsPerCluster) =>
        (int)Math.Clamp((long)rowsPerCluster * clusters, SmallestSample, int.MaxValue);

    /// <summary>Returns the largest number of rows for which no sample is drawn, so that starts are tried on all the rows.</summary>
    public static long MostRowsWithoutSampling(int sampleSize) => 2L * sampleSize;
}
