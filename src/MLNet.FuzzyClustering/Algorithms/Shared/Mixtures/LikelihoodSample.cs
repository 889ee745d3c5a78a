using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;

/// <summary>Some of a fit's rows, on which a sweep measures how much the difference between two mixtures' BICs owes to chance.</summary>
internal sealed class LikelihoodSample
{
    private const int MostRows = 2000;

    private readonly Matrix _rows;
    private readonly double[] _weights;
    private readonly double _totalWeight;

    /// <param name="context">The fit, from whose sample the rows are taken at even steps.</param>
    /// <param name="totalWeight">The weight of all the training rows, in the user's units.</param>
    public LikelihoodSample(FitContext context, double totalWeight)
    {
        var (rows, weights) = MatrixRows.FromBlocks(context.Sample);
        int count = Math.Min(rows.Rows, MostRows);
        int[] kept = [.. Enumerable.Range(0, count).Select(i => (int)((long)i * rows.Rows / count))];
        _rows = context.Data.Units.ToUserUnits(rows.SelectRows(kept));
        (_weights, _totalWeight) = (Array.ConvertAll(kept, row => weights[row]), totalWeight);
    }

    /// <summary>
    /// Returns the standard error of the difference between two models' BICs (Vuong, 1989), or NaN if they do not take these rows.
    /// </summary>
    public double GetStandardError(GaussianMixtureModel first, GaussianMixtureModel second)
    {
        if (first.NumberOfFeatures != _rows.Columns || second.NumberOfFeatures != _rows.Columns)
            return double.NaN;
        double[] differences = [.. _weights.Select((_, i) => 2 * (first.GetLogDensity(_rows[i]) - second.GetLogDensity(_rows[i])))];
        double Average(Func<double, double> term) => differences.Zip(_weights, (x, weight) => weight * term(x)).Sum() / _weights.Sum();
        double mean = Average(difference => difference);
        return Math.Sqrt(_totalWeight * Average(difference => Math.Pow(difference - mean, 2)));
    }
}
