using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;

/// <summary>Minimizes J = Σ u^m d (Bezdek, 1981): each center becomes the mean of the rows, weighted by u^m.</summary>
internal sealed class FuzzyCMeansAlgorithm(double fuzzifier, int clusters) : IAlternatingAlgorithm<Matrix>
{
    private readonly FuzzyMemberships _memberships = new(fuzzifier);

    public double Fuzzifier => fuzzifier;

    /// <summary>
    /// A center's own rows should belong to it at least 5% more than to the next one. Above m = 2 all memberships flatten,
    /// however far apart the centers are, so the bar rises no further.
    /// </summary>
    public double LeastContrast => 0.05 * Math.Min(fuzzifier - 1, 1);

    public Matrix Start(Matrix centers) => centers;

    public Matrix GetCenters(Matrix parameters) => parameters;

    public Pass CreatePass(Matrix parameters, RowSet rows) => new FusedPass(new(parameters), _memberships, new(clusters, rows));

    public Update<Matrix> Update(Matrix parameters, RowSet rows, double[] statistics)
    {
        var means = new WeightedMeans(clusters, rows);
        double objective = statistics[means.Length];
        var next = means.Divide(statistics, parameters);
        double radius = Math.Sqrt(objective / means.TotalWeight(statistics));
        return new(objective, next, CenterMovement.Relative(parameters, next, radius));
    }

    public double ToOriginalUnits(double objective, WorkingUnits units) =>
        units.ScatterToOriginal(objective * double.Exp2(-_memberships.WeightScaleExponent(clusters)));

    /// <summary>Distances, memberships and sums for a block while it is in cache. The statistics are the means, then J.</summary>
    private sealed class FusedPass(PackedPoints centers, FuzzyMemberships memberships, WeightedMeans means) : Pass
    {
        public override int StatisticsLength => means.Length + 1;

        public override int ScratchColumns => centers.PaddedCount;

        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            var weights = scratch.Slice(0, centers.Count);
            block.ComputeDistances<T>(centers, scratch);
            statistics[^1] += memberships.ToWeights<T>(weights, block.PaddedCount, block.Weights);
            means.Add<T>(block, weights, statistics);
        }
    }
}
