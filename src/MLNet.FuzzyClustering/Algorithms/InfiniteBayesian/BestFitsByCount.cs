namespace MLNet.FuzzyClustering.Algorithms.InfiniteBayesian;

/// <summary>
/// Collects the best fit so far of each count, for <see cref="UpDownCountSearch"/> and <see cref="ParticleFilter"/>. Counts below the
/// minimum are not kept.
/// </summary>
internal sealed class BestFitsByCount(CountPosterior posterior, int minimumCount)
{
    private readonly SortedDictionary<int, CountFit> _fits = [];

    public CountPosterior Posterior => posterior;

    public int MinimumCount => minimumCount;

    /// <summary>The fits, in the order of increasing count.</summary>
    public IReadOnlyCollection<CountFit> All => _fits.Values;

    /// <summary>
    /// The fit with the best score among those whose centers are distinct; in a tie, the one with the smaller count. Coincident centers are
    /// ruled out because C centers on one point divide J by C, which with many features can outscore the true clusters. If every fit has
    /// coincident centers, it is the fit with the smallest count.
    /// </summary>
    public CountFit Best => All.OrderByDescending(posterior.Score).FirstOrDefault(fit => fit.IsDistinct.Value) ?? All.First();

    /// <summary>Keeps the fit if its count is allowed and it has a lower cost than the fit that is known for that count.</summary>
    public void Offer(CountFit fit)
    {
        int count = fit.Centers.Rows;
        if (count >= minimumCount && (!_fits.TryGetValue(count, out var known) || posterior.Cost(fit) < posterior.Cost(known)))
            _fits[count] = fit;
    }

    /// <summary>Returns the same fits, scored with another assumed variance in squared working units.</summary>
    public BestFitsByCount WithVariance(double variance)
    {
        var scored = new BestFitsByCount(posterior with { Variance = variance }, minimumCount);
        foreach (var fit in All)
            scored.Offer(fit);
        return scored;
    }
}
