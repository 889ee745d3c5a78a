using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;

/// <summary>
/// The box on which the noise is uniform and from which reference points are drawn, in working units. It bounds the rows except for their
/// extreme outliers, because one far row would make the noise's density so low that it explained no rows.
/// </summary>
/// <param name="Least">The lower bound of each feature.</param>
/// <param name="Greatest">The upper bound of each feature.</param>
/// <param name="Varying">The indices of the features that are not constant.</param>
internal sealed record DataBox(double[] Least, double[] Greatest, int[] Varying)
{
    // A feature's central range leaves out this share of its values at each end. A value is an extreme outlier if it lies outside that
    // range by more than the range's width.
    private const double TailShare = 0.02;

    /// <summary>
    /// Finds each feature's central range on the sample, and then widens it to cover the values of all rows that are not extreme outliers.
    /// That takes one or two passes over all rows.
    /// </summary>
    public static DataBox Of(FitContext context)
    {
        int[] features = [.. Enumerable.Range(0, context.Sample.Dimensions)];
        var ranges = Array.ConvertAll(features, j =>
        {
            context.Runner.Cancellation.ThrowIfCancellationRequested();
            var values = context.Sample.CollectValues(block => block.GetFeature(j))!;
            return (Low: values.Quantile(TailShare), High: values.Quantile(1 - TailShare));
        });

        var inliers = Extents.Of(
            context.Data.Rows, context.Runner, [.. ranges.Select(range => range.Low - (range.High - range.Low))],
            [.. ranges.Select(range => range.High + (range.High - range.Low))]);

        // A feature whose central range has a width is not constant. Only if some feature's has none is another pass needed to find out.
        var all = Array.TrueForAll(ranges, range => range.Low < range.High) ? null : Extents.Of(context.Data.Rows, context.Runner);
        return new(
            Array.ConvertAll(features, j => Math.Min(inliers.Least[j], ranges[j].Low)),
            Array.ConvertAll(features, j => Math.Max(inliers.Greatest[j], ranges[j].High)),
            all is null ? features : Array.FindAll(features, j => all.Least[j] < all.Greatest[j]));
    }
}
