using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;

/// <summary>
/// The box in which noise is uniform, in working units. It bounds the rows but for their wild values, since one far row would thin the
/// noise out until it explained nothing.
/// </summary>
/// <param name="Least">For each feature, its lower side.</param>
/// <param name="Greatest">Its upper side.</param>
/// <param name="Varying">The features that are not constant.</param>
internal sealed record DataBox(double[] Least, double[] Greatest, int[] Varying)
{
    // A value is wild if it lies outside the middle of its feature, which leaves out this share at each end, by more than that is wide.
    private const double TailShare = 0.02;

    public static DataBox Of(FitContext context)
    {
        int[] features = [.. Enumerable.Range(0, context.Sample.Dimensions)];
        var middles = Array.ConvertAll(features, j =>
        {
            context.Runner.Cancellation.ThrowIfCancellationRequested();
            var values = context.Sample.Gather(block => block.GetFeature(j))!;
            return (Low: values.Quantile(TailShare), High: values.Quantile(1 - TailShare));
        });

        var tame = Extents.Of(
            context.Data.Rows, context.Runner, [.. middles.Select(middle => middle.Low - (middle.High - middle.Low))],
            [.. middles.Select(middle => middle.High + (middle.High - middle.Low))]);

        // A feature whose middle has a width varies. Only the others need another reading.
        var all = Array.TrueForAll(middles, middle => middle.Low < middle.High) ? null : Extents.Of(context.Data.Rows, context.Runner);
        return new(
            Array.ConvertAll(features, j => Math.Min(tame.Least[j], middles[j].Low)),
            Array.ConvertAll(features, j => Math.Max(tame.Greatest[j], middles[j].High)),
            all is null ? features : Array.FindAll(features, j => all.Least[j] < all.Greatest[j]));
    }
}
