namespace MLNet.FuzzyClustering.Algorithms.InfiniteBayesian;

/// <summary>The best fit so far of each size, from the least that may be chosen.</summary>
internal sealed class SizeFits(CountPosterior posterior, int least)
{
    private readonly SortedDictionary<int, SizeFit> _fits = [];

    public CountPosterior Posterior => posterior;

    public int Least => least;

    /// <summary>By rising size.</summary>
    public IReadOnlyCollection<SizeFit> All => _fits.Values;

    /// <summary>
    /// The best score among the fits whose centers are distinct, and of two the smaller. C centers on one spot divide J by C, which
    /// with many features can outscore the true clusters.
    /// </summary>
    public SizeFit Best => All.OrderByDescending(posterior.Score).FirstOrDefault(fit => fit.IsDistinct.Value) ?? All.First();

    public void Offer(SizeFit fit)
    {
        int size = fit.Centers.Rows;
        if (size >= least && (!_fits.TryGetValue(size, out var known) || posterior.Cost(fit) < posterior.Cost(known)))
            _fits[size] = fit;
    }

    /// <summary>The same fits, scored with another variance.</summary>
    public SizeFits Under(double variance)
    {
        var scored = new SizeFits(posterior with { Variance = variance }, least);
        foreach (var fit in All)
            scored.Offer(fit);
        return scored;
    }
}
