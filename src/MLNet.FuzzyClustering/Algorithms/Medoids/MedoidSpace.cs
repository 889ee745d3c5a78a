using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Medoids;

/// <summary>
/// Says how far rows are from medoids, and which rows are promising as medoids. This base class serves rows that are coordinates, where a
/// promising row lies near the point at which c-means would put the center.
/// </summary>
/// <param name="geometry">The distance between two points.</param>
internal class MedoidSpace(Geometry geometry)
{
    /// <summary>Returns the work of computing one dissimilarity, counted in features.</summary>
    public virtual int GetCost(int dimensions) => dimensions;

    /// <summary>Returns the geometry in which these medoids are the centers.</summary>
    public virtual Geometry GetGeometry(MedoidSet medoids) => geometry;

    /// <summary>Returns the values by which rows are ranked for each cluster, lowest first, given the clusters' weighted centers.</summary>
    public virtual Dissimilarities CreateRanking(Matrix centers) => geometry.CreateDissimilarities(centers, noiseLength: null);

    /// <summary>Returns the rows that have the given numbers, with what is needed to measure the distances to them.</summary>
    public virtual MedoidSet FetchCandidates(long[] numbers, RowSet rows, PassRunner runner) => MedoidSet.Fetch(numbers, rows, runner);

    /// <summary>Whether a candidate is at no distance from a medoid.</summary>
    public virtual bool Coincide(MedoidSet medoids, int medoid, MedoidSet candidates, int candidate) =>
        medoids.Points[medoid].SequenceEqual(candidates.Points[candidate]);

    public Dissimilarities CreateDissimilarities(MedoidSet medoids) =>
        GetGeometry(medoids).CreateDissimilarities(medoids.Points, noiseLength: null);
}
