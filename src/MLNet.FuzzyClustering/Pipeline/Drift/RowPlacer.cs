using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering.Pipeline.Drift;

/// <summary>Where a model puts a row.</summary>
/// <param name="Cluster">The index of the cluster of the row's label, or −1 if it cannot be scored.</param>
/// <param name="Distance">The row's distance from that cluster, as the model measures it.</param>
internal readonly record struct Placement(int Cluster, double Distance)
{
    public static Placement Unscored => new(-1, double.NaN);
}

/// <summary>Scores rows one after another, for a drift check or a comparison of models. It serves one thread.</summary>
internal sealed class RowPlacer(FuzzyClusteringModel given)
{
    private readonly FuzzyClusteringModel _model = given.Unwrapped;
    private readonly ScoredRow _row = new(new double[ScoredRow.Length(given.NumberOfClusters)], given.NumberOfClusters, given.HasNoise);

    private double[] Point => field ??= new double[_model.NumberOfFeatures];

    /// <summary>Scores a row.</summary>
    /// <param name="input">The row's features in the user's units, or the values of the side column that the model reads instead.</param>
    /// <param name="point">
    /// The point that the model compares with its centers: the features, their direction, or the expected values of imprecise ones. It is
    /// valid until the next call.
    /// </param>
    public Placement Place(FeatureRow input, out FeatureRow point)
    {
        if (_model is IFeatureSubstituteModel imprecise)
        {
            point = (ReadOnlySpan<double>)Point;
            if (imprecise.TryScore(input.Values, _row))
            {
                imprecise.GetExpectedValues(input.Values, _row, Point);
                return Locate(point);
            }

            Array.Fill(Point, double.NaN);
            return Placement.Unscored;
        }

        point = _model.ScalesRowsToUnitLength && ColumnReaders.ToDirection(input, Point) is { Length: > 0 } direction ? direction
            : input.IsDense || _model.TakesSparseRows ? input
            : input.ToDense(Point);
        return _model.ScoreOrFillWithNaN(point, _row) ? Locate(point) : Placement.Unscored;
    }

    /// <summary>
    /// Returns where the latest row, which is a training row, might have been put if it had been left out of the fit. Its own cluster would
    /// then be farther away, and might lose it to the next.
    /// </summary>
    public Placement HoldOut(FeatureRow point, Placement placement, ClusterSupport support)
    {
        if (_model.FindHeldOutCluster(point) is { } cluster)
            return placement with { Cluster = cluster };
        double distance = _model.GetHeldOutDistance(point, placement.Cluster, placement.Distance, support);
        var scores = _row.Scores[.._model.NumberOfClusters];
        var (next, least) = (-1, placement.Distance > 0 ? scores[placement.Cluster] * Math.Pow(distance / placement.Distance, 2) : 0);
        least = double.IsInfinity(distance) ? distance : least;
        for (int c = 0; c < scores.Length && distance > placement.Distance; c++)
        {
            if (c != placement.Cluster && scores[c] < least)
                (next, least) = (c, scores[c]);
        }

        return next < 0 ? placement with { Distance = distance } : new(next, Math.Max(MeasureTo(point, next), placement.Distance));
    }

    /// <summary>Returns the distance from one cluster's center to another cluster, or NaN if the center cannot be scored.</summary>
    public double MeasureBetween(int from, int to)
    {
        ReadOnlySpan<double> center = _model.CenterMatrix[from];
        return _model.ScoreOrFillWithNaN(center, _row) ? MeasureTo(center, to) : double.NaN;
    }

    private double MeasureTo(FeatureRow point, int cluster) => _model.MeasureDistance(point, _row, cluster);

    private Placement Locate(FeatureRow point)
    {
        int cluster = (int)_row.FindLabel() - 1;
        return new(cluster, MeasureTo(point, cluster));
    }
}
