using MLNet.FuzzyClustering.Fitting;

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

    public static DataBox Of(Fitter fitter)
    {
        int[] features = [.. Enumerable.Range(0, fitter.Sample.Dimensions)];
        var middles = Array.ConvertAll(features, j =>
        {
            fitter.Runner.Cancellation.ThrowIfCancellationRequested();
            var values = fitter.Sample.Gather(block => block.Values.Slice(j, 1))!;
            return (Low: values.Quantile(TailShare), High: values.Quantile(1 - TailShare));
        });

        double[] least = [.. middles.Select(middle => middle.Low)], greatest = [.. middles.Select(middle => middle.High)];
        bool[] varies = new bool[features.Length];
        foreach (var block in fitter.Data.Rows.Blocks)
        {
            fitter.Runner.Cancellation.ThrowIfCancellationRequested();
            foreach (int j in features)
            {
                var (low, high) = middles[j];
                foreach (float value in block.Values.Column(j)[..block.Count])
                {
                    varies[j] |= value != low;
                    if (value >= low - (high - low) && value <= high + (high - low))
                        (least[j], greatest[j]) = (Math.Min(least[j], value), Math.Max(greatest[j], value));
                }
            }
        }

        return new(least, greatest, Array.FindAll(features, j => varies[j]));
    }
}
